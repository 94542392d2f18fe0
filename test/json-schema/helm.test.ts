import { describe, expect, it } from 'vitest';
import { audit, check } from '../../src/index.js';
import { loudFindings } from '../support/cli.js';
import { createRepository, json, lines, type Files } from '../support/repository.js';

const [VALUES, SCHEMA] = ['web/values.yaml', 'web/values.schema.json'];
const text = { type: 'string' };
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const chart = (values: string, schema?: unknown, manifest = '') => ({
  'web/Chart.yaml': lines('name: web', 'version: 1.0.0', manifest),
  [VALUES]: lines(values),
  ...(schema !== undefined && { [SCHEMA]: json(schema) }),
});

async function findings(base: Files, head: Files) {
  const policy = { '.github/schema-warden.yml': 'contracts: [{ files: ["**"], protect: [writers] }]' };
  const { directory, commits } = createRepository({ ...policy, ...base }, head);
  const report = await check({ cwd: directory, base: commits[0], head: commits[1] });
  return report.findings.filter(({ rule }) => !rule.startsWith('version-'));
}
const loud = async (base: Files, head: Files) => loudFindings({ findings: await findings(base, head) });
const audited = async (files: Files) => loudFindings(await audit({ cwd: createRepository(files).directory }));

describe('values merged over the defaults', () => {
  const image = (required: string[]) => object({ image: object({ name: text, tag: text }, { required }) });

  it('lets a key that the chart fills become required', async () => {
    const values = 'image: { name: a, tag: b }';
    expect(await loud(chart(values, image([])), chart(values, image(['tag'])))).toEqual([]);
  });

  it('blames the default that a required key loses', async () => {
    const found = await findings(chart('image:\n  name: a\n  tag: b', image(['tag'])), {
      [VALUES]: 'image:\n  name: a\n',
    });
    expect(found.find(({ rule }) => rule === 'default-removed')).toMatchObject({
      level: 'error',
      location: { file: VALUES, line: 3, side: 'base' },
      witness: { validAt: 'base' },
    });
  });

  it('is silent on an ordinary edit of the defaults', async () => {
    const base = chart('image: { name: &n a, tag: *n }\nold: 1', image(['name']));
    expect(await findings(base, { [VALUES]: 'image: { name: &n b, other: *n }\n' })).toEqual([]);
  });

  it('lets null go where it deletes a default', async () => {
    const [before, after] = [object({ a: { type: ['string', 'null'] } }), object({ a: text })];
    expect(await loud(chart('a: null', before), chart('a: ""', after))).toEqual([]);
    expect(await loud(chart('b: 1', before), chart('b: 1', after))).toEqual([expect.stringMatching(/^type-narrowed/)]);
  });

  it('gives witnesses that hold under the merge', async () => {
    const schema = (maximum: number) => object({ a: text, n: { type: 'integer', maximum } }, { required: ['a'] });
    const [found] = await findings(chart('a: x', schema(9)), chart('a: x', schema(5)));
    expect(found.witness.value).toEqual({ n: 6 });
  });
});

describe('a chart with no schema', () => {
  const closed = object({ a: text }, { additionalProperties: false });

  it('is narrowed by its first one', async () => {
    const found = await findings(chart('a: x'), { [SCHEMA]: json(closed) });
    expect(found.filter(({ level }) => level === 'error')).toMatchObject([
      { effect: 'narrows', location: { file: SCHEMA } },
    ]);
  });

  it('is widened by losing it', async () => {
    const found = await findings(chart('a: x', closed), { [SCHEMA]: null });
    expect(found).toMatchObject([{ effect: 'widens', level: 'notice' }]);
  });
});

describe('subcharts', () => {
  const db = {
    'web/charts/db/Chart.yaml': 'name: db',
    'web/charts/db/values.yaml': 'size: 1',
    'web/charts/db/values.schema.json': json(
      object({ size: { type: 'integer' }, global: { required: ['zone'] } }, { required: ['size'] }),
    ),
  };
  const aliased = 'dependencies: [{ name: db, alias: store, condition: store.enabled }]';

  it('fill their part of the values, and see `global`', async () => {
    const schema = object({ store: { required: ['size'] } }, { required: ['store'] });
    expect(await audited({ ...db, ...chart('global: { zone: a }', schema, aliased) })).toEqual([]);
  });

  it('validate their part while they are enabled', async () => {
    const values = (enabled: boolean) =>
      chart(`global: { zone: a }\nstore: { size: big, enabled: ${enabled} }`, undefined, aliased);
    expect(await audited({ ...db, ...values(true) })).toEqual(['resolution-error web/values.yaml:2:16']);
    expect(await audited({ ...db, ...values(false) })).toEqual([]);
  });

  it('may fill anything if they are not in the repository', async () => {
    expect(await audited(chart('store: {}', object({ store: { required: ['size'] } }), aliased))).toEqual([]);
  });

  it('break the chart that uses them by path', async () => {
    const user = {
      'app/Chart.yaml': 'dependencies: [{ name: web, repository: "file://../web" }]',
      'app/values.yaml': 'web: { a: 1 }',
    };
    const found = await findings(
      { ...user, ...chart('{}', object({ a: {} })) },
      { [SCHEMA]: json(object({ a: text })) },
    );
    expect(found.find(({ rule }) => rule === 'config-broken').affected).toMatchObject([{ file: 'app/values.yaml' }]);
  });
});
