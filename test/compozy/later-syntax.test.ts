import { describe, expect, it } from 'vitest';
import { checkChange, runCli } from '../support/cli.js';
import { createRepository, lines } from '../support/repository.js';
import { open, resolve } from './workspace.js';

const PROJECT = lines(
  'name: farm',
  'workflows:',
  '  - source: ./a.yaml',
  'models:',
  '  - { provider: acme, model: small }',
  'autoload:',
  '  enabled: true',
  "  include: ['parts/**/*.yaml']",
  "  exclude: ['old.yaml']",
);
const PLOUGH = lines('resource: tool', 'id: plough', 'timeout: 5', 'output:', '  type: object', '  required: [rows]');
const FILES = {
  'compozy.yaml': PROJECT,
  'parts/plough.yaml': PLOUGH,
  'parts/old.yaml': lines('resource: tool', 'id: hoe'),
  'parts/agents/hand.yaml': lines(
    'resource: agent',
    'id: hand',
    'config:',
    '  $ref: global::models.0',
    'tools: [plough]',
  ),
};
const DATA = lines('m: { a: { x: 1 }, l: [1] }', 'l: [1, 2]', 'none: null');
const got = (text: string) => resolve(`got: ${text}\n${DATA}`, FILES);

describe('resolve', () => {
  it.each([
    ['{ $ref: local::m.a }', { x: 1 }],
    [`{ $ref: 'global::models.#(provider="acme").model' }`, 'small'],
    [`{ $ref: 'global::models.#(provider!="x").model' }`, 'small'],
    ['{ $ref: resource::tool::plough.timeout }', 5],
    [`{ $ref: "resource::Tool::#(id=='PLOUGH').timeout" }`, 5],
    ['{ $ref: resource::agent::hand.config }', { provider: 'acme', model: 'small' }],
    ['{ $ref: local::m, a: { y: 2 }, l: [3] }', { a: { x: 1, y: 2 }, l: [3] }],
    ['{ $ref: "local::m!merge:<shallow>", a: { y: 2 } }', { a: { y: 2 }, l: [1] }],
    ['{ $ref: "local::m!merge:<deep,first>", a: 0, b: 1 }', { a: { x: 1 }, l: [1], b: 1 }],
    ['{ $ref: "local::m.a!merge:<replace>", b: 1 }', { x: 1 }],
    ['{ $ref: local::none, b: 1 }', { b: 1 }],
    ['{ $use: tool(local::m.a), id: t, tool: { y: 2 } }', { tool: { x: 1, y: 2 }, id: 't' }],
    ['{ $merge: [{ $ref: local::m }, null, { a: { y: 2 } }] }', { a: { x: 1, y: 2 }, l: [1] }],
    ['{ $merge: [{ $ref: local::l }, [2]] }', [1, 2, 2]],
    ['{ $merge: { strategy: unique, sources: [{ $ref: local::l }, [2, 3]] } }', [1, 2, 3]],
    ['{ $merge: { strategy: prepend, sources: [[1], [2], [3]] } }', [3, 2, 1]],
    ['{ $merge: { key_conflict: first, sources: [{ a: 1 }, { a: 2 }] } }', { a: 1 }],
    ['{ $ref: l, lost: 1 }', [1, 2]],
  ])('applies %s', async (text, expected) => {
    expect(((await got(text)).value as { got: unknown }).got).toEqual(expected);
  });

  it.each([
    ['{ $ref: "local::" }', 'needs a path'],
    ['{ $ref: resource::tool }', 'names no resource'],
    ['{ $ref: resource::tool::hoe }', 'No autoloaded file declares the tool `hoe`'],
    ['{ $ref: local::l, a: 1 }', 'gives an array'],
    ['{ $ref: "local::m!merge:<error>", a: 1 }', 'The key `a` is set twice'],
    ['{ $ref: "m!merge:<deep>" }', 'can only follow'],
    ['{ $use: robot(local::m) }', 'A `$use` takes'],
    ['{ $use: tool(local::m), $ref: local::m }', 'one directive'],
    ['{ $merge: [] }', 'at least one source'],
    ['{ $merge: [{ a: 1 }, [1]] }', 'all maps or all lists'],
    ['{ $merge: [{ a: 1 }], b: 1 }', 'no keys beside it'],
    ['{ $merge: { strategy: deep, sources: [[1]] } }', 'strategy for lists'],
    ['{ $merge: [{ $ref: local::got }] }', 'Circular'],
  ])('refuses %s', async (text, words) => {
    const { faults } = await got(text);
    expect(faults).toEqual([expect.stringMatching(/^error a.yaml:1:/)]);
    expect(faults[0]).toContain(words);
  });

  it('follows ids only where Compozy does', async () => {
    const text = lines(
      'id: a',
      'tools: [{ $ref: ./rake.yaml }]',
      'tasks:',
      '  - { id: one, agent: hand, with: { tool: plough } }',
      '  - { id: two, tool: rake }',
      '  - { id: three, tool: cp__read_file, input: "{{ .x }}" }',
    );
    const { value, faults } = await resolve(text, { ...FILES, 'rake.yaml': 'id: rake\nteeth: 9\n' });
    expect(faults).toEqual([]);
    expect(value).toMatchObject({
      tasks: [
        { agent: { tools: [{ timeout: 5 }] }, with: { tool: 'plough' } },
        { tool: { teeth: 9 } },
        { tool: 'cp__read_file', input: '{{ .x }}' },
      ],
    });
  });
});

const SCHEMAS = lines(
  'schemas:',
  '  - { id: field, type: object, required: [acres] }',
  '  - { id: barn, type: object, required: [bays] }',
);
const flow = (input: string, rest = '') => lines('id: a', 'version: 1.0.0', 'config:', `  input: ${input}`) + rest;
const FIELD = '{ type: object, required: [acres] }';
const brief = (base: Record<string, string>, head: Record<string, string | null>) =>
  checkChange({ ...FILES, ...base }, head).findings.map(
    ({ rule, location }) => `${rule} ${location.file}:${location.line}`,
  );

describe('check', () => {
  it.each([
    ['field', 'barn'],
    ['{ schema: field }', '{ schema: barn }'],
    ['{ $ref: local::schemas.0 }', '{ $ref: local::schemas.1 }'],
  ])('reports an input that goes from %s to another schema', (from, to) => {
    const found = brief({ 'a.yaml': flow(from, SCHEMAS) }, { 'a.yaml': flow(to, SCHEMAS) });
    expect(found).toContain('version-bump-missing a.yaml:2');
    expect(found).toContainEqual(expect.stringMatching(/required.* a.yaml:4$/));
  });

  const NAMED = '{ id: field, type: object, required: [acres] }';
  it.each([
    ['its own file', { 'a.yaml': flow('field', `schemas: [${NAMED}]\n`) }],
    ['a scoped reference', { 'a.yaml': flow('{ $ref: local::schemas.0 }', `schemas: [${NAMED}]\n`) }],
    ['`input.schema`', { 'a.yaml': flow(`{ schema: ${FIELD} }`) }],
    ['the project file', { 'a.yaml': flow('field'), 'compozy.yaml': `${PROJECT}schemas: [${NAMED}]\n` }],
    [
      'an autoloaded file',
      {
        'a.yaml': flow('field'),
        'parts/f.yaml': lines('resource: schema', 'id: field', 'type: object', 'required: [acres]'),
      },
    ],
  ])('is silent when an inline schema moves to %s, and back', (_, named: Record<string, string>) => {
    expect(brief({ 'a.yaml': flow(FIELD) }, named)).toEqual([]);
    expect(
      brief(named, {
        'compozy.yaml': PROJECT,
        'a.yaml': flow(FIELD),
        ...('parts/f.yaml' in named && { 'parts/f.yaml': null }),
      }),
    ).toEqual([]);
  });

  const calling = (call: string) => ({ 'a.yaml': flow(FIELD, lines('tasks:', '  - id: one', `    ${call}`)) });
  it.each(['tool: plough', '$use: tool(resource::tool::plough)', 'agent: hand'])('reaches a task with %s', (call) => {
    expect(brief(calling(call), { 'parts/plough.yaml': PLOUGH.replace('[rows]', '[]') })).toEqual([
      'attribute-made-optional parts/plough.yaml:6',
      'version-bump-missing a.yaml:2',
    ]);
  });

  it.each([
    ['a value of a tool', { 'parts/plough.yaml': PLOUGH.replace('5', '6') }, 'value-changed parts/plough.yaml:3'],
    ['a model', { 'compozy.yaml': PROJECT.replace('small', 'big') }, 'value-changed compozy.yaml:5'],
    [
      'a renamed agent',
      { 'parts/agents/hand.yaml': FILES['parts/agents/hand.yaml'].replace('hand', 'foot') },
      'config-broken parts/agents/hand.yaml:2',
    ],
    ['a deleted agent', { 'parts/agents/hand.yaml': null }, 'config-broken parts/agents/hand.yaml:1'],
    ['a narrower pattern', { 'compozy.yaml': PROJECT.replace('**/', '') }, 'config-broken compozy.yaml:8'],
  ])('blames %s', (_, head, expected) => {
    expect(brief(calling('agent: hand'), head)).toEqual([expected]);
  });

  it.each(['$use: tool(resource::tool::plough)', 'agent: hand', 'prompt: Dig.'])(
    'is silent when a task goes from a plain id to %s',
    (call) => expect(brief(calling('tool: plough'), calling(call))).toEqual([]),
  );
});

it('validates against a schema that an id names, and audits a misspelt one', () => {
  const { directory } = createRepository({
    ...FILES,
    'a.yaml': flow('barn', `${SCHEMAS}tasks: [{ id: t, output: feild }]\n`),
    'd.json': '{}',
  });
  const { stdout, stderr } = runCli(directory, 'validate', 'a.yaml', 'd.json', '--name', 'config.input');
  expect(stdout + stderr).toContain('bays');
  expect(runCli(directory, 'audit').stdout).toContain('Did you mean `field`?');
});

it('names the host of a URL, for `init` and in the fault', async () => {
  const files = { 'a.yaml': 'a: { $ref: "http://127.0.0.1:9/b.yaml::c" }\n' };
  const { stdout, stderr } = runCli(createRepository(files).directory, 'init', '--print', '--offline');
  expect(stdout + stderr).toContain('127.0.0.1:9');
  expect((await open(files).load(['a.yaml'], 'check')).diagnostics[0]?.policyFix).toContain('remote-hosts');
});
