// Unsaved work, kept in the browser's storage until it is saved or knowingly given up.
import { createStore, del, entries, set } from 'idb-keyval';
import type { FileRef } from '../../src-core/app/host';
import type { Project } from '../../src-core/project/schema';

export interface Autosave {
  readonly draft: Project;
  /** The text of the runs file. */
  readonly runs: string | undefined;
  readonly name: string;
  readonly file: FileRef | undefined;
  readonly savedAt: number;
}

export interface Orphan extends Autosave {
  readonly key: string;
}

const store = createStore('seepline-autosave', 'windows');
const windowKey = crypto.randomUUID();

// The lock goes when this window does, however it ends. That is how an orphan is told from
// the work of another open window.
void navigator.locks.request(windowKey, () => new Promise(() => {}));

export function writeAutosave(autosave: Autosave): Promise<void> {
  return set(windowKey, autosave, store);
}

export function dropAutosave(key: string = windowKey): Promise<void> {
  return del(key, store);
}

/** Work that a window left behind, newest first. */
export async function findOrphans(): Promise<Orphan[]> {
  const { held = [] } = await navigator.locks.query();
  return (await entries<string, Autosave>(store))
    .filter(([key]) => !held.some(({ name }) => name === key))
    .map(([key, autosave]) => ({ ...autosave, key }))
    .sort((a, b) => b.savedAt - a.savedAt);
}
