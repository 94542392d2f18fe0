// An OCI registry and a git host on the loopback interface, and a command that can talk to them.
import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { packTar } from 'modern-tar';
import { onTestFinished } from 'vitest';
import type { Report } from '../../src/model/report.js';
import { DIST } from '../support/cli.js';
import { temporaryDirectory } from '../support/repository.js';

/** Returns a truthy value if it has answered. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

export async function listen(...handlers: (Handler | undefined)[]) {
  const requests: { url: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url!, authorization: request.headers.authorization });
    if (!handlers.some((handler) => handler?.(request, response))) response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { host: `127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

export const digestOf = (bytes: Buffer | string) => `sha256:${createHash('sha256').update(bytes).digest('hex')}`;
export const basic = (pair: string) => `Basic ${Buffer.from(pair).toString('base64')}`;

export async function tarOf(files: Record<string, string>, links: Record<string, string> = {}) {
  return Buffer.from(
    await packTar([
      ...Object.entries(links).map(([name, linkname]) => ({
        header: { name, size: 0, type: 'symlink' as const, linkname },
      })),
      ...Object.entries(files).map(([name, body]) => ({ header: { name, size: Buffer.byteLength(body) }, body })),
    ]),
  );
}

/** Serves archives by `repository:tag`. */
export function registry(archives: Record<string, Buffer>): Handler {
  return ({ url }, response) => {
    const [, repository, kind, reference] = /^\/v2\/(.+)\/(manifests|blobs|tags)\/([^?]+)/.exec(url!) ?? [];
    if (kind === 'tags') {
      const names = Object.keys(archives).filter((name) => name.startsWith(`${repository}:`));
      return response.end(JSON.stringify({ tags: names.map((name) => name.split(':')[1]) }));
    }
    if (kind === 'blobs') return response.end(Object.values(archives).find((each) => digestOf(each) === reference));
    const archive = archives[`${repository}:${reference}`];
    if (!archive) return false;
    const layer = {
      mediaType: 'application/vnd.oci.image.layer.v1.tar',
      digest: digestOf(archive),
      size: archive.length,
    };
    const manifest = JSON.stringify({ schemaVersion: 2, layers: [layer] });
    return response.writeHead(200, { 'docker-content-digest': digestOf(manifest) }).end(manifest);
  };
}

/** Serves a repository as `/acme/shapes.git`, with git's own server. */
export function gitHost(directory: string): Handler {
  return (request, response) => {
    const { pathname, search } = new URL(request.url!, 'http://localhost');
    if (!pathname.startsWith('/acme/shapes.git/')) return false;
    const isListing = search !== '';
    const env = { ...process.env, GIT_PROTOCOL: request.headers['git-protocol'] as string };
    const args = ['upload-pack', '--stateless-rpc', ...(isListing ? ['--advertise-refs'] : []), directory];
    const child = spawn('git', args, { env });
    response.writeHead(200, {
      'content-type': `application/x-git-upload-pack-${isListing ? 'advertisement' : 'result'}`,
    });
    request.pipe(child.stdin.on('error', () => undefined));
    return child.stdout.pipe(response);
  };
}

/** A machine with empty caches. Its default registry is a closed loopback port unless `settings` name another. */
export function machine(settings: Record<string, string> = {}) {
  const home = temporaryDirectory();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    KPM_REG: '127.0.0.1:1',
    NODE_DISABLE_COMPILE_CACHE: '1',
    ...settings,
  };
  const run = (cwd: string, ...args: string[]) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
      execFile(process.execPath, [join(DIST, 'cli.js'), ...args], { cwd, env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  const report = async (cwd: string, ...args: string[]) => {
    const { status, stdout, stderr } = await run(cwd, ...args, '--format', 'json');
    if (!stdout.startsWith('{')) throw new Error(`No report: ${stderr}`);
    return { status, ...(JSON.parse(stdout) as Report) };
  };
  return {
    home,
    cache: join(home, '.cache/schema-warden/kcl'),
    run,
    report,
    check: (directory: string, ...args: string[]) =>
      report(directory, 'check', '--base', 'HEAD~', '--head', 'HEAD', ...args),
    async resolve(directory: string, ...args: string[]) {
      const { status, stdout, stderr } = await run(directory, 'resolve', ...args, '--format', 'json');
      return status === 0 ? JSON.parse(stdout) : stderr;
    },
  };
}
