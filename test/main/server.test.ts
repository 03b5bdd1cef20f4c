import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { startServer } from '../../src-main/browser/server';
import { sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';

const cli = sandbox();
const project = cli.path(cli.write('site.json', rawStrip()));
const neighbour = cli.path(cli.write('other.json', rawStrip()));
const appFolder = fileURLToPath(new URL('../../out/renderer', import.meta.url));
const { server } = await startServer({ appFolder, project, port: 0 });
afterAll(() => server.close());

async function ask(path, { body = undefined, ...options } = {}) {
  const [response] = await once(
    request({ host: '127.0.0.1', port: server.address().port, path, ...options }).end(body),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
const save = (changes, headers = {}) =>
  ask('/project', {
    method: 'PUT',
    headers,
    body: JSON.stringify({
      id: project,
      project: JSON.stringify(rawStrip({ name: 'New' })),
      ...changes,
    }),
  });

describe('the server', () => {
  it('listens on loopback, and serves the app under a strict policy', async () => {
    const { status, headers } = await ask('/');
    expect([server.address().address, status]).toEqual(['127.0.0.1', 200]);
    expect(headers['content-security-policy']).toMatch(/default-src 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/'unsafe-/);
  });

  it.each([
    '/../main/cli.js',
    '/%2e%2e/main/cli.js',
    '/assets/../../../package.json',
    '/assets',
    '/other.json',
    neighbour,
  ])('does not serve %s', async (path) => expect((await ask(path)).status).toBe(404));

  it("refuses another site's pages, and names that are not loopback's", async () => {
    expect((await ask('/project', { headers: { host: 'rebound.example' } })).status).toBe(403);
    expect((await save({}, { origin: 'http://other.example' })).status).toBe(403);
  });

  it('writes only a project, and only to its own file', async () => {
    expect((await save({ id: neighbour })).status).toBe(409);
    expect((await save({ project: 'not a project' })).status).toBe(422);
    expect(readFileSync(project, 'utf8')).toBe(readFileSync(neighbour, 'utf8'));
    expect((await save({})).status).toBe(200);
    expect(JSON.parse((await ask('/project')).body).project).toContain('"New"');
  });

  it('names a port that is taken', () => {
    const { status, stderr } = cli.run('open', '--browser', '--port', `${server.address().port}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('is taken')]);
  });
});
