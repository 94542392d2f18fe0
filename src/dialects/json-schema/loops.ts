import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Origin } from '../../model/origin.js';
import { subschemasOf, type Constraint, type Schema } from '../../model/schema.js';

const isInPlace = ({ kind }: Constraint): boolean =>
  kind === 'reference' || kind === 'union' || kind === 'not' || kind === 'conditional';
/** A deferred schema applies no reference to its own value, and asking for its constraints would translate it. */
const constraintsOf = (schema: Schema): readonly Constraint[] => (schema.written ? [] : schema.constraints);
const leadsOn = (schema: Schema): boolean => constraintsOf(schema).some(isInPlace);
/** Most references end at once, in a schema that applies no other to the same value. */
const mayLoop = (constraint: Constraint): boolean => isInPlace(constraint) && subschemasOf(constraint).some(leadsOn);

interface Step {
  readonly target: Schema;
  readonly origin: Origin;
}

interface Visit {
  readonly schema: Schema;
  readonly steps: Step[];
  /** How many schemas on the path, this one included, hold more than a reference. */
  readonly assertions: number;
}

function stepsFrom(schema: Schema): Step[] {
  const steps: Step[] = [];
  for (const constraint of constraintsOf(schema)) {
    if (!mayLoop(constraint)) continue;
    for (const target of subschemasOf(constraint)) steps.push({ target, origin: constraint.origin });
  }
  return steps;
}

function assertionsIn(schema: Schema): number {
  const constraints = constraintsOf(schema);
  return constraints.length === 1 && constraints[0]?.kind === 'reference' ? 0 : 1;
}

/** References that come back to their schema without stepping into the value. A validator would never finish. */
export function findLoops(schemas: Iterable<Schema>): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const visits = new Map<Schema, Visit | 'done'>();
  const path: Visit[] = [];
  const enter = (schema: Schema): void => {
    const visit = {
      schema,
      steps: stepsFrom(schema),
      assertions: (path.at(-1)?.assertions ?? 0) + assertionsIn(schema),
    };
    visits.set(schema, visit);
    path.push(visit);
  };
  for (const start of schemas) {
    if (constraintsOf(start).some(mayLoop) && !visits.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const step = visit.steps.pop();
      const earlier = step && visits.get(step.target);
      if (!step) {
        visits.set(visit.schema, 'done');
        path.pop();
      } else if (!earlier) enter(step.target);
      else if (earlier !== 'done') {
        diagnostics.push(loopAt(step.origin, visit.assertions - earlier.assertions + assertionsIn(earlier.schema) > 0));
      }
    }
  }
  return diagnostics;
}

function loopAt(origin: Origin, hasAssertions: boolean): Diagnostic {
  if (!hasAssertions) return errorAt(origin, 'This reference is part of a cycle that never reaches a schema.');
  const message =
    'This reference leads back to itself for the same value, so a validator may never finish. It is read as accepting anything.';
  return { kind: 'suspicious', message, origin };
}
