// Cuts a font down to the characters that a figure uses, with HarfBuzz, so that it can be embedded.
import type { LoadResource } from '../../io/formats/files';
import { instantiate } from '../../numerics/kernels';

type Pointer = number;

interface HarfBuzz {
  readonly memory: { buffer: ArrayBuffer };
  malloc(bytes: number): Pointer;
  hb_blob_create(
    data: Pointer,
    length: number,
    mode: number,
    owner: Pointer,
    destroy: Pointer,
  ): Pointer;
  hb_face_create(blob: Pointer, index: number): Pointer;
  hb_subset_input_create_or_fail(): Pointer;
  hb_subset_input_unicode_set(input: Pointer): Pointer;
  hb_set_add(set: Pointer, value: number): void;
  hb_subset_or_fail(face: Pointer, input: Pointer): Pointer;
  hb_face_reference_blob(face: Pointer): Pointer;
  hb_blob_get_data(blob: Pointer, length: Pointer): Pointer;
  hb_blob_get_length(blob: Pointer): number;
}

const WRITABLE = 2;

/** Each call has an instance of its own, so nothing in it needs freeing. */
export async function subsetFont(
  font: Uint8Array,
  characters: string,
  load: LoadResource,
): Promise<Uint8Array> {
  const hb = instantiate<HarfBuzz>(await load('subset.wasm'));
  const data = hb.malloc(font.length);
  new Uint8Array(hb.memory.buffer).set(font, data);
  const face = hb.hb_face_create(hb.hb_blob_create(data, font.length, WRITABLE, 0, 0), 0);
  const input = hb.hb_subset_input_create_or_fail();
  for (const character of new Set(characters))
    hb.hb_set_add(hb.hb_subset_input_unicode_set(input), character.codePointAt(0) ?? 0);
  const blob = hb.hb_face_reference_blob(hb.hb_subset_or_fail(face, input));
  const [start, length] = [hb.hb_blob_get_data(blob, 0), hb.hb_blob_get_length(blob)];
  if (length === 0) throw new Error('a font could not be embedded');
  return new Uint8Array(hb.memory.buffer).slice(start, start + length);
}
