import { getOrAdd } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import type { BothSides } from '../../model/origin.js';
import { describeType } from './describe.js';
import { onBothSides, type Walk } from './difference.js';
import { constraintsOf, declarationOf, flatten, has, membersOf, nominalOf, type NormalForm } from './normal-form.js';

interface Profile {
  readonly name?: string;
  /** Attribute names, required names and the type in words. */
  readonly features: ReadonlySet<string>;
  /** For each attribute with an `enum`, its values. Such attributes tell the variants of a union apart. */
  readonly discriminators: ReadonlyMap<string, ReadonlySet<string>>;
}

/** The qualified names of the form's type and of its ancestors. */
export function identitiesOf(form: NormalForm): string[] {
  const nominal = nominalOf(form);
  const outside = constraintsOf(form, 'external').map(({ name }) => name);
  return nominal ? [nominal.identity, ...nominal.ancestors, ...outside] : outside;
}

/** Whether the types differ by name alone: they have different names, or one has a name and the other is a map. */
export function namesConflict(walk: Walk, forms: BothSides<NormalForm>): boolean {
  const { base, head } = onBothSides((side) => nominalOf(forms[side])?.identity);
  if (base === head) return false;
  if (base !== undefined && head !== undefined) return !walk.isRetired(base);
  const unnamed = base === undefined ? forms.base : forms.head;
  return !constraintsOf(unnamed, 'attributes').some(({ attributes }) => attributes.size > 0);
}

function profileOf(form: NormalForm): Profile {
  const features = new Set<string>();
  const discriminators = new Map<string, Set<string>>();
  for (const { attributes } of constraintsOf(form, 'attributes')) {
    for (const [name, { schema }] of attributes) {
      features.add(`.${name}`);
      const members = membersOf(flatten([schema]));
      if (members) discriminators.set(name, new Set(members.keys()));
    }
  }
  for (const { names } of constraintsOf(form, 'required')) for (const name of names.keys()) features.add(`!${name}`);
  if (features.size === 0 || has(form, 'items')) features.add(describeType(form));
  return { name: nominalOf(form)?.identity ?? declarationOf(form)?.name, features, discriminators };
}

/** Above zero when the head branch is plausibly the base branch, edited. */
function similarity(base: Profile, head: Profile): number {
  let score = base.name !== undefined && base.name === head.name ? 4 : 0;
  for (const [name, values] of base.discriminators) {
    const others = head.discriminators.get(name);
    if (others) score += [...values].some((value) => others.has(value)) ? 1 / Math.max(values.size, others.size) : -2;
  }
  return score + overlap(base, head);
}

/** The share of their features that two branches have in common. */
function overlap(base: Profile, head: Profile): number {
  const common = [...base.features].filter((feature) => head.features.has(feature)).length;
  return common / (base.features.size + head.features.size - common);
}

/** Describes a branch by its name, or else by its discriminator, or else by its attributes. */
export function describeBranch(form: NormalForm): string {
  const { name, discriminators, features } = profileOf(form);
  const type = describeType(form);
  if (name !== undefined || type !== 'object') return type;
  const [discriminator] = [...discriminators]
    .filter(([, values]) => values.size === 1)
    .map(([key, values]) => `${key}: ${[...values].join()}`);
  const attributes = [...features].filter((feature) => feature.startsWith('.')).map((feature) => feature.slice(1));
  return `{${discriminator ?? attributes.join(', ')}}`;
}

/** Pairs the branches of two unions by meaning, not by position. */
export function matchBranches(
  walk: Walk,
  branches: BothSides<readonly NormalForm[]>,
): { pairs: BothSides<NormalForm>[]; unmatched: BothSides<NormalForm[]> } {
  const pairs: BothSides<NormalForm>[] = [];
  const left = onBothSides((side) => new Set(branches[side]));
  const take = (base: NormalForm, head: NormalForm): boolean => {
    if (!left.base.has(base) || !left.head.has(head) || namesConflict(walk, { base, head })) return false;
    left.base.delete(base);
    left.head.delete(head);
    pairs.push({ base, head });
    return true;
  };

  const profiles = new Map<NormalForm, Profile>();
  const profile = (form: NormalForm): Profile => getOrAdd(profiles, form, () => profileOf(form));
  const [onlyBase] = branches.base;
  const [onlyHead] = branches.head;
  if (onlyBase && onlyHead && branches.base.length + branches.head.length === 2) take(onlyBase, onlyHead);
  else {
    const signature = (form: NormalForm): string => {
      const { features, discriminators } = profile(form);
      return JSON.stringify([
        [...features].sort(),
        Array.from(discriminators, ([name, values]) => [name, ...values]).sort(),
      ]);
    };
    const bySignature = new Map<string, NormalForm[]>();
    for (const head of branches.head) getOrAdd(bySignature, signature(head), () => []).push(head);
    for (const base of branches.base) {
      bySignature
        .get(signature(base))
        ?.some((head) => walk.equality.same(base.schema, head.schema) && take(base, head));
    }
    if (left.base.size * left.head.size <= LIMITS.branchPairs) {
      const scored = [...left.base].flatMap((base) =>
        [...left.head].map((head) => ({ base, head, score: similarity(profile(base), profile(head)) })),
      );
      for (const { base, head, score } of scored.sort((a, b) => b.score - a.score)) {
        // The last two branches, if they have the same attributes, are one variant with an edited discriminator.
        const onlyDiscriminatorDiffers = (): boolean =>
          left.base.size === 1 && left.head.size === 1 && overlap(profile(base), profile(head)) === 1;
        if (score > 0 || onlyDiscriminatorDiffers()) take(base, head);
      }
    }
  }
  return { pairs, unmatched: onBothSides((side) => [...left[side]]) };
}
