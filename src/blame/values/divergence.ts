// A value reaches a config through a chain of inclusions. Read from the config inwards, the chains of the two commits
// agree up to one place, the divergence. It is a reference or base that now leads elsewhere, or else the value itself.
import { lineageOf, type ValueDifference } from '../../compare/values/differences.js';
import { getOrAdd } from '../../model/collections.js';
import { isEdited, type Edits } from '../../model/edits.js';
import { LIMITS } from '../../model/limits.js';
import { inclusionKey, otherSide, trailOf } from '../../model/origin.js';
import type { BothSides, Inclusion, Origin, Side } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { isFactItself, type Place } from '../search.js';

/** The inclusions that brought the members of one map or list. */
interface Inclusions {
  readonly byKey: ReadonlyMap<string, Inclusion>;
  /** The key of the nearest inclusion of each member whose own line is not edited. */
  readonly ofUnedited: ReadonlySet<string | undefined>;
}

const keyAt = ({ via }: Origin, index: number): string | undefined => {
  const step = via?.at(index);
  return step && inclusionKey(step);
};

export function placeOfFact(side: Side, fact: Origin): Place {
  return { side, range: fact, fact };
}

export function membersOf(holder: Value | undefined): Origin[] {
  if (holder?.kind === 'map') return Array.from(holder.entries.values(), ({ keyOrigin }) => keyOrigin);
  return holder?.kind === 'list' ? holder.items.map(({ origin }) => origin) : [];
}

/** The divergence at the head, then at the base. */
function divergenceOf({ base, head }: BothSides<Origin>): Place[] {
  let index = -1;
  while (base.via?.at(index) && keyAt(base, index) === keyAt(head, index)) index -= 1;
  return [
    { side: 'head', range: head.via?.at(index) ?? head, fact: head },
    { side: 'base', range: base.via?.at(index) ?? base, fact: base },
  ];
}

/** The list items around a difference that now come from another place. All of their values differ for that reason. */
export function movedEntries(difference: ValueDifference): Place[] {
  return lineageOf(difference)
    .slice(0, -1)
    .filter(({ item }) => item)
    .map(({ base, head }) => (base && head ? divergenceOf({ base: base.origin, head: head.origin }) : []))
    .flatMap((places) => (places.every(isFactItself) ? [] : places.map(({ side, fact }) => placeOfFact(side, fact))));
}

/** The items of a reordered list, then their members, because the first lines of two mappings may be equal. */
export function reorderedItems({ kind, head }: ValueDifference): Place[] {
  if (kind !== 'reordered' || head?.kind !== 'list') return [];
  return [...membersOf(head), ...head.items.flatMap(membersOf)].flatMap((fact) =>
    trailOf(fact).map((range): Place => ({ side: 'head', range, fact })),
  );
}

export class Divergence {
  private readonly inclusions = { base: new Map<Value, Inclusions>(), head: new Map<Value, Inclusions>() };

  constructor(private readonly edits: Edits) {}

  /** Likeliest first. */
  of(difference: ValueDifference): Place[] {
    const { base, head } = difference.facts;
    return base && head ? divergenceOf({ base, head }) : this.ofOneSided(difference);
  }

  /** For a key or item that one commit lacks: where it is removed, an inclusion that only one commit has, or itself. */
  private ofOneSided({ side, facts, parent, key }: ValueDifference): Place[] {
    const [fact, holder, other] = [facts[side], parent?.[side], parent?.[otherSide(side)]];
    if (!fact || !holder || !other) return [];
    const removal = other.kind === 'map' ? other.removed?.get(key) : undefined;
    if (removal && side === 'head') return divergenceOf({ base: removal, head: fact }).reverse();
    if (removal) return divergenceOf({ base: fact, head: removal });

    const [here, there] = [this.inclusionsOf(side, holder), this.inclusionsOf(otherSide(side), other)];
    const step = fact.via?.findLast((each) => !there.byKey.has(inclusionKey(each)));
    // If other members of the same template are unedited, the template was only renamed, and this line is the cause.
    const isTemplateRenamed = isEdited(this.edits, side, fact) && here.ofUnedited.has(keyAt(fact, 0));
    if (!step || isTemplateRenamed) return [placeOfFact(side, fact)];
    const place = { side, range: step, fact };
    return side === 'head' ? [place] : [...this.replacementOf(place, here, there), place];
  }

  /** The head inclusion that took the place of a deleted one. */
  private replacementOf(deleted: Place, base: Inclusions, head: Inclusions): Place[] {
    if (!isEdited(this.edits, 'base', deleted.range) || head.byKey.size > LIMITS.inclusionsSearched) return [];
    const file = this.edits.changeOf('base', deleted.range.file)?.head;
    const range = [...head.byKey.values()].find(
      (step) => step.file === file && !base.byKey.has(inclusionKey(step)) && isEdited(this.edits, 'head', step),
    );
    return range ? [{ side: 'head', range, fact: { ...range, via: deleted.fact.via } }] : [];
  }

  private inclusionsOf(side: Side, holder: Value): Inclusions {
    return getOrAdd(this.inclusions[side], holder, () => {
      const members = membersOf(holder);
      const byKey = new Map<string, Inclusion>();
      for (const via of new Set([holder.origin, ...members].map((origin) => origin.via)))
        for (const step of via?.toReversed() ?? []) getOrAdd(byKey, inclusionKey(step), () => step);
      const unedited = members.filter((origin) => !isEdited(this.edits, side, origin));
      return { byKey, ofUnedited: new Set(unedited.map((origin) => keyAt(origin, 0))) };
    });
  }
}
