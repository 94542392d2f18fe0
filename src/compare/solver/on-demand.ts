import type { Same } from './ordering.js';
import { createSolver, type Solver } from './solver.js';

class NeedsAutomata extends Error {}

type WithSolver = <T>(work: (solver: Solver) => T | Promise<T>) => Promise<T>;

/**
 * The automata are a megabyte of code that most changes never need. So work starts with a solver
 * that has none, and starts over with them when it first meets a pattern.
 */
export function solverOnDemand(same: Same): WithSolver {
  let solver = createSolver(same, () => {
    throw new NeedsAutomata();
  });
  return async (work) => {
    try {
      return await work(solver);
    } catch (error) {
      if (!(error instanceof NeedsAutomata)) throw error;
      const { Automaton } = await import('./automaton.js');
      solver = createSolver(same, (pattern) => Automaton.of(pattern));
      return work(solver);
    }
  };
}
