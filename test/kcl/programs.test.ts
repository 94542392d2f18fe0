import { describe, expect, it } from 'vitest';
import { fromJson, toJson } from '../../src/model/value.js';
import { startOfFile } from '../../src/model/origin.js';
import { lines } from '../support/repository.js';
import { edited, type Texts } from '../values/memory-edits.js';
import { auditFiles, compareFiles, manifest, workspaceOf } from './in-memory.js';

const pool = lines(
  'DEFAULT_ZONE = "a"',
  'schema Pool:',
  '    name?: str',
  '    size: int = 2',
  '    check:',
  '        size > 0',
);
const config = (name: string, body: string, operator = ' =') =>
  lines('import lib', `${name}${operator} lib.Pool {${body}}`);
const library = { 'kcl.mod': manifest('app', '1.0.0'), 'lib/pool.k': pool };

const layouts: Record<string, [files: Texts, dev: string, prod: string]> = {
  'a directory for each': [
    { 'dev/main.k': config('pool', 'size = 1'), 'prod/main.k': config('pool', '') },
    'dev/main.k',
    'prod/main.k',
  ],
  'one package': [
    { 'env/dev.k': config('dev', 'size = 1'), 'env/prod.k': config('prod', '') },
    'env/dev.k',
    'env/prod.k',
  ],
  'files that are run alone': [
    { 'env/dev.k': config('pool', 'size = 1'), 'env/prod.k': config('pool', '') },
    'env/dev.k',
    'env/prod.k',
  ],
  'entry lists': [
    {
      'base/base.k': config('pool', 'name = "shared"', ':'),
      'dev/main.k': config('pool', 'size = 1', ':'),
      'dev/kcl.yaml': 'kcl_cli_configs:\n  files: [../base/base.k, main.k]\n',
      'prod/main.k': config('pool', '', ':'),
      'prod/kcl.mod': `${manifest('prod', '0.1.0', 'lib = { path = "../lib" }')}[profile]\nentries = ["../base/base.k", "main.k"]\n`,
    },
    'dev/main.k',
    'prod/main.k',
  ],
};

describe.each(Object.entries(layouts))('configs in %s', (_, [configs, dev, prod]) => {
  const base: Texts = { ...library, ...configs };
  const change = (edits: Record<string, string[]>) => compareFiles(base, edited(base, edits));

  it('pass an audit', async () => {
    expect(await auditFiles(base)).toEqual([]);
  });

  it('are named when a bound rejects them', async () => {
    const { findings, observations } = await change({ 'lib/pool.k': ['> 0', '> 1'] });
    expect(findings).toEqual(['config-broken: size > 1', 'constraint-tightened: size > 1']);
    expect(observations.find(({ rule }) => rule === 'config-broken')?.affected.map(({ file }) => file)).toEqual([dev]);
  });

  it('show the values that a default moves', async () => {
    const { findings, observations } = await change({ 'lib/pool.k': ['= 2', '= 3'] });
    expect(findings).toEqual(['default-changed: size: int = 3']);
    expect(observations[0].values).toMatchObject([{ file: prod, before: 2, after: 3 }]);
  });

  it('may be edited without a finding', async () => {
    expect((await change({ [dev]: ['size = 1', 'size = 7'] })).findings).toEqual([]);
  });

  it('fail on their own line when an edit breaks them', async () => {
    expect((await change({ [dev]: ['size = 1', 'size = 0'] })).findings).toEqual([
      expect.stringMatching(/^resolution-error: .*size = 0/),
    ]);
  });

  it('may be deleted without a finding', async () => {
    const head = Object.fromEntries(Object.entries(base).filter(([path]) => path !== dev && path !== 'dev/kcl.yaml'));
    expect((await compareFiles(base, head)).findings).toEqual([]);
  });
});

describe('top-level variables', () => {
  const change = async (base: Texts, edits: Record<string, string[]>) =>
    (await compareFiles(base, edited(base, edits))).findings;

  it('are public in a library', async () => {
    expect(await change(library, { 'lib/pool.k': ['"a"', '"b"'] })).toEqual(['value-changed: DEFAULT_ZONE = "b"']);
    expect(await change(library, { 'lib/pool.k': ['DEFAULT_ZONE = "a"\n', ''] })).toEqual([
      'definition-removed: DEFAULT_ZONE = "a"',
    ]);
  });

  it('are plain data in a package that nobody imports', async () => {
    expect(
      await change({ 'main.k': 'replicas = 3\nzone = "a"\n' }, { 'main.k': ['3', '4', 'zone = "a"\n', ''] }),
    ).toEqual([]);
  });

  it('do not come and go with their last importer', async () => {
    const base = { 'sizes/main.k': 'small = 1\n', 'app/main.k': 'import sizes\nn = sizes.small\n' };
    expect(
      await change(base, {
        'app/main.k': ['import sizes\n', '', 'sizes.small', '1'],
        'sizes/main.k': ['\n', ' # unused\n'],
      }),
    ).toEqual([]);
    expect(await change(base, { 'sizes/main.k': ['1', '2'] })).toEqual(['value-changed: small = 2']);
  });

  it('of a shared entry move the configs that list it', async () => {
    const base = { ...library, ...layouts['entry lists'][0] };
    const { observations } = await compareFiles(base, edited(base, { 'base/base.k': ['shared', 'common'] }));
    expect(observations.map(({ rule }) => rule)).toEqual(['value-changed']);
    expect(observations[0].values?.map(({ file }) => file).sort()).toEqual(['dev/main.k', 'prod/main.k']);
  });

  it('follow a data file that the program reads', async () => {
    const base = { 'main.k': 'import file\nn = int(file.read("n.txt"))\n', 'n.txt': '1' };
    expect(await change(base, { 'n.txt': ['1', 'one'] })).toEqual(['config-broken: one']);
  });
});

it('does not blame the change that mends a library for the faults that the library hid', async () => {
  const head = {
    ...library,
    'lib/other.k': 'schema Other:\n    n: int = "one"\n',
    'dev/main.k': config('pool', 'size = 0'),
  };
  const { findings } = await compareFiles(edited(head, { 'lib/pool.k': ['str', 'text'] }), head);
  expect(findings.filter((finding) => finding.startsWith('config-broken'))).toEqual([]);
});

it('keeps the lambdas of a script that reads options to itself', async () => {
  const base = {
    'main.k': lines('schema Params:', '    n?: int', 'fix = lambda item { item }', 'items = option("items")'),
  };
  expect((await compareFiles(base, edited(base, { 'main.k': ['item {', 'item, more {'] }))).findings).toEqual([]);
});

it('checks only the syntax of tests', async () => {
  const base = { ...library, 'lib/pool_test.k': 'schema Fixture:\n    x: int\n' };
  expect((await compareFiles(base, library)).findings).toEqual([]);
  expect((await compareFiles(base, { ...base, 'lib/pool_test.k': 'x = (\n' })).findings).toEqual([
    expect.stringMatching(/^resolution-error/),
  ]);
});

it('does not evaluate a program whose dependency is unavailable', async () => {
  const found = await auditFiles({
    'kcl.mod': manifest('app', '1.0.0', 'far = "1.0.0"'),
    'main.k': 'import far\nx = far.Pod {}\n',
  });
  expect(found.map((line) => line.split(' ')[0]).sort()).toEqual(['dependency-unavailable', 'not-evaluated']);
});

describe('resolve', () => {
  const files = {
    ...library,
    'app/a.k': 'a = option("zone")\n',
    'app/b.k': 'b = 2\n',
    'app/kcl.yaml':
      'kcl_cli_configs:\n  file:\n    - ${KCL_MOD}/app/a.k\nkcl_options:\n  - { key: zone, value: "12" }\n',
    'plain/a.k': 'a = 1\n',
    'plain/b.k': 'b = a + 1\n',
    'plain/b_test.k': 'c = 3\n',
    'stale/kcl.yaml': 'kcl_cli_configs:\n  files:\n    - gone.k\n',
  };

  it.each([
    ['app', { a: '12' }],
    ['app/kcl.yaml', { a: '12' }],
    ['app/b.k', { b: 2 }],
    ['plain', { a: 1, b: 2 }],
  ])('%s', async (target, value) => {
    expect((await workspaceOf(files).resolve([target])).documents.map(toJson)).toEqual([value]);
  });

  it('places a missing entry', async () => {
    const { diagnostics } = await workspaceOf(files).resolve(['stale']);
    expect(diagnostics).toMatchObject([{ kind: 'error', origin: { file: 'stale/kcl.yaml', line: 3 } }]);
  });
});

describe('validator', () => {
  const text = lines('schema Part:', '    n: int', 'schema Whole:', '    part: Part');
  const faultsOf = async (files: Texts, name?: string) =>
    (await workspaceOf(files).validator?.('a.k', name))?.validate?.(fromJson({ n: 1 }, startOfFile('data.json')));

  it('takes the schema that no other uses, or the named one', async () => {
    expect(await faultsOf({ 'a.k': text })).not.toEqual([]);
    expect(await faultsOf({ 'a.k': text }, 'Part')).toEqual([]);
  });

  it('asks for a name when that is ambiguous', async () => {
    await expect(faultsOf({ 'a.k': `${text}schema Other:\n    n: int\n` })).rejects.toThrow('--name');
    await expect(faultsOf({ 'a.k': text }, 'Prt')).rejects.toThrow('Did you mean `Part`?');
  });
});

it('blames the deletion of a listed entry, not the list', async () => {
  const head = { 'e/main.k': 'y = 2\n', 'e/kcl.yaml': 'kcl_cli_configs:\n  files: [../b/base.k, main.k]\n' };
  const { findings } = await compareFiles({ ...head, 'b/base.k': 'x = 1\n' }, head);
  expect(findings).toEqual(['config-broken: x = 1']);
});
