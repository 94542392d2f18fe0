// One object can become several branches of a union, or the reverse. Paired with only one of them, it would seem to
// have lost all that went to the others.
import { getOrAdd, groupBy } from '../../model/collections.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import { schemaOf, type Constraint, type EnumMember } from '../../model/schema.js';
import { listed, quote } from '../../model/wording.js';
import { allOf, objectWith, oneOf, withConstraints } from '../solver/builders.js';
import { namesConflict, profileOf, similarity } from './branches.js';
import { describeValue } from './describe.js';
import { onBothSides, type Walk } from './difference.js';
import { listedValuesDifference } from './enums.js';
import { flatten, membersOf, originsOf, type NormalForm } from './normal-form.js';
import { ObjectView } from './object-view.js';

/** The same object, for only some values of its tag. */
function narrowed({ names }: Walk, form: NormalForm, key: string, members: [EnumMember, ...EnumMember[]]): NormalForm {
  const { origin } = members[0];
  const schema = schemaOf(origin, { kind: 'enum', members, origin });
  const tag: Constraint = { kind: 'attributes', attributes: new Map([[key, { schema, origin }]]), origin };
  const values = members.map(({ value }) => quote(describeValue(value, names)));
  return {
    ...form,
    constraints: [...form.constraints, tag],
    schema: allOf([form.schema, withConstraints([tag])]),
    condition: `when ${quote(key)} is ${listed(values, 3, 'or')}`,
  };
}

/** Reports the values of a split object's tag that no branch of the other side has. */
function reportLeftOver(walk: Walk, side: Side, key: string, members: EnumMember[], partners: NormalForm[]): void {
  const tags = partners.flatMap((partner) => new ObjectView(partner).declarations.get(key) ?? []);
  walk.report({
    ...listedValuesDifference(walk, side, members),
    member: key,
    evidence: { facts: { [side]: originsOf(members) }, holders: { [otherSide(side)]: originsOf(tags) } },
    witnessShapes: { [side]: objectWith([key], [[key, oneOf(members.map(({ value }) => value))]]) },
  });
}

/** For each value of a key, the branches that allow it. */
function holdersByValue(forms: readonly NormalForm[], key: string): Map<string, NormalForm[]> {
  const holders = new Map<string, NormalForm[]>();
  for (const form of forms)
    for (const value of profileOf(form).discriminators.get(key) ?? []) getOrAdd(holders, value, () => []).push(form);
  return holders;
}

/** Splits each object whose tag values belong to several branches of the other side: one part for each of those. */
export function splitByTags(walk: Walk, branches: BothSides<readonly NormalForm[]>): BothSides<readonly NormalForm[]> {
  if (branches.base.length + branches.head.length <= 2) return branches;
  const indexes = onBothSides(() => new Map<string, Map<string, NormalForm[]>>());
  const holdersOf = (side: Side, key: string, value: string): NormalForm[] =>
    getOrAdd(indexes[side], key, () => holdersByValue(branches[side], key)).get(value) ?? [];

  const partsOf = (side: Side, form: NormalForm): NormalForm[] => {
    const other = otherSide(side);
    for (const [key, values] of profileOf(form).discriminators) {
      const isTag = [...values].every(
        (value) => holdersOf(side, key, value).length === 1 && holdersOf(other, key, value).length <= 1,
      );
      const partners = new Set(isTag ? [...values].flatMap((value) => holdersOf(other, key, value)) : []);
      if (partners.size < 2) continue;
      const conflicts = (partner: NormalForm): boolean =>
        namesConflict(walk, side === 'base' ? { base: form, head: partner } : { base: partner, head: form });
      const view = new ObjectView(form);
      if ([...partners].some(conflicts) || view.presenceOf(key) === 'optional') continue;
      const members = [...(membersOf(flatten(view.schemasOf(key))) ?? [])];
      const groups = groupBy(members, ([value]) => holdersOf(other, key, value)[0]);
      const leftOver = groups.get(undefined)?.map(([, member]) => member);
      groups.delete(undefined);
      if (groups.size < 2) continue;
      if (leftOver) reportLeftOver(walk, side, key, leftOver, [...partners]);
      return Array.from(groups.values(), ([[, one], ...more]) =>
        narrowed(walk, form, key, [one, ...more.map(([, member]) => member)]),
      );
    }
    return [form];
  };
  return onBothSides((side) => branches[side].flatMap((form) => partsOf(side, form)));
}

/** Where one object became a union without a tag, tells its partner which other branches also took parts of it. */
export function withSiblings(
  pair: BothSides<NormalForm>,
  unmatched: BothSides<readonly NormalForm[]>,
): BothSides<NormalForm> {
  if (unmatched.base.length > 0) return pair;
  const base = profileOf(pair.base);
  const siblings = unmatched.head.filter((form) => similarity(base, profileOf(form)) > 0);
  // A branch that keeps the object's name is that object, and the others are new.
  const keepsName = base.name !== undefined && base.name === profileOf(pair.head).name;
  return siblings.length === 0 || keepsName ? pair : { base: pair.base, head: { ...pair.head, siblings } };
}
