import { LIMITS } from '../../../model/limits.js';
import { counted } from '../../../model/wording.js';
import { PathError } from './path.js';

const STEPS = 5 * LIMITS.expandedValues;

/** Bounds the work of the paths that share it: a short path can double its result at every step. */
export class Budget {
  private left = STEPS;

  get isSpent(): boolean {
    return this.left < 0;
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.isSpent) throw new PathError(`the paths of this file take more than ${counted(STEPS, 'step')}`);
  }

  /** For values that are built, which cost memory too. */
  build(values: number): void {
    this.spend(values * 10);
  }
}
