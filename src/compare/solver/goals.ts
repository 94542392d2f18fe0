import { getOrAdd } from '../../model/collections.js';
import type { Schema } from '../../model/schema.js';
import { EMPTY, type Answer } from './answer.js';
import type { Goal } from './formula.js';

/** An answer that holds if the open goal at this depth, and those inside it, turn out to be empty. */
interface Provisional {
  readonly answer: Answer;
  depth: number;
}

/**
 * Remembers goals. A value is finite, so the smallest one for a goal holds no other for the same goal:
 * a goal that is met again while it is open counts as empty there.
 */
export class GoalTable {
  private readonly ids = new WeakMap<Schema, number>();
  private lastId = 0;
  private readonly settled = new Map<string, Answer>();
  private readonly provisional = new Map<string, Provisional>();
  private readonly order: string[] = [];
  private depth = 0;
  /** The outermost open goal that the running one has relied on. */
  private reliedOn = Infinity;

  /** An `unknown` may be due to the budget or the depth of one question, so the next one starts without it. */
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
