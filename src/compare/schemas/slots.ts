import type { BothSides } from '../../model/origin.js';
import { aimThrough } from './aims.js';
import { constraintRule, effectOf, onBothSides, type Descent, type Step, type Walk } from './difference.js';
import { allOf, isNothing, originsOf, type Form } from './form.js';

/** Compares what a container allows in one place. Closing or opening the place is a constraint, not a type. */
export function compareSlot(
  walk: Walk,
  containers: BothSides<Form>,
  contents: BothSides<Form>,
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
    const aim = descent.step.kind === 'attribute' ? aimThrough(descent.step, allOf([])) : undefined;
    walk.report({
      rule: constraintRule(allows),
      effect: effectOf(allows),
      aspect: `room for ${what}`,
      evidence,
      say: (subject) => `${subject} ${allows.head ? 'now allows' : 'no longer allows'} ${what}.`,
      view: onBothSides((side) => `: ${allows[side] ? 'allows' : 'rejects'} ${what.replaceAll('`', '')}`),
      aims: { base: aim, head: aim },
    });
  }
}
