// The API server's schemas as a draft of JSON Schema.
//
// The model describes an object as the server sees it once nulls are dropped, so no field is null in it: `nullable`
// on a field is a trait (`field-traits.ts`). Pruning and CEL rules are part of the model. The validator does both
// outside Ajv (`admission.ts` and `cel/validate.ts`), because they need positions and the stored object.
import { canonicalJson, isJsonArray, isJsonObject, memberOf, type Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import {
  nothing,
  schemaOf,
  type Attribute,
  type AttributesConstraint,
  type Constraint,
  type Schema,
} from '../../../model/schema.js';
import { childOf, type Value } from '../../../model/value.js';
import { listed, quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { itemsOf } from '../../../syntax/values.js';
import {
  DRAFT_4,
  extendDraft,
  type Draft,
  type Keyword,
  type KeywordDefinition,
  type SchemaNode,
} from '../../json-schema/embedded.js';
import type { Cel } from '../cel/index.js';
import { isSet, originOf, textAt, textsAt } from '../fields.js';
import type { Resource } from '../resource.js';
import { FORMATS } from './formats.js';
import { readRe2 } from './re2.js';
import {
  EMBEDDED,
  hasType,
  IDENTITY_FIELDS,
  INT_OR_STRING,
  LIST_KEYS,
  LIST_TYPE,
  PRESERVE,
  propertyOf,
  RULES,
} from './structure.js';

const COMBINATORS = ['allOf', 'anyOf', 'oneOf'];
const FORBIDDEN = ['$ref', 'definitions', 'patternProperties', 'dependencies', 'additionalItems'];

function forbid({ origin, name }: Keyword, what = quote(name)): never {
  refuse(origin, `The API server does not allow ${what} in the schema of a resource.`);
}

function identityKeysOf(schema: Value): readonly string[] | undefined {
  return textAt(schema, LIST_TYPE) === 'map' ? textsAt(schema, LIST_KEYS) : undefined;
}

const listType: KeywordDefinition = {
  translate(keyword) {
    const { node, origin, text } = keyword;
    const type = keyword.string();
    if (!['atomic', 'set', 'map'].includes(type)) keyword.refuse('atomic, set or map');
    const by = identityKeysOf(node.value);
    if (by?.length === 0) refuse(origin, `A list of type \`map\` needs ${quote(LIST_KEYS)}.`);
    const keys = by && originOf(node.value, LIST_KEYS);
    if (!keys) return type === 'atomic' ? [] : { kind: 'unique', origin, text };
    // The constraint is written on two lines, and an edit to either can be its cause.
    const via = [{ ...origin, kind: 'context', name: LIST_TYPE, label: LIST_TYPE } as const];
    return { kind: 'unique', by, origin: { ...keys, via }, text: `unique by ${by.join(', ')}` };
  },
  validate(data, { value: schema }) {
    if (!isJsonArray(data) || textAt(schema, LIST_TYPE) === 'atomic') return [];
    const by = identityKeysOf(schema);
    const identityOf = (item: Json): Json =>
      by && isJsonObject(item) ? by.map((key) => memberOf(item, key) ?? null) : item;
    if (new Set(data.map((item) => canonicalJson(identityOf(item)))).size === data.length) return [];
    return [
      {
        message: by
          ? `must not have two items with the same ${listed(by.map(quote))}`
          : 'must not have duplicate items',
      },
    ];
  },
};

const intOrString: KeywordDefinition = {
  translate(keyword) {
    const nulls = isSet(keyword.node.value, 'nullable') ? (['null'] as const) : [];
    return keyword.boolean() ? { kind: 'type', kinds: ['integer', 'string', ...nulls], origin: keyword.origin } : [];
  },
  validate(data, { value: schema }) {
    const isAllowed =
      data === null ? isSet(schema, 'nullable') : ['string', 'bigint'].includes(typeof data) || Number.isInteger(data);
    return isAllowed || !isSet(schema, INT_OR_STRING) ? [] : [{ message: 'must be an integer or a string' }];
  },
};

/** The standard keyword, unless `isForbidden` holds for its value. */
function restricted(name: string, what: string, isForbidden: (value: Value) => boolean): KeywordDefinition {
  const standard = DRAFT_4.keywords.get(name);
  return {
    ...standard,
    translate: (keyword) =>
      isForbidden(keyword.value) ? forbid(keyword, what) : (standard?.translate?.(keyword) ?? []),
  };
}

const KEYWORDS: Record<string, KeywordDefinition> = {
  ...Object.fromEntries(FORBIDDEN.map((name) => [name, { translate: (keyword: Keyword) => forbid(keyword) }])),
  items: restricted('items', 'a list under `items`', ({ kind }) => kind === 'list'),
  type: restricted('type', 'a list of types', ({ kind }) => kind === 'list'),
  uniqueItems: restricted(
    'uniqueItems',
    '`uniqueItems: true`',
    (value) => value.kind === 'scalar' && value.value === true,
  ),
  [LIST_TYPE]: listType,
  [INT_OR_STRING]: intOrString,
};

function isStructural({ value, parent }: SchemaNode): boolean {
  if (!parent) return true;
  const isBranch =
    childOf(parent.value, 'not') === value ||
    COMBINATORS.some((key) => itemsOf(childOf(parent.value, key)).includes(value));
  return !isBranch && isStructural(parent);
}

function isField({ value, parent }: SchemaNode): boolean {
  return (
    parent !== undefined &&
    childOf(parent.value, 'items') !== value &&
    childOf(parent.value, 'additionalProperties') !== value
  );
}

/** The flag on a list holds for its items. */
function preserveFlagOf({ value, parent }: SchemaNode): Origin | undefined {
  if (isSet(value, PRESERVE)) return originOf(value, PRESERVE);
  return parent && childOf(parent.value, 'items') === value ? preserveFlagOf(parent) : undefined;
}

function unknownFieldsOf(node: SchemaNode, { pruning }: Resource): Schema {
  const flag = preserveFlagOf(node);
  if (flag ?? !pruning.isOn) return schemaOf(flag ?? pruning.origin);
  return nothing(originOf(node.value, PRESERVE) ?? pruning.origin);
}

function isNamedByRule(name: string, node: SchemaNode | undefined): boolean {
  if (!node) return false;
  return (
    itemsOf(childOf(node.value, RULES)).some((item) => textAt(item, 'rule')?.includes(`.${name}`)) ||
    isNamedByRule(name, node.parent)
  );
}

function attributesOf(written: AttributesConstraint | undefined, node: SchemaNode, resource: Resource): Constraint {
  const attributes = new Map<string, Attribute>(written?.attributes);
  attributes.forEach((attribute, name) => {
    const { schema } = attribute;
    if (schema.default && isNamedByRule(name, node))
      attributes.set(name, { ...attribute, schema: { ...schema, default: { ...schema.default, isChecked: true } } });
  });
  const embedding = isSet(node.value, EMBEDDED) ? originOf(node.value, EMBEDDED) : undefined;
  for (const name of embedding ? IDENTITY_FIELDS : []) {
    const origin = embedding ?? node.value.origin;
    const type: Constraint = { kind: 'type', kinds: [name === 'metadata' ? 'object' : 'string'], origin };
    if (name === 'metadata' || !attributes.has(name)) attributes.set(name, { schema: schemaOf(origin, type), origin });
  }
  const others = written?.others ?? unknownFieldsOf(node, resource);
  return { kind: 'attributes', attributes, others, origin: written?.origin ?? node.value.origin };
}

function withServerRules(written: readonly Constraint[], node: SchemaNode, resource: Resource): Constraint[] {
  const { value } = node;
  const constraints = written.map((each) =>
    each.kind === 'format' && each.name === 'datetime' ? { ...each, name: 'date-time' } : each,
  );
  if (!isStructural(node)) return constraints;
  const adjusted = constraints.flatMap((constraint): Constraint | [] => {
    if (constraint.kind === 'attributes') return [];
    if (constraint.kind === 'type' && constraint.kinds.includes('null') && isField(node))
      return { ...constraint, kinds: constraint.kinds.filter((kind) => kind !== 'null') };
    if (constraint.kind !== 'required') return constraint;
    const hasDefault = (name: string): boolean => childOf(propertyOf(value, name), 'default') !== undefined;
    const names = Array.from(
      constraint.names,
      ([name, need]) => [name, { ...need, filledByDefault: hasDefault(name) }] as const,
    );
    return { ...constraint, names: new Map(names) };
  });
  const attributes = constraints.find((constraint) => constraint.kind === 'attributes');
  if (attributes ?? hasType(value, 'object')) adjusted.push(attributesOf(attributes, node, resource));
  const origin = isSet(value, EMBEDDED) ? originOf(value, EMBEDDED) : undefined;
  if (origin)
    adjusted.push({
      kind: 'required',
      names: new Map(['apiVersion', 'kind'].map((name) => [name, { origin }])),
      origin,
    });
  return adjusted;
}

/** `cel` is needed if the resource has rules. */
export function draftFor(resource: Resource, cel: Cel | undefined): Draft {
  return extendDraft(DRAFT_4, 'the schema of a resource', {
    idKeywords: [],
    formats: FORMATS,
    patterns: { syntax: 'RE2', read: readRe2 },
    keywords: {
      ...KEYWORDS,
      [RULES]: { translate: (keyword) => cel?.translateRules(keyword) ?? [], validate: () => [] },
    },
    implicit: { translate: (constraints, node) => withServerRules(constraints, node, resource) },
  });
}
