import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const authorizationFor = (token: string) => `basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`;

/** Serves one repository on loopback through `git http-backend`. Like GitHub, it wants exactly one right header. */
export async function serveRepository(directory: string, token: string) {
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const given = request.headersDistinct.authorization ?? [];
    if (given.length !== 1 || given[0] !== authorizationFor(token))
      return response.writeHead(given.length > 1 ? 400 : 403).end();
    const url = new URL(request.url ?? '', 'http://localhost');
    requests.push(url.pathname);
    const backend = spawn('git', ['http-backend'], {
      env: {
        PATH: process.env.PATH,
        GIT_PROJECT_ROOT: directory,
        GIT_HTTP_EXPORT_ALL: '1',
        GIT_PROTOCOL: request.headersDistinct['git-protocol']?.[0],
        PATH_INFO: url.pathname,
        QUERY_STRING: url.search.slice(1),
        REQUEST_METHOD: request.method,
        CONTENT_TYPE: request.headers['content-type'],
        HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      },
    });
    request.pipe(backend.stdin);
    const output = await buffer(backend.stdout);
    const bodyStart = output.indexOf('\r\n\r\n') + 4;
    const type = /content-type: (.*)/i.exec(output.toString('latin1', 0, bodyStart))?.[1] ?? 'text/plain';
    return response.writeHead(200, { 'content-type': type }).end(output.subarray(bodyStart));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
