// How the walker reads past a fault. A part that is unread at both commits, and was not edited, is ignored. A part that
// is unread at one commit may have said anything of the kinds that it hides. So it is taken to have said exactly what
// only the other commit says, which leaves the differences that no reading of it would explain.
import { groupBy } from '../../model/collections.js';
import { otherSide, type BothSides, type Origin, type Side } from '../../model/origin.js';
import type { Constraint, UnresolvedConstraint } from '../../model/schema.js';
import { withConstraints } from '../solver/builders.js';
import { onBothSides, SIDES, type Walk } from './difference.js';
import { shallowKeyOf } from './equality.js';
import { constraintsOf, namesIn, originsOf, type NormalForm } from './normal-form.js';

export function mayHide(parts: readonly UnresolvedConstraint[] | undefined, kind: Constraint['kind']): boolean {
  return parts?.some(({ hides }) => hides?.includes(kind) ?? true) ?? false;
}

/** The unread parts that the other side does not have too. */
export function oneSidedUnread(forms: BothSides<readonly NormalForm[]>): BothSides<UnresolvedConstraint[]> {
  const parts = onBothSides((side) => [...new Set(forms[side].flatMap((form) => constraintsOf(form, 'unresolved')))]);
  return onBothSides((side) => {
    const others = groupBy(parts[otherSide(side)], shallowKeyOf);
    return parts[side].filter((part) => !others.get(shallowKeyOf(part))?.pop());
  });
}

/** Says that an edit was not compared, because `side` has a part that could not be read. */
export function reportUnread(walk: Walk, side: Side, parts: readonly UnresolvedConstraint[], others: Origin[]): void {
  walk.markUnresolved();
  // A new fault at the head is an error already.
  if (side === 'head') return;
  walk.report({
    rule: 'not-evaluated',
    effect: 'none',
    aspect: 'unread',
    evidence: { facts: { base: originsOf(parts), head: others } },
    say: (subject) => `Part of ${subject} could not be read at the base, so what replaces it was not compared.`,
  });
}

function sortOf(constraint: Constraint): string {
  if (constraint.kind !== 'range') return constraint.kind;
  const [first] = constraint.intervals;
  return `${constraint.measure} ${Boolean(first?.min)} ${Boolean(first?.max)}`;
}

/** The constraints of `full` that are left once each of `known` has taken the one most like it. */
function surplusOf({ equality }: Walk, full: NormalForm, known: NormalForm): Constraint[] {
  const left = new Set(full.constraints);
  const bySort = groupBy(full.constraints, sortOf);
  let unmatched = known.constraints;
  const tests: ((a: Constraint, b: Constraint) => boolean)[] = [
    (a, b) => equality.sameConstraint(a, b),
    (a, b) => namesIn(a).some((name) => b.kind === 'attributes' && b.attributes.has(name)),
    () => true,
  ];
  for (const isAlike of tests) {
    unmatched = unmatched.filter((own) => {
      const partner = bySort.get(sortOf(own))?.find((other) => left.has(other) && isAlike(own, other));
      return !partner || !left.delete(partner);
    });
  }
  return [...left].filter(({ kind }) => kind !== 'unresolved');
}

/** The forms, with each one-sided unread part replaced by what it may have said. */
export function withUnreadFilled(walk: Walk, forms: BothSides<NormalForm>): BothSides<NormalForm> {
  const unread = oneSidedUnread(onBothSides((side) => [forms[side]]));
  if (SIDES.every((side) => unread[side].length === 0)) return forms;
  return onBothSides((side) => {
    const [form, other, parts] = [forms[side], forms[otherSide(side)], unread[side]];
    if (parts.length === 0) return form;
    const assumed = surplusOf(walk, other, form).filter(({ kind }) => mayHide(parts, kind));
    reportUnread(walk, side, parts, originsOf([...assumed, ...unread[otherSide(side)]]));
    const constraints = [...form.constraints.filter((each) => !parts.some((part) => part === each)), ...assumed];
    return { ...form, constraints, schema: withConstraints(constraints), unread: parts };
  });
}
