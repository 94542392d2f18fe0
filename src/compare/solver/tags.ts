// Most large unions are lists of constants, or of objects with a tag. Their branches cannot overlap, and the tag tells
// at once which branch a value belongs to, so no question about them has to try every branch against every other.
import { getOrAdd } from '../../model/collections.js';
import { canonicalJson, isJsonObject, kindOf, memberOf, type Json, type Kind } from '../../model/json.js';
import { schemasInPlace, type Constraint, type Schema, type UnionConstraint } from '../../model/schema.js';

type Values = ReadonlyMap<string, Json>;

export interface TaggedBranch {
  readonly schema: Schema;
  readonly values: Values;
}

/** Each branch allows its own values, which no other branch allows: under `key`, or else as the whole value. */
export interface Tagging {
  readonly key?: string;
  readonly branches: readonly TaggedBranch[];
}

const constraintsOf = (schema: Schema): Constraint[] =>
  schemasInPlace([schema], ['reference']).flatMap(({ constraints }) => constraints);

function listedIn(constraints: readonly Constraint[]): Values | undefined {
  const list = constraints.find((constraint) => constraint.kind === 'enum');
  return list && new Map(list.members.map(({ value }) => [canonicalJson(value), value]));
}

function excludes(constraints: readonly Constraint[], kind: Kind): boolean {
  return constraints.some((each) =>
    each.kind === 'type'
      ? !each.kinds.includes(kind)
      : each.kind === 'enum' && each.members.every(({ value }) => kindOf(value) !== kind),
  );
}

function requiredIn(constraints: readonly Constraint[]): string[] {
  return constraints.flatMap((each) =>
    each.kind === 'required' ? [...each.names].filter(([, need]) => !need.filledByDefault).map(([key]) => key) : [],
  );
}

function tagValues(constraints: readonly Constraint[], key: string): Values | undefined {
  if (!requiredIn(constraints).includes(key)) return undefined;
  const attributes = constraints.flatMap((each) =>
    each.kind === 'attributes' ? (each.attributes.get(key) ?? []) : [],
  );
  const strict = attributes.filter(({ nullIsAbsent }) => !nullIsAbsent);
  const lists = strict.flatMap(({ schema }) => listedIn(constraintsOf(schema)) ?? []);
  return lists.sort((a, b) => a.size - b.size)[0];
}

function findTagging(union: UnionConstraint, kind: Kind): Tagging | undefined {
  const candidates = union.branches
    .map((schema) => ({ schema, constraints: constraintsOf(schema) }))
    .filter(({ constraints }) => !excludes(constraints, kind));
  if (candidates.some(({ constraints }) => constraints.includes(union))) return undefined;
  if (candidates.length === 1 && !listedIn(candidates[0]?.constraints ?? [])) return undefined;
  const keys = kind === 'object' ? requiredIn(candidates[0]?.constraints ?? []) : [];
  for (const key of [undefined, ...keys]) {
    const seen = new Set<string>();
    const branches: TaggedBranch[] = [];
    for (const { schema, constraints } of candidates) {
      const values = key === undefined ? listedIn(constraints) : tagValues(constraints, key);
      if (!values || [...values.keys()].some((value) => seen.has(value))) break;
      for (const value of values.keys()) seen.add(value);
      branches.push({ schema, values });
    }
    if (branches.length === candidates.length) return { key, branches };
  }
  return undefined;
}

const taggings = new WeakMap<UnionConstraint, Map<Kind, Tagging | null>>();

/** How the branches that allow values of this kind are told apart, if their values or a tag do that. */
export function taggingOf(union: UnionConstraint, kind: Kind): Tagging | undefined {
  const byKind = getOrAdd(taggings, union, () => new Map<Kind, Tagging | null>());
  return getOrAdd(byKind, kind, () => findTagging(union, kind) ?? null) ?? undefined;
}

/** Whether no value of this kind can meet two branches. False if that is not plain to see. */
export function isDisjoint(union: UnionConstraint, kind: Kind): boolean {
  if (taggingOf(union, kind)) return true;
  return union.branches.filter((branch) => !excludes(constraintsOf(branch), kind)).length < 2;
}

/** The branches that a value's kind and tag do not rule out. */
export function branchesFor(union: UnionConstraint, value: Json): Schema[] {
  const kind = kindOf(value);
  const tagging = taggingOf(union, kind);
  if (!tagging) return union.branches.filter((branch) => !excludes(constraintsOf(branch), kind));
  const tag = tagging.key !== undefined && isJsonObject(value) ? memberOf(value, tagging.key) : value;
  const key = tag === undefined ? '' : canonicalJson(tag);
  return tagging.branches.filter(({ values }) => values.has(key)).map(({ schema }) => schema);
}
