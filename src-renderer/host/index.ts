import type { Host } from '../../src-core/app/host';
import { BrowserHost } from './browser-host';

const { seeplineHost } = window as { seeplineHost?: Host<File> };

export const host: Host<File> = seeplineHost ?? new BrowserHost();
