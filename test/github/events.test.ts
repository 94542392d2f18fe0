import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { git } from '../support/repository.js';
import { OPTIONAL_NAME, PEOPLE, schema } from './support/files.js';
import { GIT_CREDENTIAL, TOKEN } from './support/server.js';
import { scenario, SHALLOW, type World } from './support/world.js';

const NONE = '0'.repeat(40);
const BROKEN = { status: 1, outputs: { breaking: '1' } };
const QUIET = { comment: 'false' };

const pushed = (world: World, ref: string, before: string, after: string, forced = false) =>
  world.run({ ...SHALLOW, event: 'push', ref, payload: { ref, before, after, forced } });

scenario('pull_request_target reviews the head without checking it out', PEOPLE, async (world) => {
  world.push({ ...OPTIONAL_NAME, 'from-fork.sh': 'exit 1\n' });
  world.git('branch', '-D', 'topic');
  const run = await world.run({ ...SHALLOW, event: 'pull_request_target' });
  expect(run).toMatchObject(BROKEN);
  expect(world.anchors).toEqual(['people/person.k:2 RIGHT']);
  expect(existsSync(join(run.workspace, 'from-fork.sh'))).toBe(false);
  expect(git(run.workspace, 'status', '--porcelain')).toBe('');
});

scenario('a sparse, blobless checkout without credentials works on an Enterprise server', PEOPLE, async (world) => {
  world.server.prefix = '/api/v3';
  world.hub.login = 'warden-app[bot]';
  world.push(OPTIONAL_NAME);
  const trace = join(world.remote, '.git', 'trace');
  const options = { checkout: { sparse: true, persistCredentials: false }, env: { GIT_TRACE: trace } } as const;
  const run = await world.run(options);
  expect(run).toMatchObject(BROKEN);
  expect(world.summary).toContain(`(${world.server.url}/acme/schemas/blob/`);
  expect(git(run.workspace, 'config', '--list')).not.toContain('extraheader');
  const commandLines = readFileSync(trace, 'utf8');
  expect(commandLines).toContain('git fetch');
  for (const secret of [TOKEN, GIT_CREDENTIAL]) expect(commandLines).not.toContain(secret);
  expect((await world.run(options)).writes).toEqual([]);
});

scenario('a complete clone needs no fetch and stays complete', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  const run = await world.run({
    checkout: { complete: true },
    inputs: { ...QUIET, token: '' },
    env: { GITHUB_TOKEN: TOKEN },
  });
  expect(run).toMatchObject(BROKEN);
  expect(run.requests.map(({ operation }) => operation)).toEqual(['pulls/get']);
  expect(git(run.workspace, 'rev-parse', '--is-shallow-repository')).toBe('false');
});

scenario(
  'a merged pull request is still judged by its own change, and its comments are left',
  PEOPLE,
  async (world) => {
    world.push(OPTIONAL_NAME);
    world.git('merge', '-q', '--no-ff', 'topic', '-m', 'Merge');
    world.hub.state = 'closed';
    expect(await world.run({ ...SHALLOW, ref: 'refs/heads/main' })).toMatchObject({ ...BROKEN, writes: [] });
  },
);

scenario(
  'a push is checked from its previous tip, with the label of the pull request that it merges',
  PEOPLE,
  async (world) => {
    const before = world.git('rev-parse', 'main');
    world.git('merge', '-q', world.push(OPTIONAL_NAME));
    const after = world.commit({ 'README.md': 'Hello\n' });
    expect(await pushed(world, 'refs/heads/main', before, after)).toMatchObject({ ...BROKEN, writes: [] });
    Object.assign(world.hub, { state: 'closed', labels: ['breaking-change-approved'] });
    expect((await pushed(world, 'refs/heads/main', before, after)).status).toBe(0);
  },
);

scenario('a new or rebased branch is checked against the default branch', PEOPLE, async (world) => {
  const first = world.push(OPTIONAL_NAME);
  expect(await pushed(world, 'refs/heads/topic', NONE, first)).toMatchObject(BROKEN);
  world.commit({ 'people/employee.k': schema('Employee(Person)', 'team: int') });
  const rebased = world.push(OPTIONAL_NAME, { force: true });
  expect(await pushed(world, 'refs/heads/topic', first, rebased, true)).toMatchObject(BROKEN);
  world.hub.labels = ['breaking-change-approved'];
  expect((await pushed(world, 'refs/heads/topic', first, rebased, true)).status).toBe(0);
});

scenario('pushes with no previous tip to compare with', PEOPLE, async (world) => {
  const after = world.commit(OPTIONAL_NAME);
  const forced = await pushed(world, 'refs/heads/main', 'f'.repeat(40), after, true);
  expect(forced).toMatchObject(BROKEN);
  expect(forced.annotations[0]).toContain('only the last commit was checked');
  expect((await pushed(world, 'refs/heads/main', NONE, after)).report().command).toBe('audit');
  const deleted = await world.run({ event: 'push', payload: { ref: 'refs/heads/topic', before: after, after: NONE } });
  expect(deleted).toMatchObject({ status: 0, requests: [], outputs: { passed: 'true' } });
});

scenario('the merge queue checks its group, with the labels of its pull request', PEOPLE, async (world) => {
  world.push(OPTIONAL_NAME);
  const options = world.enqueue();
  expect(await world.run({ ...SHALLOW, ...options })).toMatchObject({ ...BROKEN, writes: [] });
  world.hub.labels = ['breaking-change-approved'];
  expect((await world.run(options)).status).toBe(0);
});

scenario('workflow_dispatch compares two tags when given a base', PEOPLE, async (world) => {
  world.git('tag', 'v1');
  world.git('tag', '-a', '-m', 'Release', 'v2', world.commit(OPTIONAL_NAME));
  world.commit({ 'people/employee.k': null });
  const run = await world.run({ ...SHALLOW, event: 'workflow_dispatch', inputs: { base: 'v1', head: 'v2' } });
  expect(run).toMatchObject({ ...BROKEN, writes: [] });
});

scenario('a base that already holds the head does not pass in silence', PEOPLE, async (world) => {
  world.commit(OPTIONAL_NAME);
  const run = await world.run({ event: 'workflow_dispatch', inputs: { base: 'main' } });
  expect(run.annotations).toEqual([expect.stringMatching(/^::warning .*nothing was compared/)]);
});
