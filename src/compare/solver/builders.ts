// Schemas that the solver makes for its own questions. Equal requests get one object, so goals are remembered.
import { getOrAdd } from '../../model/collections.js';
import type { Json, Kind } from '../../model/json.js';
import { startOfFile } from '../../model/origin.js';
import { schemaOf, type Attribute, type AttributesConstraint, type Pattern, type Schema } from '../../model/schema.js';

const origin = startOfFile('');

export const ANYTHING = schemaOf(origin);

export function ofKinds(...kinds: Kind[]): Schema {
  return schemaOf(origin, { kind: 'type', kinds, origin });
}

export function oneOf(values: readonly Json[]): Schema {
  return schemaOf(origin, { kind: 'enum', members: values.map((value) => ({ value, origin })), origin });
}

export function anyOf(branches: readonly Schema[]): Schema {
  return schemaOf(origin, { kind: 'union', branches, exclusive: false, origin });
}

/** Objects that have these keys, and whose other keys in `values` hold what it says. */
export function objectWith(required: readonly string[], values: Iterable<readonly [string, Schema]> = []): Schema {
  return schemaOf(
    origin,
    { kind: 'type', kinds: ['object'], origin },
    { kind: 'required', names: new Map(required.map((name) => [name, { origin }])), origin },
    {
      kind: 'attributes',
      attributes: new Map(Array.from(values, ([key, schema]) => [key, { schema, origin }])),
      origin,
    },
  );
}

export function patternKey({ source, flags }: Pattern): string {
  return `${flags}/${source}`;
}

const patterns = new Map<string, Schema>();
const declarations = new WeakMap<AttributesConstraint, Schema>();
const nullables = new WeakMap<Attribute, Schema>();
const NULL = ofKinds('null');

export function matching(pattern: Pattern): Schema {
  return getOrAdd(patterns, patternKey(pattern), () => schemaOf(origin, { kind: 'pattern', pattern, origin }));
}

export function declaredKeys(constraint: AttributesConstraint): Schema {
  return getOrAdd(declarations, constraint, () => oneOf([...constraint.attributes.keys()]));
}

export function schemaOfAttribute(attribute: Attribute): Schema {
  return attribute.nullIsAbsent
    ? getOrAdd(nullables, attribute, () => anyOf([attribute.schema, NULL]))
    : attribute.schema;
}
