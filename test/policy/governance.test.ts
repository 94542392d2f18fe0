import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check } from '../../src/engine/check.js';
import { createRepository, json, lines, temporaryDirectory, writeFiles } from '../support/repository.js';
import {
  ADDITIVE,
  BREAKING,
  jobSchema,
  manifest,
  outline,
  POLICY,
  POOL,
  review,
  RISKY,
  UNPARSABLE,
} from './scenario.js';

const BLOCKED = 'error attribute-made-optional';
const VERSIONED = { 'pool.k': POOL, 'kcl.mod': manifest('1.0.0') };
const waiver = (more = '') => `waivers:\n  - { rule: attribute-made-optional, file: pool.k, reason: Unused.${more} }\n`;

test.each([
  ['protect: [writers]', BREAKING, ['warning version-bump-missing', 'notice attribute-made-optional']],
  ['protect: [readers]', BREAKING, [BLOCKED, 'error version-bump-missing']],
  [
    'rules: { attribute-made-optional: warning }',
    BREAKING,
    ['warning attribute-made-optional', 'warning version-bump-missing'],
  ],
  ['rules: { attribute-made-optional: off }', BREAKING, []],
  ['rules: { version-bump-missing: off }', BREAKING, [BLOCKED]],
  ['rules: { version-bump-missing: error }', ADDITIVE, ['error version-bump-missing', 'notice attribute-added']],
  ['rules: { default-changed: error }', RISKY, ['error default-changed', 'warning version-bump-missing']],
  ['include: [other]', BREAKING, ['warning suspicious-construct']],
  [
    'frozen: [pool.k]',
    ADDITIVE,
    ['error frozen-path-changed', 'warning version-bump-missing', 'notice attribute-added'],
  ],
  ['frozen: [pool.k]', `# A comment.\n${POOL}`, []],
])('%s (case %#)', async (policy, text, findings) => {
  expect(outline(await review({ ...VERSIONED, [POLICY]: policy }, { 'pool.k': text }))).toEqual(findings);
});

describe('excluded files', () => {
  const user = json({
    $schema: 'http://json-schema.org/draft-07/schema#',
    properties: { job: { $ref: 'vendor/job.schema.json' } },
  });
  const base = {
    [POLICY]: 'exclude: [vendor]',
    'user.schema.json': user,
    'vendor/job.schema.json': jobSchema(9),
    'vendor/pool.k': POOL,
  };

  test('give no findings of their own, but count where they are used', async () => {
    const { findings } = await review(base, { 'vendor/job.schema.json': jobSchema(5), 'vendor/pool.k': UNPARSABLE });
    expect(findings).toMatchObject([{ rule: 'constraint-tightened', affected: [{ file: 'user.schema.json' }] }]);
  });

  test('cannot break their users in silence', async () => {
    expect((await review(base, { 'vendor/job.schema.json': '{' })).passed).toBe(false);
  });

  test('are no place to hide a schema', async () => {
    const report = await review(
      { [POLICY]: 'exclude: [vendor]', 'a.schema.json': jobSchema(9) },
      { 'a.schema.json': null, 'vendor/a.schema.json': jobSchema(5) },
    );
    expect(outline(report)).toEqual(['error definition-removed']);
  });
});

describe('waivers', () => {
  test('lift the bump too, and are listed', async () => {
    const today = new Date(Date.now() + 60_000).toISOString().slice(0, 10);
    const report = await review(VERSIONED, { 'pool.k': BREAKING, [POLICY]: waiver(`, expires: ${today}`) });
    expect(outline(report)).toEqual(['notice attribute-made-optional by waiver']);
    expect(report.waivers).toEqual([
      { rule: 'attribute-made-optional', file: 'pool.k', reason: 'Unused.', expires: today, uses: 1 },
    ]);
  });

  test('that expired are named only when they would have helped', async () => {
    const base = { 'pool.k': POOL, [POLICY]: waiver(', expires: 2020-01-01') };
    expect(outline(await review(base, { 'pool.k': BREAKING }))).toEqual([BLOCKED, 'warning waiver-expired']);
    expect(outline(await review(base, { 'pool.k': ADDITIVE }))).toEqual(['notice attribute-added']);
  });

  test('for another subject do nothing', async () => {
    const report = await review({ 'pool.k': POOL }, { 'pool.k': BREAKING, [POLICY]: waiver(', subject: Pool.zone') });
    expect(report).toMatchObject({ passed: false, waivers: [] });
  });

  test('can be taken from the base only', async () => {
    const strict = 'waivers-from: base\n';
    const head = { 'pool.k': BREAKING, [POLICY]: waiver() };
    expect(outline(await review({ 'pool.k': POOL, [POLICY]: strict }, head))).toEqual([BLOCKED]);
    expect((await review({ 'pool.k': POOL, [POLICY]: strict + waiver() }, { 'pool.k': BREAKING })).passed).toBe(true);
  });

  test('as shown on each blocking finding work when pasted', async () => {
    const odd = '!odd [1]/"prüfung" ##[x] (a): b.k';
    const rules = 'frozen: [pool.k]\nrequire-deprecation: true\n';
    const repository = createRepository(
      { ...VERSIONED, [odd]: POOL, 'broken/a.k': POOL, [POLICY]: rules },
      { 'pool.k': 'schema Pool:\n    size?: int\n', [odd]: BREAKING, 'broken/a.k': UNPARSABLE },
    );
    const run = () => check({ cwd: repository.directory, base: repository.commits[0] });
    const blocking = (await run()).findings.filter(({ level }) => level === 'error');
    expect(new Set(blocking.map(({ rule }) => rule)).size).toBe(6);
    repository.commit({ [POLICY]: rules + lines('waivers:', ...blocking.map((finding) => finding.waiver ?? '')) });
    expect((await run()).passed).toBe(true);
  });
});

describe('the approval label', () => {
  const labels = ['bug', 'Breaking-Change-Approved'];

  test('waives breaking findings and their bump', async () => {
    expect(outline(await review(VERSIONED, { 'pool.k': BREAKING }, { labels }))).toEqual([
      'notice attribute-made-optional by label',
    ]);
  });

  test.each(['approval-label: false', 'approval-label: ok'])('does nothing under %s', async (policy) => {
    expect((await review({ 'pool.k': POOL, [POLICY]: policy }, { 'pool.k': BREAKING }, { labels })).passed).toBe(false);
  });

  test('never excuses a broken file or config', async () => {
    const base = {
      [POLICY]: 'configs: [{ files: env, schema: a.schema.json }]',
      'a.schema.json': jobSchema(9),
      'env/a.yaml': 'retries: 8',
      'pool.k': POOL,
    };
    expect(outline(await review(base, { 'a.schema.json': jobSchema(5), 'pool.k': UNPARSABLE }, { labels }))).toEqual([
      'error config-broken',
      'error resolution-error',
      'notice constraint-tightened by label',
    ]);
  });
});

test('removal can require an earlier deprecation, whatever the version', async () => {
  const policy = { [POLICY]: 'require-deprecation: true', 'kcl.mod': manifest('1.0.0') };
  const head = { 'pool.k': 'schema Pool:\n    size: int\n', 'kcl.mod': manifest('2.0.0') };
  const covered = 'notice attribute-removed by version';
  expect(outline(await review({ ...policy, 'pool.k': POOL }, head))).toEqual(['error deprecation-missing', covered]);
  const deprecated = POOL.replace('    zone', '    @deprecated(strict=False)\n    zone');
  expect(outline(await review({ ...policy, 'pool.k': deprecated }, head))).toEqual([covered]);
});

test('a rule that is off does not thaw a frozen path', async () => {
  const base = { 'v1/pool.k': POOL, [POLICY]: 'frozen: v1\nrules: { attribute-made-optional: off }' };
  expect(outline(await review(base, { 'v1/pool.k': BREAKING }))).toEqual(['error frozen-path-changed']);
});

test('a risky change that is made an error does not promise that its minor bump clears it', async () => {
  const base = { 'pool.k': POOL, 'kcl.mod': manifest('1.0.0'), [POLICY]: 'rules: { default-changed: error }' };
  const { findings } = await review(base, { 'pool.k': RISKY });
  expect(findings[0]).toMatchObject({ rule: 'default-changed', level: 'error', versionFiles: undefined });
});

test('the fingerprint of a broken config outlasts a rebase over other configs', async () => {
  const fingerprint = async (configs: Record<string, string>) => {
    const policy = 'configs: [{ files: env, schema: job.json }]';
    const { findings } = await review(
      { ...configs, [POLICY]: policy, 'job.json': jobSchema(9) },
      { 'job.json': jobSchema(5) },
    );
    return findings.find(({ rule }) => rule === 'config-broken')!.fingerprint;
  };
  expect(await fingerprint({ 'env/b.yaml': 'retries: 8' })).toBe(
    await fingerprint({ 'env/a.yaml': 'retries: 7', 'env/b.yaml': '# Moved.\nretries: 8' }),
  );
});

test('a new frozen folder may be published, but an old one not added to', async () => {
  const base = { [POLICY]: 'frozen: ["v*"]', 'v1/pool.k': POOL };
  expect((await review(base, { 'v2/pool.k': BREAKING })).passed).toBe(true);
  expect(outline(await review(base, { 'v1/job.k': 'schema Job:\n    id: str\n' }))).toContain(
    'error frozen-path-changed',
  );
});

test('a frozen schema may not move away, though a file of a package may be renamed', async () => {
  const base = { [POLICY]: 'frozen: [v1]', 'v1/a.schema.json': jobSchema(9), 'v1/pool.k': POOL };
  const moved = await review(base, { 'v1/a.schema.json': null, 'v2/a.schema.json': jobSchema(9) });
  expect(outline(moved)).toEqual(['error frozen-path-changed']);
  expect(outline(await review(base, { 'v1/pool.k': null, 'v1/types.k': POOL }))).toEqual([]);
});

describe('data bound to a schema', () => {
  const base = {
    [POLICY]: 'configs: [{ files: "env/*", schema: job.json }]',
    'job.json': json({ properties: { limits: { $ref: 'limits.schema.json' } } }),
    'limits.schema.json': jobSchema(9),
    'env/dev.json': json({ limits: { retries: 1 } }),
    'env/prod.yaml': lines('limits: { retries: 2 }', '---', 'limits: { retries: 8 }'),
    'env/old.yaml': 'limits: { retries: 99 }\n',
  };

  test('breaks at the cause, in a file that the schema refers to', async () => {
    const { findings } = await review(base, { 'limits.schema.json': jobSchema(5) });
    expect(findings.filter(({ impact }) => impact === null)).toMatchObject([
      {
        rule: 'config-broken',
        location: { file: 'limits.schema.json', line: 7 },
        affected: [{ file: 'env/prod.yaml' }],
      },
      { rule: 'resolution-error', level: 'notice', location: { file: 'env/old.yaml' } },
    ]);
  });

  test('is validated when it changes, and a valid edit is silent', async () => {
    expect(outline(await review(base, { 'env/dev.json': json({ limits: { retries: 3 } }) }))).toEqual([]);
    expect((await review(base, { 'env/new.yaml': 'limits:\n  retries: many\n' })).findings).toMatchObject([
      { rule: 'resolution-error', level: 'error', location: { file: 'env/new.yaml', line: 2 } },
    ]);
  });

  test('may have a KCL schema', async () => {
    const bound = {
      [POLICY]: 'configs: [{ files: env, schema: pool.k, name: Pool }]',
      'pool.k': POOL,
      'env/a.yaml': 'size: 1\n',
    };
    expect((await review(bound, { 'pool.k': `${POOL}    check:\n        size > 1\n` })).findings[0]).toMatchObject({
      rule: 'config-broken',
      location: { file: 'pool.k', line: 5 },
    });
  });

  test('gets a finding, not a failed run, when its schema is renamed', async () => {
    const bound = {
      [POLICY]: 'configs: [{ files: env, schema: pool.k, name: Pool }]',
      'pool.k': POOL,
      'env/a.yaml': 'size: 1\n',
    };
    expect(outline(await review(bound, { 'pool.k': POOL.replace('Pool', 'Group') }))).toContain('error config-broken');
  });

  test('is not left without its schema in silence', async () => {
    const { findings } = await review(base, { 'job.json': null });
    expect(findings.map(({ message }) => message)).toContainEqual(expect.stringContaining('no schema file `job.json`'));
  });
});

describe('the policy file', () => {
  test('that a change breaks is an error that nothing hides', async () => {
    const report = await review(
      { [POLICY]: 'rules: { resolution-error: off }\nexclude: ["**"]' },
      { [POLICY]: 'exlude: [a]' },
    );
    expect(report.findings).toMatchObject([{ level: 'error', location: { file: POLICY, line: 1 }, waiver: undefined }]);
  });

  test('that is broken stops a run, but not the change that repairs it', async () => {
    const base = { 'pool.k': POOL, [POLICY]: 'protect: [readers]\nexlude: [a]' };
    await expect(review(base, { 'pool.k': ADDITIVE })).rejects.toThrow(`${POLICY}:2:1: \`exlude\``);
    expect((await review(base, { [POLICY]: 'exclude: [a]' })).passed).toBe(true);
    expect(outline(await review(base, { [POLICY]: 'exclude: ["**"]', 'pool.k': BREAKING }))).toContain(BLOCKED);
  });

  test("is the target branch's, even for a branch that left before it", async () => {
    const repository = createRepository({ 'pool.k': POOL }, { [POLICY]: 'rules: { default-changed: error }' });
    repository.git('checkout', '-q', '-b', 'feature', 'HEAD~1');
    repository.commit({ 'pool.k': RISKY });
    expect(outline(await check({ cwd: repository.directory }))).toEqual(['error default-changed']);
  });

  test('may be another file, UTF-16, or on trial', async () => {
    const policy = Buffer.from('\uFEFFprotect: [writers]\r\n', 'utf16le');
    const passes = async (files: object, options = {}) =>
      (await review({ 'pool.k': POOL, ...files }, { 'pool.k': BREAKING }, options)).passed;
    const elsewhere = temporaryDirectory();
    writeFiles(elsewhere, { 'trial.yml': policy });
    expect(await passes({ '.github/schema-warden.yaml': policy })).toBe(true);
    expect(await passes({ 'ci/lax.yml': policy }, { policyPath: './ci/lax.yml' })).toBe(true);
    expect(await passes({}, { policy: join(elsewhere, 'trial.yml') })).toBe(true);
    await expect(passes({}, { policyPath: 'ci/none.yml' })).rejects.toThrow(/no policy file/);
    await expect(passes({}, { policy: 'none.yml' })).rejects.toThrow(/no such file/);
  });

  test('can assign a dialect', async () => {
    const base = { [POLICY]: 'dialects: [{ files: types, dialect: json-schema }]', 'types/id.yaml': 'type: string\n' };
    expect(outline(await review(base, { 'types/id.yaml': 'type: integer\n' }))).toEqual(['error type-changed']);
  });
});
