// Reading and writing users' files, with errors that name the file and the cause.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { blaming, InputError, locate } from '../src-core/errors';
import { checkLimit } from '../src-core/formats/limits';
import { decodeText } from '../src-core/formats/text';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EEXIST: 'a file of that name is in the way',
  ENOSPC: 'the disk is full',
};

function accessing<T>(path: string, verb: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`${path}: cannot ${verb} it: ${CAUSES[code] ?? message}.`);
  }
}

/** Reads a text file and parses it, putting the file's name on any input error. */
export function readWith<T>(path: string, parse: (text: string) => T): T {
  const bytes = accessing(path, 'read', () => fs.readFileSync(path));
  return blaming(path, () => parse(decodeText(bytes)));
}

/** The same for a file that may not be text. One that is too large is refused unread. */
export async function readBytesWith<T>(
  path: string,
  parse: (bytes: Uint8Array) => Promise<T>,
): Promise<T> {
  const { size } = accessing(path, 'read', () => fs.statSync(path));
  blaming(path, () => checkLimit('fileBytes', size));
  const bytes = new Uint8Array(accessing(path, 'read', () => fs.readFileSync(path)));
  return parse(bytes).catch((error: unknown) => Promise.reject(locate(path, error)));
}

/** Writes beside the file and then renames, so that a crash leaves the old file or the new one. */
export function writeAtomically(path: string, contents: string | Uint8Array): void {
  accessing(path, 'write', () => {
    const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
    // A device or a pipe cannot be replaced.
    if (fs.existsSync(target) && !fs.statSync(target).isFile())
      return fs.writeFileSync(target, contents);
    const temporary = join(
      dirname(target),
      `.${basename(target)}.${randomBytes(4).toString('hex')}.tmp`,
    );
    try {
      fs.writeFileSync(temporary, contents, { flush: true });
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

export function makeFolder(path: string): void {
  accessing(path, 'create', () => fs.mkdirSync(path, { recursive: true }));
}

/** Fails now, and not after the work, if `path` cannot be written or is one of the `inputs`. */
export function prepareOutput(path: string, inputs: readonly (string | undefined)[]): void {
  const real = (file: string): string =>
    fs.existsSync(file) ? fs.realpathSync(file) : resolve(file);
  if (inputs.some((input) => input !== undefined && real(input) === real(path))) {
    throw new InputError(
      `${path}: this is an input, and would be overwritten. Choose another name.`,
    );
  }
  makeFolder(dirname(path));
  accessing(path, 'write', () => {
    if (fs.existsSync(path)) fs.closeSync(fs.openSync(path, 'a'));
    else fs.accessSync(dirname(path), fs.constants.W_OK);
  });
}

/** `stem` + `extension`, with a number between them if that name is taken. */
export function unusedName(stem: string, extension: string): string {
  for (let copy = 1; ; copy++) {
    const name = `${stem}${copy > 1 ? `-${copy}` : ''}${extension}`;
    if (!fs.existsSync(name)) return name;
  }
}

/** Writes files by their paths within a folder, and returns their full paths. */
export function writeFiles(folder: string, files: Record<string, string | Uint8Array>): string[] {
  return Object.entries(files).map(([name, contents]) => {
    const path = join(folder, name);
    makeFolder(dirname(path));
    writeAtomically(path, contents);
    return path;
  });
}

/** Reads the fonts and tools that ship beside the built app. */
export function resourceLoader(builtFolder: URL): (name: string) => Promise<Uint8Array> {
  return (name) => fs.promises.readFile(new URL(`../renderer/resources/${name}`, builtFolder));
}
