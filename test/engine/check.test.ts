import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/engine/check.js';
import { BREAKING, jobSchema, outline, POOL, review, RISKY } from '../policy/scenario.js';
import { createRepository, lines, writeFiles } from '../support/repository.js';

const LFS_POINTER = lines('version https://git-lfs.github.com/spec/v1', 'oid sha256:00', 'size 9');

test('by default the working tree is compared with the default branch', async () => {
  const { directory, commits } = createRepository({ 'pools/pool.k': POOL });
  writeFiles(directory, { 'pools/pool.k': BREAKING });
  expect(await check({ cwd: join(directory, 'pools') })).toMatchObject({
    base: commits[0],
    head: null,
    passed: false,
    filesChecked: 1,
    findings: [{ location: { file: 'pools/pool.k', line: 2 }, excerpt: '    size?: int' }],
  });
});

test('findings come worst first, and keep their fingerprints when lines move', async () => {
  const base = { 'a/pool.k': POOL, 'b/pool.k': POOL, 'c/pool.k': POOL };
  const head = { 'a/pool.k': RISKY, 'b/pool.k': BREAKING, 'c/pool.k': BREAKING };
  const report = await review(base, head);
  expect(report.findings.map(({ location }) => location.file)).toEqual(['b/pool.k', 'c/pool.k', 'a/pool.k']);
  const fingerprints = report.findings.map(({ fingerprint }) => fingerprint);
  expect(new Set(fingerprints).size).toBe(3);
  const moved = await review(base, {
    ...head,
    'b/pool.k': `# Moved.\n${BREAKING}`,
    'a/pool.k': RISKY.replace('"b"', '"c"'),
  });
  expect(moved.findings.map(({ fingerprint }) => fingerprint)).toEqual(fingerprints);
});

test('a file that is also reached through links gives one finding, on the real file', async () => {
  const repository = createRepository({ 'v2/job.schema.json': jobSchema(9), 'v2/pool.k': POOL });
  symlinkSync('v2', join(repository.directory, 'latest'));
  symlinkSync('v2/job.schema.json', join(repository.directory, 'alias.schema.json'));
  repository.commit({});
  repository.commit({ 'v2/job.schema.json': jobSchema(5), 'v2/pool.k': BREAKING });
  const { findings } = await check({ cwd: repository.directory, base: 'HEAD~1', head: 'HEAD' });
  expect(findings.map(({ location }) => location.file)).toEqual(['v2/job.schema.json', 'v2/pool.k']);
});

test.each([
  ['pool.k', POOL, LFS_POINTER, /Git LFS pointer/],
  ['job.json', jobSchema(9), LFS_POINTER, /Git LFS pointer/],
  ['pool.k', POOL, Buffer.from(POOL.replace('"a"', '"é"'), 'latin1'), /not valid UTF-8/],
])('%s is not passed when it becomes unreadable (case %#)', async (file, before, after, cause) => {
  expect((await review({ [file]: before }, { [file]: after })).findings).toMatchObject([
    { rule: 'resolution-error', level: 'error', message: expect.stringMatching(cause), location: { file } },
  ]);
});

test('a data file whose content is elsewhere is mentioned, as it may be a schema', async () => {
  expect(outline(await review({}, { 'big.json': LFS_POINTER, 'logo.png': LFS_POINTER }))).toEqual([
    'notice not-evaluated',
  ]);
});
