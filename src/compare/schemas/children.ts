import type { BothSides, Side } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { allOf, ANYTHING, build, negation, objectWith } from '../solver/builders.js';
import { constraintRule, effectOf, onBothSides, type Descent, type Step, type Walk } from './difference.js';
import { isNothing, originsOf, type NormalForm } from './normal-form.js';
import { mayHide } from './unread.js';

/** Compares a member or item. Forbidding it altogether, or allowing it again, counts as a constraint, not a type. */
export function compareChild(
  walk: Walk,
  containers: BothSides<NormalForm>,
  contents: BothSides<NormalForm>,
  what: string,
  descent: Descent & { step: Step },
): void {
  const allows = onBothSides((side) => !isNothing(contents[side]));
  const evidence = {
    facts: onBothSides((side) => originsOf(contents[side].nodes)),
    holders: onBothSides((side) => originsOf(containers[side].nodes)),
  };
  if (allows.base && allows.head) walk.descend(contents, { evidence, ...descent });
  else if (allows.base || allows.head) {
    if (
      mayHide(
        containers[allows.base ? 'base' : 'head'].unread,
        descent.step.kind.endsWith('item') ? 'items' : 'attributes',
      )
    )
      return;
    const shape = containerWith(descent.step, ANYTHING);
    walk.report({
      rule: constraintRule(allows),
      effect: effectOf(allows),
      aspect: `room for ${what}`,
      evidence,
      say: (subject) => `${subject} ${allows.head ? 'now allows' : 'no longer allows'} ${what}.`,
      view: onBothSides((side) => `: ${allows[side] ? 'allows' : 'rejects'} ${what.replaceAll('`', '')}`),
      witnessShapes: { base: shape, head: shape },
    });
  }
}

/** The objects or arrays that hold, at `step`, a value that meets `inner`. */
export function containerWith(step: Step, inner: Schema): Schema {
  if (step.kind === 'attribute') return objectWith([step.name], [[step.name, inner]]);
  if (step.kind === 'other-key') {
    const free = { schema: ANYTHING, origin: ANYTHING.origin };
    const { matching, except } = step;
    const noneMeets = build({
      kind: 'attributes',
      attributes: new Map(except?.names.map((name) => [name, free])),
      patterns: matching
        ? [{ ...free, pattern: matching, schema: negation(inner) }]
        : except?.patterns.map((pattern) => ({ ...free, pattern })),
      others: matching ? undefined : negation(inner),
    });
    return build({ kind: 'type', kinds: ['object'] }, { kind: 'not', schema: noneMeets });
  }
  const array = { kind: 'type', kinds: ['array'] } as const;
  if (step.kind === 'other-item') {
    const prefix = Array<Schema>(step.from ?? 0).fill(ANYTHING);
    return build(array, { kind: 'not', schema: build({ kind: 'items', prefix, rest: negation(inner) }) });
  }
  return build(
    array,
    { kind: 'items', prefix: [...Array<Schema>(step.index).fill(ANYTHING), inner] },
    { kind: 'range', measure: 'items', intervals: [{ min: { value: step.index, exclusive: true } }] },
  );
}

/** The values of a parent that lead, at `side`, through this descent to a value that meets `inner`. */
export function shapeThrough({ step, guards }: Descent, inner: Schema, side: Side): Schema {
  if (step) return containerWith(step, inner);
  return guards ? allOf([guards[side], inner]) : inner;
}
