// Every message between the window and the main process.

/** Asked by the window, and answered. */
export const REQUESTS = [
  'openInitial',
  'openChosen',
  'openDropped',
  'openRecent',
  'listRecent',
  'save',
  'exportFile',
  'showStatus',
  'close',
] as const;
export type RequestChannel = (typeof REQUESTS)[number];

/** Sent to the window. */
export type EventChannel = 'command' | 'openRequest';

/** Electron would otherwise wrap an error's message in words about IPC. */
export type Answer = { value: unknown } | { error: string };

/** The main process prints this once its window is up, so that the launcher knows it started. */
export const READY_LINE = 'Seepline is running.';
