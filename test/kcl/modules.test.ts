import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { kcl } from '../../src/dialects/kcl/index.js';
import { checkChange, loudFindings } from '../support/cli.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { lines } from '../support/repository.js';
import { edited } from '../values/memory-edits.js';
import { auditFiles, compareFiles, manifest, workspaceOf } from './in-memory.js';
import { workspaceFor } from '../support/workspace.js';

const user = (path: string) => lines(`import ${path} as m`, 'schema App:', '    meta: m.Meta');
const repository = {
  'meta-lib/kcl.mod': manifest('meta-lib', '1.0.0'),
  'meta-lib/v1/meta.k': lines('schema Meta:', '    name: str'),
  'meta-lib/v1/other.k': lines('schema Other:', '    n?: int'),
  'meta-lib/v2/meta.k': lines('schema Meta:', '    name: str'),
  'old/kcl.mod': manifest('meta-lib', '0.9.0'),
  'old/v1/meta.k': lines('schema Meta:', '    name: str', '    uid?: str'),
  'by-name/kcl.mod': manifest('by-name', '1.0.0', 'meta-lib = "1.0.0"'),
  'by-name/app.k': user('meta_lib.v1'),
  'by-path/kcl.mod': manifest('by-path', '1.0.0', 'near = { path = "../meta-lib" }'),
  'by-path/app.k': user('near.v1.meta'),
  'pinned/kcl.mod': manifest('pinned', '1.0.0', 'meta-lib = "0.9.0"'),
  'pinned/app.k': user('meta_lib.v1'),
  'outside/kcl.mod': manifest('outside', '1.0.0', 'far = { git = "https://example.invalid/far", tag = "v1" }'),
  'outside/app.k': user('far.v1'),
};

describe('reach', () => {
  const own = ['meta-lib/v1/meta.k', 'meta-lib/v1/other.k'];

  it('holds the package and its importers by path and by name and version', async () => {
    expect(await workspaceOf(repository).reach(['meta-lib/v1/meta.k'])).toEqual([
      'by-name/app.k',
      'by-path/app.k',
      ...own,
    ]);
  });

  it('holds those who import a folder that the policy names', async () => {
    const workspace = workspaceOf(repository, { keys: { 'kcl-dependencies': { far: 'meta-lib' } } });
    expect(await workspace.reach(['meta-lib/v1/meta.k'])).toContain('outside/app.k');
  });

  it('is only the manifest when nothing depends on what it says', async () => {
    expect(await workspaceOf(repository).reach(['meta-lib/kcl.mod'])).toEqual(['meta-lib/kcl.mod']);
  });

  it('reads no source of an unrelated module', async () => {
    const snapshot = memorySnapshot(repository);
    const workspace = workspaceFor(kcl, snapshot, DEFAULT_SETTINGS);
    await workspace.load(await workspace.reach(['old/v1/meta.k']), 'check');
    expect(() => snapshot.read('by-name/app.k')).toThrow('before it was loaded');
  });
});

describe('dependencies', () => {
  const change = (edits: Record<string, string[]>) => compareFiles(repository, edited(repository, edits));

  it('report one cause with every module that it reaches', async () => {
    const { findings, observations } = await change({ 'meta-lib/v1/meta.k': ['name:', 'name?:'] });
    expect(findings).toEqual(['attribute-made-optional: name?: str']);
    expect(observations[0].affected.map(({ file }) => file).sort()).toEqual([
      'by-name/app.k',
      'by-path/app.k',
      'meta-lib/v1/meta.k',
    ]);
  });

  it('blame a change of version on its line', async () => {
    const { findings } = await change({ 'pinned/kcl.mod': ['0.9.0', '1.0.0'] });
    expect(findings).toEqual(['attribute-removed: meta-lib = "1.0.0"']);
  });

  it('are compared by name once they are unavailable', async () => {
    const { findings } = await change({ 'pinned/kcl.mod': ['0.9.0', '3.0.0'] });
    expect(findings).toEqual(['dependency-unavailable: meta-lib = "3.0.0"']);
  });

  it('break their importers when they are dropped', async () => {
    const { findings } = await change({ 'pinned/kcl.mod': ['meta-lib = "0.9.0"\n', ''] });
    expect(findings).toEqual(['config-broken: meta-lib = "0.9.0"']);
  });

  it('blame a renamed schema for the untouched files that name it', async () => {
    const { findings } = await change({ 'old/v1/meta.k': ['Meta', 'Metadata'] });
    expect(findings).toEqual([
      'config-broken: schema Metadata:',
      'definition-added: schema Metadata:',
      'definition-removed: schema Meta:',
    ]);
  });

  it('do not break a module that has its own copy by turning up in the repository', async () => {
    const base = {
      'app/kcl.mod': manifest('app', '1.0.0', 'lib = "1.0.0"'),
      'app/lib/v1/meta.k': repository['old/v1/meta.k'],
      'app/app.k': user('lib.v1'),
    };
    const { findings } = await compareFiles(base, {
      ...base,
      'lib/kcl.mod': manifest('lib', '1.0.0'),
      'lib/v1/meta.k': repository['old/v1/meta.k'],
    });
    expect(findings).toEqual(['definition-added: schema Meta:']);
  });

  it('may leave the repository and come back through its checkout', async () => {
    const files = {
      'kcl.mod': manifest('top', '1.0.0'),
      'v1/meta.k': repository['meta-lib/v1/meta.k'],
      'demo/kcl.mod': manifest('demo', '1.0.0', 'top = { path = "../../top" }'),
      'demo/app.k': user('top.v1'),
    };
    expect(await auditFiles(files)).toEqual([]);
  });
});

describe('imports', () => {
  it.each([
    ['a relative import', { 'kcl.mod': '', 'a/b/app.k': user('..c'), 'a/c/meta.k': 'schema Meta:\n n: int\n' }, []],
    ['a directory before a file', { 'app.k': user('c'), 'c.k': '', 'c/meta.k': 'schema Meta:\n n: int\n' }, []],
    ['a root above, without kcl.mod', { 'a/app.k': user('c'), 'c/meta.k': 'schema Meta:\n n: int\n' }, []],
    ['no test file', { 'app.k': user('c'), 'c/x.k': '', 'c/x_test.k': 'schema Meta:\n n: int\n' }, ['not defined']],
    [
      'nothing above the root',
      { 'a/kcl.mod': '', 'a/app.k': user('..c'), 'c/meta.k': 'schema Meta:\n n: int\n' },
      ['above'],
    ],
  ])('find %s', async (_, files, words) => {
    expect(await auditFiles(files)).toEqual(words.map((word) => expect.stringContaining(word)));
  });
});

describe('the command', () => {
  it('reads the version from the nearest kcl.mod, however the TOML spells it', () => {
    const base = {
      'm/kcl.mod': "package = { name = 'm', version = '0.2.0' }\n",
      'm/v1/a.k': 'schema A:\n    x: int\n',
    };
    const report = checkChange(base, { 'm/v1/a.k': 'schema A:\n    x?: int\n' });
    expect(loudFindings(report).sort()).toEqual([
      'attribute-made-optional m/v1/a.k:2:5',
      'version-bump-missing m/kcl.mod:1:36',
    ]);
    expect(report.findings.find(({ suggestion }) => suggestion)?.suggestion).toBe(
      "package = { name = 'm', version = '0.3.0' }",
    );
  });

  it('is silent when a whole module moves', () => {
    const files = {
      'kcl.mod': manifest('m', '1.0.0'),
      'v1/meta.k': repository['meta-lib/v1/meta.k'],
      'app.k': user('v1'),
    };
    const at = (folder: string, gone = false) =>
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, gone ? null : text]));
    expect(checkChange(at('here'), { ...at('here', true), ...at('there') }).findings).toEqual([]);
  });
});
