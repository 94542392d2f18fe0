import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { toJson } from '../../src/model/value.js';
import { checkChange, loudFindings, runCli } from '../support/cli.js';
import { createRepository, lines } from '../support/repository.js';
import { BASES, garden, HEAVY, IDS, SHED, SPRING, TOOLS } from './garden.js';
import { open, resolve, spec } from './workspace.js';

describe('recognition', () => {
  const isChecked = async (text: string, others = {}) =>
    (await open({ 'a.YAML': text, ...others }).reach(['a.YAML'])).includes('a.YAML');

  test.each([
    lines('spec:', '  version: "1.0"', 'definitions:', '  A: {}'),
    lines('# note', '---', 'x: { $extends: A }', '"spec": { version: 1.0 }'),
    lines('  spec:', '    version: "1.0"', '  imports: []'),
    '{"spec": {"version": "1.0"}, "variables": {"A": 1}}',
    spec('definitions: [broken'),
  ])('takes %j', async (text) => {
    expect(await isChecked(text)).toBe(true);
  });

  test.each([
    lines('apiVersion: v1', 'spec:', '  version: 2', 'variables: {}'),
    lines('swagger: "2.0"', 'definitions:', '  A: {}'),
    lines('spec:', '  inputs: {}', 'variables:', '  version: 1'),
    spec('items: []'),
  ])('leaves %j alone', async (text) => {
    expect(await isChecked(text)).toBe(false);
  });

  test('takes a plain spec below a registry, and a file without a header that a spec imports', async () => {
    expect(await isChecked(spec('items: []'), { 'datasheetlang.yml': 'workspace: {}' })).toBe(true);
    expect(await isChecked('definitions: { A: {} }', { 'b.yaml': spec('imports:', '- from: "./a.YAML" # all') })).toBe(
      true,
    );
  });
});

test('a change reaches the users of a file, and no further', async () => {
  expect(await open(garden).reach([BASES])).toEqual([BASES, TOOLS, HEAVY, SPRING]);
  expect(await open(garden).reach([SHED, 'README.md'])).toEqual([SHED]);
  expect(await open(garden).reach(['datasheetlang.yml'])).toEqual([
    'datasheetlang.yml',
    IDS,
    BASES,
    TOOLS,
    HEAVY,
    SPRING,
  ]);
  const withoutIds = Object.fromEntries(Object.entries(garden).filter(([path]) => path !== IDS));
  expect(await open(withoutIds).reach([IDS])).toEqual([BASES, TOOLS, HEAVY, SPRING]);
});

test('each folder may have its own registry', async () => {
  const nested = Object.fromEntries(Object.entries(garden).map(([path, text]) => [`game/${path}`, text]));
  const { diagnostics, documents } = await open({ ...nested, 'datasheetlang.yml': 'workspace: {}' }).resolve([
    `game/${SPRING}`,
  ]);
  expect(diagnostics).toEqual([]);
  expect(documents).toHaveLength(1);
});

test('a package offers its exports, with placeholders as parameters', async () => {
  const { definitions } = await open({ ...garden, [TOOLS]: garden[TOOLS].replace('flat', '$BLADE') }).load(
    [TOOLS, BASES],
    'check',
  );
  expect(definitions).toMatchObject([
    { scope: TOOLS, name: 'hoe', noun: 'template', parameters: [{ name: 'TIER', required: true }] },
    { scope: TOOLS, name: 'spade', parameters: [{ name: 'BLADE', required: true }] },
  ]);
  expect(toJson(definitions[0].value!)).toMatchObject({ tier: '$TIER', colour: 'green', stats: { wear: 40 } });
});

test('an audit finds the private definitions that nothing extends', async () => {
  const files = {
    ...garden,
    [BASES]: `${garden[BASES]}  spare: { a: 1 }\n`,
    'datasheetlang.yml': `${garden['datasheetlang.yml']}    gone: ./gone\n`,
  };
  const groups = await open(files).partition();
  expect(groups).toHaveLength(1);
  const models = await Promise.all(groups.map((group) => open(files).load(group, 'audit')));
  expect(models.flatMap(({ diagnostics }) => diagnostics)).toMatchObject([
    { kind: 'suspicious', message: 'The package `gone` has no `gone/index.yml`.' },
    { kind: 'unused-definition', subject: 'spare' },
  ]);
});

test('a spec with a loop is neither passed nor broken', async () => {
  const model = await open({ 'a.yaml': spec('x: { $loop: { range: 0..2 } }') }).load(['a.yaml'], 'check');
  expect(model).toMatchObject({ diagnostics: [{ kind: 'not-evaluated' }], configs: [{ value: undefined }] });
});

describe('limits', () => {
  const rows = (count: number, row: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => row(index));
  const many = (count: number, item: string) => `[${Array(count).fill(item).join(', ')}]`;
  test.each([
    [
      'templates that multiply',
      spec(
        'definitions:',
        '  D0: { a: 1 }',
        ...rows(9, (i) => `  D${i + 1}: { l: ${many(30, `{ $extends: D${i} }`)} }`),
        'x: { $extends: D9 }',
      ),
      'expands to more than',
    ],
    [
      'variables that multiply',
      spec('variables:', '  V0: 1', ...rows(40, (i) => `  V${i + 1}: [$V${i}, $V${i}]`), 'x: $V40'),
      'expands to more than',
    ],
    [
      'ID lists that multiply',
      spec(
        `variables: { L: ${many(300, '1')} }`,
        'territories: { upsert: [{ huntingZoneId: $L, groupId: $L, territoryId: $L }] }',
      ),
      'expands to more than',
    ],
    [
      'a long chain of variables',
      spec('variables:', '  V0: 1', ...rows(2000, (i) => `  V${i + 1}: $V${i}`)),
      'levels deep',
    ],
    ['deep nesting', spec(`definitions: { A: { a: ${'['.repeat(100_000)} } }`), 'levels deep'],
  ])('refuses %s', async (_, text, words) => {
    const { diagnostics, document } = await resolve(text);
    expect(document).toBeUndefined();
    expect(diagnostics).toMatchObject([{ kind: 'error', message: expect.stringContaining(words) }]);
  });
});

test('a large file within the limit is expanded whole', async () => {
  const uses = Array<string>(400).fill('- $extends: A');
  const { json } = await resolve(spec(`definitions: { A: { l: [${Array(1000).fill(7).join()}] } }`, 'x:', ...uses));
  expect((json as { x: unknown[] }).x.at(-1)).toEqual({ l: Array(1000).fill(7) });
});

describe('the command', () => {
  test('refuses many large expansions within a small heap', () => {
    const level = (i: number) => `  D${i + 1}: { l: [${Array(12).fill(`{ $extends: D${i} }`).join()}] }`;
    const text = spec(
      'definitions:',
      '  D0: { a: 1 }',
      ...[0, 1, 2, 3].map(level),
      'x:',
      ...Array(500).fill('- $extends: D4'),
    );
    const { directory } = createRepository({ 'a.yaml': text });
    vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=200');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(runCli(directory, 'resolve', 'a.yaml')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('2,000,000 keys and values'),
    });
  });

  test('checks a package that moved to another folder and changed', () => {
    const moved = {
      [TOOLS]: null,
      [BASES]: null,
      'kit/index.yml': garden[TOOLS],
      'kit/bases.yml': garden[BASES].replace('weight: 2', 'weight: 3'),
      'datasheetlang.yml': garden['datasheetlang.yml'].replace('./packages/tools', './kit'),
    };
    const report = checkChange(garden, moved);
    expect(loudFindings(report)).toEqual(['value-changed kit/bases.yml:10:15']);
    expect(report.status).toBe(0);
  });

  test('prints an error with its code and chain', () => {
    const { directory } = createRepository({ ...garden, [TOOLS]: garden[TOOLS].replace('flat', '$BLADE') });
    const { status, stderr } = runCli(directory, 'resolve', HEAVY);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^packages\/tools\/index\.yml:15:12.*E520[^]*specs\/heavy\.yaml:11/);
  });
});
