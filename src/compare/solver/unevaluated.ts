import type { Attribute, Constraint, PatternAttribute, Schema, UnevaluatedConstraint } from '../../model/schema.js';
import { subschemasOf } from '../../model/schema.js';
import { all, any, deferred, fails, meets, type Formula } from './formula.js';
import { anyOf, ANYTHING } from './made-schemas.js';

/** Which of two schemas counts, depending on whether the value meets a third. */
interface Fork {
  readonly test: Schema;
  readonly ifMet: readonly Schema[];
  readonly otherwise: readonly Schema[];
}

/**
 * Splits into one case for each way that the branches can pass. Within a case the evaluated members are known,
 * so the constraint is a plain `attributes` or `items`, which `expandPlain` turns into a formula.
 */
export function expandUnevaluated(
  constraint: UnevaluatedConstraint,
  owner: Schema,
  expandPlain: (plain: Constraint) => Formula,
  whenAllAreEvaluated: Formula,
): Formula {
  const casesOf = (applied: readonly Schema[], decided: number): Formula => {
    const constraints = constraintsInPlace(applied);
    if (constraints.some((next) => next !== constraint && evaluatesAll(next, constraint.of)))
      return whenAllAreEvaluated;
    const fork = constraints.flatMap(forksOf).filter((next) => matters(next, constraint.of))[decided];
    if (!fork) return expandPlain(plainConstraint(constraint, constraints));
    return any([
      all([meets(fork.test), deferred(() => casesOf([...applied, ...fork.ifMet], decided + 1))]),
      all([fails(fork.test), deferred(() => casesOf([...applied, ...fork.otherwise], decided + 1))]),
    ]);
  };
  return deferred(() => casesOf([owner], 0));
}

/** The constraints of the schemas and their references. Those of a later schema come later, so forks keep their order. */
function constraintsInPlace(schemas: readonly Schema[], throughBranches = false): Constraint[] {
  const seen = new Set<Schema>();
  const constraints: Constraint[] = [];
  const waiting = schemas.toReversed();
  for (let schema = waiting.pop(); schema; schema = waiting.pop()) {
    if (seen.has(schema)) continue;
    seen.add(schema);
    for (const constraint of schema.constraints) {
      constraints.push(constraint);
      const isBranching = constraint.kind === 'union' || constraint.kind === 'conditional';
      if (constraint.kind !== 'reference' && !(throughBranches && isBranching)) continue;
      for (const inner of subschemasOf(constraint)) waiting.push(inner);
    }
  }
  return constraints;
}

function forksOf(constraint: Constraint): Fork[] {
  if (constraint.kind === 'union') return constraint.branches.map((test) => ({ test, ifMet: [test], otherwise: [] }));
  if (constraint.kind !== 'conditional') return [];
  const { when, then, otherwise } = constraint;
  return [{ test: when, ifMet: then ? [when, then] : [when], otherwise: otherwise ? [otherwise] : [] }];
}

const EVALUATING = { keys: ['attributes', 'unevaluated'], items: ['items', 'contains', 'unevaluated'] };

function matters({ ifMet, otherwise }: Fork, of: 'keys' | 'items'): boolean {
  return constraintsInPlace([...ifMet, ...otherwise], true).some(({ kind }) => EVALUATING[of].includes(kind));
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
