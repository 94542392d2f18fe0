import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { globsTest } from '../../src/policy/globs.js';
import { DIALECTS } from '../../src/dialects/registry.js';
import { readPolicy } from '../../src/policy/read-policy.js';
import { lines } from '../support/repository.js';
import { runs } from '../support/property.js';

const read = (text: string) => readPolicy({ path: 'policy.yml', text }, DIALECTS);

const EVERY_KEY = lines(
  'include: ["schemas/**"]',
  'exclude: schemas/vendor',
  'protect: [writers]',
  'rules: { default-changed: error, attribute-added: off }',
  'configs: [{ files: ["env/*.yaml"], schema: ./job.k, name: Job }]',
  'dialects: [{ files: "types/*.json", dialect: json-schema }]',
  'version-files: [{ files: schemas, file: package.json }]',
  'remote-hosts: [Example.com, "127.0.0.1:8080"]',
  'entity-keys: { items: id, drops: [zone, id] }',
  'kcl-dependencies: { k8s: third-party/k8s/ }',
  'compare-versions-with: release',
  'release-tags: "schemas-v*"',
  'require-deprecation: true',
  'frozen: ["schemas/v*"]',
  'approval-label: false',
  'waivers-from: base',
  'waivers:',
  '  - { rule: attribute-removed, file: pool.k, reason: Never released., expires: 2027-06-30 }',
);

test('every key is read', async () => {
  const { policy, mistakes } = await read(EVERY_KEY);
  expect(mistakes).toEqual([]);
  expect(policy).toMatchObject({
    protect: ['writers'],
    levels: { 'default-changed': 'error', 'attribute-added': 'off' },
    configs: [{ schema: 'job.k', name: 'Job', origin: { line: 5 } }],
    remoteHosts: ['example.com', '127.0.0.1:8080'],
    declared: {
      'entity-keys': { items: 'id', drops: ['zone', 'id'] },
      'kcl-dependencies': { k8s: expect.stringContaining('third-party/k8s') },
    },
    compareVersionsWith: 'release',
    requireDeprecation: true,
    approvalLabel: null,
    waiversFrom: 'base',
    waivers: [{ rule: 'attribute-removed', expires: '2027-06-30', origin: { line: 18 } }],
  });
  expect(['schemas/a.k', 'schemas/vendor/a.k', 'a.k'].map(policy.covers)).toEqual([true, false, false]);
  expect(['schemas-v1', 'v1.0.0'].map(policy.isReleaseTag)).toEqual([true, false]);
  expect(['schemas/v1/a.k', 'schemas/next/a.k'].map(policy.isFrozen)).toEqual([true, false]);
});

test.each(['', '# Nothing yet.\n', '---\n', 'waivers:\nexclude:\n', '{}'])('%j is the default policy', async (text) => {
  const { policy, mistakes } = await read(text);
  expect(mistakes).toEqual([]);
  expect(policy).toMatchObject({ contracts: [], approvalLabel: 'breaking-change-approved' });
  expect(policy.covers('.hidden/a.k')).toBe(true);
});

test.each([
  ['exlude: [a]', '1:1 `exlude` is not a key of the policy. Did you mean `exclude`?'],
  ['remote_hosts: []', '1:1 `remote_hosts` is not a key of the policy. Did you mean `remote-hosts`?'],
  ['protect: [writer]', '1:11 `protect[0]` cannot be `writer`. Did you mean `writers`?'],
  ['protect: writers', '1:10 `protect` must be a list. Write `[writers]`.'],
  ['include: []', '1:10 `include` must be at least one glob'],
  ['protect: []', '1:10 `protect` must be a list of `writers`, `readers` or both.'],
  ['rules:\n  default-change: off', '2:3 `default-change` is not a rule. Did you mean `default-changed`?'],
  ['rules:\n  nonsense: off', '2:3 `nonsense` is not a rule. `schema-warden rules` lists the rules.'],
  [
    'rules:\n  type-changed: fatal',
    '2:17 `rules.type-changed` cannot be `fatal`. Use `error`, `warning`, `notice` or `off`.',
  ],
  ['rules: [type-changed]', '1:8 `rules` must be a map of keys and values.'],
  ['exclude: 3', '1:10 `exclude` must be a glob or a list of globs, such as `["vendor/**"]`.'],
  ['require-deprecation: yes', '1:22 `require-deprecation` must be `true` or `false`.'],
  [
    'remote-hosts: [https://a.org]',
    '1:16 `remote-hosts[0]` must be a host such as `example.com`, without a scheme or path.',
  ],
  ['configs: [{ files: a, schema: ../a.k }]', '1:31 `configs[0].schema` must be a path inside the repository.'],
  ['configs: [{ files: a, schema: a.k, nme: A }]', '1:36 `nme` is not a key of `configs[0]`. Did you mean `name`?'],
  ['configs: { files: a }', '1:10 `configs` must be a list. Begin each item with `- `.'],
  [
    'dialects: [{ files: a, dialect: jsonschema }]',
    '1:33 `dialects[0].dialect` cannot be `jsonschema`. Did you mean `json-schema`?',
  ],
  ['waivers:\n- rule: type-changed\n  file: a.k', '2:3 `waivers[0]` needs the key `reason`.'],
  ['waivers: [{ rule: type-changed, file: a, reason: 1 }]', '1:50 `waivers[0].reason` must be text. Put it in quotes.'],
  [
    'waivers: [{ rule: type-changed, file: a, reason: b, expires: 2027-02-30 }]',
    '1:62 `waivers[0].expires` must be a date such as `2027-06-30`.',
  ],
  ['exclude: [a]\nexclude: [b]', '2:1 `exclude` is set twice. Join the two into one.'],
  ['exclude: [a]\n---\nfrozen: [b]', '3:1 The policy must be one YAML document. Delete the `---` above.'],
  ['- a', '1:1 The policy must be a map of keys and values.'],
  ['__proto__: { exclude: a }', '1:1 `__proto__` is not a key of the policy.'],
  ['constructor:', '1:1 `constructor` is not a key of the policy.'],
  ['exclude: [a', '1:12 Invalid YAML'],
])('the mistake in %j has its position and a way out', async (text, expected) => {
  const { mistakes } = await read(`${text}\n`);
  expect(mistakes.map(({ origin, message }) => `${origin.line}:${origin.column} ${message}`)).toEqual([
    expect.stringContaining(expected),
  ]);
});

test('what is sound survives a mistake beside it', async () => {
  const { policy, mistakes } = await read(
    lines(
      'exlude: [a]',
      'protect: [writer]',
      'rules: { nonsense: off, type-changed: warning }',
      'waivers:',
      '  - { rule: nonsense, file: a.k, reason: One. }',
      '  - { rule: type-changed, file: b.k, reason: Two. }',
    ),
  );
  expect(mistakes.map(({ origin }) => origin.line)).toEqual([1, 2, 3, 5]);
  expect(policy.protect).toBeUndefined();
  expect(policy.levels).toEqual({ 'type-changed': 'warning' });
  expect(policy.waivers).toMatchObject([{ file: 'b.k', origin: { line: 6 } }]);
});

test('any mutation of a policy gives a policy or positioned mistakes', async () => {
  const insertions = [
    '',
    '[',
    ']',
    '{',
    '(',
    '\n',
    '*',
    '!',
    '\\',
    ': ',
    '- ',
    '"',
    'null',
    '1e999',
    '__proto__',
    '{1..999999}',
  ];
  const edit = fc.tuple(fc.nat(EVERY_KEY.length), fc.nat(12), fc.constantFrom(...insertions));
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), EVERY_KEY);
    const { policy, mistakes } = await read(text);
    expect(typeof policy.covers('schemas/a.k')).toBe('boolean');
    for (const { origin, message } of mistakes) {
      expect(origin.line).toBeGreaterThan(0);
      expect(message).not.toMatch(/Invalid input|undefined/);
    }
  });
  await fc.assert(property, runs(200));
});

describe('globs', () => {
  test.each([
    ['vendor', 'vendor/a/b.k', true],
    ['vendor/', 'vendored/b.k', false],
    ['./vendor/**', 'vendor/.hidden/b.k', true],
    ['/vendor/*', 'vendor/a/b.k', true],
    ['*.k', 'a/b.k', false],
    ['**/*.{k,json}', 'b.json', true],
    ['pages/[id].json', 'pages/[id].json', true],
    ['café (old)/*.k', 'café (old)/a.k', true],
    [['vendor', '!vendor/ours'], 'vendor/ours/a.k', false],
    [['!vendor'], 'src/a.k', true],
    [[], 'a.k', false],
  ])('%j against %s is %s', (globs, path, expected) => {
    expect(globsTest(globs)(path)).toBe(expected);
  });

  test('a glob that backtracks without end is refused', () => {
    expect(() => globsTest(`${'*a'.repeat(20)}b`)('a'.repeat(200))).toThrow(/backtracks too much/);
  });
});
