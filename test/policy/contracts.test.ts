import { describe, expect, test } from 'vitest';
import { audit } from '../../src/engine/audit.js';
import { check } from '../../src/engine/check.js';
import { announcementIn } from '../../src/policy/announcements.js';
import { createRepository, git, json, lines, temporaryDirectory } from '../support/repository.js';
import { ADDITIVE, BREAKING, jobSchema, manifest, outline, POLICY, POOL, review, RISKY } from './scenario.js';

const contracts = (...entries: string[]) => ({
  [POLICY]: lines('contracts:', ...entries.map((entry) => `  - ${entry}`)),
});
const pool = (version = '1.2.0', text = POOL) => ({ 'pool/kcl.mod': manifest(version), 'pool/pool.k': text });
const INTERNAL = contracts('{ files: [pool], audience: internal }');
const AT_RELEASE = contracts('{ files: [pool], bump: at-release }');

describe('internal', () => {
  test.each([
    [BREAKING, ['notice attribute-made-optional by internal']],
    [RISKY, ['notice default-changed by internal']],
    [ADDITIVE, ['notice attribute-added']],
  ])('a change asks for nothing', async (text, expected) => {
    expect(outline(await review({ ...INTERNAL, ...pool() }, { 'pool/pool.k': text }))).toEqual(expected);
  });

  test('values that move in a config still warn', async () => {
    const user = { 'pool/prod/main.k': lines('import ..pool', 'big = pool.Pool {size = 9}') };
    expect(outline(await review({ ...INTERNAL, ...pool(), ...user }, { 'pool/pool.k': RISKY }))).toEqual([
      'warning default-changed',
    ]);
  });

  test('a break warns if it reaches a config that could not be evaluated', async () => {
    const user = {
      'pool/prod/main.k': lines('import ..pool', 'import kcl_plugin.hello', 'big = pool.Pool {size = hello.add(1, 2)}'),
    };
    const { findings } = await review({ ...INTERNAL, ...pool(), ...user }, { 'pool/pool.k': BREAKING });
    expect(findings[0]).toMatchObject({ level: 'warning', message: expect.stringContaining('pool/prod/main.k') });
  });

  test('the version only has to be valid', async () => {
    expect(outline(await review({ ...INTERNAL, ...pool() }, pool('1.1.0')))).toEqual([]);
    expect(outline(await review({ ...INTERNAL, ...pool() }, pool('soon')))).toEqual(['error version-invalid']);
  });

  test('a definition is protected as far as a published one uses it', async () => {
    const base = {
      ...contracts('{ files: [parts], audience: internal }'),
      'parts/job.schema.json': jobSchema(5),
      'api.schema.json': json({ properties: { job: { $ref: 'parts/job.schema.json' } } }),
    };
    expect(outline(await review(base, { 'parts/job.schema.json': jobSchema(3) }))).toEqual([
      'error constraint-tightened',
    ]);
  });

  test('a file that moves is judged by its contract at the base', async () => {
    const base = {
      ...contracts('{ files: [drafts], audience: internal }'),
      'drafts/a.txt': '',
      'job.schema.json': jobSchema(5),
    };
    const report = await review(base, { 'job.schema.json': null, 'drafts/job.schema.json': jobSchema(3) });
    expect(outline(report)).toEqual(['error constraint-tightened']);
  });

  test.each([
    ['include: [samples]', 'error constraint-tightened'],
    ['include: [samples, api]', 'notice constraint-tightened by internal'],
    ['contracts: [{ files: [samples], protect: [writers] }]', 'error constraint-tightened'],
    ["contracts: [{ files: ['**'], protect: [writers] }]", 'notice constraint-tightened by internal'],
  ])('a sample under the policy %s', async (policy, expected) => {
    const file = 'samples/job.schema.json';
    const base = { [POLICY]: policy, [file]: jobSchema(5), 'api/notes.txt': '' };
    expect(outline(await review(base, { [file]: jobSchema(3) }))).toEqual([expected]);
  });

  test.each(['examples', 'a/tests', 'testdata', 'src/__fixtures__', 'config/samples'])(
    '%s is internal by default',
    async (folder) => {
      const file = `${folder}/job.schema.json`;
      expect(outline(await review({ [file]: jobSchema(5) }, { [file]: jobSchema(3) }))).toEqual([
        'notice constraint-tightened by internal',
      ]);
      const published = contracts(`{ files: [${folder}], audience: published }`);
      expect(outline(await review({ ...published, [file]: jobSchema(5) }, { [file]: jobSchema(3) }))).toEqual([
        'error constraint-tightened',
      ]);
    },
  );
});

test('`protect` and `rules` apply by path, and the first entry counts', async () => {
  const policy = contracts(
    '{ files: [a], protect: [writers] }',
    '{ files: [a, b], rules: { constraint-loosened: error } }',
  );
  const files = (maximum: number) =>
    Object.fromEntries(['a', 'b', 'c'].map((folder) => [`${folder}/job.schema.json`, jobSchema(maximum)]));
  const { findings } = await review({ ...policy, ...files(5) }, files(9));
  expect(findings.map(({ level, location }) => `${level} ${location.file[0]}`)).toEqual([
    'error b',
    'warning c',
    'notice a',
  ]);
});

describe('at-release', () => {
  /** A repository whose first commit is tagged. */
  function released(tag = 'v1.2.0', files: object = { ...AT_RELEASE, ...pool() }) {
    const repository = createRepository(files);
    repository.git('tag', tag);
    const checkLast = (options = {}) => check({ cwd: repository.directory, base: 'HEAD~1', head: 'HEAD', ...options });
    return { ...repository, checkLast };
  }

  test('an addition asks for no bump, and the report gives the next version', async () => {
    const { commit, checkLast } = released();
    commit({ 'pool/pool.k': ADDITIVE });
    const report = await checkLast();
    expect(outline(report)).toEqual(['notice attribute-added']);
    expect(report.versions).toMatchObject([
      { file: 'pool/kcl.mod', ok: true, required: 'minor', next: '1.3.0', lastRelease: 'v1.2.0' },
    ]);
  });

  test('the next version counts earlier changes too', async () => {
    const { commit, checkLast } = released();
    commit({ 'pool/pool.k': BREAKING });
    commit({ 'pool/pool.k': `${BREAKING}    name?: str\n` });
    expect((await checkLast()).versions).toMatchObject([{ ok: true, required: 'major', next: '2.0.0' }]);
  });

  test('a break fails until it is announced, and is never told to raise the version', async () => {
    const { commit, git, checkLast } = released();
    commit({ 'pool/pool.k': BREAKING });
    const report = await checkLast();
    expect(outline(report)).toEqual(['error attribute-made-optional']);
    expect(report.findings[0]).toMatchObject({
      acceptBy: expect.stringContaining('announce'),
      versionFiles: undefined,
    });
    expect(outline(await checkLast({ title: 'feat!: relax' }))).toEqual([
      'notice attribute-made-optional by announcement',
    ]);
    expect(outline(await checkLast({ labels: ['breaking-change-approved'] }))).toEqual([
      'notice attribute-made-optional by label',
    ]);
    git('commit', '--amend', '-m', 'Relax\n\nBREAKING CHANGE: size may be absent');
    expect(outline(await checkLast())).toEqual(['notice attribute-made-optional by announcement']);
  });

  test.each([
    ['1.3.0', ['error version-bump-missing']],
    ['2.0.0', []],
  ])('a release as %s must cover everything since the last one', async (version, expected) => {
    const { commit, checkLast } = released();
    commit({ 'pool/pool.k': BREAKING });
    commit({ 'pool/kcl.mod': manifest(version) });
    expect(outline(await checkLast())).toEqual(expected);
  });

  test('a release is measured from the last stable one', async () => {
    const { commit, git, checkLast } = released();
    commit(pool('1.3.0-rc.1', BREAKING));
    git('tag', 'v1.3.0-rc.1');
    commit({ 'pool/kcl.mod': manifest('1.3.0') });
    expect(outline(await checkLast())).toEqual(['error version-bump-missing']);
  });

  test.each([
    ['v1.3.0', ['error version-bump-missing']],
    ['v2.0.0', []],
  ])('without a version file, the tag %s is the version', async (tag, expected) => {
    const policy = contracts('{ files: [api], bump: at-release }');
    const { directory, commit, git, checkLast } = released('v1.2.0', {
      ...policy,
      'api/job.schema.json': jobSchema(5),
    });
    commit({ 'api/job.schema.json': jobSchema(3) });
    expect((await audit({ cwd: directory })).versions).toMatchObject([{ file: 'api', ok: true, next: 'v2.0.0' }]);
    commit({ 'notes.txt': 'Release' });
    git('tag', tag);
    expect(outline(await checkLast())).toEqual(expected);
    expect(outline(await audit({ cwd: directory }))).toEqual(expected);
  });

  test.each(['pool-1.2.0', 'pool/v1.2.0', '@acme/pool@1.2.0', 'helm-chart-pool_v1.2.0'])(
    'in a monorepo, %s releases its own unit only',
    async (tag) => {
      const other = { 'tank/kcl.mod': manifest('0.4.0', 'tank'), 'tank/tank.k': POOL };
      const { commit, checkLast } = released(tag, {
        ...contracts('{ files: [pool, tank], bump: at-release }'),
        ...pool(),
        ...other,
      });
      commit({ 'pool/pool.k': BREAKING, 'tank/tank.k': BREAKING });
      const { findings } = await checkLast();
      expect(findings.map(({ location, level, excuse }) => [location.file, level, excuse?.by])).toEqual([
        ['pool/pool.k', 'error', undefined],
        ['tank/tank.k', 'notice', 'unreleased'],
      ]);
    },
  );

  test('a tag on a release branch counts', async () => {
    const { directory, commit, git } = createRepository({ ...AT_RELEASE, ...pool() });
    git('switch', '-qc', 'release');
    commit({ 'notes.txt': 'Release' });
    git('tag', 'v1.2.0');
    git('switch', '-q', 'main');
    commit({ 'other.txt': '' });
    commit({ 'pool/pool.k': BREAKING });
    expect(outline(await check({ cwd: directory, base: 'HEAD~1', head: 'HEAD' }))).toEqual([
      'error attribute-made-optional',
    ]);
  });

  test('without tags, the last change of version is the last release', async () => {
    const { directory, commit } = createRepository({ ...AT_RELEASE, ...pool('1.1.0') }, pool('1.2.0'), {
      'pool/pool.k': BREAKING,
    });
    const checkLast = () => check({ cwd: directory, base: 'HEAD~1', head: 'HEAD' });
    expect(outline(await checkLast())).toEqual(['error attribute-made-optional']);
    commit({ 'pool/kcl.mod': manifest('1.3.0') });
    expect(outline(await checkLast())).toEqual(['error version-bump-missing']);
  });

  test('what was added after the last release may change freely', async () => {
    const { commit, checkLast } = released();
    commit({ 'pool/pool.k': ADDITIVE });
    commit({ 'pool/pool.k': ADDITIVE.replace('name?: str', 'name?: int') });
    expect(outline(await checkLast())).toEqual(['notice type-changed by unreleased']);
    commit({ 'pool/pool.k': ADDITIVE.replace('name?: str', 'name: int') });
    expect(outline(await checkLast())).toEqual(['error attribute-made-required']);
  });

  test('an unreleased attribute may go, though a released one went from the same line', async () => {
    const { commit, checkLast } = released();
    const without = POOL.replace(/ +zone.*\n/, '');
    for (const text of [without, `${without}    name?: str\n`, without]) commit({ 'pool/pool.k': text });
    expect(outline(await checkLast())).toEqual(['notice attribute-removed by unreleased']);
  });

  test('a new version beside an old one must cover the difference, whatever is announced', async () => {
    const { commit, checkLast } = released('v1.2.0', {
      ...contracts('{ files: [api], bump: at-release }'),
      'api/job-1.0.json': jobSchema(5),
    });
    commit({ 'api/job-1.1.json': jobSchema(3) });
    expect(outline(await checkLast({ title: 'feat!: fewer retries' }))).toContain('error version-bump-missing');
  });

  test('before the first release nothing can break', async () => {
    expect(outline(await review({ ...AT_RELEASE, ...pool() }, { 'pool/pool.k': BREAKING }))).toEqual([
      'notice attribute-made-optional by unreleased',
    ]);
  });

  test('a shallow clone that hides the tags does not pass for unreleased', async () => {
    const { directory, commit } = released();
    commit({ 'notes.txt': '' });
    commit({ 'pool/pool.k': BREAKING });
    const clone = temporaryDirectory();
    git(clone, 'clone', '-q', '--depth=2', `file://${directory}`, '.');
    expect(outline(await check({ cwd: clone, base: 'HEAD~1', head: 'HEAD' }))).toEqual([
      'error attribute-made-optional',
    ]);
  });
});

test.each([
  ['feat!: drop it', true],
  ['fix(a/b)!: drop it', true],
  ['Drop it\n\nBREAKING-CHANGE: gone', true],
  ['Squashed\n\n* feat!: drop it', true],
  ['feat: it works!: yes', false],
  ['Revert "feat!: drop it"', false],
  ['Tidy\n\nbreaking change: none', false],
  ['Tidy\n\nThis is no BREAKING CHANGE: honest', false],
])('%j announces a break: %s', (message, expected) => {
  expect(announcementIn([message]) !== undefined).toBe(expected);
});

test('with `approval-covers: existing`, the label covers only the findings that were approved', async () => {
  const base = { [POLICY]: 'approval-covers: existing', 'a.schema.json': jobSchema(5), 'b.schema.json': jobSchema(5) };
  const approved = (await review(base, { 'a.schema.json': jobSchema(3) })).findings.map(
    ({ fingerprint }) => fingerprint,
  );
  const head = { 'a.schema.json': jobSchema(3), 'b.schema.json': jobSchema(3) };
  const report = await review(base, head, { labels: ['breaking-change-approved'], approved });
  expect(outline(report)).toEqual(['error constraint-tightened', 'notice constraint-tightened by label']);
});

test('`disabled-dialects` switches a dialect off', async () => {
  const report = await review({ [POLICY]: 'disabled-dialects: [kcl]', ...pool() }, { 'pool/pool.k': BREAKING });
  expect(report).toMatchObject({ findings: [], filesChecked: 0 });
});

describe('a glob that matches no file', () => {
  const base = { [POLICY]: lines('include: ["*.k"]', 'exclude: [pool/kcl.mod, "!nothing"]'), ...pool() };

  test('is a warning on its line, in checks and audits', async () => {
    const expected = [
      { level: 'warning', location: { file: POLICY, line: 1 }, message: expect.stringContaining('`**/*.k`') },
    ];
    expect((await review(base, { 'pool/pool.k': BREAKING })).findings).toMatchObject(expected);
    expect((await audit({ cwd: createRepository(base).directory })).findings).toMatchObject(expected);
  });

  test('is not reported in the change that mends it', async () => {
    expect(outline(await review(base, { [POLICY]: 'include: ["**/*.k"]' }))).toEqual([]);
  });
});

test('a schema that gains or loses `$schema` is compared all the same', async () => {
  const bare = (maximum: number) => json({ type: 'object', properties: { retries: { type: 'integer', maximum } } });
  expect(outline(await review({ 'job.json': bare(5) }, { 'job.json': jobSchema(3) }))).toEqual([
    'error constraint-tightened',
  ]);
  expect(outline(await review({ 'job.json': jobSchema(5) }, { 'job.json': bare(5) }))).toEqual([]);
});

test('a final schema cannot become a draft under the same version', async () => {
  const schema = ($version: string, $state: string) => ({
    'a.oky.json': json({ $id: 'crate', $version, $state, $oky: { note: 'x' } }),
  });
  expect(outline(await review(schema('1.0.0', 'FINAL'), schema('1.0.0', 'DRAFT')))).toEqual([
    'error frozen-path-changed',
  ]);
  expect(outline(await review(schema('1.0.0', 'FINAL'), schema('1.1.0', 'DRAFT')))).toEqual([]);
});

test('a risky change that `rules` makes an error is told that a major bump excuses it', async () => {
  const { findings } = await review(
    { [POLICY]: 'rules: { default-changed: error }', ...pool() },
    { 'pool/pool.k': RISKY },
  );
  expect(findings[0]).toMatchObject({ level: 'error', acceptBy: expect.stringContaining('major') });
});
