// What the window is allowed. Plain functions, so that they are tested without Electron.
import type { WebPreferences } from 'electron';

export const SCHEME = 'seepline';
export const APP_URL = `${SCHEME}://app/`;

export const WEB_PREFERENCES = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  nodeIntegrationInWorker: false,
  webviewTag: false,
  webSecurity: true,
  // Its dictionaries are downloaded, and the app must work offline.
  spellcheck: false,
  // Progress and autosave go on behind other windows.
  backgroundThrottling: false,
} satisfies WebPreferences;

export function isAppUrl(url: string | undefined): boolean {
  if (url === undefined || !URL.canParse(url)) return false;
  const { protocol, host } = new URL(url);
  return protocol === `${SCHEME}:` && host === 'app';
}

export function isPermitted(permission: string, url: string | undefined): boolean {
  return permission === 'clipboard-sanitized-write' && isAppUrl(url);
}

/** The project among a command line's arguments. */
export function projectArgument(argv: readonly string[]): string | undefined {
  return argv
    .slice(1)
    .findLast((argument) => !argument.startsWith('-') && !/\.(js|asar)$|^\.$/.test(argument));
}
