// A branch of a union that could not be read may accept any value. See `unread.ts` for the method.
import { KINDS } from '../../model/json.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { UnresolvedConstraint } from '../../model/schema.js';
import { directionsOf, onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, has, originsOf, type NormalForm } from './normal-form.js';
import { mayHide, oneSidedUnread, reportUnread } from './unread.js';

interface ReadableBranches {
  /** Drops the differences that an unread branch could explain. */
  readonly walk: Walk;
  readonly alternatives: BothSides<NormalForm[]>;
  /** Whether an alternative may seem to be only at `side` because of what is unread. */
  readonly isInDoubt: (side: Side, alternative: NormalForm) => boolean;
}

/** Pairs the branches whose type is unread with each other, in order, and returns the rest. */
export function setAsideUnreadBranches(
  walk: Walk,
  forms: BothSides<NormalForm>,
  all: BothSides<NormalForm[]>,
): ReadableBranches {
  const shared = new Set(SIDES.flatMap((side) => constraintsOf(forms[side], 'unresolved')));
  const ownParts = (form: NormalForm): UnresolvedConstraint[] =>
    constraintsOf(form, 'unresolved').filter((part) => !shared.has(part));
  const faulty = onBothSides((side) => all[side].filter((form) => ownParts(form).length > 0));
  if (faulty.base.length + faulty.head.length === 0) return { walk, alternatives: all, isInDoubt: () => false };

  const unread = oneSidedUnread(faulty);
  const isTyped = ({ nodes }: NormalForm): boolean =>
    nodes.some(({ constraints }) => constraints.some(({ kind }) => kind === 'type' || kind === 'enum'));
  const untyped = onBothSides((side) =>
    faulty[side].filter((form) => mayHide(ownParts(form), 'type') && !isTyped(form)),
  );
  untyped.base.forEach((base, index) => {
    const head = untyped.head[index];
    if (head) walk.descend({ base, head }, { kinds: KINDS });
  });
  for (const side of SIDES.filter((each) => unread[each].length > 0)) {
    const others = all[otherSide(side)].flatMap(({ nodes }) => nodes);
    reportUnread(walk, side, unread[side], originsOf(others));
  }
  const hidesValues = (side: Side): boolean => unread[side].length > 0;
  return {
    walk: {
      ...walk,
      report(difference) {
        const directions = directionsOf(difference.effect);
        if (!SIDES.some((side) => directions[side] && hidesValues(otherSide(side)))) walk.report(difference);
      },
    },
    alternatives: onBothSides((side) => all[side].filter((form) => !untyped[side].includes(form))),
    isInDoubt: (side, alternative) =>
      hidesValues(otherSide(side)) || (hidesValues(side) && has(alternative, 'unresolved')),
  };
}
