import { describe, expect, it } from 'vitest';
import { newSolver } from '../support/solver.js';
import type { Json } from '../../src/model/json.js';
import { startOfFile } from '../../src/model/origin.js';
import { schemaOf, type Constraint, type Schema } from '../../src/model/schema.js';
import { compile } from '../json-schema/open.js';

const origin = startOfFile('');
const model = (...constraints: object[]) =>
  schemaOf(origin, ...(constraints.map((rest) => ({ ...rest, origin })) as Constraint[]));

async function solveModels(accept: Schema[], reject: Schema[], same = (a: Schema, b: Schema) => a === b) {
  return newSolver(same).solve(accept, reject);
}

const solve = (accept: unknown, reject: unknown = false) =>
  solveModels([compile(accept).schema], [compile(reject).schema]);
const matching = (pattern: string, rest = {}) => ({ type: 'string', pattern, ...rest });
const range = (length: number) => Array.from({ length }, (_, index) => index);

describe('the smallest value', () => {
  it.each<[unknown, unknown, Json]>([
    [{ type: 'integer', maximum: 100 }, { maximum: 10 }, 11],
    [{ type: 'number', maximum: -3 }, { type: 'integer' }, -3.5],
    [{ type: 'number', exclusiveMinimum: 0.1, exclusiveMaximum: 0.11 }, false, 0.101],
    [{ type: 'number', multipleOf: 0.01, minimum: 0.005 }, { multipleOf: 0.02 }, 0.01],
    [{ type: 'integer', multipleOf: 1.5, exclusiveMinimum: 0 }, false, 3],
    [{ type: 'integer', minimum: 2n ** 60n }, { const: 2n ** 60n }, 2n ** 60n + 1n],
    [{ type: 'string' }, { maxLength: 3 }, 'aaaa'],
    [{ type: 'string', maxLength: 1 }, { enum: ['', 'a', 'b'] }, 'c'],
    [matching('^[a-z]{2}-\\d+$'), { maxLength: 4 }, 'aa-00'],
    [matching('^[A-Z_]+$'), matching('^[A-Z]+$'), '_'],
    [matching('^(?=.*\\d)(?=.*[A-Z])(?!a).{3,}$'), false, 'b0A'],
    [matching('^\\p{L}$'), matching('^[a-zA-Z]$'), 'à'],
    [matching('^.$'), matching('^[\\0-\\uffff]\\_?$'), '\u{10000}'],
    [matching('^(.)\\1$'), false, 'aa'],
    [matching('^[a-z-]+$'), matching('(?<!--)$'), '--'],
    [
      {
        type: 'object',
        allOf: range(9).map((n) => ({ if: { properties: { kind: { const: n } } }, then: { required: [`f${n}`] } })),
      },
      false,
      { kind: 9 },
    ],
    [matching('^[a-z]+$', { examples: ['Bad', 'good'] }), false, 'good'],
    [{ type: 'array', items: { type: 'boolean' } }, { uniqueItems: true }, [false, false]],
    [{ type: 'array', uniqueItems: true, items: { type: 'integer' }, minItems: 3 }, false, [0, 1, 2]],
    [{ type: 'array', prefixItems: [{ const: 'a' }], contains: { const: 1 }, minContains: 2 }, false, ['a', 1, 1]],
    [{ type: 'object' }, { additionalProperties: false }, { extra: 0 }],
    [
      { type: 'object', patternProperties: { '^x-': true }, additionalProperties: false },
      { maxProperties: 1 },
      { 'x-': 0, 'x-a': 0 },
    ],
    [{ type: 'object', propertyNames: { enum: ['a', 'b'] } }, { propertyNames: { const: 'a' } }, { b: 0 }],
    [
      {
        anyOf: [
          { type: 'object', required: ['a', 'b'] },
          { type: 'array', minItems: 1 },
        ],
      },
      false,
      [0],
    ],
    [
      { type: 'object', required: ['next'], properties: { next: { anyOf: [{ $ref: '#' }, { type: 'null' }] } } },
      false,
      { next: null },
    ],
  ])('case %#', async (accept, reject, value) => {
    expect(await solve(accept, reject)).toEqual({ status: 'found', value, certain: true });
  });
});

describe('proofs', () => {
  const list = (rest: object) => ({ type: 'object', properties: { next: { $ref: '#' }, ...rest } });
  const variants = range(40).map((tag) => ({ type: 'object', properties: { tag: { const: tag } }, required: ['tag'] }));
  const rules = range(12).map((n) => ({
    if: { properties: { [`a${n}`]: { const: 1 } } },
    then: { required: [`b${n}`] },
  }));
  it.each<[string, unknown, unknown]>([
    ['equal patterns', matching('^[0-9]+$'), matching('^\\d\\d*$')],
    ['a pattern and a length', matching('^[a-f]{2,8}$'), { minLength: 2, maxLength: 8 }],
    ['a pattern and an enum', matching('^(on|off)$'), { enum: ['off', 'on'] }],
    ['a long repeat', matching('^[a-z0-9]([-a-z0-9]{0,251}[a-z0-9])?$'), matching('^[-a-z0-9]{1,253}$')],
    ['the same backreference', matching('(a+)b\\1'), matching('(a+)b\\1')],
    ['a single point', { type: 'number', minimum: 4, maximum: 4 }, { type: 'integer' }],
    ['multiples', { multipleOf: 0.3 }, { multipleOf: 0.1 }],
    ['too few distinct items', { type: 'array', items: { enum: [1, 2] }, uniqueItems: true }, { maxItems: 2 }],
    ['too few keys', { properties: { a: true }, additionalProperties: false }, { maxProperties: 1 }],
    ['an endless value', { ...list({}), required: ['next'] }, false],
    ['recursive schemas', list({ n: { type: 'integer' } }), list({ n: { type: 'number' } })],
    ['a wide `oneOf`', { anyOf: variants }, { oneOf: variants.toReversed() }],
    ['many conditionals', { allOf: rules }, { allOf: rules.toReversed() }],
    [
      '`unevaluatedProperties`',
      { allOf: [{ properties: { a: true } }], unevaluatedProperties: false },
      { propertyNames: { const: 'a' } },
    ],
  ])('%s', async (_, accept, reject) => {
    expect(await solve(accept, reject)).toEqual({ status: 'empty' });
  });

  it.each([
    ['an automaton that explodes', matching('a[ab]{24}$'), matching('a[ab]{23}[ab]$')],
    ['a huge length', { type: 'string', minLength: 1e9 }, false],
    ['a huge array', { type: 'array', minItems: 1e9 }, false],
    ['a huge object', { type: 'object', minProperties: 1e9 }, false],
  ])('%s is unknown', async (_, accept, reject) => {
    expect(await solve(accept, reject)).toEqual({ status: 'unknown' });
  });

  it('spends less on each hard question after many, and still answers easy ones', async () => {
    const solver = newSolver();
    const hard = () => solver.solve([compile({ allOf: rules }).schema], [compile({ allOf: rules }).schema]).status;
    const statuses = range(45).map(hard);
    expect([statuses[0], statuses[44]]).toEqual(['empty', 'unknown']);
    expect(solver.solve([compile({ type: 'integer', minimum: 3 }).schema], [])).toMatchObject({ value: 3 });
  });

  it('takes the word of `same`', async () => {
    const [a, b] = [model({ kind: 'unresolved' }), model({ kind: 'unresolved' })];
    expect(await solveModels([a], [b])).toMatchObject({ status: 'found', certain: false });
    expect(await solveModels([a], [b], () => true)).toEqual({ status: 'empty' });
  });
});

describe('what JSON Schema cannot say', () => {
  const object = { kind: 'type', kinds: ['object'] };
  const text = model({ kind: 'type', kinds: ['string'] });
  const holding = (attribute: object) => ({
    kind: 'attributes',
    attributes: new Map([['a', { schema: text, ...attribute }]]),
  });
  const requiring = (requirement: object) => model(object, { kind: 'required', names: new Map([['a', requirement]]) });

  it.each([
    ['opaque', (fingerprint: string) => ({ kind: 'opaque', fingerprint })],
    ['external', (name: string) => ({ kind: 'external', name })],
    ['format', (name: string) => ({ kind: 'format', name, examples: [] })],
  ])('%s tests are the same if their names are', async (_, test) => {
    expect(await solveModels([model(test('a'))], [model(test('a'))])).toEqual({ status: 'empty' });
    expect(await solveModels([model(test('a'))], [model(test('b'))])).toMatchObject({
      status: 'found',
      certain: false,
    });
  });

  it('null stands for an absent attribute', async () => {
    const solution = await solveModels([model(object, holding({ nullIsAbsent: true }))], [model(holding({}))]);
    expect(solution).toMatchObject({ value: { a: null } });
  });

  it('a default fills a required attribute', async () => {
    expect(await solveModels([requiring({ filledByDefault: true })], [requiring({})])).toMatchObject({ value: {} });
  });

  it('a deprecation can reject every use', async () => {
    expect(await solveModels([{ ...text, deprecation: { rejectsUse: true, origin } }], [])).toEqual({
      status: 'empty',
    });
  });

  it('items can be unique by their keys', async () => {
    const item = compile({
      type: 'object',
      properties: { id: { const: 1 }, n: { type: 'integer' } },
      required: ['n'],
    }).schema;
    const listOf = (by?: string[]) =>
      model({ kind: 'type', kinds: ['array'] }, { kind: 'items', prefix: [], rest: item }, { kind: 'unique', by });
    expect(await solveModels([listOf(['n'])], [listOf(['id'])])).toMatchObject({
      value: [
        { id: 1, n: 0 },
        { id: 1, n: 1 },
      ],
    });
    expect(await solveModels([listOf(['id'])], [listOf()])).toEqual({ status: 'empty' });
  });
});
