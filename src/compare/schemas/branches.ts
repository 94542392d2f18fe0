import { getOrAdd } from '../../model/collections.js';
import type { BothSides } from '../../model/origin.js';
import { describeType } from './describe.js';
import { onBothSides, type Walk } from './difference.js';
import { constraintsOf, declarationOf, flatten, has, membersOf, nominalOf, type Form } from './form.js';

/** Scoring every pair of branches is quadratic; past this, the solver alone judges the leftovers. */
const MOST_PAIRS_SCORED = 40_000;

interface Profile {
  readonly name?: string;
  /** Attribute names, required names and the type in words. */
  readonly traits: ReadonlySet<string>;
  /** The values of attributes that list theirs, which tell variants apart. */
  readonly tags: ReadonlyMap<string, ReadonlySet<string>>;
}

/** The qualified names that a value of this form goes by. */
export function identitiesOf(form: Form): string[] {
  const nominal = nominalOf(form);
  const outside = constraintsOf(form, 'external').map(({ name }) => name);
  return nominal ? [nominal.identity, ...nominal.ancestors, ...outside] : outside;
}

/** Whether names alone make these different types, or a named type stands against a plain map. */
export function namesConflict(walk: Walk, forms: BothSides<Form>): boolean {
  const { base, head } = onBothSides((side) => nominalOf(forms[side])?.identity);
  if (base === head) return false;
  if (base !== undefined && head !== undefined) return !walk.isRetired(base);
  const unnamed = base === undefined ? forms.base : forms.head;
  return !constraintsOf(unnamed, 'attributes').some(({ attributes }) => attributes.size > 0);
}

function profileOf(form: Form): Profile {
  const traits = new Set<string>();
  const tags = new Map<string, Set<string>>();
  for (const { attributes } of constraintsOf(form, 'attributes')) {
    for (const [name, { schema }] of attributes) {
      traits.add(`.${name}`);
      const members = membersOf(flatten([schema]));
      if (members) tags.set(name, new Set(members.keys()));
    }
  }
  for (const { names } of constraintsOf(form, 'required')) for (const name of names.keys()) traits.add(`!${name}`);
  if (traits.size === 0 || has(form, 'items')) traits.add(describeType(form));
  return { name: nominalOf(form)?.identity ?? declarationOf(form)?.name, traits, tags };
}

/** Above zero when the head branch is plausibly the base branch, edited. */
function likeness(base: Profile, head: Profile): number {
  let score = base.name !== undefined && base.name === head.name ? 4 : 0;
  for (const [name, values] of base.tags) {
    const others = head.tags.get(name);
    if (others) score += [...values].some((value) => others.has(value)) ? 1 / Math.max(values.size, others.size) : -2;
  }
  return score + overlap(base, head);
}

/** The share of their traits that two branches have in common. */
function overlap(base: Profile, head: Profile): number {
  const common = [...base.traits].filter((trait) => head.traits.has(trait)).length;
  return common / (base.traits.size + head.traits.size - common);
}

/** A branch by its name, or else by the tag or the attributes that tell it from its siblings. */
export function describeBranch(form: Form): string {
  const { name, tags, traits } = profileOf(form);
  const type = describeType(form);
  if (name !== undefined || type !== 'object') return type;
  const [tag] = [...tags]
    .filter(([, values]) => values.size === 1)
    .map(([key, values]) => `${key}: ${[...values].join()}`);
  return `{${
    tag ??
    [...traits]
      .filter((trait) => trait.startsWith('.'))
      .map((trait) => trait.slice(1))
      .join(', ')
  }}`;
}

/** Pairs the branches of two unions by meaning, not by position. */
export function matchBranches(
  walk: Walk,
  branches: BothSides<readonly Form[]>,
): { pairs: BothSides<Form>[]; unmatched: BothSides<Form[]> } {
  const pairs: BothSides<Form>[] = [];
  const left = onBothSides((side) => new Set(branches[side]));
  const take = (base: Form, head: Form): boolean => {
    if (!left.base.has(base) || !left.head.has(head) || namesConflict(walk, { base, head })) return false;
    left.base.delete(base);
    left.head.delete(head);
    pairs.push({ base, head });
    return true;
  };

  const profiles = new Map<Form, Profile>();
  const profile = (form: Form): Profile => getOrAdd(profiles, form, () => profileOf(form));
  const [onlyBase] = branches.base;
  const [onlyHead] = branches.head;
  if (onlyBase && onlyHead && branches.base.length + branches.head.length === 2) take(onlyBase, onlyHead);
  else {
    const signature = (form: Form): string => {
      const { traits, tags } = profile(form);
      return JSON.stringify([[...traits].sort(), Array.from(tags, ([name, values]) => [name, ...values]).sort()]);
    };
    const bySignature = new Map<string, Form[]>();
    for (const head of branches.head) getOrAdd(bySignature, signature(head), () => []).push(head);
    for (const base of branches.base) {
      bySignature
        .get(signature(base))
        ?.some((head) => walk.sameness.same(base.schema, head.schema) && take(base, head));
    }
    if (left.base.size * left.head.size <= MOST_PAIRS_SCORED) {
      const scored = [...left.base].flatMap((base) =>
        [...left.head].map((head) => ({ base, head, score: likeness(profile(base), profile(head)) })),
      );
      for (const { base, head, score } of scored.sort((a, b) => b.score - a.score)) {
        // The last two, alike but for a tag, are one variant whose tag was edited.
        const isRetagged = (): boolean =>
          left.base.size === 1 && left.head.size === 1 && overlap(profile(base), profile(head)) === 1;
        if (score > 0 || isRetagged()) take(base, head);
      }
    }
  }
  return { pairs, unmatched: onBothSides((side) => [...left[side]]) };
}
