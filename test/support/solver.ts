import { Automaton } from '../../src/compare/solver/automaton.js';
import type { Same } from '../../src/compare/solver/ordering.js';
import { createSolver } from '../../src/compare/solver/solver.js';

export const newSolver = (same: Same = (a, b) => a === b) => createSolver(same, (pattern) => Automaton.of(pattern));
