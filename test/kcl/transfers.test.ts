import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { unpack } from '../../src/remote/archive.js';
import { credentialFor } from '../../src/remote/credentials.js';
import { remoteArchive, type Revision } from '../../src/remote/git-archive.js';
import { RegistryClient } from '../../src/remote/registry.js';
import { withRetries } from '../../src/remote/transfer.js';
import { createRepository, lines, temporaryDirectory } from '../support/repository.js';
import { basic, digestOf, gitHost, listen, registry, tarOf, type Handler } from './servers.js';

const limits = {
  archiveBytes: 50_000,
  unpackedBytes: 100_000,
  archiveFiles: 5,
  indexBytes: 5000,
  attemptMs: 30_000,
  silenceMs: 30_000,
  attempts: 2,
  redirects: 3,
};
const archive = await tarOf({ 'main.k': 'size = 1\n' });
const serving = registry({ 'acme/lib:1.0.0': archive });
const onBlob =
  (handler: Handler): Handler =>
  (request, response) =>
    request.url!.includes('/blobs/') && handler(request, response);

function pull(host: string, { others = [] as string[], tag = '1.0.0', ...changed } = {}) {
  return withRetries({ hosts: [host, ...others], limits: { ...limits, ...changed } }, (transfer) =>
    new RegistryClient(new URL(`http://${host}/v2/acme/lib/`), transfer).pull(tag),
  );
}

const demandsToken =
  (realmHost?: string): Handler =>
  ({ headers }, response) => {
    const challenge = `Bearer realm="http://${realmHost ?? headers.host}/token",service="shop",scope="repository:acme/lib:pull"`;
    return headers.authorization !== 'Bearer t0ken' && response.writeHead(401, { 'www-authenticate': challenge }).end();
  };
const givesToken =
  (authorization?: string): Handler =>
  ({ url, headers }, response) =>
    url!.startsWith('/token') &&
    (headers.authorization === authorization ? response.end('{"token":"t0ken"}') : response.writeHead(401).end());

afterEach(() => void vi.unstubAllEnvs());

describe('a registry', () => {
  it('gives an anonymous token, which is asked for once', async () => {
    const { host, requests } = await listen(givesToken(), demandsToken(), serving);
    expect(await pull(host)).toEqual(archive);
    expect(requests.filter(({ url }) => url.startsWith('/token'))).toEqual([
      { url: '/token?service=shop&scope=repository%3Aacme%2Flib%3Apull' },
    ]);
  });

  it('gives a token for the credential of its host, and says how to give one', async () => {
    const { host } = await listen(givesToken(basic('ci:s3cret')), demandsToken(), serving);
    await expect(pull(host)).rejects.toThrow('needs a credential in `SCHEMA_WARDEN_CREDENTIALS`');
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `${host}=ci:wrong`);
    await expect(pull(host)).rejects.toThrow('was given its credential');
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `other.invalid=a:b\r\n ${host}=ci:s3cret\n`);
    expect(await pull(host)).toEqual(archive);
  });

  it('may ask for the credential itself', async () => {
    const { host } = await listen(
      ({ headers }, response) =>
        headers.authorization !== basic('ci:s3cret') &&
        response.writeHead(401, { 'www-authenticate': 'Basic realm="r"' }).end(),
      serving,
    );
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `${host}=ci:s3cret`);
    expect(await pull(host)).toEqual(archive);
  });

  it('passes no credential or token to the other hosts that it names, and needs them listed', async () => {
    const tokens = await listen(givesToken());
    const blobs = await listen(serving);
    const redirect = onBlob(({ url }, response) =>
      response.writeHead(307, { location: `http://${blobs.host}${url}` }).end(),
    );
    const { host } = await listen(demandsToken(tokens.host), redirect, serving);
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `${host}=ci:s3cret`);
    await expect(pull(host)).rejects.toMatchObject({ kind: 'unlisted', host: tokens.host });
    expect(tokens.requests).toEqual([]);
    await expect(pull(host, { others: [tokens.host] })).rejects.toMatchObject({ kind: 'unlisted', host: blobs.host });
    expect(blobs.requests).toEqual([]);
    expect(await pull(host, { others: [tokens.host, blobs.host] })).toEqual(archive);
    expect([...tokens.requests, ...blobs.requests].filter(({ authorization }) => authorization)).toEqual([]);
  });

  it("gets no token that is made from another host's credential, unless it was given the same", async () => {
    const tokens = await listen(givesToken(basic('ci:s3cret')));
    const { host, requests } = await listen(demandsToken(tokens.host), serving);
    for (const own of ['', `${host}=ci:other`]) {
      vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `${tokens.host}=ci:s3cret\n${own}`);
      await expect(pull(host, { others: [tokens.host] })).rejects.toThrow(
        `\`${host}\` and \`${tokens.host}\` need the same credential`,
      );
    }
    expect([...tokens.requests, ...requests].filter(({ authorization }) => authorization)).toEqual([]);
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `${tokens.host}=ci:s3cret\n${host}=ci:s3cret`);
    expect(await pull(host, { others: [tokens.host] })).toEqual(archive);
  });

  it('gets no credential without encryption', () => {
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', 'registry.invalid=ci:s3cret');
    expect(credentialFor(new URL('https://registry.invalid/v2/'))).toBe(basic('ci:s3cret'));
    expect(credentialFor(new URL('http://registry.invalid/v2/'))).toBeUndefined();
    expect(credentialFor(new URL('https://registry.invalid:8443/v2/'))).toBeUndefined();
  });

  it('may answer with an index of manifests', async () => {
    const manifest = JSON.stringify({ layers: [{ mediaType: 'x.tar+gzip', digest: digestOf(archive) }] });
    const { host } = await listen(
      ({ url }, response) =>
        url!.endsWith('/1.0.0') && response.end(JSON.stringify({ manifests: [{ digest: digestOf(manifest) }] })),
      ({ url }, response) => url!.endsWith(digestOf(manifest)) && response.end(manifest),
      serving,
    );
    expect(await pull(host)).toEqual(archive);
  });

  const cut = onBlob((_, response) => {
    response
      .writeHead(200, { 'content-length': archive.length })
      .write(archive.subarray(0, 99), () => response.destroy());
    return true;
  });

  it('is asked again after a cut connection', async () => {
    let cuts = 1;
    const { host } = await listen(
      onBlob((request, response) => cuts-- > 0 && cut(request, response)),
      serving,
    );
    expect(await pull(host)).toEqual(archive);
  });

  it.each<[string, Handler, string, number]>([
    [
      'a wrong digest',
      onBlob((_, response) => response.end(Buffer.alloc(archive.length))),
      'archive does not match its digest',
      2,
    ],
    [
      'a wrong digest of the manifest',
      (_, response) => response.writeHead(200, { 'docker-content-digest': digestOf('') }).end('{}'),
      'manifest does not match its digest',
      1,
    ],
    ['a connection that is always cut', cut, 'the request failed', 4],
    ['a busy server', (_, response) => response.writeHead(503).end(), 'status 503', 2],
    ['an unknown tag', (_, response) => response.writeHead(404).end(), 'status 404', 1],
    [
      'more bytes than it declared',
      onBlob((_, response) => response.end(Buffer.alloc(60_000))),
      'larger than the limit',
      2,
    ],
    ['a page in place of a manifest', (_, response) => response.end('<html>'), 'not a valid manifest', 1],
    [
      'endless redirects',
      ({ url }, response) => response.writeHead(302, { location: url }).end(),
      'more than 3 times',
      4,
    ],
  ])('fails with %s', async (_, handler, reason, count) => {
    const { host, requests } = await listen(handler, serving);
    await expect(pull(host)).rejects.toThrow(reason);
    expect(requests).toHaveLength(count);
  });

  it('is given up when it stays silent', async () => {
    const { host } = await listen(() => true);
    await expect(pull(host, { attemptMs: 50 } as object)).rejects.toThrow('no full answer within 0.05 s');
    await expect(pull(host, { silenceMs: 50 } as object)).rejects.toThrow('nothing arrived for 0.05 s');
  });

  it('is not asked for a tag that is a path', async () => {
    const { host, requests } = await listen(serving);
    await expect(pull(host, { tag: '../../other' })).rejects.toThrow('not a valid tag');
    expect(requests).toEqual([]);
  });
});

describe('an archive', () => {
  const many = Object.fromEntries(Array.from({ length: 6 }, (_, index) => [`${index}.k`, '']));

  it.each([
    ['climbs out of its folder', tarOf({ 'a/../../out.k': '' }), 'leaves its folder'],
    ['has an absolute path', tarOf({ '/out.k': '' }), 'leaves its folder'],
    ['climbs out on Windows', tarOf({ '..\\out.k': '' }), 'leaves its folder'],
    ['has too many files', tarOf(many), 'more than 5 files'],
    ['is too large once unpacked', tarOf({ 'a.k': ' '.repeat(200_000) }).then(gzipSync), 'larger than the limit'],
    ['grows too large through links', tarOf({ a: ' '.repeat(60_000) }, { b: 'a' }), 'larger than the limit'],
    ['is cut short', archive.subarray(0, 515), 'not a valid tar archive'],
    ['is no archive', Buffer.alloc(2048, 'x'), 'not a valid tar archive'],
  ])('is refused if it %s', async (_, bytes, reason) => {
    await expect(unpack(await bytes, limits)).rejects.toThrow(reason);
  });

  it('has its own links copied, and the others dropped', async () => {
    const files = await unpack(
      gzipSync(await tarOf({ './v1/a.k': 'a' }, { latest: 'v1', up: '../..', far: '/v1' })),
      limits,
    );
    expect([...files.keys()]).toEqual(['v1/a.k', 'latest/a.k']);
  });
});

describe('a git host', () => {
  function shapes() {
    const repository = createRepository({ 'main.k': 'old', '.gitattributes': '* export-ignore' });
    repository.git('tag', '-a', '-m', 'Release', 'v1');
    repository.commit({ 'main.k': 'new' });
    return repository;
  }
  async function fetchMain(hosts: string[], revision: Revision, path = 'acme/shapes.git') {
    const tar = await withRetries({ hosts, limits }, (transfer) =>
      remoteArchive(new URL(`http://${hosts[0]}/${path}`), revision, transfer),
    );
    return Buffer.from((await unpack(tar, limits)).get('main.k')!).toString();
  }

  it('gives a tag, a branch, or a whole or abbreviated commit', async () => {
    const {
      directory,
      commits: [first],
    } = shapes();
    const { host } = await listen(gitHost(directory));
    const revisions = [{ tag: 'v1' }, { commit: first }, { commit: first.slice(0, 7) }, { branch: 'main' }, {}];
    expect(await Promise.all(revisions.map((each) => fetchMain([host], each)))).toEqual([
      'old',
      'old',
      'old',
      'new',
      'new',
    ]);
    await expect(fetchMain([host], { tag: 'v9' })).rejects.toThrow('no such tag');
    await expect(fetchMain([host], { tag: '--help' })).rejects.toThrow('not a valid tag');
  });

  it('may redirect only to a listed host, which gets its own credential', async () => {
    const target = await listen(gitHost(shapes().directory));
    const { host } = await listen(({ url }, response) =>
      response.writeHead(301, { location: `http://${target.host}${url!.replace('old', 'acme/shapes.git')}` }).end(),
    );
    vi.stubEnv('SCHEMA_WARDEN_CREDENTIALS', `${host}=first\n${target.host}=second`);
    await expect(fetchMain([host], {}, 'old')).rejects.toMatchObject({ kind: 'unlisted' });
    expect(target.requests).toEqual([]);
    expect(await fetchMain([host, target.host], {}, 'old')).toBe('new');
    expect(new Set(target.requests.map(({ authorization }) => authorization))).toEqual(
      new Set([basic('x-access-token:second')]),
    );
  });

  it.each([
    ['git itself', ''],
    ['a git before 2.31', 'unset GIT_CONFIG_COUNT'],
  ])('cannot redirect %s', async (_, prelude) => {
    const bin = temporaryDirectory();
    const script = lines('#!/bin/sh', prelude, `PATH='${process.env.PATH}' exec git "$@"`);
    writeFileSync(join(bin, 'git'), script, { mode: 0o755 });
    vi.stubEnv('PATH', `${bin}:${process.env.PATH}`);
    const { directory } = shapes();
    const target = await listen(gitHost(directory));
    const { host } = await listen(
      ({ url, headers }, response) =>
        headers['user-agent']?.startsWith('git/') &&
        response.writeHead(302, { location: `http://${target.host}${url}` }).end(),
      gitHost(directory),
    );
    await expect(fetchMain([host], {})).rejects.toThrow('git failed');
    expect(target.requests).toEqual([]);
  });

  it('is refused if it sends too much', async () => {
    const { host } = await listen(gitHost(createRepository({ 'main.k': randomBytes(60_000) }).directory));
    await expect(fetchMain([host], {})).rejects.toThrow('it is larger than the limit');
  });
});
