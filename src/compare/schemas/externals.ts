// Types from outside the repository, of which only a name is known. A nominal type is its name, so another name is
// another type. An address only says where a schema is, and what was not read there cannot prove a break.
import { groupBy } from '../../model/collections.js';
import { KINDS, type Kind } from '../../model/json.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { ExternalConstraint } from '../../model/schema.js';
import { listed, quote } from '../../model/wording.js';
import { mayViolate, onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, has, nominalOf, originsOf, type NormalForm } from './normal-form.js';
import { isExternal, type OneSidedType } from './type-difference.js';

const nameOf = (form: NormalForm): string =>
  nominalOf(form)?.identity ??
  constraintsOf(form, 'external')
    .map(({ name }) => name)
    .sort()
    .join();

const isOnlyExternal = ({ constraints }: NormalForm): boolean => constraints.every(({ kind }) => kind === 'external');

/** The names that several different alternatives build on, as when a union stands beside a reference. */
function commonBases(all: BothSides<NormalForm[]>): Set<string> {
  const groups = SIDES.flatMap((side) => [...groupBy(all[side].filter(isExternal), nameOf)]);
  return new Set(
    groups
      .filter(([, forms]) => forms.length > 1 && !forms.every((form) => nominalOf(form) ?? isOnlyExternal(form)))
      .map(([name]) => name),
  );
}

/** Pairs the alternatives that an outside name tells apart, and returns the others. */
export function pairExternals(
  all: BothSides<NormalForm[]>,
  oneSided: OneSidedType[],
  match: (pair: BothSides<NormalForm>, kinds: readonly Kind[]) => void,
): BothSides<NormalForm[]> {
  const settled = new Set<NormalForm>();
  const common = commonBases(all);
  for (const side of SIDES) {
    const others = all[otherSide(side)];
    for (const form of all[side].filter((each) => isExternal(each) && !settled.has(each))) {
      if (common.has(nameOf(form))) continue;
      const extendsLocally = (each: NormalForm): boolean =>
        others.length === 1 && all[side].length === 1 && has(each, 'attributes');
      const partner = others.find(
        (other) => nameOf(other) === nameOf(form) || (extendsLocally(form) && extendsLocally(other)),
      );
      settled.add(form);
      if (partner) {
        settled.add(partner);
        match(side === 'base' ? { base: form, head: partner } : { base: partner, head: form }, KINDS);
      } else if (!others.some((other) => other.constraints.length === 0)) {
        oneSided.push({ side, alternative: form, shape: form.schema });
      }
    }
  }
  return onBothSides((side) => all[side].filter((form) => !settled.has(form)));
}

/** The unread addresses that the other side does not refer to. */
export function oneSidedAddresses(forms: BothSides<readonly NormalForm[]>): BothSides<ExternalConstraint[]> {
  const all = onBothSides((side) => [...new Set(forms[side].flatMap((form) => constraintsOf(form, 'external')))]);
  return onBothSides((side) =>
    all[side].filter(({ name, isAddress }) => isAddress && !all[otherSide(side)].some((other) => other.name === name)),
  );
}

export function reportAddresses(
  walk: Walk,
  forms: BothSides<NormalForm>,
  addresses: BothSides<readonly ExternalConstraint[]>,
): void {
  const { base, head } = onBothSides((side) => listed([...new Set(addresses[side].map(({ name }) => quote(name)))]));
  const say = (subject: string): string => {
    if (base && head) return `${subject} now refers to ${head} instead of ${base}, and neither was read.`;
    if (head) return `${subject} now refers to ${head}, which was not read.`;
    return base
      ? `${subject} referred to ${base}, which was not read at the base.`
      : `The rules of ${subject} changed.`;
  };
  walk.report({
    rule: 'constraint-changed',
    effect: 'unknown',
    aspect: 'address',
    evidence: {
      facts: onBothSides((side) => [...originsOf(addresses[side]), ...forms[side].references.slice(0, 1)]),
      holders: onBothSides((side) => originsOf(forms[side].nodes)),
    },
    say,
  });
}

/** Reports the one-sided types that an unread address could explain as one undecided change, and returns the rest. */
export function withoutUnproven(
  walk: Walk,
  forms: BothSides<NormalForm>,
  all: BothSides<readonly NormalForm[]>,
  oneSided: readonly OneSidedType[],
): readonly OneSidedType[] {
  if (oneSided.length === 0) return oneSided;
  const addresses = oneSidedAddresses(all);
  const isUnread = (side: Side, form: NormalForm): boolean =>
    constraintsOf(form, 'external').some(
      (each) => addresses[side].includes(each) || (each.isAddress && isOnlyExternal(form)),
    );
  // A branch that comes or goes with nothing in its place is a change of type, whatever it holds.
  const isReplaced = (side: Side): boolean =>
    all[otherSide(side)].length >= all[side].length || oneSided.some((part) => part.side !== side);
  const isProven = ({ side, alternative, shape }: OneSidedType): boolean => {
    const other = forms[otherSide(side)].schema;
    const found = walk.solver.solve([alternative.schema, shape], [other]);
    if (found.status === 'found' && found.certain) return true;
    return walk.solver.solve([alternative.schema, shape, other], []).status === 'empty';
  };
  const unproven = oneSided.filter(
    (part) =>
      (addresses[otherSide(part.side)].length > 0 ||
        (isUnread(part.side, part.alternative) && isReplaced(part.side))) &&
      !isProven(part),
  );
  if (unproven.length === 0 || !mayViolate(walk, [forms.base.schema], forms.head.schema)) return oneSided;
  reportAddresses(walk, forms, addresses);
  return oneSided.filter((part) => !unproven.includes(part));
}
