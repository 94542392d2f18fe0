// Small random schemas and documents over few names and numbers, so that they often meet.
import { Ajv } from 'ajv';
import AjvDraft04 from 'ajv-draft-04';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';

export type Plain = Record<string, unknown>;
export type Draft = 4 | 7 | 2019 | 2020;

export const DRAFT_URIS = {
  4: 'http://json-schema.org/draft-04/schema#',
  7: 'http://json-schema.org/draft-07/schema#',
  2019: 'https://json-schema.org/draft/2019-09/schema',
  2020: 'https://json-schema.org/draft/2020-12/schema',
};

const key = fc.constantFrom('a', 'b', 'ab', 'x1');
const number = fc.constantFrom(-2, -1, 0, 0.5, 1, 1.5, 2, 3, 4, 6);
const text = fc.constantFrom('', 'a', 'b', 'ab', 'ba', 'x1', '12', 'aaa', 'A', '😀', 'a\n');
const scalar = fc.oneof(number, text, fc.constantFrom(null, true, false));
const size = fc.integer({ min: 0, max: 3 });
const pattern = fc.constantFrom('^a', 'b$', '^[a-z]+$', '\\d', '^.$', '^(a|b)*$', '^(?!a)', '^(?=.*b).{2}$', '\\ba\\b');
const type = fc.constantFrom('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');
const plain = <T>(value: T): T => JSON.parse(JSON.stringify(value));

function valuesOfDepth(depth: number): fc.Arbitrary<unknown> {
  if (depth === 0) return scalar;
  const inner = valuesOfDepth(depth - 1);
  return fc.oneof(scalar, fc.array(inner, { maxLength: 3 }), fc.dictionary(key, inner, { maxKeys: 3 }).map(plain));
}

export const documents = fc.array(valuesOfDepth(2), { minLength: 40, maxLength: 40 });

const one = (name: string, value: fc.Arbitrary<unknown>) => value.map((operand): Plain => ({ [name]: operand }));
const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 2 });

function assertions(draft: Draft) {
  const limits = [
    ['minimum', 'exclusiveMinimum'],
    ['maximum', 'exclusiveMaximum'],
  ].flatMap(([inclusive, exclusive]) => [
    one(inclusive, number),
    draft === 4 ? fc.record({ [inclusive]: number, [exclusive]: fc.boolean() }) : one(exclusive, number),
  ]);
  return [
    ...Array.from({ length: 4 }, () =>
      one('type', fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 }))),
    ),
    one('enum', fc.array(valuesOfDepth(1), { minLength: 1, maxLength: 3 })),
    ...(draft === 4 ? [] : [one('const', valuesOfDepth(1))]),
    ...limits,
    one('multipleOf', fc.constantFrom(0.5, 1, 1.5, 2, 3)),
    ...['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'].map((name) =>
      one(name, size),
    ),
    one('pattern', pattern),
    one('uniqueItems', fc.boolean()),
    one('required', keys),
    one(draft >= 2019 ? 'dependentRequired' : 'dependencies', fc.dictionary(key, keys, { maxKeys: 2 })),
  ];
}

function applicators(draft: Draft, inner: fc.Arbitrary<unknown>, unevaluated: boolean) {
  // A reference stands only where it steps into the value, since Ajv never finishes otherwise.
  const member = fc.oneof({ weight: 5, arbitrary: inner }, fc.constantFrom({ $ref: '#' }, { $ref: '#/definitions/d' }));
  const closing = fc.oneof(member, fc.constant(false));
  const list = (item: fc.Arbitrary<unknown>) => fc.array(item, { minLength: 1, maxLength: 3 });
  const properties = one('properties', fc.dictionary(key, member, { minKeys: 1, maxKeys: 3 }));
  const counts = draft >= 2019 ? { minContains: size, maxContains: size } : {};
  const [tuple, rest] = draft === 2020 ? ['prefixItems', 'items'] : ['items', 'additionalItems'];
  return [
    ...[properties, properties, one('additionalProperties', closing)],
    one('patternProperties', fc.dictionary(pattern, member, { minKeys: 1, maxKeys: 2 })),
    one('items', member),
    fc.record({ [tuple]: list(member), [rest]: closing }, { requiredKeys: [tuple] }),
    ...['allOf', 'anyOf', 'oneOf'].map((name) => one(name, list(inner))),
    one('not', inner),
    one(draft >= 2019 ? 'dependentSchemas' : 'dependencies', fc.dictionary(key, inner, { maxKeys: 1 })),
    ...(draft === 4
      ? []
      : [
          fc.record({ contains: member, ...counts }, { requiredKeys: ['contains'] }),
          one('propertyNames', inner),
          fc.record({ if: inner, then: inner, else: inner }, { requiredKeys: ['if'] }),
        ]),
    ...(unevaluated ? ['unevaluatedProperties', 'unevaluatedItems'] : []).flatMap((name) =>
      Array(2).fill(one(name, closing)),
    ),
  ];
}

function subschemas(draft: Draft, depth: number, unevaluated: boolean): fc.Arbitrary<Plain> {
  const simple = fc.oneof(...assertions(draft));
  const keyword =
    depth === 0
      ? simple
      : fc.oneof(simple, fc.oneof(...applicators(draft, subschemas(draft, depth - 1, unevaluated), unevaluated)));
  return fc
    .array(keyword, { minLength: depth === 0 ? 0 : 1, maxLength: 2 + depth })
    .map((parts) => plain(Object.assign({}, ...parts)));
}

/** As people write them: a type, and keywords that concern it. */
function typed(depth: number): fc.Arbitrary<Plain> {
  const some = (name: string, keywords: Record<string, fc.Arbitrary<unknown>>) =>
    fc.record({ type: fc.constant(name), ...keywords }, { requiredKeys: ['type'] });
  const scalars = [
    some('string', { maxLength: size, pattern }),
    some('integer', { minimum: number }),
    some('number', { maximum: number }),
    one('enum', fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 })),
  ];
  if (depth === 0) return fc.oneof(...scalars).map(plain);
  const inner = typed(depth - 1);
  const member = fc.oneof({ weight: 5, arbitrary: inner }, fc.constantFrom({ $ref: '#' }, { $ref: '#/definitions/d' }));
  const properties = fc.dictionary(key, member, { minKeys: 1, maxKeys: 3 });
  const object = some('object', {
    properties,
    required: keys,
    additionalProperties: fc.oneof(fc.constant(false), inner),
  });
  const union = fc
    .constantFrom('anyOf', 'oneOf')
    .chain((name) => one(name, fc.array(inner, { minLength: 2, maxLength: 3 })));
  const composites = [object, object, object, some('array', { items: member, minItems: size }), union];
  return fc.oneof(...composites, ...(depth === 1 ? scalars : [])).map(plain);
}

export function schemas(draft: Draft = 2020, unevaluated = false): fc.Arbitrary<Plain> {
  return fc
    .oneof(fc.tuple(subschemas(draft, 2, unevaluated), subschemas(draft, 1, unevaluated)), fc.tuple(typed(2), typed(1)))
    .map(([root, d]) => ({ $schema: DRAFT_URIS[draft], ...root, definitions: { d } }));
}

const HOLDS_ONE = ['items', 'additionalProperties', 'not', 'if', 'then', 'else', 'contains', 'propertyNames'];
const HOLDS_MANY = ['properties', 'patternProperties', 'definitions', 'allOf', 'anyOf', 'oneOf', 'prefixItems'];

function nodesOf(schema: unknown): Plain[] {
  if (typeof schema !== 'object' || schema === null || Array.isArray(schema) || '$ref' in schema) return [];
  const node = schema as Plain;
  const inner = [
    ...HOLDS_ONE.map((name) => node[name]),
    ...HOLDS_MANY.flatMap((name) => Object.values(node[name] ?? {})),
  ];
  return [node, ...inner.flatMap(nodesOf)];
}

/** A schema, and a copy in which one subschema has lost a keyword, gained some, or both. */
export function edits(unevaluated = false): fc.Arbitrary<[Plain, Plain]> {
  const edit = fc.tuple(
    fc.nat(),
    fc.option(fc.nat(), { freq: 2 }),
    fc.oneof(fc.constant({}), subschemas(2020, 0, false), subschemas(2020, 1, unevaluated)),
  );
  return fc.tuple(schemas(2020, unevaluated), edit).map(([before, [where, dropped, added]]) => {
    const after = plain(before);
    const nodes = nodesOf(after);
    const node = nodes[where % nodes.length];
    const names = Object.keys(node).filter((name) => name !== '$schema' && name !== 'definitions');
    if (dropped !== null && names.length > 0) delete node[names[dropped % names.length]];
    Object.assign(node, added);
    return [before, after];
  });
}

/**
 * The same schema, in a form that avoids two faults of Ajv: under `not` and `if` it skips the keywords after a tuple
 * that is longer than the array, and in a loop `contains` can pass an empty array.
 */
function avoidingFaults(_: string, node: Plain) {
  if (typeof node !== 'object' || node === null || !('contains' in node || 'uniqueItems' in node)) return node;
  const { contains, minContains, maxContains, uniqueItems, allOf = [], ...rest } = node;
  const minItems = contains === undefined || minContains === 0 ? 0 : 1;
  return {
    ...rest,
    allOf: [...(allOf as Plain[]), plain({ contains, minContains, maxContains, uniqueItems, minItems })],
  };
}

/** Ajv as its users run it, on the whole schema. */
export function ajvFor(schema: Plain): (document: unknown) => boolean {
  const classes = { [DRAFT_URIS[4]]: AjvDraft04, [DRAFT_URIS[7]]: Ajv, [DRAFT_URIS[2019]]: Ajv2019 };
  const Class = (classes[schema.$schema as string] ?? Ajv2020) as typeof Ajv;
  const options = { strict: false, meta: false, validateSchema: false, allErrors: true, logger: false } as const;
  const ajv = new Class({ ...options, code: { optimize: false } });
  // Tracking evaluated members makes Ajv throw on some schemas that have no use for it.
  ajv.opts.unevaluated &&= JSON.stringify(schema).includes('unevaluated');
  const validate = ajv.compile(JSON.parse(JSON.stringify(schema), avoidingFaults));
  return (document) => validate(document);
}
