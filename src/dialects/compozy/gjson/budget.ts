import { Budget } from '../../../model/budget.js';
import { counted } from '../../../model/wording.js';
import { COMPOZY_LIMITS } from '../limits.js';
import { PathError } from './path.js';

/** The steps that it costs to build one value, which takes memory too. */
export const BUILD_STEPS = 10;

/** Bounds the work of the paths that share it: a short path can double its result at every step. */
export function pathBudget(): Budget {
  return new Budget(COMPOZY_LIMITS.pathSteps, () => {
    throw new PathError(`the paths of this file take more than ${counted(COMPOZY_LIMITS.pathSteps, 'step')}`);
  });
}
