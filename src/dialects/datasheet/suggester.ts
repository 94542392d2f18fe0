import { didYouMean } from '../../model/near-miss.js';

/** Each suggestion compares with every known name, so a file full of unknown names would take quadratic time. */
const MOST_COMPARISONS = 2_000_000;

export class Suggester {
  private comparisons = 0;

  /** A sentence to append to a message, or nothing. */
  suggest(name: string, candidates: () => readonly string[]): string {
    if (this.comparisons > MOST_COMPARISONS) return '';
    const known = candidates();
    this.comparisons += known.length;
    return didYouMean(name, known);
  }
}
