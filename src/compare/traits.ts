import type { BothSides, Origin } from '../model/origin.js';
import type { Trait, TraitVerdict } from '../model/traits.js';
import type { Evidence } from './evidence.js';

export interface TraitDifference extends TraitVerdict {
  /** As it is at the head, unless it was removed. */
  readonly trait: Trait;
  readonly evidence: Evidence;
}

function verdictOf({ base, head }: Partial<BothSides<Trait>>): TraitVerdict | undefined {
  if (!base || !head) return base ? base.ifRemoved : head?.ifAdded;
  return base.value === head.value ? undefined : head.ifChanged?.(base.value ?? '');
}

const listOf = (origin: Origin | undefined): Origin[] => (origin ? [origin] : []);

/** Matches the traits of one definition by name, and gives the verdict that each declares for what happened to it. */
export function compareTraits(traits: BothSides<readonly Trait[]>): TraitDifference[] {
  if (traits.base === traits.head) return [];
  const atBase = new Map(traits.base.map((trait) => [trait.name, trait]));
  const atHead = new Map(traits.head.map((trait) => [trait.name, trait]));
  return Array.from(new Map([...atBase, ...atHead]), ([name, trait]) => {
    const [base, head] = [atBase.get(name), atHead.get(name)];
    const verdict = verdictOf({ base, head });
    if (!verdict) return [];
    const facts = { base: listOf(base?.origin), head: listOf(head?.origin) };
    const holders = { base: listOf(base?.holder), head: listOf(head?.holder) };
    return { ...verdict, trait, evidence: { facts, holders } };
  }).flat();
}
