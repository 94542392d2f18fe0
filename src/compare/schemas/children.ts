import type { BothSides } from '../../model/origin.js';
import { schemaOf, type Constraint, type Schema } from '../../model/schema.js';
import { constraintRule, effectOf, onBothSides, type Descent, type Step, type Walk } from './difference.js';
import {
  allOf,
  isNothing,
  negation,
  NOWHERE as origin,
  ofKinds,
  originsOf,
  requiring,
  type NormalForm,
} from './normal-form.js';

/** Compares what a container allows in one place. Closing or opening the place is a constraint, not a type. */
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
    const shape = descent.step.kind === 'attribute' ? containerWith(descent.step, allOf([])) : undefined;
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

function holding(step: Step, inner: Schema): Constraint[] {
  switch (step.kind) {
    case 'attribute':
      return [
        ...requiring(step.name).constraints,
        { kind: 'attributes', attributes: new Map([[step.name, { schema: inner, origin }]]), origin },
      ];
    case 'other-key':
      return [
        {
          kind: 'not',
          schema: schemaOf(origin, { kind: 'attributes', attributes: new Map(), others: negation(inner), origin }),
          origin,
        },
      ];
    case 'item':
      return [
        { kind: 'items', prefix: [...Array.from({ length: step.index }, () => allOf([])), inner], origin },
        { kind: 'range', measure: 'items', intervals: [{ min: { value: step.index, exclusive: true } }], origin },
      ];
    case 'other-item':
      return [{ kind: 'contains', schema: inner, min: 1, origin }];
  }
}

/** The containers that hold, one step down, a value that meets `inner`. */
export function containerWith(step: Step, inner: Schema): Schema {
  const kind = step.kind === 'attribute' || step.kind === 'other-key' ? 'object' : 'array';
  return schemaOf(origin, ...ofKinds([kind]).constraints, ...holding(step, inner));
}
