import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import type { Constraint, ContainsConstraint } from '../../../model/schema.js';
import { declarationsOf, keyFieldsOf, objectsOf } from '../declarations.js';
import type { Block, Field, Type } from '../effective.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { describeShape } from '../resolve/inference.js';
import { allOf, anyOf, counting, not, ofKinds, only } from './building.js';

/** What `!` asks of a list of these elements. */
export function uniqueness(block: Block, element: Type, nullIsAbsent: boolean): Constraint[] {
  const keys = keyFieldsOf(element);
  if (!keys) return [{ kind: 'unique', origin: block.origin, text: '! (unique items)' }];
  const by = [...new Set(keys.map(({ name }) => name))].sort();
  const objects = objectsOf(element).map((shape) => shape.body());
  // Adding or removing a `#` edits that field's line, so the line is part of the origin.
  const lines = objects.flatMap((body) =>
    [...body.fields.values()].map(({ name, type }) =>
      inclusionAt(type.blocks.key?.origin ?? type.origin, 'context', name),
    ),
  );
  const origin = includedVia(block.origin, lines);
  const text = `! (items unique by ${by.join(', ') || 'no # field'})`;
  if (by.length === 0) return counting('items', { min: 0, max: 0, text, origin });
  const isAlwaysSet = (name: string): boolean =>
    !element.blocks.nullable &&
    objects.every((body) => body.fields.has(name) && declarationsOf(body).get(name)?.every(isSetScalar));
  const constraints: Constraint[] = [{ kind: 'unique', by, text, origin }];
  if (!by.some(isAlwaysSet))
    constraints.push({ ...eachHasKey(by, origin), text: `a value for ${by.join(' or ')} in each item` });
  // Keys are joined as text without their names and nulls, so `{a: 1}` also collides with `{b: 1}` and `{a: 1, b: null}`.
  const unsure = keys.filter(({ name }) => !isAlwaysSet(name));
  const mayBeNull = nullIsAbsent || unsure.some(({ type }) => type.blocks.nullable);
  const hasGaps = by.length > 1 && new Set(unsure.map(({ name }) => name)).size > (mayBeNull ? 0 : 1);
  const mixesTypes = new Set(keys.map(({ name, type }) => `${name} ${describeShape(type.shape)}`)).size > by.length;
  const collisions: Constraint = { kind: 'opaque', fingerprint: `key of ${by.join()}`, reads: by, text, origin };
  if (!hasGaps && !mixesTypes) return constraints;
  const optional = by.filter((name) => !isAlwaysSet(name));
  if (mixesTypes || mayBeNull || optional.length > OKYLINE_LIMITS.optionalKeyFields)
    return [...constraints, collisions];
  // Without nulls, such a collision needs two key fields that are each missing from some item.
  const lacking = optional.map((name): Constraint => ({ ...eachHasKey([name], origin), min: 1, max: undefined }));
  const pairs = lacking.flatMap((one, index) => lacking.slice(index + 1).map((other) => [one, other]));
  const when = allOf(origin, anyOf(origin, pairs));
  const condition = 'its items lack different key fields';
  return [...constraints, { kind: 'conditional', when, then: only(collisions), condition, text, origin }];
}

function isSetScalar({ required, type }: Field): boolean {
  return required !== undefined && !type.blocks.nullable && type.shape.kind === 'scalar';
}

function eachHasKey(names: readonly string[], origin: Origin): ContainsConstraint {
  const scalar = { schema: only(ofKinds(origin, ['boolean', 'integer', 'fraction', 'string'])), origin };
  const choices = names.map((name): Constraint[] => [
    ofKinds(origin, ['object']),
    { kind: 'required', names: new Map([[name, { origin }]]), origin },
    { kind: 'attributes', attributes: new Map([[name, scalar]]), origin },
  ]);
  return { kind: 'contains', schema: only(not(origin, anyOf(origin, choices))), min: 0, max: 0, origin };
}
