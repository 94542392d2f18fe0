// The schema that the API server enforces for one version: what the author wrote, with what every object has.
import { childOf, fromJson, type Value } from '../../../model/value.js';
import { itemsOf } from '../../../syntax/values.js';
import { entriesOf, textsAt, valueAt, withFields } from '../fields.js';
import type { Resource, Version } from '../resource.js';
import { IDENTITY_FIELDS, PRESERVE, propertyOf, RULES } from './structure.js';

const LONGEST_NAME = 253;
const KEPT_BY_CROSSPLANE = ['description', 'properties', 'required', 'oneOf', RULES];

/** The fields that Crossplane adds to the `spec` of composite resources and claims. */
export const CROSSPLANE_FIELDS: readonly string[] = [
  ...['crossplane', 'compositionRef', 'compositionSelector', 'compositionRevisionRef', 'compositionRevisionSelector'],
  ...['compositionUpdatePolicy', 'compositeDeletePolicy', 'claimRef', 'resourceRef', 'resourceRefs'],
  ...['environmentConfigRefs', 'publishConnectionDetailsTo', 'writeConnectionSecretToRef'],
];

function only(schema: Value | undefined, keys: readonly string[], fallback: Value): Value {
  const entries = new Map([...entriesOf(schema)].filter(([key]) => keys.includes(key)));
  return { kind: 'map', entries, origin: (schema ?? fallback).origin };
}

/** Crossplane builds a CRD from parts of the schema, and drops the rest. */
function compositeSchema(written: Value): Value {
  const literal = (text: string | string[]): Value => fromJson(text, written.origin);
  const part = (name: string, keys: readonly string[]): Value =>
    withFields(only(propertyOf(written, name), keys, written), { type: literal('object') });
  const name = only(propertyOf(propertyOf(written, 'metadata'), 'name'), ['maxLength'], written);
  const properties = withFields(only(childOf(written, 'properties'), ['spec', 'status'], written), {
    spec: part('spec', [...KEPT_BY_CROSSPLANE, PRESERVE]),
    status: part('status', KEPT_BY_CROSSPLANE),
    metadata: withFields(name, { maxLength: undefined, properties: withFields(name, { maxLength: undefined, name }) }),
  });
  return withFields(only(written, ['description', RULES], written), { properties, required: literal(['spec']) });
}

/** Of `metadata`, a schema may restrict only the name and its prefix. */
function metadataSchema(written: Value | undefined, { origin }: Version): Value {
  const text = (name: string): Value => {
    const own = valueAt(written, 'properties', name) ?? fromJson({}, origin);
    const limits = fromJson([{ minLength: 1, maxLength: LONGEST_NAME }], origin);
    const allOf: Value = { kind: 'list', items: [...itemsOf(childOf(own, 'allOf')), ...itemsOf(limits)], origin };
    return withFields(own, { type: fromJson('string', origin), allOf, description: undefined });
  };
  const properties = withFields(fromJson({}, origin), { name: text('name'), generateName: text('generateName') });
  return withFields(fromJson({ type: 'object', [PRESERVE]: true, required: ['name'] }, origin), { properties });
}

export function rootSchemaOf({ group, kind, isComposite }: Resource, version: Version): Value {
  const { origin, schema = fromJson({ [PRESERVE]: true }, origin) } = version;
  const root = isComposite ? compositeSchema(schema) : schema;
  const identity = withFields(fromJson({}, origin), {
    apiVersion: fromJson({ type: 'string', enum: [`${group}/${version.name}`] }, origin),
    kind: fromJson({ type: 'string', enum: [kind] }, origin),
    metadata: metadataSchema(propertyOf(root, 'metadata'), version),
  });
  const [declared, required] = [childOf(root, 'properties'), childOf(root, 'required')];
  const own = [...entriesOf(declared)].filter(([name]) => !IDENTITY_FIELDS.includes(name));
  const implied = IDENTITY_FIELDS.filter((name) => !textsAt(root, 'required').includes(name));
  const properties: Value = {
    kind: 'map',
    entries: new Map([...entriesOf(identity), ...own]),
    origin: (declared ?? root).origin,
  };
  const names: Value = {
    kind: 'list',
    items: [...itemsOf(fromJson(implied, origin)), ...itemsOf(required)],
    origin: required?.origin ?? origin,
  };
  // A keyword of the wrong form stays as it is, so that it is reported.
  return withFields(root, {
    type: childOf(root, 'type') ?? fromJson('object', origin),
    properties: declared && declared.kind !== 'map' ? declared : properties,
    required: required && required.kind !== 'list' ? required : names,
  });
}
