import { expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { jsonSchema } from '../../src/dialects/json-schema/index.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { json } from '../support/repository.js';

it('hints at config schemas, copied subcharts and outside hosts', async () => {
  const files = {
    'web/Chart.yaml': 'dependencies: [{ name: db, repository: "oci://example.invalid" }, { name: own }]',
    'web/values.schema.json': '{}',
    'web/charts/db/Chart.yaml': 'name: db',
    'web/charts/db/values.schema.json': '{}',
    'web/charts/own/Chart.yaml': 'name: own',
    'web/charts/own/values.schema.json': '{}',
    'job.schema.json': json({
      $ref: 'https://example.invalid/a',
      not: { $ref: 'http://json-schema.org/draft-07/schema' },
    }),
    'jobs/a.yaml': '# yaml-language-server: $schema=../job.schema.json\n{}',
    'app-config.schema.json': '{}',
    'config-changed.schema.json': '{}',
    'box.schema.json': json({ properties: { size: { markdownDescription: 'In *litres*.' } } }),
    'crate.schema.json': json({ description: 'The manifest file of a crate.' }),
    'plugin.schema.json': json({ title: 'Plugin metadata (plugin.json)' }),
    'big-box.schema.json': json({ allOf: [{ $ref: './box.schema.json' }] }),
    'shipped.schema.json': json({ properties: { box: { $ref: 'box.schema.json' } } }),
    'note.schema.json': json({ properties: { allowComments: {} }, examples: [{ allowComments: true }] }),
    'saved.schema.json': json({ description: 'Sent when a configuration file is saved.' }),
    'tests/a.json': json({ $schema: '../config-changed.schema.json' }),
  };
  const workspace = await jsonSchema.open(memorySnapshot(files), DEFAULT_SETTINGS, async (paths) => [...paths]);
  const hints = await workspace.hints(Object.keys(files));
  expect(hints.map(({ kind, path, host }) => `${kind} ${path ?? host}`)).toEqual([
    'vendored web/charts/db',
    'config-schema web',
    'config-schema web/charts/db',
    'config-schema web/charts/own',
    'config-schema job.schema.json',
    'config-schema app-config.schema.json',
    'config-schema box.schema.json',
    'config-schema crate.schema.json',
    'config-schema plugin.schema.json',
    'config-schema big-box.schema.json',
    'remote-host example.invalid',
  ]);
});
