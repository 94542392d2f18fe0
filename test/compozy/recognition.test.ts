import { describe, expect, it } from 'vitest';
import { lines } from '../support/repository.js';
import { brief, open } from './workspace.js';

const PROJECT = {
  'compozy.yaml': lines('workflows: [{ source: ./flows/plain.yaml }]', 'providers: [{ id: fast }, { id: slow }]'),
  'flows/plain.yaml': 'id: plain',
  'flows/trip.yaml': lines(
    'id: trip',
    'tools: [{ $ref: ../parts/tool.YML }]',
    'model: { $ref: \'$global::providers.#(id=="fast")\' }',
  ),
  'parts/tool.YML': 'id: save\ninput: { $ref: ./hop.json }',
  'parts/hop.json': '{ "$ref": "./prüfung #1.yaml" }',
  'parts/prüfung #1.yaml': 'type: string',
  'other/tool.YML': 'id: namesake',
  'api/paths.yaml': 'get: { schema: { $ref: ./pet.yaml } }',
  'api/pet.yaml': 'type: object',
};

describe('recognition', () => {
  it.each([
    'a: { $ref: ./b.yaml::x }',
    'a: { $ref: $global }',
    'a: { $ref: { type: file, file: ./b.yaml } }',
    'a: { $ref: \'list.#(id=="x")\' }',
    'a: { $ref: b!replace }',
    'a: { $ref: defaults.typo }\ndefaults: {}',
    'a: { $ref: defaults }\ndefaults: { retries: 1 }',
    'a: { $ref: local::b }',
    'a: { $use: tool(local::b) }',
    'id: w\ntasks: [{ $ref: ./task.yaml }]',
    'id: w\nconfig: { $ref: ./b.yaml }',
    'a:\n  $ref: ./b.yaml::x\n broken: [',
  ])('takes %j', async (text) => {
    expect(await open({ 'a.yaml': text }).recognises('a.yaml')).toBe(true);
  });

  it.each([
    'openapi: 3.1.0\npaths: { /a: { $ref: ./paths/a.yaml } }',
    'asyncapi: "3.0.0"\nchannels: { a: { $ref: channels.b } }',
    '$schema: https://json-schema.org/draft/2020-12/schema\nitems: { $ref: item }\nitem: {}',
    'get: { schema: { $ref: "../pet.yaml#/Pet" } }',
    'get: { schema: { $ref: ../pet.yaml } }',
    'get: { schema: { $ref: "https://example.invalid/pet.json" } }',
    'Pet: { type: object, properties: { mother: { $ref: Pet } } }',
    'schema: { properties: { $ref: { type: string } } }',
    'on: push\njobs: { a: { steps: [{ run: "echo $ref: ./a.yaml::b" }] } }',
    '# $ref: ./b.yaml::x\na: 1',
    '{{- if .x }}\nschema: { $ref: {{ .y }} }\n{{- end }}',
  ])('leaves %j alone', async (text) => {
    const workspace = open({ 'a.yaml': text });
    expect([
      await workspace.recognises('a.yaml'),
      await workspace.reach(['a.yaml']),
      await workspace.partition(),
    ]).toEqual([false, [], []]);
  });

  it('takes a reference to a whole file inside a project', async () => {
    expect(await open({ ...PROJECT, 'a.yaml': 'a: { $ref: ./b.yaml }' }).recognises('a.yaml')).toBe(true);
  });

  it.each(['vars', 'more values.cfg', 'last.yaml'])('follows files of any extension back from %s', async (changed) => {
    const workspace = open({
      'compozy.yaml': 'name: shop',
      'a.yaml': 'a:\n  $ref: ./vars::a # shared',
      vars: 'a: { $ref: { type: file, file: "./more values.cfg" } }',
      'more values.cfg': 'k: { $ref: ./last.yaml }',
      'last.yaml': 'n: 1',
    });
    expect(await workspace.reach([changed])).toContain('a.yaml');
  });

  it('takes what a project or a workflow leads to, and nothing beside it', async () => {
    expect(await open(PROJECT).partition()).toEqual([
      [
        'compozy.yaml',
        'flows/plain.yaml',
        'flows/trip.yaml',
        'parts/hop.json',
        'parts/prüfung #1.yaml',
        'parts/tool.YML',
      ],
    ]);
  });

  it("lets the policy's word count", async () => {
    const files = { 'a.yaml': 'a: { $ref: ./b.yaml }', 'c.yaml': 'a: { $ref: $global }' };
    const workspace = open(files, { assignedDialect: (path) => (path === 'a.yaml' ? 'compozy' : 'datasheet') });
    expect(await workspace.partition()).toEqual([['a.yaml']]);
  });
});

describe('reach', () => {
  it.each([
    ['parts/prüfung #1.yaml', ['flows/trip.yaml', 'parts/hop.json', 'parts/prüfung #1.yaml', 'parts/tool.YML']],
    ['compozy.yaml', ['compozy.yaml', 'flows/trip.yaml']],
    ['flows/plain.yaml', ['flows/plain.yaml']],
    ['other/tool.YML', []],
    ['api/pet.yaml', []],
    ['README.md', []],
  ])('of %s', async (changed, expected) => {
    expect(await open(PROJECT).reach([changed])).toEqual(expected);
  });

  it.each([
    ['parts/tool.YML', ['flows/trip.yaml']],
    ['flows/plain.yaml', ['compozy.yaml']],
    ['compozy.yaml', ['flows/trip.yaml']],
  ])('of the deleted %s', async (deleted, expected) => {
    const files = Object.fromEntries(Object.entries(PROJECT).filter(([path]) => path !== deleted));
    expect(await open(files).reach([deleted])).toEqual(expected);
  });

  it('passes through a file of another language without taking it', async () => {
    const files = {
      'a.yaml': 'a: { $ref: ./api.yaml::pet }',
      'api.yaml': 'openapi: 3.0.0\npet: { $ref: ./pet.yaml }',
      'pet.yaml': 'a: 1',
    };
    expect(await open(files).reach(['pet.yaml'])).toEqual(['a.yaml', 'pet.yaml']);
  });
});

describe('the model', () => {
  const audit = async (files: Record<string, string>) => {
    const workspace = open(files);
    return workspace.load((await workspace.partition()).flat(), 'audit');
  };

  it('names each schema, and keeps it out of the value', async () => {
    const { definitions, configs, versions } = await audit({
      'compozy.yaml': 'version: 1.10\nworkflows: [{ source: w.yaml }]',
      'w.yaml': lines(
        'schemas: { pet: { type: object } }',
        'config: { input: {} }',
        'agents: [{ id: a, actions: [{ id: b, output: { $ref: schemas.pet } }] }]',
        'tasks: [{ id: t, with: { input: { type: string } }, log: { output: { type: file } } }]',
      ),
    });
    expect(definitions.map(({ name, versionFile }) => `${name} ${versionFile}`)).toEqual([
      'pet compozy.yaml',
      'config.input compozy.yaml',
      'agents.a.actions.b.output compozy.yaml',
    ]);
    expect([...configs[1].value.entries.keys()]).toEqual(['config', 'agents', 'tasks']);
    expect(configs[1].value.entries.get('tasks').value.identityKeys).toEqual(['id']);
    expect(versions).toMatchObject([{ text: '1.10' }]);
  });

  it('reports a provider as unused only when it is sure', async () => {
    expect((await audit(PROJECT)).diagnostics.map(brief)).toEqual([
      'unused-definition compozy.yaml:2:33 No `$ref` uses the provider `slow`.',
    ]);
    expect((await audit({ ...PROJECT, 'b.yaml': 'a: { $ref: $global::providers.1 }' })).diagnostics).toEqual([]);
  });

  it('does not fail a shared file for a `$global` that its users supply', async () => {
    const { diagnostics } = await audit({
      'app/compozy.yaml': 'model: small\nagent: { $ref: ../shared.yaml }',
      'shared.yaml': 'model: { $ref: $global::model }',
    });
    expect(diagnostics.map(({ kind }) => kind)).toEqual(['not-evaluated']);
  });

  it('warns of two schemas with one id', async () => {
    const { diagnostics } = await audit({ 'compozy.yaml': 'schemas:\n- { id: a }\n- { id: a }' });
    expect(diagnostics.map(brief)).toEqual([
      expect.stringMatching(/^suspicious compozy.yaml:3:9 There is an earlier schema `a`/),
    ]);
  });
});
