import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { audit } from '../../src/engine/audit.js';
import { check } from '../../src/engine/check.js';
import { fetchCommits, parentsOf } from '../../src/engine/fetch-commits.js';
import { BREAKING, manifest, outline, POOL } from '../policy/scenario.js';
import { createRepository, git, temporaryDirectory } from '../support/repository.js';
import { authorizationFor, serveRepository } from './git-server.js';

const TOKEN = 'made-up-token';

afterEach(() => vi.unstubAllEnvs());

/** A pull request that left `main` 40 commits ago, with its test merge. */
function pullRequest() {
  const others = Array.from({ length: 20 }, (_, index) => [`t${index}.k`, `schema T${index}:\n    id: str\n`]);
  const origin = createRepository({}, { 'pool.k': POOL, 'kcl.mod': manifest('1.0.0'), ...Object.fromEntries(others) });
  const mergeBase = origin.commits[1] ?? '';
  origin.git('config', 'uploadpack.allowFilter', 'true');
  origin.git('tag', '-am', 'Release', 'v1.0.0');
  origin.git('checkout', '-q', '--detach');
  const head = origin.commit({ 'pool.k': BREAKING });
  const commit = (time: number) =>
    `commit refs/heads/main\ncommitter test <test@example.invalid> ${time} +0000\ndata 0\n`;
  const now = Math.ceil(Date.now() / 1000);
  const history = Array.from({ length: 40 }, (_, index) => commit(now + index) + (index ? '' : `from ${mergeBase}\n`));
  execFileSync('git', ['fast-import', '--quiet'], { cwd: origin.directory, input: history.join('\n') });
  const base = origin.git('rev-parse', 'main');
  const merge = origin.git('commit-tree', '-p', base, '-p', head, '-m', 'Merge', `${head}^{tree}`);
  origin.git('update-ref', 'refs/pull/1/head', head);
  origin.git('update-ref', 'refs/pull/1/merge', merge);
  return { origin, base, head, merge, mergeBase };
}

/** What actions/checkout leaves by default. */
function checkout(origin: string, ...options: string[]) {
  const cwd = temporaryDirectory();
  git(cwd, 'init', '-q');
  git(cwd, 'remote', 'add', 'origin', `file://${origin}`);
  git(
    cwd,
    'fetch',
    '-q',
    '--no-tags',
    '--depth=1',
    ...options,
    'origin',
    '+refs/pull/1/merge:refs/remotes/pull/1/merge',
  );
  git(cwd, 'update-ref', '--no-deref', 'HEAD', 'refs/remotes/pull/1/merge');
  return cwd;
}

test('a depth-1 checkout is deepened to the merge base, and keeps its refs', async () => {
  const { origin, base, head, merge, mergeBase } = pullRequest();
  const cwd = checkout(origin.directory);
  const refs = git(cwd, 'for-each-ref');
  expect(await parentsOf(cwd, merge, {})).toEqual([base, head]);
  const commits = await fetchCommits({ cwd, base: 'refs/heads/main', head, access: {} });
  expect(commits).toEqual({ base, head, mergeBase });
  expect(git(cwd, 'for-each-ref')).toBe(refs);
  expect(outline(await check({ cwd, ...commits }))).toEqual([
    'error attribute-made-optional',
    'error version-bump-missing',
  ]);
});

test('a branch that an earlier job left behind is not trusted', async () => {
  const { origin, base, head, mergeBase } = pullRequest();
  const cwd = checkout(origin.directory);
  git(cwd, 'fetch', '-q', '--depth=1', 'origin', `${mergeBase}:refs/remotes/origin/main`);
  expect(await fetchCommits({ cwd, base: 'refs/heads/main', head, access: {} })).toMatchObject({ base });
});

test('a complete clone stays complete, and needs no remote for what it has', async () => {
  const { origin, base, head, mergeBase } = pullRequest();
  const cwd = temporaryDirectory();
  origin.git('checkout', '-q', 'main');
  git(cwd, 'clone', '-q', `file://${origin.directory}`, '.');
  await fetchCommits({ cwd, base, head, access: {} });
  expect(git(cwd, 'rev-parse', '--is-shallow-repository')).toBe('false');
  git(cwd, 'remote', 'set-url', 'origin', temporaryDirectory());
  expect(await fetchCommits({ cwd, base: 'refs/heads/main', head, access: {} })).toEqual({ base, head, mergeBase });
});

test('tags and parents can be named, and what the remote lacks is told apart', async () => {
  const { origin, head, mergeBase } = pullRequest();
  const baseOf = async (base: string) =>
    (await fetchCommits({ cwd: checkout(origin.directory), base, head, access: {} })).base;
  expect(await baseOf('v1.0.0')).toBe(mergeBase);
  expect(await baseOf(`${head}^`)).toBe(mergeBase);
  for (const base of ['1'.repeat(40), 'nowhere', '--all'])
    await expect(baseOf(base)).rejects.toThrow(/There is no commit/);
});

test('a server that refuses ids is asked for refs', async () => {
  const { origin, head, mergeBase } = pullRequest();
  const cwd = checkout(origin.directory);
  git(cwd, 'config', 'protocol.version', '0');
  const fallbackRefs = ['refs/pull/1/head', 'refs/heads/main'];
  const base = origin.git('rev-parse', 'main~1');
  expect(await fetchCommits({ cwd, base, head, fallbackRefs, access: {} })).toEqual({ base, head, mergeBase });
});

test('an audit of a depth-1 checkout finds the last release', async () => {
  const { origin, mergeBase } = pullRequest();
  const report = await audit({ cwd: checkout(origin.directory), access: {} });
  expect(report.base).toBe(mergeBase);
  expect(outline(report)).toEqual(['error version-bump-missing']);
});

test.each([
  ['persisted credentials', true],
  ['none', false],
])('a blobless checkout with %s sends one header, and fetches blobs in batches', async (_, persisted) => {
  const { origin, base, head } = pullRequest();
  const cwd = checkout(origin.directory, '--filter=blob:none');
  const { url, requests } = await serveRepository(origin.directory, TOKEN);
  git(cwd, 'remote', 'set-url', 'origin', `${url}/.git`);
  if (persisted) git(cwd, 'config', `http.${url}/.extraheader`, `AUTHORIZATION: ${authorizationFor('older')}`);
  const access = { token: TOKEN, serverUrl: url };
  const commits = await fetchCommits({ cwd, base, head, access });
  requests.length = 0;
  expect((await check({ cwd, ...commits, access })).findings).toHaveLength(2);
  expect(requests.filter((path) => path.endsWith('/info/refs')).length).toBeLessThanOrEqual(3);
  expect(git(cwd, 'config', '--local', '--list')).not.toContain(authorizationFor(TOKEN));
});

test('a blob that the remote lacks too is a problem of its file alone, and no setting is changed', async () => {
  const { origin } = pullRequest();
  const cwd = checkout(origin.directory, '--filter=blob:none');
  const id = origin.git('rev-parse', 'HEAD:t1.k');
  rmSync(join(origin.directory, '.git/objects', id.slice(0, 2), id.slice(2)));
  const unread = async () => (await audit({ cwd })).findings.map(({ location }) => location.file);
  expect(await unread()).toEqual(['t1.k']);
  git(cwd, 'config', '--unset', 'remote.origin.promisor');
  git(cwd, 'config', '--unset', 'remote.origin.partialclonefilter');
  const settings = git(cwd, 'config', '--local', '--list');
  expect(await unread()).toEqual(['t1.k']);
  expect(git(cwd, 'config', '--local', '--list')).toBe(settings);
});

test('a refused fetch stops the run, without the token in its message', async () => {
  const { origin, base, head } = pullRequest();
  const cwd = checkout(origin.directory, '--filter=blob:none');
  const { url } = await serveRepository(origin.directory, 'another');
  git(cwd, 'remote', 'set-url', 'origin', `${url}/${TOKEN}`);
  const access = { token: TOKEN, serverUrl: url };
  for (const run of [() => fetchCommits({ cwd, base, head, access }), () => check({ cwd, base: 'HEAD', access })]) {
    const { message } = (await run().catch((error: unknown) => error)) as Error;
    expect(message).toMatch(/^git \w+ failed: .*403/);
    expect(message).not.toContain(TOKEN);
  }
});

test("a checkout that another user owns is trusted only with the Action's access", async () => {
  const { directory: cwd } = createRepository({ 'pool.k': POOL });
  vi.stubEnv('GIT_CONFIG_GLOBAL', '/dev/null');
  vi.stubEnv('GIT_CONFIG_NOSYSTEM', '1');
  vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1');
  await expect(check({ cwd })).rejects.toThrow(/dubious ownership/);
  expect((await check({ cwd, access: {} })).passed).toBe(true);
});
