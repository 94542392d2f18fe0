import { describe, expect, test } from 'vitest';
import { check } from '../../src/engine/check.js';
import { createRepository, json, lines } from '../support/repository.js';
import { ADDITIVE, BREAKING, jobSchema, manifest, outline, POLICY, POOL, review } from './scenario.js';

const BLOCKED = 'error attribute-made-optional';
const COVERED = 'notice attribute-made-optional by version';
const unit = (text: string, version: string) => ({ 'pool.k': text, 'kcl.mod': manifest(version) });

test.each([
  ['1.2.0', '2.0.0', BREAKING, [COVERED], { required: 'major', ok: true }],
  ['1.2.0', '1.3.0', BREAKING, [BLOCKED, 'error version-bump-missing'], { ok: false, suggested: '2.0.0' }],
  ['1.2.0', '1.2.1', ADDITIVE, ['warning version-bump-missing', 'notice attribute-added'], { required: 'minor' }],
  ['1.2.0', '1.1.0', POOL, ['error version-decreased'], { required: 'none', ok: false, suggested: '1.2.0' }],
  ['1.2.0', '1.1.0', BREAKING, [BLOCKED, 'error version-decreased'], { suggested: '2.0.0' }],
  ['1.2.0', '1.2.1', POOL, [], { required: 'none', ok: true }],
  ['1.2.0', 'next', BREAKING, [BLOCKED, 'error version-invalid'], { ok: false }],
  ['next', 'next', ADDITIVE, ['notice version-invalid by base', 'notice attribute-added'], { head: 'next' }],
  ['next', '1.0.0', BREAKING, [BLOCKED], { ok: false }],
])('from %s to %s (case %#)', async (from, to, text, findings, row) => {
  const report = await review(unit(POOL, from), unit(text, to));
  expect(outline(report)).toEqual(findings);
  expect(report.versions).toMatchObject([{ file: 'kcl.mod', base: from, head: to, ...row }]);
});

test('documentation needs no bump', async () => {
  const report = await review(unit(POOL, '1.2.0'), { 'pool.k': POOL.replace(':\n', ':\n    """A pool."""\n') });
  expect(outline(report)).toEqual(['notice documentation-changed']);
  expect(report.versions).toMatchObject([{ required: 'none', ok: true }]);
});

test.each([
  ['kcl.mod', unit(POOL, 'v1.8'), { 'pool.k': BREAKING }, 'version = "v2.0"  # Keep in step with the tag.'],
  [
    'a.schema.json',
    { 'a.schema.json': jobSchema(9, { version: 3 }) },
    { 'a.schema.json': jobSchema(5, { version: 3 }) },
    '  "version": 4,',
  ],
  [
    'a.schema.json',
    { 'a.schema.json': jobSchema(5, { version: 0.2 }) },
    { 'a.schema.json': jobSchema(9, { version: 0.2 }) },
    '  "version": "0.2.1",',
  ],
])(
  'the suggestion for %s replaces the line in its style, and settles the matter',
  async (file, base, head, suggestion) => {
    const repository = createRepository(base, head);
    const run = () => check({ cwd: repository.directory, base: repository.commits[0], head: 'HEAD' });
    const finding = (await run()).findings.find(({ rule }) => rule === 'version-bump-missing');
    expect(finding).toMatchObject({ location: { file, side: 'head' }, suggestion });
    repository.commit({ [file]: repository.git('show', `HEAD:${file}`).replace(finding?.excerpt ?? '', suggestion) });
    expect(await run()).toMatchObject({ passed: true, versions: [{ ok: true }] });
  },
);

describe('units that come, go and move', () => {
  test('a new unit needs no bump', async () => {
    const report = await review({}, unit(POOL, '0.1.0'));
    expect(outline(report)).toEqual(['notice definition-added']);
    expect(report.versions).toEqual([
      { file: 'kcl.mod', base: null, head: '0.1.0', required: 'none', ok: true, next: '0.1.0' },
    ]);
  });

  test('a first version does not cover a break', async () => {
    expect(outline(await review({ 'pool.k': POOL }, unit(BREAKING, '2.0.0')))).toEqual([BLOCKED]);
  });

  test('dropping the version does not get round the bump', async () => {
    const report = await review(unit(POOL, '1.0.0'), { 'pool.k': BREAKING, 'kcl.mod': '[package]\nname = "pool"\n' });
    expect(outline(report)).toEqual([BLOCKED, 'warning version-invalid']);
  });

  test.each([
    ['dropping an inner module', { 'in/kcl.mod': manifest('1.0.0', 'in') }, { 'in/kcl.mod': null }],
    ['adding an inner module', {}, { 'in/kcl.mod': manifest('9.0.0', 'in') }],
  ])('%s is no bump', async (_, base, head) => {
    const outer = { 'kcl.mod': manifest('5.0.0'), 'in/pool.k': POOL };
    expect(outline(await review({ ...outer, ...base }, { ...head, 'in/pool.k': BREAKING }))).toContain(BLOCKED);
  });

  test('a renamed file keeps its version history', async () => {
    const report = await review(
      { 'a.schema.json': jobSchema(9, { version: '1.0.0' }) },
      { 'a.schema.json': null, 'b/job.schema.json': jobSchema(5, { version: '2.0.0' }) },
    );
    expect(outline(report)).toEqual(['notice constraint-tightened by version']);
    expect(report.versions).toMatchObject([{ file: 'b/job.schema.json', base: '1.0.0', head: '2.0.0' }]);
  });

  test('a deleted module and an unrelated new one are not one unit', async () => {
    const report = await review(
      { 'a/pool.k': POOL, 'a/kcl.mod': `${manifest('3.0.0')}${'# A long comment.\n'.repeat(9)}` },
      {
        'a/pool.k': null,
        'a/kcl.mod': null,
        'b/job.k': 'schema Job:\n    id: str\n',
        'b/kcl.mod': `${manifest('0.1.0', 'job')}${'# A long comment.\n'.repeat(9)}`,
      },
    );
    expect(outline(report)).toEqual(['error definition-removed', 'notice definition-added']);
  });

  test('a break is covered only when every unit that it reaches says so', async () => {
    const user = (version: string) =>
      json({
        $schema: 'http://json-schema.org/draft-07/schema#',
        version,
        properties: { job: { $ref: 'job.schema.json' } },
      });
    const base = { 'job.schema.json': jobSchema(9, { version: '1.0.0' }), 'user.schema.json': user('1.0.0') };
    const head = { 'job.schema.json': jobSchema(5, { version: '2.0.0' }) };
    expect((await review(base, head)).findings).toMatchObject([
      { rule: 'constraint-tightened', level: 'error', versionFiles: ['user.schema.json'] },
      { rule: 'version-bump-missing', location: { file: 'user.schema.json' } },
    ]);
    expect((await review(base, { ...head, 'user.schema.json': user('2.0.0') })).passed).toBe(true);
  });
});

describe('version files from the policy', () => {
  const base = {
    [POLICY]: lines('include: ["**/schemas"]', 'version-files: [{ files: "**/schemas", file: package.json }]'),
    'package.json': json({ version: '9.0.0' }),
    'api/package.json': json({ version: '1.4.0' }),
    'api/schemas/job.schema.json': jobSchema(9),
  };

  test('the nearest one governs', async () => {
    const head = { 'api/schemas/job.schema.json': jobSchema(5) };
    expect((await review(base, head)).findings[1]).toMatchObject({
      location: { file: 'api/package.json', line: 2 },
      suggestion: '  "version": "2.0.0"',
    });
    expect((await review(base, { ...head, 'api/package.json': json({ version: '2.0.0' }) })).passed).toBe(true);
  });

  test('an edit to it alone is checked', async () => {
    expect(outline(await review(base, { 'api/package.json': json({ version: '1.3.0' }) }))).toEqual([
      'error version-decreased',
    ]);
  });
});

describe('against other commits', () => {
  test('two changes cannot claim one version', async () => {
    const repository = createRepository(
      { ...unit(POOL, '1.0.0'), 'job.k': 'schema Job:\n    id: str\n' },
      unit(BREAKING, '2.0.0'),
    );
    repository.git('checkout', '-q', '-b', 'second', 'HEAD~1');
    const run = () => check({ cwd: repository.directory, base: 'main', head: 'second' });
    repository.commit({ 'README.md': 'Hello' });
    expect(outline(await run())).toEqual([]);
    repository.commit({ 'job.k': 'schema Job:\n    id?: str\n', 'kcl.mod': manifest('2.0.0') });
    const report = await run();
    expect(outline(report)).toEqual(['error version-taken', COVERED]);
    expect(report.versions).toMatchObject([{ ok: false, suggested: '3.0.0' }]);
    repository.commit({ 'kcl.mod': manifest('3.0.0') });
    expect(outline(await run())).toEqual([COVERED]);
  });

  test('two breaks before one release need one bump', async () => {
    const repository = createRepository({ ...unit(POOL, '1.0.0'), [POLICY]: 'compare-versions-with: release\n' });
    const run = async () => outline(await check({ cwd: repository.directory, base: 'HEAD~1', head: 'HEAD' }));
    repository.git('tag', '-am', 'Release', 'v1.0.0');
    repository.commit({ 'kcl.mod': manifest('2.0.0') });
    repository.git('tag', 'nightly');
    repository.commit({ 'pool.k': BREAKING });
    expect(await run()).toEqual([COVERED]);
    repository.git('tag', 'v2.0.0', 'HEAD~1');
    expect(await run()).toEqual([BLOCKED, 'error version-bump-missing']);
  });

  test('a unit that was never released may break', async () => {
    const repository = createRepository({ [POLICY]: 'compare-versions-with: release\n' }, unit(POOL, '1.0.0'), {
      'pool.k': BREAKING,
    });
    repository.git('tag', 'v0.1.0', 'HEAD~2');
    expect(outline(await check({ cwd: repository.directory, base: 'HEAD~1', head: 'HEAD' }))).toEqual([COVERED]);
  });
});
