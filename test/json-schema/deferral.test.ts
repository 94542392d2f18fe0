import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SchemaDocument } from '../../src/dialects/json-schema/document.js';
import { parseSchemaJson } from '../../src/dialects/json-schema/plain.js';
import { Resolver } from '../../src/dialects/json-schema/resolver.js';
import { Translator } from '../../src/dialects/json-schema/translator.js';
import { parseJson } from '../../src/syntax/json.js';
import { runs } from '../support/property.js';
import { DRAFT_URIS, schemas } from './arbitraries.js';
import { brief, compare, load } from './open.js';

const description = 'Long enough for the declaration that holds it to be worth reading later. '.repeat(2);
const object = (properties: object) => ({ type: 'object', description, properties });
const to = (name: string) => ({ $ref: `#/definitions/${name}` });
const textOf = (schema: object) => JSON.stringify(schema, null, 2);
const holding = (definitions: object, draft: 4 | 7 | 2020 = 7) => ({ $schema: DRAFT_URIS[draft], definitions });

function translated(parse: typeof parseJson, text: string) {
  const parsed = parse({ path: 'a.schema.json', text });
  const translator = new Translator(new Resolver((_, name) => ({ status: 'external', name })));
  const documents = parsed.documents.map((root) => new SchemaDocument('a.schema.json', root));
  documents.forEach((document) => translator.translateDocument(document));
  const faults = brief(translator.finish()).sort();
  const named = documents.flatMap((document) => [...document.named.values()]);
  const declarations = named.map(({ value, resource }) =>
    translator.schemaAt(translator.resolver.entry(value, resource)),
  );
  const links = Array.from(translator.links, (link) => JSON.stringify(link)).sort();
  return { parsed, faults, declarations, links };
}

function expectSameAsEager(text: string) {
  const deferred = translated(parseSchemaJson, text);
  expect(deferred).toEqual(translated(parseJson, text));
  return deferred;
}

describe('a declaration that is read later', () => {
  it.each([
    ['LF', (text: string) => text],
    ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
    ['tabs', (text: string) => text.replace(/^ +/gm, (indent) => '\t'.repeat(indent.length / 2))],
  ])('has the same places, with %s', (_, layout) => {
    const text = layout(textOf(holding({ a: object({ b: to('b') }), b: object({ a: to('a') }), c: true })));
    expect(expectSameAsEager(text).declarations.map((schema) => 'written' in schema)).toEqual([true, true, false]);
  });

  it.each([
    [{ type: 'strng' }, 7],
    [{ pattern: '[' }, 7],
    [{ patternProperties: { '(': {} } }, 7],
    [{ minLength: -1 }, 7],
    [{ required: [1] }, 7],
    [{ anyOf: [] }, 7],
    [{ items: [] }, 2020],
    [{ const: 1 }, 4],
    [{ ...to('a'), type: 'object' }, 7],
    [to('missing'), 7],
    [{ $ref: '#/definitions/a/description' }, 7],
    [{ $ref: '#/definitions/a/properties/x' }, 7],
    [{ $ref: 'https://example.com/other' }, 7],
    [{ $schema: 'http://json-schema.org/draft-03/schema#' }, 7],
    [{ definitions: { inner: { minimum: null } } }, 7],
    ['string', 7],
  ] as const)('still has its fault %j reported', (x, draft) => {
    expect(expectSameAsEager(textOf(holding({ a: object({ x }) }, draft))).faults).toHaveLength(1);
  });

  it.each([
    ['a repeated key', '"minimum": 1, "minimum" : 2'],
    ['a comment', '/* note */ "minimum": 1'],
    ['a syntax error', '"minimum": 1 2'],
    ['deep nesting', `"default": ${'['.repeat(300)}${']'.repeat(300)}`],
  ])('still has %s noted', (_, member) => {
    const text = textOf(holding({ a: object({ x: { minimum: 1 } }) })).replace('"minimum": 1', member);
    const { duplicateKeys, jsonExtensions, diagnostics } = expectSameAsEager(text).parsed;
    expect([...duplicateKeys, ...jsonExtensions, ...diagnostics]).toHaveLength(1);
  });

  it('has its own places in each version of a file', () => {
    const kept = object({ b: { type: 'string' } });
    const versions = [{ kept }, { before: object({}), kept, after: true }].map((each) => textOf(holding(each)));
    const lines = versions.map(
      (text) => expectSameAsEager(text).declarations.find(({ name }) => name === 'kept').origin.line,
    );
    expect(lines).toEqual([4, 9]);
  });

  it('does not move the place where a loop is reported', () => {
    const definitions = { a: object({ x: to('c') }), b: to('c'), c: to('b') };
    const schema = { properties: { a: to('a'), deep: { items: { items: to('b') } } }, ...holding(definitions) };
    expect(expectSameAsEager(textOf(schema)).faults).toHaveLength(1);
  });

  it('is translated like any other', () => {
    const drafts = [4, 7, 2020] as const;
    const inputs = fc.oneof(...drafts.map((draft) => fc.tuple(schemas(draft), fc.constantFrom(...drafts))));
    fc.assert(
      fc.property(inputs, ([{ definitions = {}, $defs, ...x }, draft]) => {
        expectSameAsEager(
          textOf({ ...holding({ ...definitions, outer: object({ x: { ...x, $schema: undefined } }) }, draft), $defs }),
        );
      }),
      runs(150),
    );
  });

  it('is compared where only its target or its draft changes', async () => {
    const schema = (type: string) => ({ ...to('a'), ...holding({ a: object({ b: to('b') }), b: { type } }) });
    expect(await compare(schema('number'), schema('integer'))).toMatchObject([
      { rule: 'type-narrowed', witness: { value: { b: expect.any(Number) } } },
    ]);
    const dated = (draft: 7 | 2020) => ({ ...to('a'), ...holding({ a: object({ b: { format: 'date' } }) }, draft) });
    const [before, after] = [dated(2020), dated(7)];
    expect(await compare(before, after)).toHaveLength(
      (await compare(JSON.stringify(before), JSON.stringify(after))).length,
    );
  });

  it('counts as a use of its targets in an audit', async () => {
    const definitions = { a: object({ b: to('b') }), b: object({}), unused: object({}) };
    const { diagnostics } = await load({ 'a.schema.json': { ...to('a'), ...holding(definitions) } }, 'audit');
    expect(diagnostics.map(({ subject }) => subject)).toEqual(['unused']);
  });
});
