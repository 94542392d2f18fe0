import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { Constraint, Schema } from '../../model/schema.js';
import { negation } from '../solver/builders.js';
import { describeBranch, identitiesOf } from './branches.js';
import { lostAndGained, sayTypeChange, typeTextsOf } from './changed-parts.js';
import { originsWithin } from './constraints.js';
import { effectOf, mayViolate, onBothSides, SIDES, typeRule } from './difference.js';
import type { Difference, Walk } from './difference.js';
import { constraintsOf, declarationOf, has, nominalOf, originsOf, type NormalForm } from './normal-form.js';

export const TYPE_KINDS: readonly Constraint['kind'][] = ['type', 'enum', 'external'];

/** An alternative of a type that only one side accepts. `shape` describes the values that show this. */
export interface OneSidedType {
  readonly side: Side;
  readonly alternative: NormalForm;
  readonly shape: Schema;
}

export const isExternal = (form: NormalForm): boolean => has(form, 'external');

function typeTexts(walk: Walk, forms: BothSides<NormalForm>): BothSides<string> {
  const text = typeTextsOf(walk, forms);
  if (text.base !== text.head) return text;
  // A schema with attributes but no type is described as an object. If that hides the change, it is called `any`.
  return onBothSides((side) => (has(forms[side], ...TYPE_KINDS, 'union') ? text[side] : 'any'));
}

function typeDifference(walk: Walk, forms: BothSides<NormalForm>, oneSided: readonly OneSidedType[]): Difference {
  const directions = onBothSides((side) => oneSided.some((part) => part.side === side));
  const retargeted = declarationOf(forms.base)?.name !== declarationOf(forms.head)?.name;
  const shown = onBothSides((side) => (retargeted ? forms[side] : { ...forms[side], nodes: [] }));
  const text = typeTexts(walk, shown);
  const own = (side: Side): OneSidedType[] => oneSided.filter((part) => part.side === side);
  const typeFacts = (form: NormalForm): NormalForm['constraints'] =>
    form.constraints.filter(({ kind }) => TYPE_KINDS.includes(kind));
  // "From `A | B` to `object`" would not say which of the two is gone.
  const isVague =
    SIDES.some((side) => text[side] === walk.names.object && own(side).length === 0) &&
    oneSided.every(({ alternative }) => has(alternative, 'attributes'));
  const variants = (): BothSides<string[]> =>
    onBothSides((side) => own(side).map(({ alternative }) => describeBranch(walk, alternative)));
  return {
    rule: typeRule(directions),
    effect: effectOf(directions),
    aspect: 'type',
    evidence: {
      facts: onBothSides((side) => [
        ...own(side).flatMap(({ alternative }) =>
          alternative === forms[side] ? [] : alternative.references.slice(0, 1),
        ),
        ...originsOf([...own(side).flatMap(({ alternative }) => typeFacts(alternative)), ...typeFacts(forms[side])]),
        ...(has(forms[otherSide(side)], 'union') ? [] : originsOf(constraintsOf(forms[side], 'union'))),
        ...own(side).flatMap(({ alternative }) =>
          alternative === forms[side] || identitiesOf(alternative).length > 0
            ? []
            : originsWithin(alternative.constraints),
        ),
      ]),
      holders: onBothSides((side) => originsOf([...constraintsOf(forms[side], 'union'), ...forms[side].nodes])),
    },
    byName: oneSided.some(({ alternative }) => identitiesOf(alternative).length > 0),
    retargeted,
    say: (subject) =>
      text.base === text.head || isVague
        ? `${subject} ${lostAndGained(variants(), { base: 'no longer accepts the variant', head: 'accepts the new variant' })}.`
        : sayTypeChange(walk, subject, shown, text),
    view: onBothSides((side) => `: ${text[side]}`),
    witnessShapes: onBothSides((side) => own(side)[0]?.shape ?? negation(forms[otherSide(side)].schema)),
  };
}

export function reportOneSided(walk: Walk, forms: BothSides<NormalForm>, oneSided: readonly OneSidedType[]): void {
  const difference = typeDifference(walk, forms, oneSided);
  if (oneSided.every(({ alternative }) => isExternal(alternative)) && difference.effect === 'both') {
    walk.report({ ...difference, effect: 'unknown' });
  } else if (
    difference.effect === 'widens' &&
    nominalOf(forms.base) &&
    mayViolate(walk, [forms.base.schema], forms.head.schema)
  ) {
    // A type was replaced by its ancestor. Its instances still fit, but plain data with its own attributes does not.
    walk.report({ ...difference, hurts: ['writers', 'readers'] });
  } else walk.report(difference);
}
