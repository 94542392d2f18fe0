import { describe, expect, it } from 'vitest';
import { check } from '../../src/index.js';
import { createRepository, json } from '../support/repository.js';

const $schema = 'https://json-schema.org/draft/2020-12/schema';
const text = { type: 'string' };
const whole = { type: 'integer' };
const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const closed = (properties: object, rest = {}) => object(properties, { additionalProperties: false, ...rest });
const variant = (kind: string, properties = {}) =>
  closed({ kind: { const: kind }, ...properties }, { required: ['kind'] });
const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
const whenCard = (then: object) => ({ if: object({ kind: { const: 'card' } }, { required: ['kind'] }), then });

/** Each finding as `rule effect @ the text of its line`, with `-` for a deleted line and `!` for a witness. */
async function compare(before: object, after: object) {
  const { directory, commits } = createRepository(
    ...[before, after].map((schema) => ({ 'a.schema.json': json({ $schema, ...schema }) })),
  );
  const { findings } = await check({ cwd: directory, base: commits[0], head: commits[1] });

  return findings.map(({ rule, effect, location, excerpt, witness }) => {
    const line = excerpt?.trim().replace(/,$/, '').replaceAll('"', '');
    return `${rule} ${effect}${witness ? '!' : ''} ${location.side === 'base' ? '-' : '@'} ${line}`;
  });
}

describe('schemas that mean the same are silent', () => {
  it.each<[string, object, object]>([
    ['an exclusive bound on integers', { ...whole, exclusiveMinimum: 0 }, { ...whole, minimum: 1 }],
    ['a list of integers and their range', { enum: [1, 2, 3] }, { ...whole, minimum: 1, maximum: 3 }],
    ['both booleans', { enum: [true, false] }, { type: 'boolean' }],
    ['constants and an enum', { oneOf: [{ const: 'a' }, { const: 'b' }] }, { enum: ['b', 'a'] }],
    [
      'a bound that the pattern implies',
      { ...text, pattern: '^[a-z]{3}$', maxLength: 3 },
      { ...text, pattern: '^[a-z]{3}$' },
    ],
    ['a bound on another kind', text, { ...text, minimum: 3 }],
    ['a branch that another covers', { anyOf: [text, { ...text, maxLength: 3 }] }, text],
    ['integer beside number', { type: ['integer', 'number'] }, { type: 'number' }],
    ['a type and its complement', { not: { type: ['null', 'boolean', 'number', 'array', 'object'] } }, text],
    [
      'a number that can only be whole',
      { ...whole, minimum: 4, maximum: 4 },
      { type: 'number', minimum: 4, maximum: 4 },
    ],
    ['nested unions', { anyOf: [{ anyOf: [text, whole] }, { type: 'null' }] }, { type: ['null', 'integer', 'string'] }],
    [
      'reordered variants',
      { oneOf: [variant('a', { x: text }), variant('b')] },
      { oneOf: [variant('b'), variant('a', { x: text })] },
    ],
    [
      'an attribute that moves out of every variant',
      {
        oneOf: [
          object({ id: text, kind: { const: 'a' } }, { required: ['kind'] }),
          object({ id: text, kind: { const: 'b' } }, { required: ['kind'] }),
        ],
      },
      object(
        { id: text },
        {
          required: ['kind'],
          oneOf: [{ properties: { kind: { const: 'a' } } }, { properties: { kind: { const: 'b' } } }],
        },
      ),
    ],
    [
      'two ways to close an object',
      closed({ id: text }),
      { allOf: [object({ id: text })], unevaluatedProperties: false },
    ],
    [
      'two ways to write a dependency',
      object({}, { dependentRequired: { a: ['b'] } }),
      object({}, { if: { required: ['a'] }, then: { required: ['b'] } }),
    ],
    [
      'a default beside a union or a list of types',
      { anyOf: [text, { type: 'null' }], default: null },
      { type: ['string', 'null'], default: null },
    ],
    [
      'a default inside a union or beside a list of types',
      { anyOf: [{ ...text, default: 'a' }, { type: 'null' }] },
      { type: ['string', 'null'], default: 'a' },
    ],
    ['two ways to allow null', { ...text, nullable: true }, { type: ['string', 'null'] }],
    ['a cycle unrolled once', object({ next: { $ref: '#' } }), object({ next: object({ next: { $ref: '#' } }) })],
    [
      'a renamed definition',
      object({ a: ref('A') }, { $defs: { A: closed({ x: text }) } }),
      object({ a: ref('B') }, { $defs: { B: closed({ x: text }) } }),
    ],
    [
      'an equivalent key pattern',
      closed({}, { patternProperties: { '^x[0-9]$': text } }),
      closed({}, { patternProperties: { '^x\\d$': text } }),
    ],
    [
      'items past the largest size',
      { type: 'array', prefixItems: [text], maxItems: 1 },
      { type: 'array', prefixItems: [text], items: false },
    ],
  ])('%s', async (_, before, after) => {
    expect(await compare(before, after)).toEqual([]);
    expect(await compare(after, before)).toEqual([]);
  });
});

describe('a change has one finding, on the line that caused it', () => {
  const defs = { $defs: { Short: { ...text, maxLength: 3 }, Long: { ...text, maxLength: 9 }, Count: whole } };
  const pay = (card: object) => object({ kind: text }, whenCard({ properties: card }));
  it.each<[string, object, object, ...string[]]>([
    [
      'each end of a range',
      { ...whole, minimum: 1, maximum: 5 },
      { ...whole, minimum: 2, maximum: 9 },
      'constraint-tightened narrows! @ minimum: 2',
      'constraint-loosened widens! @ maximum: 9',
    ],
    [
      'a deleted bound',
      { ...whole, minimum: 1, maximum: 5 },
      { ...whole, minimum: 1 },
      'constraint-loosened widens! - maximum: 5',
    ],
    [
      'another pattern',
      { ...text, pattern: '^a+$' },
      { ...text, pattern: '^b+$' },
      'constraint-tightened both! @ pattern: ^b+$',
    ],
    [
      'a pattern beyond automata',
      { ...text, pattern: '^(.)\\1?$' },
      { ...text, pattern: '^(.)\\1{0,1}$' },
      'constraint-changed unknown @ pattern: ^(.)\\\\1{0,1}$',
    ],
    [
      'a pattern with a backreference, which narrows and may widen too',
      { ...text, pattern: '^(a|b)\\1$' },
      { ...text, pattern: '^(a)\\1$' },
      'constraint-tightened unknown! @ pattern: ^(a)\\\\1$',
    ],
    ['a new enum', text, { ...text, enum: ['a'] }, 'constraint-tightened narrows! @ enum: ['],
    ['null', text, { type: ['string', 'null'] }, 'type-widened widens! @ type: ['],
    ['a value of another kind', { enum: ['a'] }, { enum: ['a', 1] }, 'enum-value-added widens! @ 1'],
    [
      'the items of a list',
      { type: 'array', items: text },
      { type: 'array', items: whole },
      'type-changed both! @ type: integer',
    ],
    [
      'unique items',
      { type: 'array' },
      { type: 'array', uniqueItems: true },
      'constraint-tightened narrows! @ uniqueItems: true',
    ],
    [
      'a retargeted reference',
      object({ a: ref('Long') }, defs),
      object({ a: ref('Short') }, defs),
      'constraint-tightened narrows! @ $ref: #/$defs/Short',
    ],
    [
      'a reference to another type',
      object({ a: ref('Long') }, defs),
      object({ a: ref('Count') }, defs),
      'type-changed both! @ $ref: #/$defs/Count',
    ],
    [
      'a looser exclusion',
      { ...text, not: { enum: ['a', 'b'] } },
      { ...text, not: { enum: ['a'] } },
      'constraint-loosened widens! - b',
    ],
    [
      'an attribute of one variant',
      { oneOf: [variant('a', { x: text }), variant('b')] },
      { oneOf: [variant('a', { x: whole }), variant('b')] },
      'type-changed both! @ type: integer',
    ],
    [
      'a branch that starts to overlap',
      {
        oneOf: [
          { ...whole, maximum: 4 },
          { ...whole, minimum: 5 },
        ],
      },
      {
        oneOf: [
          { ...whole, maximum: 6 },
          { ...whole, minimum: 5 },
        ],
      },
      'constraint-tightened narrows! @ maximum: 6',
    ],
    [
      'any of to one of',
      { anyOf: [whole, { type: 'number' }] },
      { oneOf: [whole, { type: 'number' }] },
      'constraint-tightened narrows! @ oneOf: [',
    ],
    [
      'a choice of required attributes',
      object({ a: text, b: text }),
      object({ a: text, b: text }, { anyOf: [{ required: ['a'] }, { required: ['b'] }] }),
      'constraint-tightened narrows! @ anyOf: [',
    ],
    [
      'the inside of a branch',
      pay({ pin: { maxLength: 8 } }),
      pay({ pin: { maxLength: 4 } }),
      'constraint-tightened narrows! @ maxLength: 4',
    ],
    [
      'a new attribute of an open object',
      object({ a: text }),
      object({ a: text, b: whole }),
      'attribute-added narrows! @ b: {',
    ],
    [
      'a new attribute of a closed object',
      closed({ a: text }),
      closed({ a: text, b: whole }),
      'attribute-added widens! @ b: {',
    ],
    [
      'a typed key in a map',
      object({}, { additionalProperties: text }),
      object({ n: whole }, { additionalProperties: text }),
      'type-changed both! @ type: integer',
      'attribute-added both! @ n: {',
    ],
    [
      'a forbidden attribute',
      object({ a: text, b: text }),
      object({ a: text, b: false }),
      'attribute-removed narrows! @ b: false',
    ],
    [
      'closing an object but for some keys',
      object({ a: text }),
      closed({ a: text }, { patternProperties: { '^x-': {} } }),
      'constraint-tightened narrows! @ additionalProperties: false',
    ],
    [
      'a required key that gets a type',
      object({}, { required: ['a'] }),
      object({ a: text }, { required: ['a'] }),
      'type-narrowed narrows! @ type: string',
      'attribute-added narrows! @ a: {',
    ],
    [
      'a value beside a pattern',
      { anyOf: [{ enum: ['a', 'b', 'x'] }, { ...text, pattern: '^x' }] },
      { anyOf: [{ enum: ['a'] }, { ...text, pattern: '^x' }] },
      'enum-value-removed narrows! - b',
    ],
    [
      'null beside a schema with a default',
      { default: 'a', ...text },
      { default: 'a', anyOf: [text, { type: 'null' }] },
      'type-widened widens! @ type: null',
    ],
    ['`nullable`', { ...text, nullable: true }, text, 'type-narrowed narrows! - nullable: true'],
    [
      'an attribute that moves into a branch',
      object({ kind: text, pin: whole }),
      pay({ pin: whole }),
      'constraint-loosened widens! @ pin: {',
    ],
    [
      'a member of `allOf`',
      { allOf: [ref('A'), ref('B')], $defs: { A: object({ a: text }), B: object({ b: text }) } },
      { allOf: [ref('A')], $defs: { A: object({ a: text }), B: object({ b: text }) } },
      'attribute-removed widens! - $ref: #/$defs/B',
    ],
    [
      'a definition that also limits keys',
      object({ a: ref('A'), b: { propertyNames: ref('A') } }, { $defs: { A: { enum: ['p', 'q'] } } }),
      object({ a: ref('A'), b: { propertyNames: ref('A') } }, { $defs: { A: { enum: ['p'] } } }),
      'enum-value-removed narrows! - q',
    ],
    [
      'an attribute with the rule that required it',
      closed({ kind: text, pin: whole }, whenCard({ required: ['pin'] })),
      closed({ kind: text }),
      'attribute-removed both! - pin: {',
    ],
    [
      'a branch of a recursive `oneOf`',
      { oneOf: [{ maximum: -3 }, { prefixItems: [{}], items: { $ref: '#' } }] },
      {
        oneOf: [
          { maximum: -3, maxItems: 0 },
          { prefixItems: [{}], items: { $ref: '#' } },
        ],
      },
      'constraint-tightened both! @ maxItems: 0',
    ],
    ['a default', { ...whole, default: 1 }, { ...whole, default: 2 }, 'default-changed none @ default: 2'],
  ])('%s', async (_, before, after, ...expected) => {
    expect(await compare(before, after)).toEqual(expected);
  });
});
