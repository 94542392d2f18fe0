import { Budget } from '../../model/budget.js';
import { LIMITS } from '../../model/limits.js';
import { didYouMean } from '../../model/near-miss.js';

export class Suggester {
  /** Each suggestion compares with every known name, so a file full of unknown names would take quadratic time. */
  private readonly budget = new Budget(LIMITS.hintCandidates);

  /** A sentence to append to a message, or an empty string. */
  suggest(name: string, candidates: () => readonly string[]): string {
    if (this.budget.isSpent) return '';
    const known = candidates();
    this.budget.spend(known.length);
    return didYouMean(name, known);
  }
}
