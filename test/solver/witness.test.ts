import { describe, expect, it, vi } from 'vitest';
import { newSolver } from '../support/solver.js';
import { searchWitness } from '../../src/compare/solver/witness.js';
import type { Json } from '../../src/model/json.js';
import type { Schema } from '../../src/model/schema.js';
import { compile } from '../json-schema/open.js';

type Test = (document) => boolean;

/** A schema with opaque tests. What they read and hold is taken from their source, as a dialect would. */
async function versionOf(plain: object, tests: Test[]) {
  const { schema, loadJudge } = compile(plain);
  const opaque = tests.map(String).map((text) => ({
    kind: 'opaque' as const,
    origin: schema.origin,
    fingerprint: text,
    text,
    reads: Array.from(text.matchAll(/\bd\.(\w+)/g), ([, name]) => name),
    constants: Array.from(text.matchAll(/\b\d+\b|"[^"]*"/g), ([literal]) => JSON.parse(literal)),
  }));
  const judge = await loadJudge();
  return {
    schema: { ...schema, constraints: [...schema.constraints, ...opaque] },
    judge: (document: Json) => judge(document) && tests.every((test) => test(document)),
  };
}

async function witnessOf(valid: [object, Test[]], invalid: [object, Test[]], shape?: Schema) {
  const request = { valid: await versionOf(...valid), invalid: await versionOf(...invalid), shape };
  const solver = newSolver();
  const witness = searchWitness(solver, request);
  if (witness !== undefined)
    expect([request.valid.judge(witness), request.invalid.judge(witness)]).toEqual([true, false]);
  return witness;
}

const [integer, text] = [{ type: 'integer' }, { type: 'string' }];
const record = (properties: object, required = Object.keys(properties)) => ({ type: 'object', properties, required });
const numbers = record({ a: integer, b: integer, total: integer });
const service = record({ name: text, port: integer, min: integer, max: integer, tags: { type: 'array', items: text } });
const serviceTests: Test[] = [
  (d) => d.name.startsWith('svc-'),
  (d) => d.port > 1024,
  (d) => d.min < d.max,
  (d) => d.tags.length > 0,
];
const order = record({ total: integer, lines: { type: 'array', items: record({ price: integer }) } });
const sumOfLines: Test = (d) => d.total === d.lines.reduce((sum, line) => sum + line.price, 0);

describe('a changed test', () => {
  it.each<[string, object, Test[], Test[]]>([
    ['an order', numbers, [], [(d) => d.a <= d.b]],
    ['a strict order', numbers, [(d) => d.a <= d.b], [(d) => d.a < d.b]],
    ['a sum', numbers, [(d) => d.total === d.a + d.b], [(d) => d.total === d.a * d.b]],
    ['a sum that gains a factor', numbers, [(d) => d.total === d.a + d.b], [(d) => d.total === d.a + 2 * d.b]],
    ['a limit on a sum', numbers, [(d) => d.a + d.b <= 500], [(d) => d.a + d.b <= 499]],
    ['a sum of items', order, [sumOfLines], [(d) => d.total === d.lines.length]],
    ['a length', service, [(d) => d.name.length <= 63], [(d) => d.name.length <= 40]],
    [
      'optional attributes',
      record({ a: integer, b: integer }, []),
      [],
      [(d) => d.a === undefined || d.b === undefined],
    ],
    ['a nested attribute', record({ box: record({ w: integer }, []) }, []), [], [(d) => !(d.box?.w > 70)]],
    ['a string of a pattern', record({ id: { ...text, pattern: '^[a-c]{2}$' } }), [], [(d) => d.id[0] === d.id[1]]],
    ['a key of a map', record({ labels: { type: 'object' } }), [(d) => 'app' in d.labels], [(d) => 'team' in d.labels]],
    ['one among unrelated tests', service, serviceTests, [...serviceTests, (d) => d.max <= 50]],
  ])('%s', async (_, schema, before, after) => {
    expect(await witnessOf([schema, before], [schema, after])).toBeDefined();
  });

  it('that means the same has no witness', async () => {
    expect(await witnessOf([numbers, [(d) => d.a <= d.b]], [numbers, [(d) => d.b >= d.a]])).toBeUndefined();
  });

  it('costs ever less when searches keep failing, and little when a validator abstains', async () => {
    const [valid, invalid] = [
      await versionOf(numbers, [(d) => d.a <= d.b]),
      await versionOf(numbers, [(d) => d.b >= d.a]),
    ];
    const solver = newSolver();
    const verdictsSpent = (verdict: boolean | undefined) => {
      const judge = vi.fn(() => verdict);
      searchWitness(solver, { valid: { ...valid, judge }, invalid });
      return judge.mock.calls.length;
    };
    expect(verdictsSpent(undefined)).toBe(24);
    const spent = Array.from({ length: 60 }, () => verdictsSpent(false));
    expect([spent[0] > 100, spent[59]]).toEqual([true, 1]);
  });

  it('gives the same witness each time, without attributes that it does not need', async () => {
    const loose = { ...numbers, required: [] };
    const search = () => witnessOf([loose, [(d) => d.b !== 7 || d.total !== 7]], [loose, [(d) => !(d.a > 30)]]);
    const witness = await search();
    expect([Object.keys(witness), await search()]).toEqual([['a'], witness]);
  });
});

describe('a changed schema', () => {
  it('has a witness that satisfies the unrelated tests', async () => {
    const stricter = { ...service, required: [...service.required, 'owner'] };
    expect(await witnessOf([service, serviceTests], [stricter, serviceTests])).toMatchObject({ name: 'svc-' });
  });

  it('has a witness in which computed attributes follow the changed one', async () => {
    const price = { type: 'integer', minimum: 1 };
    const bill = (maximum: number) =>
      record({ count: { ...integer, maximum }, price, amount: integer, total: integer });
    const tests: Test[] = [(d) => d.amount === d.count * d.price, (d) => d.total === d.amount];
    const shape = compile(record({ count: { minimum: 51 } })).schema;
    expect(await witnessOf([bill(100), tests], [bill(50), tests], shape)).toEqual({
      count: 51,
      price: 1,
      amount: 51,
      total: 51,
    });
  });

  it('has a witness for the change that the shape names', async () => {
    const limited = record({ a: { maximum: 1 }, b: { maximum: 2 } }, []);
    expect(await witnessOf([{}, []], [limited, []], compile(record({ b: { not: { maximum: 2 } } })).schema)).toEqual({
      b: 3,
    });
  });

  it('has a witness of a format and a length', async () => {
    const email = (maxLength: number) => ({
      $schema: 'http://json-schema.org/draft-07/schema#',
      ...text,
      format: 'email',
      maxLength,
    });
    expect(await witnessOf([email(30), []], [email(15), []])).toBe('aaaa@example.com');
  });

  it('has a witness in the one changed branch of a wide union', async () => {
    const union = (limit: number) => ({
      type: 'object',
      oneOf: Array.from({ length: 12 }, (_, kind) =>
        record({ kind: { const: kind }, size: { maximum: kind === 10 ? limit : 9 } }, ['kind']),
      ),
      unevaluatedProperties: false,
    });
    expect(await witnessOf([union(9), []], [union(5), []])).toEqual({ kind: 10, size: 6 });
  });

  it('has a witness on which exact and rounding validators agree', async () => {
    const tenths = { type: 'number', multipleOf: 0.1, minimum: 0.3, maximum: 0.5 };
    expect(await witnessOf([tenths, []], [text, []])).toBe(0.5);
  });
});
