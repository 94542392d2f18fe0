import type { Kind } from '../../model/json.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { Constraint, Schema } from '../../model/schema.js';
import { negation } from '../solver/builders.js';
import { describeBranch, identitiesOf } from './branches.js';
import { lostAndGained, onlyOnOneSide, sayTypeChange, typeTextsOf } from './changed-parts.js';
import { originsWithin } from './constraints.js';
import { choicesOf, describeType } from './describe.js';
import { effectOf, mayViolate, onBothSides, SIDES, typeRule } from './difference.js';
import type { Difference, Walk } from './difference.js';
import {
  constraintsOf,
  declarationOf,
  flatten,
  has,
  kindsOf,
  nominalOf,
  originsOf,
  type NormalForm,
} from './normal-form.js';

export const TYPE_KINDS: readonly Constraint['kind'][] = ['type', 'enum', 'external'];

/** An alternative of a type that only one side accepts. `shape` describes the values that show this. */
export interface OneSidedType {
  readonly side: Side;
  readonly alternative: NormalForm;
  readonly shape: Schema;
  /** The kinds that the other side has none of. Absent for a variant of a kind that both sides have. */
  readonly kinds?: readonly Kind[];
}

export const isExternal = (form: NormalForm): boolean => has(form, 'external');

function typeTexts(walk: Walk, forms: BothSides<NormalForm>): BothSides<string> {
  const text = typeTextsOf(walk, forms);
  if (text.base !== text.head) return text;
  // A schema with attributes but no type is described as an object. If that hides the change, it is called `any`.
  return onBothSides((side) => (has(forms[side], ...TYPE_KINDS, 'union') ? text[side] : 'any'));
}

/** Whether the other side has no value of any kind that the alternative allows, or has no such variant. */
const isWhole = ({ alternative, kinds }: OneSidedType): boolean =>
  !kinds || kindsOf(alternative).every((kind) => kinds.includes(kind));

function describePart(walk: Walk, part: OneSidedType): string {
  return isWhole(part) ? describeBranch(walk, part.alternative) : describeType(flatten([part.shape]), walk.names);
}

/** Whether the two types in words, as in "from `A | B` to `object`", would not say which variant came or went. */
function hidesVariants(walk: Walk, forms: BothSides<NormalForm>, oneSided: readonly OneSidedType[]): boolean {
  if (!oneSided.every((part) => isWhole(part) && has(part.alternative, 'attributes', 'required'))) return false;
  const choices = onBothSides((side) => choicesOf(forms[side], walk.names));
  const own = onlyOnOneSide(choices);
  const sides = SIDES.filter((side) => oneSided.some((part) => part.side === side));
  const isGeneral = (side: Side): boolean =>
    !sides.includes(side) && choices[side].every((choice) => choice === walk.names.object || choice === 'any');
  return SIDES.some(isGeneral) || sides.every((side) => own[side].length === 0);
}

function typeDifference(walk: Walk, forms: BothSides<NormalForm>, oneSided: readonly OneSidedType[]): Difference {
  const directions = onBothSides((side) => oneSided.some((part) => part.side === side));
  const retargeted = declarationOf(forms.base)?.name !== declarationOf(forms.head)?.name;
  const shown = onBothSides((side) => (retargeted ? forms[side] : { ...forms[side], nodes: [] }));
  const text = typeTexts(walk, shown);
  const own = (side: Side): OneSidedType[] => oneSided.filter((part) => part.side === side);
  const typeFacts = (form: NormalForm): NormalForm['constraints'] =>
    form.constraints.filter(({ kind }) => TYPE_KINDS.includes(kind));
  const variants = (): BothSides<string[]> => onBothSides((side) => own(side).map((part) => describePart(walk, part)));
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
      text.base === text.head || hidesVariants(walk, shown, oneSided)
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
