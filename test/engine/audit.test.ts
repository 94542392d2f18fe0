import { join } from 'node:path';
import { expect, test } from 'vitest';
import { audit } from '../../src/engine/audit.js';
import { ADDITIVE, BREAKING, jobSchema, manifest, outline, POLICY, POOL, UNPARSABLE } from '../policy/scenario.js';
import { loudFindings, runForReport } from '../support/cli.js';
import { createRepository, json, lines, temporaryDirectory, writeFiles } from '../support/repository.js';

const FAULTY = {
  [POLICY]: lines(
    'exclude: [vendor]',
    'configs: [{ files: "jobs/*.yaml", schema: jobs/job.schema.json }]',
    'waivers:',
    '  - { rule: type-changed, file: a.k, reason: Old., expires: 2020-01-01 }',
    '  - { rule: resolution-error, file: known, reason: Being rewritten. }',
  ),
  'jobs/job.schema.json': jobSchema(5),
  'jobs/prod.yaml': 'retries: 8\n',
  'pools/broken/a.k': 'schema Pool(Missing):\n    size: int\n',
  'pools/odd/kcl.mod': manifest('next'),
  'pools/odd/pool.k': POOL,
  'known/a.k': UNPARSABLE,
  'vendor/a.k': UNPARSABLE,
};

test('finds what does not resolve or validate, invalid versions and expired waivers', async () => {
  const { directory, commits } = createRepository(FAULTY);
  const progress: number[] = [];
  const report = await audit({ cwd: directory, onProgress: (done, all) => progress.push(done / all) });
  expect(report).toMatchObject({
    command: 'audit',
    base: null,
    head: commits[0],
    passed: false,
    waivers: [{ uses: 1 }],
  });
  expect(loudFindings(report)).toEqual([
    'resolution-error jobs/prod.yaml:1:10',
    'resolution-error pools/broken/a.k:1:13',
    'version-invalid pools/odd/kcl.mod:3:12',
    `waiver-expired ${POLICY}:4:61`,
  ]);
  expect(report.findings[0]?.excerpt).toBe('retries: 8');
  expect(progress.at(-1)).toBe(1);
});

test('can be limited to folders, given from the current directory', async () => {
  const { directory } = createRepository(FAULTY);
  const filesIn = async (cwd: string, ...folders: string[]) =>
    (await audit({ cwd: join(directory, cwd), folders })).findings
      .filter(({ level }) => level === 'error')
      .map(({ location }) => location.file);
  expect(await filesIn('pools', 'broken/', '../jobs')).toEqual(['jobs/prod.yaml', 'pools/broken/a.k']);
  expect(await filesIn('', '*/odd')).toEqual(['pools/odd/kcl.mod']);
  await expect(filesIn('', 'nowhere')).rejects.toThrow(/no folder `nowhere`/);
});

test('reads a commit unless it is asked for the working tree, or there is no commit', async () => {
  const { directory, commits } = createRepository({ 'a.k': UNPARSABLE }, { 'a.k': POOL });
  writeFiles(directory, { 'a.k': UNPARSABLE });
  expect((await audit({ cwd: directory })).passed).toBe(true);
  expect((await audit({ cwd: directory, rev: commits[0] })).passed).toBe(false);
  expect(await audit({ cwd: directory, workingTree: true })).toMatchObject({ passed: false, head: null });
  for (const cwd of [createRepository().directory, temporaryDirectory()]) {
    writeFiles(cwd, { 'a.k': UNPARSABLE });
    expect(outline(await audit({ cwd }))).toEqual(['error resolution-error']);
  }
});

test('finds versions that do not cover what changed since the last release', async () => {
  const repository = createRepository(
    {
      'a/pool.k': POOL,
      'a/kcl.mod': manifest('1.0.0', 'a'),
      'b/pool.k': POOL,
      'b/kcl.mod': manifest('1.0.0', 'b'),
      'c/pool.k': POOL,
    },
    { 'a/pool.k': BREAKING, 'c/pool.k': BREAKING },
    { 'b/pool.k': ADDITIVE },
  );
  const cwd = repository.directory;
  expect(outline(await audit({ cwd }))).toEqual([]);
  repository.git('tag', 'v1.0.0', 'HEAD~2');
  const report = await audit({ cwd });
  expect(outline(report)).toEqual(['error version-bump-missing', 'warning version-bump-missing']);
  expect(report).toMatchObject({
    base: repository.commits[0],
    versions: [{ suggested: '2.0.0' }, { suggested: '1.1.0' }],
  });
  expect(outline(await audit({ cwd, since: 'HEAD~1' }))).toEqual(['warning version-bump-missing']);
  expect(outline(await audit({ cwd, folders: ['a'] }))).toEqual(['error version-bump-missing']);
});

test('a version must also cover a deleted file, and a change in what its schemas refer to', async () => {
  const user = json({ version: '1.0.0', properties: { job: { $ref: 'job.schema.json' } } });
  const many = Object.fromEntries(
    Array.from({ length: 60 }, (_, index) => [`b/t${index}.k`, `schema T${index}:\n    id: str\n`]),
  );
  const { directory } = createRepository(
    {
      ...many,
      'b/kcl.mod': manifest('1.0.0', 'b'),
      'a/kcl.mod': manifest('1.0.0', 'a'),
      'a/old/pool.k': POOL,
      'user.schema.json': user,
      'job.schema.json': jobSchema(9),
    },
    { 'b/t0.k': null, 'b/kcl.mod': manifest('2.0.0', 'b'), 'a/old/pool.k': null, 'job.schema.json': jobSchema(5) },
  );
  expect((await audit({ cwd: directory, since: 'HEAD~1' })).findings).toMatchObject([
    { rule: 'version-bump-missing', level: 'error', location: { file: 'a/kcl.mod' } },
    { rule: 'version-bump-missing', level: 'error', location: { file: 'user.schema.json' } },
  ]);
});

test('worker threads give the report that one thread gives', async () => {
  const modules = Array.from({ length: 2100 }, (_, index) => [
    [`m${index % 30}/kcl.mod`, manifest('1.0.0', `m${index % 30}`)],
    [`m${index % 30}/t${index}.k`, `schema T${index}:\n    size: ${index % 500 === 0 ? 'Missing' : 'int'}\n`],
  ]);
  const { directory } = createRepository({ ...Object.fromEntries(modules.flat()), [POLICY]: 'exclude: [m0/t0.k]' });
  const threaded = runForReport(directory, 'audit');
  expect(threaded.findings).toHaveLength(4);
  expect(threaded.findings).toEqual((await audit({ cwd: directory })).findings);
});
