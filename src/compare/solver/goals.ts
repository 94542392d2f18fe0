import { getOrAdd } from '../../model/collections.js';
import type { Schema } from '../../model/schema.js';
import { EMPTY, type Answer } from './answer.js';
import type { Goal } from './formula.js';

/** An answer that is right if the open goal at this depth, and those inside it, turn out to have no value. */
interface Provisional {
  readonly answer: Answer;
  depth: number;
}

/**
 * Caches the answers to goals, and ends the recursion in recursive schemas. A goal is open while it is being solved.
 * The smallest value for a goal never contains another value for the same goal, so an open goal that comes up again
 * counts as empty there. Answers that rely on this stay provisional until that goal is solved.
 */
export class GoalTable {
  private readonly ids = new WeakMap<Schema, number>();
  private lastId = 0;
  private readonly settled = new Map<string, Answer>();
  private readonly provisional = new Map<string, Provisional>();
  private readonly order: string[] = [];
  private depth = 0;
  /** The depth of the outermost open goal that the current one has assumed to be empty. */
  private reliedOn = Infinity;

  /** An `unknown` may only mean that one question ran out of budget, so the next question tries again. */
  forgetUnknown(): void {
    this.provisional.clear();
  }

  answer(goal: Goal, search: () => Answer): Answer {
    const key = this.keyOf(goal);
    const known = this.settled.get(key);
    if (known) return known;
    const assumed = this.provisional.get(key);
    if (assumed) {
      this.reliedOn = Math.min(this.reliedOn, assumed.depth);
      return assumed.answer;
    }
    const [outerReliance, depth, mark] = [this.reliedOn, this.depth, this.order.length];
    this.provisional.set(key, { answer: EMPTY, depth });
    this.order.push(key);
    [this.reliedOn, this.depth] = [Infinity, depth + 1];
    const answer = search();
    const isConditional = answer.status === 'empty' && this.reliedOn < depth;
    if (isConditional) this.defer(mark);
    else this.settle(key, answer, mark);
    [this.reliedOn, this.depth] = [Math.min(outerReliance, isConditional ? this.reliedOn : Infinity), depth];
    return answer;
  }

  private defer(mark: number): void {
    for (const key of this.order.slice(mark)) {
      const entry = this.provisional.get(key);
      if (entry) entry.depth = Math.min(entry.depth, this.reliedOn);
    }
  }

  private settle(key: string, answer: Answer, mark: number): void {
    for (const inner of this.order.splice(mark)) {
      this.provisional.delete(inner);
      if (answer.status === 'empty') this.settled.set(inner, EMPTY);
    }
    if (answer.status === 'unknown') this.provisional.set(key, { answer, depth: Infinity });
    else this.settled.set(key, answer);
  }

  private keyOf(goal: Goal): string {
    const ids = goal.map(
      ({ schema, positive }) => getOrAdd(this.ids, schema, () => (this.lastId += 1)) * (positive ? 1 : -1),
    );
    return [...new Set(ids)].sort((a, b) => a - b).join();
  }
}
