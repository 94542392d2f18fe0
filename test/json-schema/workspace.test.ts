import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { jsonSchema } from '../../src/dialects/json-schema/index.js';
import { check } from '../../src/index.js';
import { toJson } from '../../src/model/value.js';
import { checkChange, loudFindings, runCli } from '../support/cli.js';
import { createRepository, json, lines } from '../support/repository.js';
import { DRAFT_URIS } from './arbitraries.js';
import { brief, compareFiles, load, open, type Contents } from './open.js';

const $schema = DRAFT_URIS[2020];

async function judgeOf(files: Contents, path: string) {
  const { definitions, diagnostics } = await open(files).load([path], 'check');
  expect(brief(diagnostics)).toEqual([]);
  return definitions[0].loadJudge();
}

describe('recognition', () => {
  it.each([
    ['a.schema.json', {}, true],
    ['A.SCHEMA.JSON', '{', true],
    ['a.json', { $schema }, true],
    ['a.json', '{"$schema": "http:\\/\\/json-schema.org\\/draft-07\\/schema#"}', true],
    ['a.json', `{"$schema": "${$schema}", `, true],
    ['a.YML', `$schema: "${DRAFT_URIS[4]}"`, true],
    ['a.yaml', `$schema: ${$schema}\nitems: [`, true],
    ['a.json', { $schema: 'https://example.com/config.json' }, false],
    ['a.json', { type: 'object' }, false],
    ['a.schema.json', { $oky: {} }, false],
    ['openapi.yaml', `components:\n  a:\n    $schema: ${$schema}`, false],
    ['template.yaml', `{{- if .x }}\n  $schema: ${$schema}\n{{- end }}: [`, false],
    ['a.schema.yaml', 'type: object', true],
    ['a.schema.yaml', 'type: object\nproperties: [', true],
    ['drupal.schema.yml', 'a.settings: { type: config_object }', false],
    ['a.schema', { properties: { a: { type: 'string' } } }, true],
    ['ldap.schema', 'attributetype ( 1.2.3 NAME: x: y )', false],
    ['a.jsonschema', {}, true],
    ['events/order', `{\n\t"$schema": "${$schema}"\n}`, true],
    ['events/1.0.2', `$schema: ${$schema}`, true],
    ['bin/run', `#!/bin/sh\ncat <<END\n{"$schema": "${$schema}"}\nEND`, false],
    ['a.json', { $schema: 'https://json-schema.org/draft/07/schema' }, true],
    ['a.json', { $schema: 'json-schema.org/draft-2020-12/schema.json' }, true],
    ['a.json', { $schema: 'https://json-schema.org/draft/2020-12/output/schema', valid: true }, false],
    ['a.json', { $schema: 'https://example.com/meta', properties: { a: { type: 'string' } } }, true],
    ['a.json', { $schema: 'https://example.com/plugin', name: 'a', type: 'string' }, false],
    ['a.md', `$schema: ${$schema}`, false],
  ])('%s holding %j: %s', async (path, content, expected) => {
    expect(await open({ [path]: content }).recognises(path)).toBe(expected);
  });

  it('tells a schema under a meta-schema from data of the same shape', async () => {
    const shape = { type: 'object', properties: { a: { type: 'string' } } };
    const workspace = open({
      'meta.json': { $schema, $id: 'urn:x:meta', allOf: [{ $ref: DRAFT_URIS[4] }] },
      'form.schema.json': { required: ['type'] },
      'a.json': { $schema: 'urn:x:meta', ...shape, minimum: 1, exclusiveMinimum: true, const: 1 },
      'b.json': { $schema: 'form.schema.json', ...shape },
    });
    expect([await workspace.recognises('a.json'), await workspace.recognises('b.json')]).toEqual([true, false]);
    expect(brief((await workspace.load(['a.json'], 'check')).diagnostics)).toEqual([
      expect.stringMatching(/`const`.*draft 4/),
    ]);
  });

  it.each([
    ['a.json', json({ type: 'object', properties: {} }), true],
    ['a.yaml', 'type: array\nitems: {}', true],
    ['common.yaml', '$defs:\n  Port:\n    type: integer', true],
    ['common.json', json({ $defs: { port: { type: 'integer' } } }), true],
    ['nested.json', json({ tool: { $defs: { port: { type: 'integer' } } } }), false],
    ['pipelines.yml', 'definitions:\n  services:\n    type: docker', false],
    ['api.json', json({ components: { type: 'object', properties: {} } }), false],
    ['place.json', json({ type: 'Feature', properties: {} }), false],
  ])('says whether %s holding %j looks like a schema', (path, text, expected) => {
    expect(jsonSchema.resembles({ path, text, id: text })).toBe(expected);
  });

  it('yields to the policy', async () => {
    const assignedDialect = (path: string) => (path === 'plain.json' ? 'json-schema' : 'okyline');
    const workspace = open({ 'plain.json': {}, 'a.schema.json': {} }, { ...DEFAULT_SETTINGS, assignedDialect });
    expect(await workspace.partition()).toEqual([['plain.json']]);
  });
});

describe('what is public', () => {
  const names = async (files: Contents) =>
    (await load(files)).definitions.filter(({ incidental }) => !incidental).map(({ name }) => name);

  it('is the root, and the definitions of a file that has nothing else', async () => {
    expect(await names({ 'a.schema.json': { type: 'object', $defs: { a: {} } } })).toEqual(['']);
    expect(await names({ 'a.schema.json': { title: 'x', $defs: { a: { $defs: { b: {} } } } } })).toEqual(['', 'a']);
  });

  it('goes as its definitions when a file that has nothing else is deleted', async () => {
    const findings = await compareFiles({ 'a.schema.json': { $defs: { port: {} } } }, {});
    expect(findings).toMatchObject([{ rule: 'definition-removed', subject: 'port' }]);
  });

  it('is each schema of a YAML file with several documents', async () => {
    const text = lines(`$schema: ${$schema}`, '---', 'kind: other', '---', `$schema: ${$schema}`, 'title: Second');
    expect(await names({ 'a.yaml': text })).toEqual(['', 'Second']);
  });

  it('may be deleted under a new major version of its chart', async () => {
    const { directory, commits } = createRepository(
      { 'c/Chart.yaml': 'version: 1.0.0\n', 'c/values.schema.json': json({ maxProperties: 9 }) },
      { 'c/Chart.yaml': 'version: 2.0.0\n', 'c/values.schema.json': null },
    );
    const { findings } = await check({ cwd: directory, base: commits[0], head: commits[1] });
    expect(findings).toMatchObject([{ rule: 'constraint-loosened', effect: 'widens' }]);
  });

  it('has the version of the file, or else of the chart beside it', async () => {
    const { definitions, versions } = await load({
      'c/Chart.yaml': 'version: 1.10',
      'c/values.schema.json': {},
      'c/own.schema.json': { version: '2.0.0' },
      'c/deep/a.schema.json': {},
    });
    expect(definitions.map(({ versionFile }) => versionFile)).toEqual(['c/Chart.yaml', 'c/own.schema.json', undefined]);
    expect(versions.map(({ text }) => text)).toEqual(['1.10', '2.0.0']);
  });
});

it.each([
  [{ $id: 'https://example.com/order/v2.json' }, 'v2'],
  [{ $id: 'urn:example:order:1.2.0' }, '1.2.0'],
  [{ $id: 'https://example.com/2025-06-18/order' }, '2025-06-18'],
  [{ self: { version: '1-0-2' } }, '1-0-2'],
  [{ $id: 'http://192.0.2.1/ipv4.json' }, undefined],
  [{ $id: 'urn:uuid:00000000-0000-4000-8000-000000000000' }, undefined],
])('finds the version in the name %j', async (schema, text) => {
  const { versions } = await load({ 'a.schema.json': schema });
  expect(versions).toMatchObject(text ? [{ text, inName: true }] : []);
});

describe('references between files', () => {
  const small = { maximum: 5 };
  it.each<[string, unknown, Contents]>([
    ['a relative path', { $ref: '../b.json#/$defs/a~1b%20c' }, { 'b.json': { $defs: { 'a/b c': small } } }],
    ['a path from the root', { $ref: '/x/b.yaml' }, { 'x/b.yaml': 'maximum: 5' }],
    ['a file URL', { $ref: 'file://b.json' }, { 's/b.json': small }],
    ["a file URL of the author's disk", { $ref: 'file:///home/me/project/x/b.json' }, { 'x/b.json': small }],
    [
      'a path beside an `$id` that draft 7 ignores',
      { $schema: DRAFT_URIS[7], allOf: [{ $id: 'urn:x:a', $ref: '#/definitions/a' }], definitions: { a: small } },
      {},
    ],
    ['an accented path', { $ref: '%C3%A9t%C3%A9.json' }, { 's/été.json': small }],
    [
      'an absolute `$id`',
      { $ref: 'https://example.com/n#s' },
      { 'b.json': { $id: 'https://example.com/n', not: { not: { $anchor: 's', ...small } } } },
    ],
    ['a URN', { $ref: 'urn:example:small' }, { 'b.json': { $id: 'urn:example:small', ...small } }],
    [
      'a sibling `$id`',
      { $id: 'https://example.com/a', $ref: 'n' },
      { 'b.json': { $id: 'https://example.com/n', ...small } },
    ],
    ['a path beside an `$id`', { $id: 'https://example.com/a', $ref: 'b.json' }, { 's/b.json': small }],
    [
      'a bundled resource',
      { $ref: 'inner', $defs: { x: { $id: 'inner', $ref: '#/$defs/y', $defs: { y: small } } } },
      {},
    ],
    [
      'a place that is no keyword',
      { $ref: 'api.yaml#/parts/a' },
      { 's/api.yaml': 'parts: {a: {$ref: b.json}}', 's/b.json': small },
    ],
    [
      'the nearest copy of an `$id`',
      { $ref: 'urn:x:n' },
      { 'a/b.json': { $id: 'urn:x:n' }, 's/z.json': { $id: 'urn:x:n', ...small } },
    ],
  ])('follows %s', async (_, schema, others) => {
    const judge = await judgeOf({ 's/a.schema.json': schema, ...others }, 's/a.schema.json');
    expect([judge(5), judge(6)]).toEqual([true, false]);
  });

  it.each([
    [{ $dynamicAnchor: 'node' }, { $dynamicRef: '#node' }],
    [{ $recursiveAnchor: true }, { $recursiveRef: '#' }],
  ])('binds %j to the outermost schema', async (anchor, reference) => {
    const files = {
      'tree.schema.json': { ...anchor, properties: { child: reference } },
      'strict.schema.json': { ...anchor, $ref: 'tree.schema.json', unevaluatedProperties: false },
    };
    const judges = await Promise.all(Object.keys(files).map((path) => judgeOf(files, path)));
    expect(judges.map((judge) => judge({ child: { typo: 1 } }))).toEqual([true, false]);
  });

  it('knows a remote schema by name only, and gives no verdict that depends on it', async () => {
    const { definitions, diagnostics } = await load({
      'a.schema.json': { items: { $ref: 'https://example.com/x#/a' } },
    });
    expect(diagnostics).toMatchObject([{ kind: 'dependency-unavailable', subject: 'https://example.com/x#/a' }]);
    const judge = await definitions[0].loadJudge();
    expect([judge([]), judge([1])]).toEqual([true, undefined]);
  });

  it.each(Object.values(DRAFT_URIS))('has the meta-schema %s at hand', async ($ref) => {
    const judge = await judgeOf({ 'a.schema.json': { $ref } }, 'a.schema.json');
    expect([judge({ minLength: 1 }), judge({ not: { minLength: -1 } })]).toEqual([true, false]);
  });

  it('fetches from a listed host only', async () => {
    const served = { '/a/top.json': { $ref: 'small.json' }, '/a/small.json': small };
    const asked = [];
    const server = createServer(({ url }, response) => {
      asked.push(url);
      response.writeHead(served[url] ? 200 : 404).end(json(served[url]));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const host = `127.0.0.1:${server.address().port}`;
    const modelOf = (name: string, remoteHosts: string[]) =>
      open({ 'a.schema.json': { $ref: `http://${host}/a/${name}` } }, { ...DEFAULT_SETTINGS, remoteHosts }).load(
        ['a.schema.json'],
        'check',
      );

    expect((await modelOf('top.json', [])).diagnostics).toMatchObject([
      { policyFix: expect.stringContaining('127.0.0.1') },
    ]);
    expect(asked).toEqual([]);
    const judge = await (await modelOf('top.json', [host])).definitions[0].loadJudge();
    expect([judge(5), judge(6)]).toEqual([true, false]);
    expect((await modelOf('gone.json', [host])).diagnostics).toMatchObject([{ kind: 'error' }]);
  });

  it('validates against a union of thousands of branches', async () => {
    const oneOf = Array.from({ length: 5000 }, (_, index) => ({ const: index }));
    const judge = await judgeOf({ 'a.schema.json': { oneOf } }, 'a.schema.json');
    expect([judge(4999), judge(5000)]).toEqual([true, false]);
  });

  it('reports a broken target once, where it is broken', async () => {
    const model = await open({ 'a.schema.json': { $ref: 'b.json' }, 'b.json': '{,' }).load(['a.schema.json'], 'check');
    expect(brief(model.diagnostics)).toEqual([expect.stringMatching(/^error b\.json:1:2/)]);
  });

  it('reaches what depends on a change, by path or by `$id`, through plain files too', async () => {
    const workspace = open({
      'top.schema.json': { $ref: 'middle.json' },
      'middle.json': { $ref: 'urn:x:leaf' },
      'leaf.json': { $id: 'urn:x:leaf' },
      'orphan.schema.json': { $ref: 'gone.json' },
      'c/Chart.yaml': 'version: 1.0.0',
      'c/values.schema.json': {},
      'package.json': {},
      'old.schema.json': { $ref: 'part.schema' },
      'part.schema': {},
    });
    expect(await workspace.reach(['leaf.json'])).toEqual(['top.schema.json']);
    expect(await workspace.reach(['gone.json'])).toEqual(['orphan.schema.json']);
    expect(await workspace.reach(['part.schema'])).toEqual(['old.schema.json']);
    expect(await workspace.reach(['c/Chart.yaml'])).toEqual(['c/values.schema.json']);
    expect(await workspace.reach(['package.json', 'README.md'])).toEqual([]);
  });
});

describe('audits', () => {
  it('report unused definitions and references to deprecated ones', async () => {
    const files = {
      'a.schema.json': { items: { $ref: '#/$defs/old' }, $defs: { old: { deprecated: true }, idle: {}, shared: {} } },
      'b.schema.json': { $ref: 'a.schema.json#/$defs/shared' },
      'c.schema.json': {},
    };
    expect(await open(files).partition()).toEqual([['a.schema.json', 'b.schema.json', 'c.schema.json']]);
    const found = async (purpose: 'check' | 'audit') =>
      (await load(files, purpose)).diagnostics.map(({ kind, subject }) => `${kind} ${subject}`);
    expect(await found('audit')).toEqual(['unused-definition idle', 'deprecated-use old']);
    expect(await found('check')).toEqual([]);
  });
});

describe('resolve', () => {
  it('writes references out, and keeps those that close a cycle', async () => {
    const { documents } = await open({
      'a.schema.json': { properties: { list: { $ref: 'b.json', title: 'Own' }, n: { minimum: 1, $ref: 'c.json' } } },
      'b.json': { $id: 'urn:x:b', title: 'List', items: { $ref: '#' } },
      'c.json': { maximum: 2 },
    }).resolve(['a.schema.json']);
    expect(documents.map(toJson)).toEqual([
      {
        properties: {
          list: { title: 'Own', items: { $ref: '#/properties/list' } },
          n: { minimum: 1, allOf: [{ maximum: 2 }] },
        },
      },
    ]);
  });
});

describe('the command', () => {
  const user = json({ type: 'object', properties: { port: { $ref: 'lib.json#/$defs/port' } } });
  const library = (name: string, maximum: number) => json({ $defs: { [name]: { type: 'integer', maximum } } });

  it('reports a change in a plain file that a schema refers to', () => {
    const report = checkChange(
      { 'a.schema.json': user, 'lib.json': library('port', 9) },
      { 'lib.json': library('port', 5) },
    );
    expect(loudFindings(report)).toEqual(['constraint-tightened lib.json:5:7']);
    expect(report.findings[0].witness).toMatchObject({ file: 'a.schema.json', value: { port: 6 }, validAt: 'base' });
  });

  it('blames the rename that breaks an untouched reference', () => {
    const report = checkChange(
      { 'a.schema.json': user, 'lib.json': library('port', 9) },
      { 'lib.json': library('gate', 9) },
    );
    expect(loudFindings(report)).toEqual(['config-broken lib.json:3:5']);
  });

  it('validates data, also against one definition', () => {
    const { directory } = createRepository({
      'lib.schema.json': library('port', 9),
      'ok.yaml': '9',
      'bad.yaml': '\n10',
    });
    expect(runCli(directory, 'validate', 'lib.schema.json', 'ok.yaml', '--name', 'port').status).toBe(0);
    const { status, stdout, stderr } = runCli(directory, 'validate', 'lib.schema.json', 'bad.yaml', '--name', 'port');
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/bad\.yaml:2:1.*maximum: 9/)]);
  });
});
