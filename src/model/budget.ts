/** Counts work in steps rather than time, so that every machine gives the same answer. */
export class Budget {
  spent = 0;

  /** `onExceeded` throws, for work that must stop at the limit. Without it, callers test what `spend` returns. */
  constructor(
    readonly limit: number,
    private readonly onExceeded?: () => never,
  ) {}

  get isSpent(): boolean {
    return this.spent > this.limit;
  }

  /** False once the budget is used up. */
  spend(steps = 1): boolean {
    this.spent += steps;
    if (this.spent <= this.limit) return true;
    this.onExceeded?.();
    return false;
  }
}
