// The app in a browser. The server listens on loopback, and knows only the app's files and the
// one project that it was started with.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import * as z from 'zod';
import { InputError } from '../../src-core/base/errors';
import { serveFolder, textReply, type Reply } from '../assets';
import { readProjectFiles, writeProjectFiles } from '../project-files';

const LOOPBACK = '127.0.0.1';
const MOST_BODY_BYTES = 500e6;
const saveRequest = z.object({ id: z.string(), project: z.string(), runs: z.string().optional() });

export interface ServerOptions {
  readonly appFolder: string;
  /** An absolute path. */
  readonly project?: string;
  readonly port: number;
}

export async function startServer({
  appFolder,
  project,
  port,
}: ServerOptions): Promise<{ server: Server; address: string }> {
  const serveApp = serveFolder(appFolder);
  const answer = async (request: IncomingMessage): Promise<Reply> => {
    if (!isFromTheApp(request)) return textReply(403, 'Forbidden');
    const [pathname] = (request.url ?? '/').split('?');
    if (pathname === '/project') return answerProject(request, project);
    return request.method === 'GET' || request.method === 'HEAD'
      ? serveApp(pathname)
      : textReply(405, 'Not allowed');
  };
  const server = createServer((request, response) => {
    void answer(request)
      .catch((error: Error) => textReply(error instanceof InputError ? 422 : 400, error.message))
      .then(({ status, headers, body }) => response.writeHead(status, headers).end(body));
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return { server, address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}

/** The host's name stops DNS rebinding, and the origin stops other sites' pages. */
function isFromTheApp({ headers: { host = '', origin } }: IncomingMessage): boolean {
  const isLoopback = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host);
  return isLoopback && (origin === undefined || origin === `http://${host}`);
}

async function answerProject(request: IncomingMessage, path: string | undefined): Promise<Reply> {
  const asJson = (value: unknown): Reply =>
    textReply(200, JSON.stringify(value), 'application/json');
  if (request.method === 'GET') return asJson(path ? readProjectFiles(path) : null);
  if (request.method !== 'PUT' || !path) return textReply(405, 'Not allowed');
  if (!(Number(request.headers['content-length']) <= MOST_BODY_BYTES))
    return textReply(413, 'Too large to save.');
  const { id, ...contents } = saveRequest.parse(await json(request));
  // A window left open from an earlier server must not overwrite this one's project.
  if (id !== path) return textReply(409, 'The server now has another project open. Use Save as.');
  return asJson(writeProjectFiles(path, contents));
}
