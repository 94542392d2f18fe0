import { getOrAdd, groupBy } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import type { BothSides } from '../../model/origin.js';
import { describeType, PLAIN_NAMES } from './describe.js';
import { onBothSides, SIDES, type Walk } from './difference.js';
import { hashOf } from './equality.js';
import { constraintsOf, declarationOf, flatten, has, membersOf, nominalOf, type NormalForm } from './normal-form.js';
import { overlapOf } from './renames.js';

export interface Profile {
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
  if (base === head || SIDES.some((side) => forms[side].unread)) return false;
  if (base !== undefined && head !== undefined) return !walk.isRetired(base);
  const unnamed = base === undefined ? forms.base : forms.head;
  return !constraintsOf(unnamed, 'attributes').some(({ attributes }) => attributes.size > 0);
}

const profiles = new WeakMap<NormalForm, Profile>();

export const profileOf = (form: NormalForm): Profile => getOrAdd(profiles, form, () => newProfile(form));

function newProfile(form: NormalForm): Profile {
  const features = new Set<string>();
  const discriminators = new Map<string, Set<string>>();
  for (const { attributes } of constraintsOf(form, 'attributes')) {
    for (const [name, { schema }] of attributes) {
      features.add(`.${name}`);
      const members = membersOf(flatten([schema]));
      const earlier = discriminators.get(name);
      if (members)
        discriminators.set(name, new Set([...members.keys()].filter((value) => earlier?.has(value) ?? true)));
    }
  }
  for (const { names } of constraintsOf(form, 'required')) for (const name of names.keys()) features.add(`!${name}`);
  if (features.size === 0 || has(form, 'items')) features.add(describeType(form, PLAIN_NAMES));
  return { name: nominalOf(form)?.identity ?? declarationOf(form)?.name, features, discriminators };
}

/** Above zero when the head branch is plausibly the base branch, edited. */
export function similarity(base: Profile, head: Profile): number {
  let score = base.name !== undefined && base.name === head.name ? 4 : 0;
  for (const [name, values] of base.discriminators) {
    const others = head.discriminators.get(name);
    if (others) score += [...values].some((value) => others.has(value)) ? 1 / Math.max(values.size, others.size) : -2;
  }
  return score + overlapOf(base.features, head.features);
}

/** Describes a branch by its name, or else by its discriminator, or else by its attributes. */
export function describeBranch({ names }: Walk, form: NormalForm): string {
  const { name, discriminators, features } = profileOf(form);
  const type = describeType(form, names);
  if (name !== undefined || type !== names.object) return type;
  const [discriminator] = [...discriminators]
    .filter(([, values]) => values.size === 1)
    .map(([key, values]) => `${key}: ${[...values].join()}`);
  const attributes = [...features].filter((feature) => feature.startsWith('.')).map((feature) => feature.slice(1));
  const required = [...features].filter((feature) => feature.startsWith('!')).map((feature) => feature.slice(1));
  return `{${discriminator ?? (attributes.length > 0 ? attributes : required).join(', ')}}`;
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

  const takeLikeliest = (partnersOf: (base: NormalForm) => Iterable<NormalForm>): void => {
    const scored = [...left.base].flatMap((base) =>
      Array.from(partnersOf(base), (head) => ({ base, head, score: similarity(profileOf(base), profileOf(head)) })),
    );
    for (const { base, head, score } of scored.sort((a, b) => b.score - a.score)) {
      // The last two branches, if they have the same attributes, are one variant with an edited discriminator.
      const onlyDiscriminatorDiffers = (): boolean =>
        left.base.size === 1 &&
        left.head.size === 1 &&
        overlapOf(profileOf(base).features, profileOf(head).features) === 1;
      if (score > 0 || onlyDiscriminatorDiffers()) take(base, head);
    }
  };
  const areFew = (): boolean => left.base.size * left.head.size <= LIMITS.branchPairs;

  const [onlyBase] = branches.base;
  const [onlyHead] = branches.head;
  if (onlyBase && onlyHead && branches.base.length + branches.head.length === 2) take(onlyBase, onlyHead);
  else {
    const signature = (form: NormalForm): string => `${hashOf(form.schema)} ${traitsOf(form).slice(1).sort().join()}`;
    const bySignature = groupBy(branches.head, signature);
    for (const base of branches.base) {
      bySignature
        .get(signature(base))
        ?.some((head) => left.head.has(head) && walk.equality.same(base.schema, head.schema) && take(base, head));
    }
    if (!areFew()) takeLikeliest(partnersByTraits([...left.base], [...left.head]));
    if (areFew()) takeLikeliest(() => left.head);
  }
  return { pairs, unmatched: onBothSides((side) => [...left[side]]) };
}

/** The name first, then the values of the discriminators, and the features. */
function traitsOf(form: NormalForm): string[] {
  const { name, discriminators, features } = profileOf(form);
  const tags = [...discriminators].flatMap(([key, values]) => Array.from(values, (value) => `${key}=${value}`));
  return [`#${name}`, ...tags, ...features];
}

const MOST_PARTNERS = 8;

/** For a large union: the head branches that share a rare trait with a base branch, or else the one in its position. */
function partnersByTraits(
  bases: readonly NormalForm[],
  heads: readonly NormalForm[],
): (base: NormalForm) => NormalForm[] {
  const byTrait = new Map<string, NormalForm[]>();
  for (const head of heads) for (const trait of traitsOf(head)) getOrAdd(byTrait, trait, () => []).push(head);
  const inPosition = new Map(bases.map((base, index) => [base, heads.slice(index, index + 1)]));
  return (base) => {
    const rare = traitsOf(base).flatMap((trait) => {
      const holders = byTrait.get(trait) ?? [];
      return holders.length <= MOST_PARTNERS ? holders : [];
    });
    return rare.length > 0 ? [...new Set(rare)] : (inPosition.get(base) ?? []);
  };
}
