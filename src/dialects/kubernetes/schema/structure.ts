// The structure of a CRD's schema: `properties`, `additionalProperties` and `items`. It alone decides which fields
// exist. The schemas under `allOf`, `anyOf`, `oneOf` and `not` only test values.
import { childOf, type Value } from '../../../model/value.js';
import { entriesOf, isSet, textAt, valueAt } from '../fields.js';

export const PRESERVE = 'x-kubernetes-preserve-unknown-fields';
export const EMBEDDED = 'x-kubernetes-embedded-resource';
export const INT_OR_STRING = 'x-kubernetes-int-or-string';
export const LIST_TYPE = 'x-kubernetes-list-type';
export const LIST_KEYS = 'x-kubernetes-list-map-keys';
export const MAP_TYPE = 'x-kubernetes-map-type';
export const RULES = 'x-kubernetes-validations';

/** The fields that an embedded resource has without declaring them. */
export const IDENTITY_FIELDS: readonly string[] = ['apiVersion', 'kind', 'metadata'];

export function propertyOf(schema: Value | undefined, name: string): Value | undefined {
  return valueAt(schema, 'properties', name);
}

/** The schema of a field or of a map's entry. */
export function memberOf(schema: Value | undefined, name: string): Value | undefined {
  const others = childOf(schema, 'additionalProperties');
  return propertyOf(schema, name) ?? (others?.kind === 'map' ? others : undefined);
}

export function hasType(schema: Value | undefined, type: string): boolean {
  return textAt(schema, 'type') === type;
}

/** Whether fields that the schema does not declare are kept. */
export function keepsUnknown(schema: Value): boolean {
  return isSet(schema, PRESERVE) || isSet(schema, 'additionalProperties');
}

export interface Field {
  /** Such as `spec.ports[].name`. */
  readonly path: string;
  readonly schema: Value;
  /** The object that declares it under `properties`, with the name that it has there. */
  readonly declaration?: { readonly holder: Field; readonly name: string };
}

/** Every place that the schema describes, outermost first. */
export function fieldsOf(root: Value): Field[] {
  const fields: Field[] = [{ path: '', schema: root }];
  for (const holder of fields) {
    const { path, schema } = holder;
    entriesOf(childOf(schema, 'properties')).forEach(({ value }, name) => {
      fields.push({ path: path ? `${path}.${name}` : name, schema: value, declaration: { holder, name } });
    });
    const [items, others] = [childOf(schema, 'items'), childOf(schema, 'additionalProperties')];
    if (items?.kind === 'map') fields.push({ path: `${path}[]`, schema: items });
    if (others?.kind === 'map') fields.push({ path: `${path}.*`, schema: others });
  }
  return fields;
}
