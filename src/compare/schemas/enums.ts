import { kindOf, type Kind } from '../../model/json.js';
import { otherSide, type BothSides, type Origin, type Side } from '../../model/origin.js';
import type { EnumMember } from '../../model/schema.js';
import { listed, quote } from '../../model/wording.js';
import { oneOf } from '../solver/builders.js';
import { typeTextsOf } from './changed-parts.js';
import { describeValue } from './describe.js';
import { mayViolate, onBothSides, SIDES, type Difference, type Walk } from './difference.js';
import { constraintsOf, has, kindsOf, membersOf, originsOf, type NormalForm } from './normal-form.js';

const lineKey = ({ file, line }: Origin): string => `${line}:${file}`;
export const isListed = (form: NormalForm): boolean => has(form, 'enum');

/** For values that only `side` lists. */
export function listedValuesDifference(
  { names }: Walk,
  side: Side,
  members: readonly EnumMember[],
): Omit<Difference, 'evidence'> {
  const values = listed(
    members.map(({ value }) => quote(describeValue(value, names))),
    6,
    side === 'base' ? 'or' : 'and',
  );
  return {
    rule: side === 'base' ? 'enum-value-removed' : 'enum-value-added',
    effect: side === 'base' ? 'narrows' : 'widens',
    aspect: `values at ${side}`,
    say: (subject) => `${subject} ${side === 'base' ? 'no longer allows' : 'now also allows'} ${values}.`,
    witnessShapes: { [side]: oneOf(members.map(({ value }) => value)) },
  };
}

/** Reports the values that one side lists and the other does not, among the kinds that both enumerate. */
export function compareEnums(
  walk: Walk,
  forms: BothSides<NormalForm>,
  alternatives: BothSides<readonly NormalForm[]>,
  kinds: readonly Kind[],
): void {
  if (kinds.length === 0) return;
  const members = onBothSides((side) => {
    const all = new Map<string, { member: EnumMember; form: NormalForm }>();
    for (const form of alternatives[side]) {
      const allowed = kindsOf(form).filter((kind) => kinds.includes(kind));
      for (const [key, member] of membersOf(form) ?? [])
        if (allowed.includes(kindOf(member.value))) all.set(key, { member, form });
    }
    return all;
  });
  const isUsable = ({ member, form }: { member: EnumMember; form: NormalForm }): boolean =>
    form.constraints.every(({ kind }) => kind === 'enum' || kind === 'type') ||
    walk.solver.solve([oneOf([member.value]), form.schema], []).status !== 'empty';
  const lists = onBothSides((side) => [
    ...alternatives[side].flatMap((form) => constraintsOf(form, 'enum')),
    ...constraintsOf(forms[side], 'union'),
  ]);

  for (const side of SIDES) {
    const other = otherSide(side);
    const isOpen = alternatives[other].some(
      (form) => !isListed(form) && kindsOf(form).some((kind) => kinds.includes(kind)),
    );
    const own = Array.from(members[side])
      .filter(([key, entry]) => !members[other].has(key) && isUsable(entry))
      .map(([, { member }]) => member)
      .filter((member) => !isOpen || mayViolate(walk, [oneOf([member.value])], forms[other].schema));
    if (own.length === 0) continue;
    // If other values from the same line remain, the finding goes on the line that now holds them.
    const lines = new Set(own.map(({ origin }) => lineKey(origin)));
    const neighbours = Array.from(members[side]).flatMap(([key, { member }]) =>
      lines.has(lineKey(member.origin)) ? (members[other].get(key)?.member ?? []) : [],
    );
    const texts = typeTextsOf(walk, forms);
    walk.report({
      ...listedValuesDifference(walk, side, own),
      evidence: {
        facts: { [side]: originsOf(own) },
        holders: onBothSides((each) =>
          originsOf([...(each === other ? neighbours : []), ...lists[each], ...forms[each].nodes]),
        ),
      },
      view: onBothSides((each) => `: ${texts[each]}`),
    });
  }
}
