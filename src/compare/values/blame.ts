import type { Edits } from '../../model/edits.js';
import type { Location } from '../../model/finding.js';
import { trailOf, type Origin, type Side } from '../../model/origin.js';
import { firstEdited, followToHead, isEdited, locateCause, locationOf } from '../cause.js';
import { onSameLine } from '../../model/origin.js';
import { factOf, isListItem, keyOriginOf, lineageOf, type Difference } from './differences.js';
import { Forks, forksBetween, isFactItself, placeOfFact, type Place } from './forks.js';
import type { Territory } from './territory.js';

/** The config's own edit, which is no finding. */
export const OWN = 'own';

/** Nothing when no origin is edited. */
export type Verdict = Location | typeof OWN | undefined;

/** Finds the edit behind each difference in one config, or without a territory, in one definition. */
export class Blame {
  private readonly forks: Forks;

  constructor(
    private readonly edits: Edits,
    private readonly territory?: Territory,
  ) {
    this.forks = new Forks(edits);
  }

  of(difference: Difference): Verdict {
    const facts = (['head', 'base'] as const).flatMap((side) => {
      const fact = factOf(difference, side);
      return fact ? placeOfFact(side, fact) : [];
    });
    const forks = this.forks.of(difference);
    const own = forks.filter((place) => this.isOwn(place));
    if (own.some((place) => this.isEdited(place))) return this.rewrittenInPlace(facts) ?? OWN;
    // A diff may align rewritten entries so that the lines of this one seem untouched.
    if (own.length > 0 && this.territory?.isExact)
      return this.movedEntry(difference) ?? (this.territory.isEdited ? OWN : undefined);
    return (
      this.rewritten(facts) ??
      this.rerouted(forks) ??
      this.movedEntry(difference) ??
      this.reordered(difference) ??
      this.nearest(difference) ??
      this.displaced(facts)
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
  private rewritten([head, base]: readonly Place[]): Verdict {
    return head && base && this.isEdited(base) ? this.verdictAt(head) : undefined;
  }

  /** The config only follows the renaming of a template or variable whose value was edited too. */
  private rewrittenInPlace(facts: readonly Place[]): Verdict {
    const [, base] = facts;
    const verdict = base && !this.isOwn(base) ? this.rewritten(facts) : undefined;
    if (!base || !verdict || verdict === OWN) return undefined;
    const successor = followToHead(this.edits, locationOf('base', base.range));
    return successor.side === 'head' && onSameLine(successor, verdict) ? verdict : undefined;
  }

  private rerouted(forks: readonly Place[]): Verdict {
    const fork = forks.find((place) => this.isEdited(place));
    const verdict = fork && this.verdictAt(fork);
    if (!fork || !verdict || verdict === OWN || fork.side === 'head') return verdict;
    // A deleted value is left to `nearest`, which tells a deleted line from a shortened one.
    if (isFactItself(fork)) return forks.length > 1 && fork === forks[0] ? verdict : undefined;
    return followToHead(this.edits, verdict);
  }

  /** An entry whose ID moved to another list takes all of its values from elsewhere. */
  private movedEntry(difference: Difference): Verdict {
    for (const { base, head } of lineageOf(difference).slice(0, -1).filter(isListItem)) {
      const forks = base && head ? forksBetween({ base: base.origin, head: head.origin }) : [];
      if (forks.every(isFactItself)) continue;
      const verdict = forks.map(({ side, fact }) => this.verdictAt(placeOfFact(side, fact))).find(Boolean);
      if (verdict) return verdict;
    }
    return undefined;
  }

  private reordered({ kind, head }: Difference): Verdict {
    if (kind !== 'reordered' || head?.kind !== 'list') return undefined;
    const edited = head.items
      .flatMap(({ origin: fact }) => trailOf(fact).map((range): Place => ({ side: 'head', range, fact })))
      .find((place) => this.isEdited(place));
    return edited && this.verdictAt(edited);
  }

  private nearest(difference: Difference): Verdict {
    const listOf = (origin: Origin | undefined): Origin[] => (origin ? [origin] : []);
    const facts = { base: listOf(factOf(difference, 'base')), head: listOf(factOf(difference, 'head')) };
    const holderOn = (side: Side): Origin[] => listOf(difference.parent?.[side]?.origin);
    const holders = this.isCutOutOfLine(difference) ? { base: holderOn('base'), head: holderOn('head') } : undefined;
    const location = locateCause(this.edits, { facts, holders });
    if (!location) return undefined;
    const range = { endLine: location.line, endColumn: location.column, ...location };
    return this.territory?.holds(location.side, range, facts[location.side][0]) ? OWN : location;
  }

  /** Whether the base value stood in brackets on an edited line. A block's origin is merely its first member. */
  private isCutOutOfLine(difference: Difference): boolean {
    const [fact, holder] = [factOf(difference, 'base'), difference.parent?.base?.origin];
    if (!fact || !holder || !onSameLine(fact, holder) || !isEdited(this.edits, 'base', fact)) return false;
    const isBlock = isListItem(difference)
      ? this.edits.lineText('base', holder.file, holder.line)?.[holder.column - 1] === '-'
      : holder.column === keyOriginOf(difference, 'base')?.column;
    return !isBlock;
  }

  /** Plain data that no edited line explains was indented differently, or had lines moved around it. */
  private displaced(facts: readonly Place[]): Verdict {
    if (this.territory?.isExact === false) return undefined;
    const place = facts.find(({ side, range }) => this.edits.changeOf(side, range.file));
    return place && (this.isOwn(place) ? OWN : locationOf(place.side, place.range));
  }
}
