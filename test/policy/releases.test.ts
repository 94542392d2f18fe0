// Histories in which the last release is hard to find. A break of what was released must fail in each.
import { describe, expect, test } from 'vitest';
import { check } from '../../src/engine/check.js';
import { createRepository, json, lines } from '../support/repository.js';
import { BREAKING, jobSchema, manifest, outline, POLICY, POOL } from './scenario.js';

const atRelease = (files: string) => ({ [POLICY]: lines('contracts:', `  - { files: [${files}], bump: at-release }`) });
const pool = (version: string, folder = 'pool') => ({
  [`${folder}/kcl.mod`]: manifest(version),
  [`${folder}/pool.k`]: POOL,
});
const lastCommit = (cwd: string) => check({ cwd, base: 'HEAD~1', head: 'HEAD' });
const POOL_BREAK = ['error attribute-made-optional'];
const JOB_BREAK = ['error constraint-tightened'];

test('a tag from before the unit existed does not hide its untagged releases', async () => {
  const { directory, commit, git } = createRepository(atRelease('pool'));
  git('tag', 'v0.1.0');
  commit(pool('1.0.0'));
  commit(pool('1.1.0'));
  commit({ 'pool/pool.k': BREAKING });
  expect(outline(await lastCommit(directory))).toEqual(POOL_BREAK);
});

test.each([
  [['2.0.0', '2.1.0', '2.2.0'], POOL_BREAK],
  [['1.1.0', '2.0.0'], ['notice attribute-made-optional by version']],
  [['2.0.0-rc.1', '2.0.0-rc.2', '2.0.0-rc.3'], ['notice attribute-made-optional by version']],
])('the last tag is followed by the untagged versions %j', async (versions, expected) => {
  const { directory, commit, git } = createRepository({ ...atRelease('pool'), ...pool('1.0.0') });
  git('tag', 'v1.0.0');
  for (const version of versions) commit(pool(version));
  commit({ 'pool/pool.k': BREAKING });
  expect(outline(await lastCommit(directory))).toEqual(expected);
});

test('a unit with a version file moved after its release', async () => {
  const { directory, commit, git } = createRepository({ ...atRelease('pool'), ...pool('1.0.0') });
  git('tag', 'v1.0.0');
  commit({ ...atRelease('lib'), 'pool/kcl.mod': null, 'pool/pool.k': null, ...pool('1.0.0', 'lib') });
  commit({ 'lib/pool.k': BREAKING });
  expect(outline(await lastCommit(directory))).toEqual(POOL_BREAK);
});

test('a folder without a version file moved after its release', async () => {
  const { directory, commit, git } = createRepository({ ...atRelease('api'), 'api/job.schema.json': jobSchema(5) });
  git('tag', 'v1.0.0');
  commit({ ...atRelease('spec'), 'api/job.schema.json': null, 'spec/job.schema.json': jobSchema(5) });
  commit({ 'spec/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toEqual(JOB_BREAK);
});

test('the release commit is a child of the target branch', async () => {
  const { directory, commit, git } = createRepository({ ...atRelease('api'), 'api/job.schema.json': jobSchema(5) });
  git('switch', '-qc', 'release');
  commit({ 'notes.txt': 'Release' });
  git('tag', 'v1.0.0');
  git('switch', '-q', 'main');
  commit({ 'api/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toEqual(JOB_BREAK);
});

test.each([[['shop-1.0.0', 'cli-2.0.0']], [['2024-05-01']], [['release-42']]])(
  'the tags %j do not say which folder they release',
  async (tags) => {
    const { directory, commit, git } = createRepository({ ...atRelease('api'), 'api/job.schema.json': jobSchema(5) });
    for (const tag of tags) git('tag', tag);
    commit({ 'api/job.schema.json': jobSchema(3) });
    expect(outline(await lastCommit(directory))).toEqual(JOB_BREAK);
  },
);

test('a tag that holds the head is not its last release', async () => {
  const { directory, commit, git } = createRepository(atRelease('api'), { 'api/job.schema.json': jobSchema(5) });
  commit({ 'api/job.schema.json': jobSchema(3) });
  commit({ 'notes.txt': 'Release' });
  git('tag', 'v1.0.0');
  const report = await check({ cwd: directory, base: 'HEAD~2', head: 'HEAD~1' });
  expect(outline(report)).toEqual(['notice constraint-tightened by unreleased']);
});

test('the tags of other folders do not release this one', async () => {
  const files = { 'api/job.schema.json': jobSchema(5), 'shop/a.txt': 'a', 'cli/b.txt': 'b' };
  const { directory, commit, git } = createRepository({ ...atRelease('api'), ...files });
  for (const tag of ['shop-1.0.0', 'cli-2.0.0']) git('tag', tag);
  commit({ 'api/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toEqual(['notice constraint-tightened by unreleased']);
});

test('the break is in an internal file outside the unit', async () => {
  const { directory, commit, git } = createRepository({
    [POLICY]: lines(
      'contracts:',
      '  - { files: [api], bump: at-release }',
      '  - { files: [parts], audience: internal }',
    ),
    'parts/job.schema.json': jobSchema(5),
    'api/api.schema.json': json({ properties: { job: { $ref: '../parts/job.schema.json' } } }),
  });
  git('tag', 'v1.0.0');
  commit({ 'parts/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toEqual(JOB_BREAK);
});

test('a released unit is deleted', async () => {
  const { directory, commit, git } = createRepository({ ...atRelease('pool'), ...pool('1.0.0') });
  git('tag', 'pool-1.0.0');
  commit({ 'pool/kcl.mod': null, 'pool/pool.k': null });
  expect(outline(await lastCommit(directory))).toEqual(['error definition-removed']);
});

test('a change deletes the version', async () => {
  const { directory, commit, git } = createRepository({
    ...atRelease('api'),
    'api/job.schema.json': jobSchema(5, { version: '1.0.0' }),
  });
  git('tag', 'v1.0.0');
  commit({ 'api/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toContain(JOB_BREAK[0]);
});

test('a file with its own version is renamed and broken', async () => {
  const { directory, commit, git } = createRepository({
    ...atRelease('api'),
    'api/job.schema.json': jobSchema(5, { version: '1.0.0' }),
  });
  git('tag', 'v1.0.0');
  commit({ 'api/job.schema.json': null, 'api/task.schema.json': jobSchema(3, { version: '1.0.0' }) });
  expect(outline(await lastCommit(directory))).toContain(JOB_BREAK[0]);
});

test('a file in a versioned folder is edited', async () => {
  const { directory, commit, git } = createRepository({ ...atRelease('api'), 'api/v1/job.schema.json': jobSchema(5) });
  git('tag', 'v1.0.0');
  commit({ 'api/v1/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toEqual(JOB_BREAK);
});

test('a file is moved out of the unit and broken', async () => {
  const { directory, commit, git } = createRepository({ ...atRelease('api'), 'api/job.schema.json': jobSchema(5) });
  git('tag', 'v1.0.0');
  commit({ 'api/job.schema.json': null, 'spec/job.schema.json': jobSchema(3) });
  expect(outline(await lastCommit(directory))).toEqual(JOB_BREAK);
});

describe('a chart whose version and tags disagree', () => {
  const chart = (version: string, appVersion = '9.0.0') => ({
    'web/Chart.yaml': lines('apiVersion: v2', 'name: web', `version: ${version}`, `appVersion: ${appVersion}`),
  });
  const BREAK = { 'web/values.schema.json': jobSchema(3) };
  const TOO_LOW = ['error version-bump-missing'];

  // A step is a commit or a tag.
  test.each([
    [
      'appVersion takes the same number',
      '1.0.0',
      [chart('1.1.0'), BREAK, chart('1.1.0', '1.1.0'), chart('1.2.0', '1.1.0')],
      TOO_LOW,
    ],
    ['only the application is tagged', '1.0.0', [chart('1.1.0'), BREAK, 'v9.1.0', chart('1.2.0')], TOO_LOW],
    ['both are tagged, without names', '1.0.0', ['helm-chart-1.0.0', BREAK, 'v9.1.0', chart('1.1.0')], TOO_LOW],
    ['the version is a high placeholder', '99.0.0', ['v1.0.0', BREAK], JOB_BREAK],
    ['the version is always a prerelease', '1.0.0-dev', ['v1.0.0', chart('1.1.0-dev'), BREAK], JOB_BREAK],
    ['the version has followed its tag', '1.0.0', ['v2.0.0', chart('2.0.0'), BREAK], JOB_BREAK],
    ['the version follows its tag', '1.0.0', ['v1.0.0', BREAK, 'v2.0.0', chart('2.0.0')], []],
  ])('%s', async (_, first, steps, expected) => {
    const files = { ...atRelease('web'), ...chart(first), 'web/values.schema.json': jobSchema(5) };
    const { directory, commit, git } = createRepository(files);
    for (const step of steps) {
      if (typeof step === 'string') git('tag', step);
      else commit(step);
    }
    expect(outline(await lastCommit(directory))).toEqual(expected);
  });
});
