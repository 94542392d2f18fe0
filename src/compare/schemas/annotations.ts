import { groupBy } from '../../model/collections.js';
import { otherSide, type BothSides } from '../../model/origin.js';
import type { Schema } from '../../model/schema.js';
import { fromTo, quote } from '../../model/wording.js';
import { alternativesOf } from './alternatives.js';
import { describeSchema, describeType } from './describe.js';
import { onBothSides, SIDES, type Difference, type Walk } from './difference.js';
import { hashOf } from './equality.js';
import { oneSidedAddresses } from './externals.js';
import { has, membersOf, originsOf, type NormalForm } from './normal-form.js';
import { mayHide, oneSidedUnread } from './unread.js';

type AnnotationName = 'documentation' | 'default' | 'deprecation';

/** The node whose annotation applies. If a schema became a branch of a union, or was one, that branch is searched. */
function holdersOf(forms: BothSides<NormalForm>, name: AnnotationName): BothSides<Schema | undefined> {
  const holderIn = ({ nodes }: NormalForm): Schema | undefined => nodes.find((node) => node[name]);
  const own = onBothSides((side) => holderIn(forms[side]));
  const side = SIDES.find((each) => !own[each] && has(forms[each], 'union') && !has(forms[otherSide(each)], 'union'));
  const known = side && own[otherSide(side)];
  if (!side || !known) return own;
  const keyOf = (node: Schema): unknown => (name === 'deprecation' ? node[name]?.rejectsUse : node[name]?.text);
  const inBranches = alternativesOf(forms[side]).map(holderIn);
  return { ...own, [side]: inBranches.find((node) => node && keyOf(node) === keyOf(known)) };
}

/** The annotation on each side, and the fields that every difference in it has. */
function annotationsOf<Name extends AnnotationName>(
  forms: BothSides<NormalForm>,
  name: Name,
): BothSides<Schema[Name] | undefined> & { common: Pick<Difference, 'aspect' | 'evidence' | 'declaration'> } {
  const nodes = holdersOf(forms, name);
  const holder = nodes.head ?? nodes.base;
  const facts = onBothSides((side) =>
    originsOf([nodes[side]?.[name]].filter((annotation) => annotation !== undefined)),
  );
  return {
    ...onBothSides((side) => nodes[side]?.[name]),
    common: {
      aspect: name,
      evidence: { facts, holders: onBothSides((side) => originsOf(forms[side].nodes)) },
      declaration: holder?.name === undefined ? undefined : holder,
    },
  };
}

/** Whether the head now allows exactly one value. A default can only be that value, so it is not reported too. */
export function becameConstant(forms: BothSides<NormalForm>): boolean {
  const { base, head } = onBothSides((side) => [...(membersOf(forms[side])?.keys() ?? [])]);
  return head.length === 1 && (base.length !== 1 || base[0] !== head[0]);
}

export function defaultDifference(forms: BothSides<NormalForm>): Difference | undefined {
  const { base, head, common } = annotationsOf(forms, 'default');
  if (base?.text === head?.text || becameConstant(forms)) return undefined;
  const needsValidator = base?.isChecked || head?.isChecked;
  const fields = { ...common, rule: 'default-changed', effect: 'none', needsValidator } as const;
  if (base?.isComputed || head?.isComputed) {
    const say = (subject: string): string =>
      base && head
        ? `The default of ${subject} is computed in another way.`
        : `${subject} ${head ? 'now has a' : 'no longer has its'} computed default.`;
    return { ...fields, say };
  }
  const say = (subject: string): string => {
    if (!head) return `${subject} no longer has the default ${quote(base?.text ?? '')}.`;
    if (!base) return `${subject} now has the default ${quote(head.text)}.`;
    return `The default of ${subject} changed ${fromTo(base.text, head.text)}.`;
  };
  const view = { base: base ? ` = ${base.text}` : '', head: head ? ` = ${head.text}` : '' };
  return { ...fields, say, view };
}

function deprecationDifference(forms: BothSides<NormalForm>): Difference | undefined {
  const { base, head, common } = annotationsOf(forms, 'deprecation');
  if (base?.rejectsUse === head?.rejectsUse) return undefined;
  const view = onBothSides((side) => {
    const deprecation = { base, head }[side];
    return deprecation ? ` (deprecated${deprecation.rejectsUse ? ', use is an error' : ''})` : '';
  });
  if (!head || base?.rejectsUse) {
    const say = (subject: string): string =>
      `${subject} ${head ? 'may be used again, with a warning' : 'is no longer deprecated'}.`;
    return { ...common, rule: 'deprecation-removed', effect: base?.rejectsUse ? 'widens' : 'none', say, view };
  }
  const reason = head.reason ? ` (${quote(head.reason)})` : '';
  return {
    ...common,
    rule: 'deprecation-added',
    effect: head.rejectsUse ? 'narrows' : 'none',
    impact: head.rejectsUse ? 'breaking' : 'safe',
    say: (subject) => `${subject} is now deprecated${reason}${head.rejectsUse ? ', and using it is an error' : ''}.`,
    view,
  };
}

function documentationDifference(forms: BothSides<NormalForm>): Difference | undefined {
  const { base, head, common } = annotationsOf(forms, 'documentation');
  const words = (text = ''): string => text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
  if (base?.text === head?.text || words(base?.text) === words(head?.text)) return undefined;
  return {
    ...common,
    rule: 'documentation-changed',
    effect: 'none',
    say: (subject) => `The documentation of ${subject} changed.`,
  };
}

export function compareAnnotations(walk: Walk, forms: BothSides<NormalForm>): void {
  if (SIDES.some((side) => forms[side].isAnnotatedAbove)) return;
  const wholes = onBothSides((side) => [forms[side]]);
  const [unread, addresses] = [oneSidedUnread(wholes), oneSidedAddresses(wholes)];
  // An annotation that is missing may stand behind a reference that could not be followed.
  const isUnread = ({ evidence }: Difference): boolean =>
    SIDES.some(
      (side) =>
        evidence.facts[side]?.length === 0 && (mayHide(unread[side], 'reference') || addresses[side].length > 0),
    );
  for (const compare of [defaultDifference, deprecationDifference, documentationDifference]) {
    const difference = compare(forms);
    if (difference && !isUnread(difference)) walk.report(difference);
  }
}

/** Scalar branches are compared all together, so those that accept the same values are paired here. */
export function compareBranchAnnotations(walk: Walk, branches: BothSides<readonly NormalForm[]>): void {
  const keyOf = (form: NormalForm): unknown =>
    [...(membersOf(form)?.keys() ?? [])].sort().join() || hashOf(form.schema);
  const atBase = groupBy(branches.base, keyOf);
  for (const [key, [head, ...twins]] of groupBy(branches.head, keyOf)) {
    const [base, ...others] = atBase.get(key) ?? [];
    if (!base || twins.length + others.length > 0) continue;
    if (!has(head, 'enum') && !walk.equality.same(base.schema, head.schema)) continue;
    for (const compare of [deprecationDifference, documentationDifference]) {
      const difference = compare({ base, head });
      if (!difference) continue;
      const choice = (): string =>
        quote(has(head, 'enum') ? describeType(head, walk.names) : describeSchema(head.schema, walk.names));
      const say = (subject: string): string => difference.say(`${choice()} in ${subject}`);
      walk.report(difference.declaration ? difference : { ...difference, say, view: undefined });
    }
  }
}
