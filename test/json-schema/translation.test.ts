import { describe, expect, it } from 'vitest';
import type { Range } from '../../src/model/origin.js';
import { lines } from '../support/repository.js';
import { DRAFT_URIS } from './arbitraries.js';
import { brief, compare, compile, load } from './open.js';

const span = ({ line, column, endLine, endColumn }: Range) => `${line}:${column}-${endLine}:${endColumn}`;
const inDraft = (draft: keyof typeof DRAFT_URIS, schema: object) => ({ $schema: DRAFT_URIS[draft], ...schema });
const verdicts = (findings: Awaited<ReturnType<typeof compare>>) =>
  findings.map(({ rule, effect }) => `${rule} ${effect}`);

describe('origins', () => {
  it('cover a keyword with its scalar, and each member and required name alone', async () => {
    const text = lines(
      `$schema: ${DRAFT_URIS[2020]}`,
      'maximum: 10',
      'enum:',
      '  - 1',
      '  - {a: 2}',
      'required: [a, bc]',
      "$ref: '#/$defs/port'",
      '$defs:',
      '  port: {}',
    );
    const { definitions, links } = await load({ 'a.yaml': text });
    const [range, members, required, reference] = definitions[0].schema.constraints;
    expect(span(range.origin)).toBe('2:1-2:12');
    expect(members.members.map(({ origin }) => span(origin))).toEqual(['4:5-4:6', '5:5-5:10']);
    expect(Array.from(required.names.values(), ({ origin }) => span(origin))).toEqual(['6:12-6:13', '6:15-6:17']);
    expect([span(reference.origin), reference.target.name]).toEqual(['7:1-7:21', 'port']);
    expect([...links].map(({ from, to }) => [from.line, to.map(({ line }) => line)])).toEqual([[7, [9, 8]]]);
  });

  it.each([
    ['a count of `contains`', { contains: { type: 'string' }, minContains: 1 }, { minContains: 2 }, 5],
    ['a type in a list', { type: ['string', 'null'] }, { type: ['string', 'integer'] }, 4],
    ['a draft 4 flag', inDraft(4, { minimum: 1, exclusiveMinimum: false }), { exclusiveMinimum: true }, 4],
    ['a default in a list', { type: 'array', default: [1, 2] }, { default: [1, 3] }, 5],
    ['a dependency', { dependentRequired: { a: ['b'] } }, { dependentRequired: { a: ['b', 'c'] } }, 5],
  ])('put the finding for %s on the edited line', async (_, base, edit, line) => {
    const findings = await compare(base, { ...base, ...edit });
    expect(findings.map(({ location }) => location.line)).toEqual([line]);
  });
});

describe('drafts', () => {
  const text = { type: 'string' };
  it.each([
    ['limits', inDraft(4, { minimum: 1, exclusiveMinimum: true }), inDraft(7, { exclusiveMinimum: 1 })],
    [
      'tuples',
      inDraft(7, { items: [text], additionalItems: false }),
      inDraft(2020, { prefixItems: [text], items: false }),
    ],
    [
      'dependencies',
      inDraft(7, { dependencies: { a: ['b'], c: { maxProperties: 2 } } }),
      inDraft(2019, { dependentRequired: { a: ['b'] }, dependentSchemas: { c: { maxProperties: 2 } } }),
    ],
    [
      'anchors',
      inDraft(4, { items: { $ref: '#t' }, definitions: { t: { id: '#t', ...text } } }),
      inDraft(2020, { items: { $ref: '#t' }, $defs: { t: { $anchor: 't', ...text } } }),
    ],
    [
      'old spellings with no draft',
      { items: [text], maximum: 2, exclusiveMaximum: true },
      { prefixItems: [text], exclusiveMaximum: 2 },
    ],
  ])('reads %s alike in both spellings', async (_, base, head) => {
    expect(await compare(base, head)).toEqual([]);
  });

  it('ignores keywords beside `$ref` before 2019-09, and says so', async () => {
    const schema = { $ref: '#/definitions/t', maxLength: 3, definitions: { t: text } };
    expect(brief(compile(inDraft(7, schema)).diagnostics)).toEqual([
      'not-evaluated a.schema.json:4:3 `maxLength` has no effect beside `$ref` in draft 7, so it is not compared.',
    ]);
    const findings = await compare(inDraft(7, schema), inDraft(2019, schema));
    expect(verdicts(findings)).toEqual(['constraint-tightened narrows']);
  });

  it('asserts `format` before 2019-09, and warns of a change to it since', async () => {
    const change = (draft: 7 | 2020) => compare(inDraft(draft, text), inDraft(draft, { ...text, format: 'email' }));
    expect(await change(7)).toMatchObject([{ rule: 'constraint-tightened', witness: { validAt: 'base' } }]);
    expect(verdicts(await change(2020))).toEqual(['constraint-changed unknown']);
    const dated = { ...text, format: 'date' };
    expect(verdicts(await compare(inDraft(2020, dated), inDraft(2020, text)))).toEqual(['constraint-loosened widens']);
    expect(await compare(inDraft(7, dated), inDraft(2020, dated))).toEqual([]);
  });

  it.each<[object, object, string]>([
    [{ properties: { a: text } }, { properties: { a: text }, type: 'object' }, 'from `any` to `object`'],
    [
      {
        anyOf: [
          { ...text, pattern: 'a' },
          { ...text, pattern: 'b' },
        ],
      },
      { ...text, pattern: 'a' },
      'The choices for',
    ],
    [{ $defs: { a: text } }, { type: 'object', $defs: { a: text } }, 'The type of `a.schema.json`'],
    [
      { allOf: [{ $ref: '#/$defs/A' }, { properties: { b: text } }], $defs: { A: { properties: { a: text } } } },
      { allOf: [{ $ref: '#/$defs/A' }], $defs: { A: { properties: { a: text } } } },
      '`b` was removed',
    ],
  ])('explains the edit from %j to %j in one finding', async (base, head, words) => {
    expect(await compare(base, head)).toMatchObject([{ message: expect.stringContaining(words) }]);
  });

  it('puts a value that is cut from a line of several on the edited line', async () => {
    const listing = (last: string) => lines('{"enum": [', '  "a", "b",', `  ${last}`, ']}');
    expect(await compare(listing('"c", "d"'), listing('"c"'))).toMatchObject([
      { rule: 'enum-value-removed', location: { side: 'head', line: 3 } },
    ]);
  });

  it('fills a witness with a string of the format, in case a validator asserts it', async () => {
    const base = { properties: { to: { ...text, format: 'email' } }, required: ['to'], type: 'object' };
    const [finding] = await compare(base, { ...base, required: ['to', 'cc'] });
    expect(finding.witness?.value).toEqual({ to: 'a@example.com' });
  });

  it('tells integers beyond 2^53 apart', async () => {
    const findings = await compare({ maximum: 2n ** 53n + 1n }, { maximum: 2n ** 53n });
    expect(verdicts(findings)).toEqual(['constraint-tightened narrows']);
  });

  it('reads `deprecated` and `default`', async () => {
    const holding = (name: object) => ({ properties: { name: { ...text, ...name } } });
    const findings = await compare(holding({ default: 'a' }), holding({ default: 'b', deprecated: true }));
    expect(findings.map(({ rule }) => rule).sort()).toEqual(['default-changed', 'deprecation-added']);
  });
});

describe('faults', () => {
  it.each([
    ['{"type": "strnig"}', '1:10', 'not `"strnig"`. Did you mean `string`?'],
    ['{"type": ["string", 1]}', '1:21', 'Each member of `type` must be'],
    ['{"required": true}', '1:14', '`required` must be a list, not `true`.'],
    ['{"required": [1]}', '1:15', 'must be a string'],
    ['{"minimum": "1"}', '1:13', 'must be a finite number'],
    ['{"maximum": 1e999}', '1:13', 'must be a finite number'],
    ['{"minLength": -1}', '1:15', 'a whole number that is not negative'],
    ['{"contains": {}, "maxContains": 1.5}', '1:33', 'a whole number'],
    ['{"multipleOf": 0}', '1:16', 'greater than 0'],
    ['{"pattern": "["}', '1:13', 'not a valid ECMAScript regular expression'],
    ['{"patternProperties": {"(": {}}}', '1:24', 'not a valid ECMAScript regular expression'],
    ['{"properties": {"a": "string"}}', '1:22', 'must be a schema'],
    ['{"properties": []}', '1:16', 'must be an object'],
    ['{"anyOf": []}', '1:11', 'at least one schema'],
    ['{"uniqueItems": "yes"}', '1:17', 'true or false'],
    [`{"items": [], "$schema": "${DRAFT_URIS[2020]}"}`, '1:11', 'Use `prefixItems`'],
    [`{"exclusiveMinimum": true, "$schema": "${DRAFT_URIS[7]}"}`, '1:22', 'a number in draft 7'],
    [`{"exclusiveMinimum": 1, "$schema": "${DRAFT_URIS[4]}"}`, '1:22', 'true or false in draft 4'],
    ['{"$schema": "http://json-schema.org/draft-03/schema#"}', '1:13', 'is not supported'],
    ['{"$ref": 1}', '1:10', 'must be a string'],
    ['{"$ref": "#/$defs/prot", "$defs": {"port": {}}}', '1:2', 'Did you mean `port`?'],
    ['{"$ref": "#top"}', '1:2', 'has no anchor `top`'],
    ['{"$ref": "#/title", "title": "x"}', '1:2', 'not to a schema'],
    ['{"$ref": "#/constructor"}', '1:2', 'has no `constructor`'],
    ['{"$ref": "b.json"}', '1:2', 'there is no file `b.json`'],
    ['{"$ref": "../b.json"}', '1:2', 'it leaves the repository'],
    ['{"$ref": "#"}', '1:2', 'a cycle that never reaches a schema'],
    ['{"type": "object", "$defs": {"unused": {"minimum": null}}}', '1:52', 'a finite number'],
    ['[]', '1:1', 'A schema must be an object'],
  ])('%s is an error at %s', async (text, position, words) => {
    const { diagnostics } = await load({ 'a.schema.json': text });
    expect(brief(diagnostics)).toEqual([expect.stringContaining(`error a.schema.json:${position} `)]);
    expect(diagnostics[0].message).toContain(words);
  });

  it.each(['^\\_[\\w-.]$', '(?i)^yes$', '^(?P<year>\\d{4})$'])('accepts the pattern %s', (pattern) => {
    expect(compile({ pattern }).diagnostics).toEqual([]);
  });

  it('warns of a reference that comes back for the same value, and of a repeated key', async () => {
    const { diagnostics } = await load({ 'a.schema.json': '{"anyOf": [{"$ref": "#"}], "title": "a", "title": "b"}' });
    expect(diagnostics.map(({ kind }) => kind)).toEqual(['suspicious', 'suspicious']);
  });

  it('still compares the parts of a schema that have no fault', async () => {
    const holding = (a: object, b: object) => ({ properties: { a, b } });
    const findings = await compare(
      holding({ maximum: 2 }, { type: 'string' }),
      holding({ maximum: 1 }, { type: 'text' }),
    );
    expect(findings.map(({ rule }) => rule).sort()).toEqual(['constraint-tightened', 'resolution-error']);
  });
});
