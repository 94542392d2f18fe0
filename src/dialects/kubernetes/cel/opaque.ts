import { Budget } from '../../../model/budget.js';
import type { Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { OpaqueConstraint } from '../../../model/schema.js';
import { fromJson } from '../../../model/value.js';
import { KUBERNETES_LIMITS } from '../limits.js';
import { admit } from '../schema/admission.js';
import { celValueOf, evaluate, type RuleResult } from './evaluate.js';
import { descendantsOf, fingerprintOf, type Expression } from './expression.js';
import { pathOf, type Subject } from './paths.js';

/** Runs part of a rule on one value of its subject, with the defaults applied. */
export function runOn(value: Json, expression: Expression, { name, schema }: Subject): RuleResult {
  if (!schema) return 'undecided';
  const defaulted = admit(fromJson(value, schema.origin), schema, false).value;
  return evaluate(expression, { [name]: celValueOf(defaulted, schema) }, new Budget(KUBERNETES_LIMITS.ruleSteps));
}

/** The test that the expression has the value `wanted`. */
export function opaqueTest(expression: Expression, subject: Subject, origin: Origin, wanted = true): OpaqueConstraint {
  const parts = descendantsOf(expression);
  const reads = parts.flatMap((part) => {
    const selection = part.kind === 'has' ? { ...part, kind: 'field' as const } : part;
    const path = pathOf(selection, subject) ?? pathOf(selection, { ...subject, name: 'oldSelf' });
    const keys = path?.steps.map(({ key }) => key) ?? [];
    return keys.length > 0 && keys.every((key) => typeof key === 'string') ? keys.join('.') : [];
  });
  const constants = parts.flatMap((part) => (part.kind === 'literal' ? (part.value ?? []) : []));
  const fingerprint = (wanted ? '' : '!') + fingerprintOf(expression, [subject.name]);
  const run = (value: Json): boolean | undefined => {
    const result = runOn(value, expression, subject);
    return result === 'undecided' ? undefined : result === wanted;
  };
  return { kind: 'opaque', fingerprint, text: fingerprint, reads: [...new Set(reads)], constants, origin, run };
}
