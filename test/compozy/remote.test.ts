import { execFile } from 'node:child_process';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { compozy } from '../../src/dialects/compozy/index.js';
import { Fetcher } from '../../src/remote/documents.js';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { DIST } from '../support/cli.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { createRepository, lines } from '../support/repository.js';
import { brief, open, resolve } from './workspace.js';
import { workspaceFor } from '../support/workspace.js';

/** A loopback server that records what it is asked for. */
async function serve(routes: Record<string, string | RequestListener>) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === 'function') route(request, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { host, url: `http://${host}`, requests };
}

const redirect =
  (location: string): RequestListener =>
  (_, response) =>
    response.writeHead(302, { location }).end();

describe('URL references', () => {
  it('fetches a document once for all references and both commits', async () => {
    const { host, url, requests } = await serve({
      '/a/x.yaml': 'n: 1\nm: { $ref: ./y.json::k }',
      '/a/y.json': '{"k": 2}',
    });
    const settings = { ...DEFAULT_SETTINGS, remoteHosts: [host] };
    const files = { 'a.yaml': lines(`n: { $ref: "${url}/a/x.yaml::n" }`, `m: { $ref: "${url}/a/x.yaml::m" }`) };
    const commits = [files, files].map((commit) =>
      workspaceFor(compozy, memorySnapshot(commit), settings).resolve(['a.yaml']),
    );
    for (const { documents } of await Promise.all(commits))
      expect(Array.from(documents[0].entries.values(), ({ value }) => value.value)).toEqual([1, 2]);
    expect(requests).toEqual(['/a/x.yaml', '/a/y.json']);
  });

  it("takes the hosts from the base's policy, so that a change cannot add its own", async () => {
    const [listed, added] = [await serve({ '/s.yaml': 'type: string' }), await serve({ '/s.yaml': 'type: string' })];
    const input = lines('id: w', `input: { $ref: "${listed.url}/s.yaml" }`);
    const { directory, commits } = createRepository(
      { '.github/schema-warden.yml': `remote-hosts: ["${listed.host}"]`, 'w.yaml': input },
      {
        '.github/schema-warden.yml': `remote-hosts: ["${listed.host}", "${added.host}"]`,
        'w.yaml': `${input}output: { $ref: "${added.url}/s.yaml" }\n`,
      },
    );
    const command = [join(DIST, 'cli.js'), 'check', '--base', commits[0], '--head', commits[1], '--format', 'json'];
    const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: directory });
    expect(JSON.parse(stdout).findings.map(({ rule }) => rule)).toContain('dependency-unavailable');
    expect([listed.requests, added.requests]).toEqual([['/s.yaml'], []]);
  });

  it('sends nothing to a host that is not listed, and compares the rest of the file', async () => {
    const { url, requests } = await serve({ '/x.yaml': 'type: string' });
    const text = lines(
      'id: w',
      `config: { input: { $ref: "${url}/x.yaml::a.b" } }`,
      'schemas: [{ id: s, type: string }]',
    );
    const model = await open({ 'a.yaml': text }).load(['a.yaml'], 'check');
    expect(model.diagnostics.map(brief)).toEqual([
      expect.stringMatching(/^dependency-unavailable a.yaml:2:20 .*`remote-hosts`/),
    ]);
    expect(model.definitions.map(({ name }) => name)).toEqual(['config.input', 's']);
    expect(model.configs[0].value).toBeDefined();
    expect(await resolve(text)).toMatchObject({
      documents: [],
      faults: [expect.stringMatching(/^error .*`remote-hosts`/)],
    });
    expect(requests).toEqual([]);
  });

  it('follows a redirect on the list, and none off it', async () => {
    const other = await serve({ '/x.yaml': 'n: 2' });
    const { host, url } = await serve({
      '/in': redirect('/x.yaml'),
      '/x.yaml': 'n: 1',
      '/out': redirect(`${other.url}/x.yaml`),
    });
    const settings = { remoteHosts: [host] };
    expect((await resolve(`$ref: ${url}/in`, {}, settings)).value).toEqual({ n: 1 });
    expect((await resolve(`$ref: ${url}/out`, {}, settings)).faults[0]).toContain(`redirects to \`${other.host}\``);
    expect(other.requests).toEqual([]);
  });

  it('keeps a fetched document out of the repository, and puts its faults on the reference', async () => {
    const { host, url } = await serve({ '/x.yaml': 'n: 1\nm: { $ref: /own.yaml }' });
    const { faults } = await resolve(`k: { $ref: "${url}/x.yaml" }`, { 'own.yaml': 'n: 1' }, { remoteHosts: [host] });
    expect(faults).toEqual([
      `error a.yaml:1:6 In \`${url}/x.yaml\`, line 2: Cannot read \`${url}/own.yaml\`: the server answered with status 404.`,
    ]);
  });

  it.each<[string, RequestListener | string, string]>([
    ['dependency-unavailable', (_, response) => response.write('never ends'), 'no full answer within 1 s'],
    ['dependency-unavailable', (_, response) => response.writeHead(503).end(), 'status 503'],
    ['dependency-unavailable', (request) => request.socket.destroy(), 'the request failed'],
    ['error', 'x'.repeat(2000), 'larger than the limit'],
    [
      'error',
      (_, response) => response.setHeader('content-encoding', 'gzip').end(gzipSync('x'.repeat(2000))),
      'larger than',
    ],
    ['error', redirect('/x'), 'redirects more than 2 times'],
    ['error', (_, response) => response.end(Buffer.from([0xff, 0x00])), 'not UTF-8'],
  ])('gives up with %s in case %#', async (kind, route, words) => {
    const { host, url } = await serve({ '/x': route });
    const fetcher = new Fetcher([host], { downloadMs: 1000, downloadBytes: 1000, redirects: 2, downloads: 1 });
    expect(await fetcher.fetch(`${url}/x`)).toMatchObject({ kind, reason: expect.stringContaining(words) });
    expect(await fetcher.fetch(`${url}/y`)).toMatchObject({ reason: expect.stringContaining('at most 1 document') });
  });
});
