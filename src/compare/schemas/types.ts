import { getOrAdd } from '../../model/collections.js';
import { KINDS, type Kind } from '../../model/json.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { Constraint, Schema } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import { allOf, ofKinds } from '../solver/builders.js';
import { alternativesOfBoth } from './alternatives.js';
import { compareBranchAnnotations } from './annotations.js';
import { compareArrays } from './arrays.js';
import { identitiesOf, matchBranches, namesConflict } from './branches.js';
import { compareConstraints, compareWhole } from './constraints.js';
import { mayViolate, onBothSides, SIDES } from './difference.js';
import type { Walk } from './difference.js';
import { compareEnums, isListed } from './enums.js';
import { oneSidedAddresses, pairExternals, reportAddresses, withoutUnproven } from './externals.js';
import { constraintsOf, has, kindsOf, nominalOf, originsOf, type NormalForm } from './normal-form.js';
import { compareObjects } from './objects.js';
import { checkOverlaps, keepsTags, reportUnsplit } from './unions.js';
import { setAsideUnreadBranches } from './unread-branches.js';
import { withUnreadFilled } from './unread.js';
import { splitByTags, withSiblings } from './splits.js';
import { isExternal, reportOneSided, TYPE_KINDS, type OneSidedType } from './type-difference.js';

const SCALAR_GROUPS: readonly (readonly Kind[])[] = [['null'], ['boolean'], ['integer', 'fraction'], ['string']];
const isAny = (form: NormalForm): boolean =>
  form.constraints.every(({ kind }) => kind === 'type') &&
  KINDS.every((kind) => kind === 'null' || kindsOf(form).includes(kind));
const asBranch = (form: NormalForm, whole: NormalForm): NormalForm =>
  form === whole ? { ...form, isAnnotatedAbove: true } : form;
const withKind = (forms: readonly NormalForm[], kinds: readonly Kind[]): NormalForm[] =>
  forms.filter((form) => kindsOf(form).some((kind) => kinds.includes(kind)));

/** Whether the first form is an external type that the other side could read, and so has in full. */
function isKnownOnlyByName({ constraints: [only, ...rest] }: NormalForm, other: NormalForm): boolean {
  if (only?.kind !== 'external' || rest.length > 0 || isExternal(other) || nominalOf(other)) return false;
  return other.nodes.some(({ name }) => name !== undefined && only.name.endsWith(`.${name}`));
}

/** Whether a form only lists the attributes of an object. This is the common case, and has a shortcut. */
function isPlainObject({ constraints }: NormalForm): boolean {
  const isObjectType = (each: Constraint): boolean =>
    each.kind === 'type' && each.kinds.length === 1 && each.kinds[0] === 'object';
  return (
    constraints.some(isObjectType) &&
    constraints.every((each) => isObjectType(each) || each.kind === 'attributes' || each.kind === 'required')
  );
}

/**
 * Splits both forms into alternatives and pairs those by kind. An alternative without a counterpart is a change of
 * type. The pairs are compared further. With `scope`, only values of those kinds count.
 */
export function compareForms(outer: Walk, written: BothSides<NormalForm>, scope: readonly Kind[] | undefined): void {
  const forms = withUnreadFilled(outer, written);
  if (isPlainObject(forms.base) && isPlainObject(forms.head) && !namesConflict(outer, forms))
    return compareObjects(outer, forms, false);
  if (SIDES.some((side) => isKnownOnlyByName(forms[side], forms[otherSide(side)]))) return outer.markUnresolved();
  // Forms with a scope are branches, which were split already.
  const split = scope ? onBothSides((side) => [forms[side]]) : alternativesOfBoth(forms);
  if (!scope) {
    checkOverlaps(outer, forms, split);
    reportUnsplit(outer, forms, split);
  }
  const { walk, alternatives: all, isInDoubt } = setAsideUnreadBranches(outer, forms, split);

  const oneSided: OneSidedType[] = [];
  const matches = new Map<NormalForm, Map<NormalForm, Kind[]>>();
  const match = ({ base, head }: BothSides<NormalForm>, kinds: readonly Kind[]): void => {
    const partners = getOrAdd(matches, base, () => new Map<NormalForm, Kind[]>());
    getOrAdd(partners, head, () => []).push(...kinds);
  };
  const alternatives = pairExternals(all, oneSided, match);

  const kinds = onBothSides(
    (side) => new Set(alternatives[side].flatMap(kindsOf).filter((kind) => scope?.includes(kind) ?? true)),
  );
  const shared = KINDS.filter((kind) => kinds.base.has(kind) && kinds.head.has(kind));
  const isEnumerated = (side: Side, group: readonly Kind[]): boolean =>
    withKind(alternatives[side], group).every(isListed);
  // If both sides have an enum, a value of a new kind is an added value, not a new type. Null is always a type.
  const sharesList = shared.some((kind) => kind !== 'null' && SIDES.every((side) => isEnumerated(side, [kind])));
  const enumerated = KINDS.filter(
    (kind) =>
      kind !== 'null' && (sharesList || shared.includes(kind)) && SIDES.every((side) => isEnumerated(side, [kind])),
  );
  compareEnums(walk, forms, alternatives, enumerated);

  for (const side of SIDES) {
    const mayExclude = alternatives[side].some((form) => has(form, 'range', 'multiple', 'not', 'conditional', 'union'));
    const own = [...kinds[side]]
      .filter((kind) => !shared.includes(kind) && !enumerated.includes(kind))
      .filter(
        (kind) => !mayExclude || mayViolate(walk, [forms[side].schema, ofKinds([kind])], forms[otherSide(side)].schema),
      );
    for (const alternative of withKind(alternatives[side], own))
      oneSided.push({ side, alternative, shape: ofKinds(own), kinds: own });
  }

  // Between `any` and a union or an enum, the change of type says it all, except for attributes that are no longer read.
  const anySide = SIDES.find(
    (side) =>
      isAny(forms[side]) &&
      oneSided.some((part) => part.side === side) &&
      !isAny(forms[otherSide(side)]) &&
      (alternatives[otherSide(side)].length > 1 || isListed(forms[otherSide(side)])),
  );
  const compared = anySide ? shared.filter((kind) => kind === 'object' && anySide === 'head') : shared;

  for (const group of SCALAR_GROUPS.map((all) => all.filter((kind) => compared.includes(kind)))) {
    const { base, head } = onBothSides((side) => withKind(alternatives[side], group));
    if (base[0] && head[0] && base.length === 1 && head.length === 1) match({ base: base[0], head: head[0] }, group);
    else if (group.length > 0) {
      const own = onBothSides((side) =>
        ({ base, head })[side].filter((form) => form !== forms[side] && group.includes(kindsOf(form)[0] ?? 'null')),
      );
      compareBranchAnnotations(walk, own);
      if (group.some((kind) => !enumerated.includes(kind))) compareChoices(walk, forms, { base, head }, group);
      else if ([...base, ...head].some((form) => form.constraints.some(({ kind }) => !TYPE_KINDS.includes(kind))))
        walk.requestCrossCheck(true);
    }
  }

  for (const kind of compared.filter((each) => each === 'array' || each === 'object')) {
    const candidates = onBothSides((side) => withKind(alternatives[side], [kind]));
    const isUnion = candidates.base.length + candidates.head.length > 2;
    if (enumerated.includes(kind) && isUnion) {
      walk.requestCrossCheck(true);
      continue;
    }
    const { pairs, unmatched } = matchBranches(walk, kind === 'object' ? splitByTags(walk, candidates) : candidates);
    if (isUnion && !(kind === 'object' && keepsTags(forms, pairs))) walk.requestCrossCheck();
    for (const pair of pairs)
      match(kind === 'object' && pairs.length === 1 ? withSiblings(pair, unmatched) : pair, [kind]);
    for (const side of SIDES) {
      for (const alternative of unmatched[side]) {
        const shape = allOf([ofKinds([kind]), alternative.schema]);
        if (isCovered(walk, side, alternative, candidates[otherSide(side)], shape, forms)) continue;
        oneSided.push({ side, alternative, shape });
      }
    }
  }

  const readable = oneSided.filter(({ side, alternative }) => !isInDoubt(side, alternative));
  const certain = withoutUnproven(outer, forms, all, readable);
  if (certain.length > 0) reportOneSided(outer, forms, certain);
  for (const [base, partners] of matches) {
    for (const [head, common] of partners) {
      if (base === forms.base && head === forms.head) compareContents(outer, forms, common, enumerated);
      else {
        const descent = {
          kinds: common,
          guards: { base: base.schema, head: head.schema },
          condition: base.condition ?? head.condition,
        };
        walk.descend({ base: asBranch(base, forms.base), head: asBranch(head, forms.head) }, descent);
      }
    }
  }
}

/** Scalars of one kind in several branches. Where only the listed values differ, they are compared one by one. */
function compareChoices(
  walk: Walk,
  forms: BothSides<NormalForm>,
  branches: BothSides<NormalForm[]>,
  kinds: readonly Kind[],
): void {
  const { base, head } = onBothSides((side) => branches[side].filter((form) => !isListed(form)));
  const onlyListsDiffer =
    base.length === head.length &&
    base.every((form, index) => head[index] && walk.equality.same(form.schema, head[index].schema));
  if (!onlyListsDiffer) return compareWhole(walk, forms, branches, kinds);
  compareEnums(walk, forms, branches, kinds);
  walk.requestCrossCheck(
    SIDES.some((side) =>
      branches[side].some((form) => isListed(form) && form.constraints.some(({ kind }) => !TYPE_KINDS.includes(kind))),
    ),
  );
}

/** Whether the other side accepts all of a branch that has no counterpart there. */
function isCovered(
  walk: Walk,
  side: Side,
  branch: NormalForm,
  others: readonly NormalForm[],
  values: Schema,
  forms: BothSides<NormalForm>,
): boolean {
  const identities = identitiesOf(branch);
  if (identities.length > 0 && others.some((other) => identities.includes(nominalOf(other)?.identity ?? '')))
    return true;
  const byName = nominalOf(branch) && others.every((other) => nominalOf(other));
  const conflicts = (other: NormalForm): boolean =>
    namesConflict(walk, side === 'base' ? { base: branch, head: other } : { base: other, head: branch });
  if (byName && others.every(conflicts)) return false;
  return !mayViolate(walk, [values], forms[otherSide(side)].schema);
}

/** Compares two single types, for values of the kinds that both allow. */
function compareContents(
  walk: Walk,
  forms: BothSides<NormalForm>,
  kinds: readonly Kind[],
  enumerated: readonly Kind[],
): void {
  const externals = onBothSides((side) => constraintsOf(forms[side], 'external'));
  const known = onBothSides((side) => identitiesOf(forms[side]));
  const unmatched = onBothSides((side) => externals[side].filter(({ name }) => !known[otherSide(side)].includes(name)));
  const addresses = oneSidedAddresses(onBothSides((side) => [forms[side]]));
  if (addresses.base.length + addresses.head.length > 0) reportAddresses(walk, forms, addresses);
  else if (unmatched.base.length + unmatched.head.length > 0) {
    const names = onBothSides((side) => externals[side].map(({ name }) => name).join(', ') || 'no outside type');
    walk.report({
      rule: 'type-changed',
      effect: 'unknown',
      aspect: 'type',
      evidence: {
        facts: onBothSides((side) => originsOf(unmatched[side])),
        holders: onBothSides((side) => originsOf(forms[side].nodes)),
      },
      say: (subject) =>
        `${subject} built on ${quote(names.base)} and now builds on ${quote(names.head)}. Outside types are compared by name.`,
    });
  }
  // One side has a type in full that the other knows only by name, so only the shared attributes are compared.
  const partial = externals.base.length !== externals.head.length;
  const unlisted = kinds.filter((kind) => !enumerated.includes(kind));
  if (partial) walk.markUnresolved();
  else compareConstraints(walk, forms, kinds, unlisted);
  if (kinds.includes('array') && !partial) compareArrays(walk, forms);
  if (kinds.includes('object')) compareObjects(walk, forms, partial);
}
