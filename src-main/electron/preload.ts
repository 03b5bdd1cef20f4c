// Gives the sandboxed window its `Host`, and nothing else of Electron or Node.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Host } from '../../src-core/app/host';
import type { Answer, EventChannel, RequestChannel } from './channels';

async function ask<T>(channel: RequestChannel, ...values: unknown[]): Promise<T> {
  const answer: Answer = await ipcRenderer.invoke(channel, ...values);
  if ('error' in answer) throw new Error(answer.error);
  return answer.value as T;
}

/** The listener gets the value alone: the event would expose `ipcRenderer`. */
function listen<T>(channel: EventChannel, listener: (value: T) => void): void {
  ipcRenderer.on(channel, (_event, value: T) => listener(value));
}

const host: Host<File> = {
  openInitial: () => ask('openInitial'),
  openChosen: () => ask('openChosen'),
  // Only a file that the user really dropped has a path.
  openDropped: (file) => ask('openDropped', webUtils.getPathForFile(file)),
  openRecent: (id) => ask('openRecent', id),
  listRecent: () => ask('listRecent'),
  save: (request) => ask('save', request),
  exportFile: (name, bytes) => ask('exportFile', name, bytes),
  showStatus: (status) => void ask('showStatus', status),
  close: () => void ask('close'),
  onCommand: (listener) => listen('command', listener),
  onOpenRequest: (listener) => listen('openRequest', listener),
};

contextBridge.exposeInMainWorld('seeplineHost', host);
