import { getOrAdd } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import type { Location } from '../../model/finding.js';
import { otherSide, type BothSides, type Inclusion, type Origin, type Range, type Side } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { firstEdited, followToHead, isEdited, locateCause } from '../cause.js';
import { isListItem, lineageOf, sideWithValue, type Difference, type Pair } from './differences.js';
import type { Territory } from './territory.js';

/** The config's own edit, which is no finding. */
export const OWN = 'own';

/** Nothing when no origin is edited. */
export type Verdict = Location | typeof OWN | undefined;

/** A place on the trail of a fact. */
interface Place {
  readonly side: Side;
  readonly range: Range;
  readonly fact: Origin;
}

/** The inclusions that brought the members of one map or list. */
interface Routes {
  readonly byLabel: ReadonlyMap<string, Inclusion>;
  /** The nearest inclusions of the members whose own line is not edited. */
  readonly withKeptMembers: ReadonlySet<string | undefined>;
}

/**
 * Finds the edit behind each difference. The trails of a value in the two commits agree from the config inwards
 * up to some place: the value itself if it was edited, or an `$extends` or reference that now leads elsewhere.
 */
export class Blame {
  private readonly routes = { base: new Map<Value, Routes>(), head: new Map<Value, Routes>() };

  constructor(
    private readonly edits: Edits,
    private readonly territory?: Territory,
  ) {}

  of(difference: Difference): Verdict {
    const facts = { base: factOf(difference, 'base'), head: factOf(difference, 'head') };
    const forks =
      facts.base && facts.head ? forksOf({ base: facts.base, head: facts.head }) : this.lone(difference, facts);
    const own = forks.filter((place) => this.isOwn(place));
    if (own.some((place) => this.isEdited(place))) return OWN;
    const { territory } = this;
    // A diff may align rewritten entries so that the lines of this one seem untouched.
    if (own.length > 0 && territory?.isExact)
      return this.movedEntry(difference) ?? (territory.isEdited ? OWN : undefined);
    return (
      this.rewritten(facts) ?? this.rerouted(forks) ?? this.movedEntry(difference) ?? this.nearest(difference, facts)
    );
  }

  private isOwn({ side, range, fact }: Place): boolean {
    return this.territory?.holds(side, range, fact) ?? false;
  }

  private isEdited({ side, range }: Place): boolean {
    return isEdited(this.edits, side, range);
  }

  private verdictAt(place: Place): Verdict {
    const location = firstEdited(this.edits, place.side, [place.range]);
    return location && this.isOwn(place) ? OWN : location;
  }

  /** The old value is gone and the new one is written, whatever was renamed on the way to them. */
  private rewritten({ base, head }: Partial<BothSides<Origin>>): Verdict {
    if (!base || !head || !isEdited(this.edits, 'base', base)) return undefined;
    return this.verdictAt({ side: 'head', range: head, fact: head });
  }

  private rerouted(forks: readonly Place[]): Verdict {
    const fork = forks.find((place) => this.isEdited(place));
    // A deleted value is left to `nearest`, which tells a deleted line from a shortened one.
    if (!fork || (fork.side === 'base' && fork.range === fork.fact)) return undefined;
    const verdict = this.verdictAt(fork);
    return verdict === undefined || verdict === OWN ? verdict : followToHead(this.edits, verdict);
  }

  /** An entry whose ID moved to another list takes all of its values from elsewhere. */
  private movedEntry(difference: Difference): Verdict {
    for (const pair of lineageOf(difference).slice(0, -1).filter(isListItem)) {
      if (!pair.base || !pair.head) continue;
      const forks = forksOf({ base: pair.base.origin, head: pair.head.origin });
      if (forks.every(({ range, fact }) => range === fact)) continue;
      for (const { side, fact } of forks) {
        const verdict = this.verdictAt({ side, range: fact, fact });
        if (verdict) return verdict;
      }
    }
    return undefined;
  }

  private nearest(difference: Difference, facts: Partial<BothSides<Origin>>): Verdict {
    const listOf = (origin: Origin | undefined): Origin[] => (origin ? [origin] : []);
    const holderOn = (side: Side): Origin[] => listOf(difference.parent?.[side]?.origin);
    // A holder's origin is its first member, so an edit to it says something only where they share a line.
    const sharesLine = facts.base !== undefined && holderOn('base')[0]?.line === facts.base.line;
    const isFirstKey = sharesLine && holderOn('base')[0]?.column === keyOriginOf(difference, 'base')?.column;
    const location = locateCause(this.edits, {
      facts: { base: listOf(facts.base), head: listOf(facts.head) },
      holders:
        sharesLine && !isFirstKey && isEdited(this.edits, 'base', facts.base)
          ? { base: holderOn('base'), head: holderOn('head') }
          : undefined,
    });
    if (!location) return this.reorderedItem(difference);
    const range = { endLine: location.line, endColumn: location.column, ...location };
    return this.territory?.holds(location.side, range, facts[location.side]) ? OWN : location;
  }

  private reorderedItem({ kind, head }: Difference): Verdict {
    if (kind !== 'reordered' || head?.kind !== 'list') return undefined;
    const origins = head.items.map(({ origin }) => origin);
    const places = origins.flatMap((fact) =>
      [fact, ...(fact.via ?? [])].map((range): Place => ({ side: 'head', range, fact })),
    );
    const edited = places.find((place) => this.isEdited(place));
    return edited && this.verdictAt(edited);
  }

  /** The forks of a key or item that only one commit has: a `$remove`, a route that the other lacks, or itself. */
  private lone(difference: Difference, facts: Partial<BothSides<Origin>>): Place[] {
    const side = sideWithValue(difference);
    const opposite = otherSide(side);
    const fact = facts[side];
    const [holder, other] = [difference.parent?.[side], difference.parent?.[opposite]];
    if (!fact || !holder || !other) return [];
    const removal = other.kind === 'map' ? other.removed?.get(String(difference.step)) : undefined;
    if (removal) return forksOf(side === 'head' ? { base: removal, head: fact } : { base: fact, head: removal });

    const [here, there] = [this.routesOf(side, holder), this.routesOf(opposite, other)];
    const itself: Place = { side, range: fact, fact };
    const step = fact.via?.findLast(({ label }) => !there.byLabel.has(label));
    if (!step || (this.isEdited(itself) && here.withKeptMembers.has(fact.via?.[0]?.label))) return [itself];
    const fork = { side, range: step, fact };
    return side === 'head' ? [fork] : [...this.replacementOf(fork, here, there), fork];
  }

  /** The head inclusion that took the place of one that is gone. */
  private replacementOf(gone: Place, base: Routes, head: Routes): Place[] {
    const file = this.edits.changeOf('base', gone.range.file)?.head;
    if (!this.isEdited(gone) || head.byLabel.size > MOST_ROUTES_SEARCHED) return [];
    const range = [...head.byLabel.values()].find(
      (step) => step.file === file && !base.byLabel.has(step.label) && isEdited(this.edits, 'head', step),
    );
    return range && !this.isOwn(gone) ? [{ side: 'head', range, fact: { ...range, via: gone.fact.via } }] : [];
  }

  private routesOf(side: Side, holder: Value): Routes {
    return getOrAdd(this.routes[side], holder, () => {
      const members = membersOf(holder);
      const byLabel = new Map<string, Inclusion>();
      for (const via of new Set([holder.origin, ...members].map((origin) => origin.via)))
        for (const step of via?.toReversed() ?? []) if (!byLabel.has(step.label)) byLabel.set(step.label, step);
      const kept = members.filter((origin) => !isEdited(this.edits, side, origin));
      return { byLabel, withKeptMembers: new Set(kept.map(({ via }) => via?.[0]?.label)) };
    });
  }
}

const MOST_ROUTES_SEARCHED = 64;

function membersOf(holder: Value): Origin[] {
  if (holder.kind === 'map') return Array.from(holder.entries.values(), ({ keyOrigin }) => keyOrigin);
  return holder.kind === 'list' ? holder.items.map(({ origin }) => origin) : [];
}

function keyOriginOf({ parent, step }: Pair, side: Side): Origin | undefined {
  const holder = parent?.[side];
  return holder?.kind === 'map' ? holder.entries.get(String(step))?.keyOrigin : undefined;
}

/** Where the thing that differs is written: the key if it came or went, otherwise the value. */
export function factOf(difference: Difference, side: Side): Origin | undefined {
  const isLone = difference.kind === 'added' || difference.kind === 'removed';
  return (isLone ? keyOriginOf(difference, side) : undefined) ?? difference[side]?.origin;
}

/** On each trail, head first, the outermost place at which the two stop agreeing. */
function forksOf(facts: BothSides<Origin>): Place[] {
  const [base, head] = [facts.base.via ?? [], facts.head.via ?? []];
  let depth = 1;
  while (depth <= base.length && base.at(-depth)?.label === head.at(-depth)?.label) depth += 1;
  return [
    { side: 'head', range: head.at(-depth) ?? facts.head, fact: facts.head },
    { side: 'base', range: base.at(-depth) ?? facts.base, fact: facts.base },
  ];
}
