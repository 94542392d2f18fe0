import { expect, it } from 'vitest';
import { compileEmbedded, DRAFT_4, extendDraft, type Vocabulary } from '../../src/dialects/json-schema/embedded.js';
import { isJsonArray, isJsonObject } from '../../src/model/json.js';
import { schemaOf } from '../../src/model/schema.js';
import { childOf, textOf } from '../../src/model/value.js';
import { parseYaml } from '../../src/syntax/yaml.js';

const parse = (text: string, path = 'data.yaml') => parseYaml({ path, text }).documents[0]!;

async function compile(text: string, vocabulary: Vocabulary) {
  const compiled = compileEmbedded(parse(text, 'schema.yaml'), extendDraft(DRAFT_4, 'the test dialect', vocabulary));
  const validate = await compiled.loadValidate();
  const messages = (data: string) => validate(parse(data)).map(({ message }) => message);
  return { ...compiled, validate, messages, judge: await compiled.loadJudge() };
}

const LIST_KEY: Vocabulary = {
  keywords: {
    'x-key': {
      translate: (keyword) => ({ kind: 'unique', by: [keyword.string()], origin: keyword.origin }),
      validate(data, schema) {
        const key = textOf(childOf(schema.value, 'x-key'))!;
        const keys = isJsonArray(data) ? data.map((item) => isJsonObject(item) && item[key]) : [];
        return new Set(keys).size === keys.length ? [] : [{ message: `must not repeat a ${key}` }];
      },
    },
  },
};

it('translates and validates an added keyword, whatever `$schema` says', async () => {
  const text = '$schema: http://json-schema.org/draft-07/schema\nproperties:\n  ports:\n    x-key: name';
  const { schema, validate, judge } = await compile(text, LIST_KEY);
  const [attributes] = schema.constraints;
  expect(attributes?.kind === 'attributes' && attributes.attributes.get('ports')?.schema.constraints).toMatchObject([
    { kind: 'unique', by: ['name'], origin: { line: 4 } },
  ]);
  expect(judge({ ports: [{ name: 'a' }, { name: 'b' }] })).toBe(true);
  expect(validate(parse('a: 1\nports: [{name: a}, {name: a, b: 1}]'))).toMatchObject([
    { message: '`ports` must not repeat a name (`x-key`).', origin: { file: 'data.yaml', line: 2 } },
  ]);
  expect(compileEmbedded(parse('x-key: name')).schema.constraints).toEqual([]);
});

it('reports a malformed value of an added keyword, and a keyword that was taken away', async () => {
  const { diagnostics } = await compile('x-key: 1\n$ref: "#/a"', { keywords: { ...LIST_KEY.keywords, $ref: null } });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    '`x-key` must be a string, not `1`.',
    '`$ref` has no effect in the test dialect, so it is not compared.',
  ]);
});

it('lets a keyword hold schemas, and replace a standard one', async () => {
  const { judge } = await compile('{ x-first: { type: string }, minItems: 5 }', {
    keywords: {
      minItems: { validate: () => [] },
      'x-first': {
        holds: 'schemas',
        translate: (keyword) => ({ kind: 'items', prefix: [keyword.schema()], origin: keyword.origin }),
        validate: (data, { value }, passes) =>
          isJsonArray(data) && !passes(childOf(value, 'x-first')!, data[0]!) ? [{ message: 'starts wrongly' }] : [],
      },
    },
  });
  expect([judge(['a']), judge([1])]).toEqual([true, false]);
});

it.each([undefined, () => [{ message: 'the rule is unknown', isUndecided: true }]])(
  'gives no verdict where a keyword is not validated',
  async (test) => {
    const { judge, validate } = await compile('x-rule: a', {
      keywords: {
        'x-rule': {
          translate: ({ origin }) => ({ kind: 'opaque', fingerprint: 'a', origin, text: 'a' }),
          validate: test,
        },
      },
    });
    expect(judge(1)).toBeUndefined();
    expect(validate(parse('1'))).toMatchObject([{ kind: 'not-evaluated' }]);
  },
);

it('takes other formats and another syntax of patterns', async () => {
  const text = `
properties: { a: { format: duration }, b: { format: email }, c: { pattern: '^[[:digit:]]$' } }
patternProperties: { '[[:digit:]]': { type: string } }`;
  const { messages } = await compile(text, {
    formats: new Map([['duration', { examples: ['1s'], test: (value) => /^\d+s$/.test(value) }]]),
    patterns: { syntax: 'POSIX', read: (written) => ({ source: written.replaceAll('[:digit:]', '0-9'), flags: 'u' }) },
  });
  expect(messages('{ a: 5s, b: none, c: "1", d1: e }')).toEqual([]);
  expect(messages('{ a: P1D, c: d, d1: 1 }').map((message) => message.split(' ')[0])).toEqual(['`a`', '`c`', '`d1`']);
});

it('applies implicit rules to every schema, and prepares a document before it is validated', async () => {
  const { schema, messages, judge } = await compile('type: object', {
    implicit: {
      translate(constraints, { value: { origin } }) {
        const others = schemaOf(origin, { kind: 'type', kinds: [], origin });
        return [...constraints, { kind: 'attributes', attributes: new Map(), others, origin }];
      },
      validate: (data) => Object.keys(data ?? {}).map((key) => ({ message: `has the unknown field ${key}` })),
    },
    prepare: (document) =>
      document.kind === 'map'
        ? { ...document, entries: new Map([...document.entries].filter(([key]) => key !== 'status')) }
        : document,
  });
  expect(schema.constraints.map(({ kind }) => kind)).toEqual(['type', 'attributes']);
  expect(messages('{ status: 1, a: 1 }')).toEqual(['The document has the unknown field a.']);
  expect([judge({ status: 1 }), judge({ a: 1 })]).toEqual([true, false]);
});
