// Messages shorten long types and rules. These functions find the parts that differ, so that a message can name them.
import { canonicalJson } from '../../model/json.js';
import { otherSide, type BothSides } from '../../model/origin.js';
import { subschemasOf, type Constraint, type Schema } from '../../model/schema.js';
import { fromTo, listed, quote } from '../../model/wording.js';
import { choicesOf, describeConstraint, describeSchema, describeValue, joinChoices } from './describe.js';
import { onBothSides, SIDES, type Walk } from './difference.js';
import { unshared } from './equality.js';
import { flatten, type NormalForm } from './normal-form.js';

const DEEPEST = 6;
const MOST_BRANCHES = 200;
const NOTHING = { base: [], head: [] };

/** Whether a message would show less than all of either text. */
export function isShortened(texts: BothSides<string>): boolean {
  return texts.base === texts.head || SIDES.some((side) => quote(texts[side]).includes('…'));
}

export function onlyOnOneSide(items: BothSides<readonly string[]>): BothSides<string[]> {
  const sets = onBothSides((side) => new Set(items[side]));
  return onBothSides((side) => [...sets[side]].filter((item) => !sets[otherSide(side)].has(item)));
}

/** Such as "lost `a`, and gained `b`". Empty if there are no parts. */
export function lostAndGained(parts: BothSides<readonly string[]>, verbs = { base: 'lost', head: 'gained' }): string {
  return SIDES.filter((side) => parts[side].length > 0)
    .map((side) => `${verbs[side]} ${listed([...new Set(parts[side])].map(quote))}`)
    .join(', and ');
}

/** Both types in words. Where a long union is cut, the choices that differ are kept. */
export function typeTextsOf({ names }: Walk, forms: BothSides<NormalForm>): BothSides<string> {
  const choices = onBothSides((side) => choicesOf(forms[side], names));
  const own = onlyOnOneSide(choices);
  return onBothSides((side) => joinChoices(choices[side], names, own[side]) || 'nothing');
}

export function sayTypeChange(
  walk: Walk,
  subject: string,
  forms: BothSides<NormalForm>,
  text: BothSides<string>,
): string {
  const choices = onBothSides((side) => choicesOf(forms[side], walk.names));
  const parts = lostAndGained(onlyOnOneSide(choices), { base: 'no longer accepts', head: 'now accepts' });
  const isUnion = SIDES.some((side) => choices[side].length > 1);
  return isUnion && parts && isShortened(text)
    ? `The type of ${subject} changed: it ${parts}.`
    : `The type of ${subject} changed ${fromTo(text.base, text.head)}.`;
}

/** The branches, in words, that the other side does not have. */
export function changedBranches(walk: Walk, branches: BothSides<readonly Schema[]>, depth = 0): BothSides<string[]> {
  const { equality, names } = walk;
  const texts = onBothSides((side) => branches[side].map((branch) => describeSchema(branch, names)));
  const own = onBothSides((side) => {
    const others = branches[otherSide(side)];
    const known = new Set(texts[otherSide(side)]);
    return branches[side].filter(
      (branch, index) =>
        !known.has(texts[side][index] ?? '') ||
        (others.length <= MOST_BRANCHES && !others.some((other) => equality.same(branch, other))),
    );
  });
  const [[base], [head]] = [own.base, own.head];
  if (base && head && own.base.length + own.head.length === 2) return changedInSchemas(walk, { base, head }, depth);
  return onBothSides((side) => own[side].map((branch) => describeSchema(branch, names)));
}

function changedInSchemas(walk: Walk, schemas: BothSides<Schema | undefined>, depth: number): BothSides<string[]> {
  const all = onBothSides((side) => (schemas[side] ? flatten([schemas[side]]).constraints : []));
  const own = unshared(walk.equality, all);
  const left = new Set(own.head);
  const edited = own.base.map((base) => {
    const head = own.head.find((each) => each.kind === base.kind && left.has(each));
    if (head) left.delete(head);
    return head
      ? changedParts(walk, { base, head }, depth + 1)
      : { base: [describeConstraint(base, walk.names)], head: [] };
  });
  const added = Array.from(left, (constraint) => describeConstraint(constraint, walk.names));
  return merged([...edited, { base: [], head: added }]);
}

function merged(parts: readonly BothSides<readonly string[]>[]): BothSides<string[]> {
  return onBothSides((side) => parts.flatMap((part) => part[side]));
}

/** The innermost parts, in words, in which two constraints differ. */
export function changedParts(walk: Walk, pair: BothSides<Constraint>, depth = 0): BothSides<string[]> {
  const { base, head } = pair;
  const inner = base.kind === head.kind && depth < DEEPEST ? changedInside(walk, pair, depth) : NOTHING;
  if (inner.base.length + inner.head.length > 0) return inner;
  return depth === 0 ? NOTHING : onlyOnOneSide(onBothSides((side) => [describeConstraint(pair[side], walk.names)]));
}

function changedInside(walk: Walk, pair: BothSides<Constraint>, depth: number): BothSides<string[]> {
  const { base, head } = pair;
  if (base.kind === 'enum' && head.kind === 'enum') {
    const values = new Map([...base.members, ...head.members].map(({ value }) => [canonicalJson(value), value]));
    const own = onlyOnOneSide(
      onBothSides((side) => ({ base, head })[side].members.map(({ value }) => canonicalJson(value))),
    );
    return onBothSides((side) => own[side].map((key) => describeValue(values.get(key) ?? null, walk.names)));
  }
  if (base.kind === 'required' && head.kind === 'required')
    return onlyOnOneSide(
      onBothSides((side) => Array.from({ base, head }[side].names.keys(), (name) => `requires ${name}`)),
    );
  if (base.kind === 'attributes' && head.kind === 'attributes') {
    const keys = new Set([...base.attributes.keys(), ...head.attributes.keys()]);
    const inAttributes = Array.from(keys, (key) => {
      const schemas = { base: base.attributes.get(key)?.schema, head: head.attributes.get(key)?.schema };
      const parts = changedInSchemas(walk, schemas, depth);
      return onBothSides((side) => parts[side].map((part) => `${key}: ${part}`));
    });
    return merged(inAttributes);
  }
  const parts = onBothSides((side) => subschemasOf(pair[side]));
  if (base.kind === 'union') return changedBranches(walk, parts, depth);
  const longer = parts.base.length > parts.head.length ? parts.base : parts.head;
  return merged(
    longer.map((_, index) =>
      changedInSchemas(
        walk,
        onBothSides((side) => parts[side][index]),
        depth,
      ),
    ),
  );
}
