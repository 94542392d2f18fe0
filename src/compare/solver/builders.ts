// Schemas that no file declares, built to put questions to the solver.
import { getOrAdd } from '../../model/collections.js';
import type { Json, Kind } from '../../model/json.js';
import { startOfFile } from '../../model/origin.js';
import { patternKey } from '../../model/regex.js';
import type { Attribute, AttributesConstraint, Constraint, Pattern, Schema } from '../../model/schema.js';

/** Never reported. */
const origin = startOfFile('');

type WithoutOrigin<C> = C extends Constraint ? Omit<C, 'origin'> : never;

/** A schema of existing constraints, which keep their identity. */
export const withConstraints = (constraints: readonly Constraint[]): Schema => ({ origin, constraints });
export const build = (...parts: WithoutOrigin<Constraint>[]): Schema =>
  withConstraints(parts.map((part) => ({ ...part, origin })));

export const ANYTHING = build();
export const negation = (schema: Schema): Schema => build({ kind: 'not', schema });
export const anyOf = (branches: readonly Schema[]): Schema => build({ kind: 'union', branches, exclusive: false });
export const oneOf = (values: readonly Json[]): Schema =>
  build({ kind: 'enum', members: values.map((value) => ({ value, origin })) });

export function allOf(schemas: readonly Schema[]): Schema {
  const only = schemas.length === 1 ? schemas[0] : undefined;
  return only ?? withConstraints(schemas.map((target) => ({ kind: 'reference', target, origin })));
}

/** Objects that have the `required` keys. Each key in `values` meets its schema if it is present. */
export function objectWith(required: readonly string[], values: readonly (readonly [string, Schema])[] = []): Schema {
  return build(
    { kind: 'type', kinds: ['object'] },
    { kind: 'required', names: new Map(required.map((name) => [name, { origin }])) },
    { kind: 'attributes', attributes: new Map(values.map(([key, schema]) => [key, { schema, origin }])) },
  );
}

// The solver caches its answers by the identity of schemas, so these return one object for one argument.
const patterns = new Map<string, Schema>();
const declarations = new WeakMap<AttributesConstraint, Schema>();
const nullables = new WeakMap<Attribute, Schema>();
const types = new Map<string, Schema>();

export const ofKinds = (kinds: readonly Kind[]): Schema =>
  getOrAdd(types, kinds.join(), () => build({ kind: 'type', kinds: [...kinds] }));
export const matching = (pattern: Pattern): Schema =>
  getOrAdd(patterns, patternKey(pattern), () => build({ kind: 'pattern', pattern }));
export const declaredKeys = (constraint: AttributesConstraint): Schema =>
  getOrAdd(declarations, constraint, () => oneOf([...constraint.attributes.keys()]));
export const schemaOfAttribute = (attribute: Attribute): Schema =>
  attribute.nullIsAbsent
    ? getOrAdd(nullables, attribute, () => anyOf([attribute.schema, ofKinds(['null'])]))
    : attribute.schema;
