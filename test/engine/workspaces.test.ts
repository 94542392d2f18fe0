import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { DIALECTS } from '../../src/dialects/registry.js';
import { componentsOf, dependentsOf } from '../../src/engine/graph.js';
import { Workspaces } from '../../src/engine/workspaces.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { lines } from '../support/repository.js';

describe('the dependency graph', () => {
  const dependencies = [
    { from: 'b', to: 'a' },
    { from: 'c', to: 'b' },
    { from: 'b', to: 'c' },
    { from: 'list', to: 'c', stops: true },
    { from: 'reader', to: 'list' },
    { from: 'y', to: 'x' },
  ];
  const workspace = { dependenciesOn: async (paths) => dependencies.filter(({ to }) => paths.includes(to)) };

  test('follows dependents through cycles, and no further than a dependency that stops', async () => {
    expect((await dependentsOf(workspace, ['a'])).sort()).toEqual(['a', 'b', 'c', 'list']);
  });

  test('goes on from a file that changed itself', async () => {
    expect((await dependentsOf(workspace, ['c', 'list'])).sort()).toEqual(['b', 'c', 'list', 'reader']);
  });

  test('groups the files that are connected', () => {
    expect(componentsOf(dependencies, ['a', 'b', 'c', 'x', 'y', 'z'])).toEqual([['a', 'b', 'c'], ['x', 'y'], ['z']]);
  });
});

describe('a file has one owner', () => {
  const draft = '$schema: "https://json-schema.org/draft/2020-12/schema"';
  const files = {
    'both.yaml': lines(draft, 'spec: { version: "1.0" }', 'definitions: { a: {} }'),
    'oky.schema.json': '{ "$oky": {} }',
    'flow/compozy.yaml': 'name: flow',
    'flow/crate.yaml': lines(draft, 'items: { $ref: ./both.yaml }'),
  };
  const owners = async (settings = DEFAULT_SETTINGS) => {
    const view = new Workspaces(memorySnapshot(files), settings);
    const owned = await Promise.all(DIALECTS.map(async (dialect) => (await view.partition(dialect)).flat()));
    return DIALECTS.flatMap(({ id }, index) => owned[index].map((file) => `${id} ${file}`)).sort();
  };

  test('the first dialect that recognises it', async () => {
    expect(await owners()).toEqual([
      'compozy flow/compozy.yaml',
      'json-schema both.yaml',
      'json-schema flow/crate.yaml',
      'okyline oky.schema.json',
    ]);
  });

  test('unless it is assigned to another', async () => {
    const assignedDialect = (path: string) => (path === 'both.yaml' ? 'datasheet' : undefined);
    const owned = await owners({ ...DEFAULT_SETTINGS, assignedDialect });
    expect(owned.filter((row) => row.endsWith('both.yaml'))).toEqual(['datasheet both.yaml']);
  });
});
