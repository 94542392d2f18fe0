import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Json } from '../../src/model/json.js';
import { ajvFor, documents, schemas } from './arbitraries.js';
import { brief, compile, parse } from './open.js';
import { runs } from '../support/property.js';

const faults = async (schema: unknown, data: unknown) => (await compile(schema).loadValidate())(parse(data));

describe('the validator', () => {
  it.each([4, 7, 2019, 2020] as const)(
    'agrees with Ajv on the whole schema in draft %s',
    { timeout: 3_600_000 },
    async (draft) => {
      const property = fc.asyncProperty(schemas(draft), documents, async (schema, samples) => {
        const compiled = compile(schema);
        const [judge, validate] = [await compiled.loadJudge(), await compiled.loadValidate()];
        const expected = samples.map(ajvFor(schema));
        expect(compiled.diagnostics).toEqual([]);
        expect(samples.map((sample) => judge(sample as Json))).toEqual(expected);
        expect(samples.map((sample) => validate(parse(JSON.stringify(sample))).length === 0)).toEqual(expected);
      });
      await fc.assert(property, runs(25));
    },
  );

  const a = { properties: { a: true } };
  it.each([
    [{ allOf: [a], unevaluatedProperties: false }, { a: 1 }, { b: 1 }],
    [{ anyOf: [{ properties: { a: { const: 1 } } }, {}], unevaluatedProperties: false }, { a: 1 }, { a: 2 }],
    [
      { if: { required: ['b'], properties: { b: true } }, then: a, unevaluatedProperties: false },
      { a: 1, b: 1 },
      { a: 1 },
    ],
    [{ not: { not: a }, unevaluatedProperties: false }, {}, { a: 1 }],
    [{ ...a, allOf: [{ unevaluatedProperties: false }] }, {}, { a: 1 }],
    [{ prefixItems: [true], contains: { type: 'string' }, unevaluatedItems: false }, [1, 'a'], [1, 'a', 2]],
    [{ required: ['constructor'] }, { constructor: 1 }, {}],
    [JSON.parse('{"properties": {"__proto__": {"type": "null"}}}'), {}, JSON.parse('{"__proto__": 1}')],
    [{ enum: [{ valueOf: 1 }] }, { valueOf: 1 }, { valueOf: 2 }],
    [{ pattern: '(?i)^yes$' }, 'YES', 'no'],
  ])('%j accepts %j and rejects %j', async (schema, good, bad) => {
    const judge = await compile(schema).loadJudge();
    expect([judge(good), judge(bad)]).toEqual([true, false]);
  });

  const big = 2n ** 53n;
  it.each([
    [{ maximum: big }, big + 1n, false],
    [{ items: { const: big + 1n } }, [big], false],
    [{ uniqueItems: true }, [big, big + 1n], true],
    [{ multipleOf: 2 }, big + 1n, false],
    [{ multipleOf: 0.1 }, 0.3, true],
  ])('is exact where doubles are not, and the judge abstains (%#)', async (schema, data, isValid) => {
    expect((await faults(schema, data)).length === 0).toBe(isValid);
    expect((await compile(schema).loadJudge())(data)).toBeUndefined();
  });

  it('names the path, the line and the constraint, and suspects the keyword', async () => {
    const schema = {
      properties: { jobs: { items: { $ref: '#/$defs/job' } } },
      $defs: {
        job: {
          required: ['name'],
          properties: { tries: { anyOf: [{ type: 'null' }, { type: 'integer', maximum: 5 }] }, mode: { enum: ['a'] } },
          additionalProperties: false,
        },
      },
    };
    const found = await faults(schema, '{"jobs": [\n{"tries": 8,\n"mode": "b",\n"x": 1}]}');
    expect(brief(found)).toEqual([
      'error data.json:2:1 `jobs[0]` lacks the attribute `name`, which is `required`.',
      'error data.json:2:11 `jobs[0].tries` must be <= 5 (`maximum: 5`), but is `8`.',
      'error data.json:3:9 `jobs[0].mode` must be one of the allowed values (`enum: ["a"]`), but is `"b"`.',
      'error data.json:4:1 `jobs[0].x` is not allowed (`additionalProperties: false`).',
    ]);
    expect(found.map(({ suspects, subject }) => [subject, suspects?.[0].line])).toEqual([
      ['name', 12],
      ['tries', 22],
      ['mode', 27],
      ['x', 32],
    ]);
  });

  it('notes deprecated attributes in use, and parts that it could not validate', async () => {
    const schema = { properties: { old: { deprecated: true }, far: { $ref: 'https://example.com/far' } } };
    expect((await faults(schema, { old: 1, far: 1 })).map(({ kind }) => kind)).toEqual([
      'deprecated-use',
      'not-evaluated',
    ]);
  });
});
