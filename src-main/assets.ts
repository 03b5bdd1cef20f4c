// Serves the built app, to Electron's custom protocol and to a browser alike.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join, sep } from 'node:path';

/** The app loads nothing but its own files. WebAssembly may be compiled, and JavaScript may not. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-cache',
};

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export interface Reply {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: Uint8Array<ArrayBuffer> | string;
}

export function textReply(status: number, body: string, type: string = 'text/plain'): Reply {
  return {
    status,
    body,
    headers: { ...SECURITY_HEADERS, 'content-type': `${type}; charset=utf-8` },
  };
}

/** A request is looked up in a list of the folder's files, so no path is ever built from one. */
export function serveFolder(folder: string): (pathname: string) => Reply {
  const files = new Map([['/', join(folder, 'index.html')]]);
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const path = join(folder, name);
    if (statSync(path).isFile()) files.set(`/${name.replaceAll(sep, '/')}`, path);
  }
  return (pathname) => {
    const path = files.get(pathname);
    if (!path) return textReply(404, 'Not found');
    const type = CONTENT_TYPES[extname(path)] ?? 'application/octet-stream';
    return {
      status: 200,
      body: readFileSync(path),
      headers: { ...SECURITY_HEADERS, 'content-type': type },
    };
  };
}
