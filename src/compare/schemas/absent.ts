import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import { constraintRule, effectOf, mayViolate, onBothSides, type Walk } from './difference.js';
import { originsOf, type NormalForm } from './normal-form.js';

/** A first schema, or the deletion of the only one, is one difference however much that schema says. */
export function compareWithAbsent(walk: Walk, forms: BothSides<NormalForm>, absent: Side): void {
  const present = otherSide(absent);
  if (!mayViolate(walk, [forms[absent].schema], forms[present].schema)) return;
  const directions = onBothSides((side) => side === absent);
  walk.report({
    rule: constraintRule(directions),
    effect: effectOf(directions),
    aspect: 'schema',
    evidence: { facts: { [present]: originsOf(forms[present].nodes.slice(0, 1)) } },
    say: (subject) =>
      absent === 'base'
        ? `${subject} is new, so values that nothing checked can now be rejected.`
        : `${subject} was deleted, so values are no longer checked.`,
  });
}
