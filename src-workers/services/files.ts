import { checkLimit } from '../../src-core/base/limits';

/** A file that is too large is refused unread. */
export async function bytesOf(file: File): Promise<Uint8Array> {
  checkLimit('fileBytes', file.size);
  return new Uint8Array(await file.arrayBuffer());
}
