// What the comparison of a union's single branches cannot show.
import type { Kind } from '../../model/json.js';
import type { BothSides } from '../../model/origin.js';
import type { UnionConstraint } from '../../model/schema.js';
import { withConstraints } from '../solver/builders.js';
import { isDisjoint, taggingOf } from '../solver/tags.js';
import { leadsBack } from './alternatives.js';
import { profileOf } from './branches.js';
import { originsWithin } from './constraints.js';
import { onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, flatten, has, kindsOf, type NormalForm } from './normal-form.js';

/** The attribute whose value tells all the object branches of a form apart. */
function tagOf(form: NormalForm): string | undefined {
  const [union, ...others] = constraintsOf(form, 'union');
  return union && others.length === 0 ? taggingOf(union, 'object')?.key : undefined;
}

/** Whether each object belongs to the same pair of branches at both sides, so that branches cannot affect each other. */
export function keepsTags(forms: BothSides<NormalForm>, pairs: readonly BothSides<NormalForm>[]): boolean {
  const key = tagOf(forms.base);
  if (key === undefined || key !== tagOf(forms.head)) return false;
  const valuesOf = (form: NormalForm): string => [...(profileOf(form).discriminators.get(key) ?? [])].sort().join();
  const isNested = (form: NormalForm): boolean =>
    constraintsOf(form, 'union').some(({ branches }) => has(flatten(branches), 'union'));
  return (
    !SIDES.some((side) => isNested(forms[side])) && pairs.every(({ base, head }) => valuesOf(base) === valuesOf(head))
  );
}

/** A change to one branch of a `oneOf` can make it overlap another, and so reject what both accept. */
export function checkOverlaps(walk: Walk, forms: BothSides<NormalForm>, split: BothSides<readonly NormalForm[]>): void {
  const kinds = [...new Set(SIDES.flatMap((side) => split[side].flatMap(kindsOf)))];
  const mayOverlap = (union: UnionConstraint, kind: Kind): boolean => !isDisjoint(union, kind);
  for (const side of SIDES) {
    const unsplit = new Set(split[side].flatMap((form) => constraintsOf(form, 'union')));
    const unions = new Set(constraintsOf(forms[side], 'union'));
    for (const union of unions) {
      const isSplit = !unsplit.has(union);
      if (isSplit) for (const inner of constraintsOf(flatten(union.branches), 'union')) unions.add(inner);
      if (union.exclusive && kinds.some((kind) => mayOverlap(union, kind))) walk.requestCrossCheck(isSplit);
      if (union.branches.some((branch) => leadsBack(branch, union))) walk.requestCrossCheck();
    }
  }
}

export function reportUnsplit(walk: Walk, forms: BothSides<NormalForm>, split: BothSides<readonly NormalForm[]>): void {
  if (!SIDES.some((side) => split[side].some(({ isCutShort }) => isCutShort))) return;
  const unions = onBothSides((side) => constraintsOf(forms[side], 'union'));
  if (walk.equality.identical(withConstraints(unions.base), withConstraints(unions.head))) return;
  walk.report({
    rule: 'not-evaluated',
    effect: 'none',
    aspect: 'size',
    evidence: { facts: onBothSides((side) => originsWithin(unions[side])) },
    say: (subject) =>
      `${subject} has more combinations of branches than the limit, so they were not compared one by one.`,
  });
}
