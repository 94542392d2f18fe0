// The trails of a value in the two commits agree from the config inwards, up to a fork: the value itself
// if it was edited, or an `$extends` or reference that now leads elsewhere.
import { getOrAdd } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import { otherSide, type BothSides, type Inclusion, type Origin, type Range, type Side } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { isEdited } from '../cause.js';
import { factOf, sideWithValue, type Difference } from './differences.js';

const MOST_ROUTES_SEARCHED = 64;

/** A place on the trail of a fact. */
export interface Place {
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

export function placeOfFact(side: Side, fact: Origin): Place {
  return { side, range: fact, fact };
}

export function isFactItself({ range, fact }: Place): boolean {
  return range === fact;
}

/** On each trail, head first, the outermost place at which the two stop agreeing. */
export function forksBetween(facts: BothSides<Origin>): Place[] {
  const [base, head] = [facts.base.via ?? [], facts.head.via ?? []];
  let depth = 1;
  while (depth <= base.length && base.at(-depth)?.label === head.at(-depth)?.label) depth += 1;
  return [
    { side: 'head', range: head.at(-depth) ?? facts.head, fact: facts.head },
    { side: 'base', range: base.at(-depth) ?? facts.base, fact: facts.base },
  ];
}

export class Forks {
  private readonly routes = { base: new Map<Value, Routes>(), head: new Map<Value, Routes>() };

  constructor(private readonly edits: Edits) {}

  /** Likeliest first. */
  of(difference: Difference): Place[] {
    const [base, head] = [factOf(difference, 'base'), factOf(difference, 'head')];
    return base && head ? forksBetween({ base, head }) : this.ofLone(difference);
  }

  /** A key or item that one commit lacks forks at a `$remove`, at a route that only its side has, or at itself. */
  private ofLone(difference: Difference): Place[] {
    const side = sideWithValue(difference);
    const opposite = otherSide(side);
    const fact = factOf(difference, side);
    const [holder, other] = [difference.parent?.[side], difference.parent?.[opposite]];
    if (!fact || !holder || !other) return [];
    const removal = other.kind === 'map' ? other.removed?.get(String(difference.step)) : undefined;
    if (removal) {
      const forks = forksBetween(side === 'head' ? { base: removal, head: fact } : { base: fact, head: removal });
      return side === 'head' ? forks.reverse() : forks;
    }

    const [here, there] = [this.routesOf(side, holder), this.routesOf(opposite, other)];
    const step = fact.via?.findLast(({ label }) => !there.byLabel.has(label));
    // Beside kept members, an edited one belongs to a template that was only renamed.
    const isAmongKept = isEdited(this.edits, side, fact) && here.withKeptMembers.has(fact.via?.[0]?.label);
    if (!step || isAmongKept) return [placeOfFact(side, fact)];
    const fork = { side, range: step, fact };
    return side === 'head' ? [fork] : [...this.replacementOf(fork, here, there), fork];
  }

  /** The head inclusion that took the place of one that is gone. */
  private replacementOf(gone: Place, base: Routes, head: Routes): Place[] {
    if (!isEdited(this.edits, 'base', gone.range) || head.byLabel.size > MOST_ROUTES_SEARCHED) return [];
    const file = this.edits.changeOf('base', gone.range.file)?.head;
    const range = [...head.byLabel.values()].find(
      (step) => step.file === file && !base.byLabel.has(step.label) && isEdited(this.edits, 'head', step),
    );
    return range ? [{ side: 'head', range, fact: { ...range, via: gone.fact.via } }] : [];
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

function membersOf(holder: Value): Origin[] {
  if (holder.kind === 'map') return Array.from(holder.entries.values(), ({ keyOrigin }) => keyOrigin);
  return holder.kind === 'list' ? holder.items.map(({ origin }) => origin) : [];
}
