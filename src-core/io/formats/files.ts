import { strToU8 } from 'fflate';

/** Reads one of the files that ship with the app, in whatever way the host can. */
export type LoadResource = (name: string) => Promise<Uint8Array>;

/** Contents by relative path. */
export type Files = Record<string, Uint8Array>;

export function textFiles(texts: Record<string, string>, folder: string = ''): Files {
  return Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [folder + name, strToU8(text)]),
  );
}
