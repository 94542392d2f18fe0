import { getOrAdd } from '../../model/collections.js';
import type { Attribute, Constraint, PatternAttribute, Schema, UnevaluatedConstraint } from '../../model/schema.js';
import { schemasInPlace } from '../../model/schema.js';
import { all, any, deferred, fails, FALSE, meets, TRUE, type Formula, type Literal } from './formula.js';
import { anyOf, ANYTHING } from './builders.js';

/** The schemas that evaluate keys or items if the condition holds. */
interface Case {
  readonly condition: Literal;
  readonly schemas: readonly Schema[];
}

/** Cases of which exactly one applies to a value that meets the other constraints. */
type Fork = readonly Case[];

/**
 * Splits into one case for each way that the branches can pass. Within a case the evaluated members are known,
 * so the constraint is a plain `attributes` or `items`, which `expandPlain` turns into a formula.
 */
export function expandUnevaluated(
  constraint: UnevaluatedConstraint,
  owner: Schema,
  positive: boolean,
  expandPlain: (plain: Constraint) => Formula,
): Formula {
  const forksAt = new Map<Constraint, Fork[]>();
  const forksThatMatter = (next: Constraint): Fork[] =>
    getOrAdd(forksAt, next, () => forksOf(next).filter((fork) => matters(fork, constraint.of)));
  const casesOf = (applied: readonly Schema[], decided: number): Formula => {
    const constraints = constraintsInPlace(applied);
    if (constraints.some((next) => next !== constraint && evaluatesAll(next, constraint.of)))
      return positive ? TRUE : FALSE;
    const fork = constraints.flatMap(forksThatMatter)[decided];
    if (!fork) return expandPlain(plainConstraint(constraint, constraints));
    return any(
      fork.map(({ condition, schemas }) =>
        all([condition, deferred(() => casesOf([...applied, ...schemas], decided + 1))]),
      ),
    );
  };
  return deferred(() => casesOf([owner], 0));
}

/** Appending a schema only appends constraints, so the forks that are already decided keep their indexes. */
function constraintsInPlace(schemas: readonly Schema[], ...through: Constraint['kind'][]): Constraint[] {
  const reached = new Set(schemas.flatMap((schema) => schemasInPlace([schema], ['reference', ...through])));
  return [...reached].flatMap(({ constraints }) => constraints);
}

function forksOf(constraint: Constraint): Fork[] {
  const passing = (test: Schema, ...more: Schema[]): Case => ({ condition: meets(test), schemas: [test, ...more] });
  const failing = (test: Schema, ...schemas: Schema[]): Case => ({ condition: fails(test), schemas });
  if (constraint.kind === 'union') {
    const { branches, exclusive } = constraint;
    return exclusive
      ? [branches.map((branch) => passing(branch))]
      : branches.map((branch) => [passing(branch), failing(branch)]);
  }
  if (constraint.kind !== 'conditional') return [];
  const { when, then = ANYTHING, otherwise = ANYTHING } = constraint;
  return [[passing(when, then), failing(when, otherwise)]];
}

const EVALUATING = { keys: ['attributes', 'unevaluated'], items: ['items', 'contains', 'unevaluated'] };

function matters(fork: Fork, of: 'keys' | 'items'): boolean {
  const schemas = fork.flatMap((each) => each.schemas);
  return constraintsInPlace(schemas, 'union', 'conditional').some(({ kind }) => EVALUATING[of].includes(kind));
}

function evaluatesAll(constraint: Constraint, of: 'keys' | 'items'): boolean {
  if (constraint.kind === 'unevaluated') return constraint.of === of;
  if (of === 'keys') return constraint.kind === 'attributes' && constraint.others !== undefined;
  return constraint.kind === 'items' && constraint.rest !== undefined;
}

function plainConstraint({ of, schema, origin }: UnevaluatedConstraint, applied: readonly Constraint[]): Constraint {
  const attributes = new Map<string, Attribute>();
  const patterns: PatternAttribute[] = [];
  const contained: Schema[] = [];
  let length = 0;
  for (const constraint of applied) {
    if (constraint.kind === 'items') length = Math.max(length, constraint.prefix.length);
    else if (constraint.kind === 'contains' && constraint.evaluates) contained.push(constraint.schema);
    else if (constraint.kind === 'attributes') {
      for (const key of constraint.attributes.keys()) attributes.set(key, { schema: ANYTHING, origin });
      for (const { pattern } of constraint.patterns ?? []) patterns.push({ pattern, schema: ANYTHING, origin });
    }
  }
  if (of === 'keys') return { kind: 'attributes', attributes, patterns, others: schema, origin };
  const rest = contained.length > 0 ? anyOf([schema, ...contained]) : schema;
  return { kind: 'items', prefix: Array.from({ length }, () => ANYTHING), rest, origin };
}
