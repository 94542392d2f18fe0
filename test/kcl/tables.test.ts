import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { KclWorkspace } from '../../src/dialects/kcl/workspace.js';
import { toJson } from '../../src/model/value.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { lines } from '../support/repository.js';
import { edited } from '../values/memory-edits.js';
import { auditFiles, compareFiles, manifest, workspaceOf } from './in-memory.js';

const byPath = (name: string, folder = name) => `${name} = { path = "../${folder}" }`;
const kinds = (version: number) => ({
  [`kinds${version}/kcl.mod`]: manifest('kinds', `${version}.0.0`),
  [`kinds${version}/meta.k`]: lines('schema Meta:', `    revision: int = ${version}`),
});
const site = (name: string, ...dependencies: string[]) => ({
  [`${name}/kcl.mod`]: manifest(name, '1.0.0', byPath('crds'), ...dependencies),
  [`${name}/main.k`]: lines('import crds', 'queue = crds.Queue {}'),
});
const library = (...dependencies: string[]) => ({
  ...kinds(1),
  ...kinds(2),
  'crds/kcl.mod': manifest('crds', '1.0.0', ...dependencies),
  'crds/queue.k': lines('import kinds', 'schema Queue:', '    meta: kinds.Meta = kinds.Meta {}'),
});

async function revisions(files: Record<string, string>) {
  const { configs, diagnostics } = await workspaceOf(files).load(Object.keys(files), 'audit');
  expect(diagnostics).toEqual([]);
  return configs.map(({ file, value }) => `${file} ${/\d+/.exec(JSON.stringify(toJson(value!)))}`);
}

describe("a program's table of dependencies", () => {
  it('gives a library what only its user declares, for each user its own', async () => {
    const files = { ...library(), ...site('east', 'kinds = "1.0.0"'), ...site('west', 'kinds = "2.0.0"') };
    expect(await revisions(files)).toEqual(['east/main.k 1', 'west/main.k 2']);
  });

  it('keeps the last version of a name in a depth-first walk by name', async () => {
    const late = { 'late/kcl.mod': manifest('late', '1.0.0', 'kinds = "1.0.0"'), 'late/a.k': '' };
    const sites = {
      ...site('east'),
      ...site('west', 'kinds = "2.0.0"'),
      ...site('north', byPath('late'), 'kinds = "2.0.0"'),
    };
    expect(await revisions({ ...library('kinds = "1.0.0"'), ...late, ...sites })).toEqual([
      'east/main.k 1',
      'west/main.k 2',
      'north/main.k 1',
    ]);
  });

  it('lets a program pass its own instances to a library that asks for another version', async () => {
    const main = lines('import crds', 'import kinds', 'queue = crds.Queue {meta = kinds.Meta {revision = 7}}');
    const files = { ...library('kinds = "1.0.0"'), ...site('west', 'kinds = "2.0.0"'), 'west/main.k': main };
    expect(await revisions(files)).toEqual(['west/main.k 7']);
  });

  it('also serves a module that the program holds and imports as a plain folder', async () => {
    const files = {
      ...kinds(2),
      'site/kcl.mod': manifest('site', '1.0.0', 'kinds = "2.0.0"'),
      'site/main.k': lines('import crds', 'import kinds', 'queue = crds.Queue {meta = kinds.Meta {}}'),
      'site/crds/kcl.mod': manifest('crds', '1.0.0'),
      'site/crds/queue.k': library()['crds/queue.k'],
      'site/crds/kinds/meta.k': kinds(1)['kinds1/meta.k'],
    };
    expect(await revisions(files)).toEqual(['site/main.k 2']);
  });

  it('carries a change through a library that does not declare it', async () => {
    const files = { ...library(), ...site('east', byPath('kinds', 'kinds1')) };
    const { findings } = await compareFiles(files, edited(files, { 'kinds1/meta.k': ['= 1', '= 1\n    owner: str'] }));
    expect(findings).toContain('config-broken: owner: str');
  });

  it.each([
    ['may come from one that is unavailable', ['far = "1.0.0"'], undefined, 'not-evaluated'],
    ['is in the lock file', ['far = "1.0.0"'], '[dependencies.widgets]\noci_tag = "1.0.0"\n', 'not-evaluated'],
    ['is not in the lock file', ['far = "1.0.0"'], '[dependencies.far]\noci_tag = "1.0.0"\n', 'error'],
    ['nothing could bring', [], undefined, 'error'],
  ])('judges an undeclared import that %s', async (_, dependencies, lock, kind) => {
    const files = {
      'kcl.mod': manifest('app', '1.0.0', ...dependencies),
      'main.k': lines('import widgets.v1', 'a = v1.A {}'),
    };
    const rows = await auditFiles(lock ? { ...files, 'kcl.mod.lock': lock } : files, { offline: true });
    expect(new Set(rows.map((row) => row.split(' ')[0]).filter((each) => each !== 'dependency-unavailable'))).toEqual(
      new Set([kind]),
    );
  });

  it('finds a git dependency in a vendor folder', async () => {
    const vendored = { 'east/vendor/kinds_v5/kcl.mod': '', 'east/vendor/kinds_v5/meta.k': kinds(5)['kinds5/meta.k'] };
    const files = {
      ...library('kinds = { git = "https://git.invalid/acme/kinds", tag = "v5" }'),
      ...site('east'),
      ...vendored,
    };
    expect(await revisions(files)).toEqual(['east/main.k 5']);
  });
});

describe('file.read', () => {
  const files = {
    'app/kcl.mod': manifest('app', '1.0.0'),
    'app/main.k': lines('import file', 'near = file.read("name.txt")', 'far = file.read("data/zone.txt")'),
    'app/name.txt': 'own',
    'name.txt': 'root',
    'data/zone.txt': 'east',
  };

  it("tries the program's folder before the repository's root", async () => {
    const { documents } = await workspaceOf(files).resolve(['app']);
    expect(documents.map(toJson)).toEqual([{ near: 'own', far: 'east' }]);
  });

  it('makes a program depend on a file outside its module', async () => {
    expect(await workspaceOf(files).reach(['data/zone.txt'])).toEqual(['app/main.k']);
  });
});

describe('the hints for init', () => {
  it('tell applications, their libraries, vendored copies and hosts', async () => {
    const files = {
      ...library('kinds = "1.0.0"', 'far = { oci = "oci://ghcr.io/acme/far", tag = "1" }'),
      ...site('east', 'tools = { git = "git@git.invalid:acme/tools.git" }'),
      'east/vendor/near_1.0.0/kcl.mod': manifest('near', '1.0.0'),
      'examples/kcl.mod': manifest('demo', '1.0.0', byPath('kinds', 'kinds2')),
      'examples/main.k': lines('import kinds', 'kinds.Meta {}'),
    };
    const hints = await new KclWorkspace(memorySnapshot(files), DEFAULT_SETTINGS).hints(Object.keys(files));
    const named = hints.map((hint) => `${hint.kind} ${'host' in hint ? hint.host : hint.path}`);
    expect(named.filter((each) => each.startsWith('versioned'))).toHaveLength(6);
    expect(named.filter((each) => !each.startsWith('versioned'))).toEqual([
      'application east',
      'application examples',
      'local-library crds',
      'vendored east/vendor',
      'remote-host ghcr.io',
      'remote-host pkg-containers.githubusercontent.com',
      'remote-host git.invalid',
    ]);
  });
});
