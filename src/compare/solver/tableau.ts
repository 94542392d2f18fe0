import type { Json, Kind } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import type { Schema } from '../../model/schema.js';
import { either, isBetter, UNKNOWN, type Answer, type Query } from './answer.js';
import { expand } from './expansion.js';
import { all, type Atom, type Formula, type Goal, type Junction, type Literal } from './formula.js';
import { solveKind } from './kinds.js';
import { changedFirst, type Same } from './ordering.js';

/** Steps spent on finding a smaller value once there is one. */
const MINIMISING_STEPS = 3000;

/** The rejected schemas whose expansion led to a formula, innermost first. */
interface Ancestry {
  readonly schema: Schema;
  readonly outer?: Ancestry;
}

interface Pending<T extends Formula = Formula> {
  readonly formula: T;
  readonly ancestry?: Ancestry;
}

/**
 * Searches the values of one kind. It finds a candidate for the atoms that must hold, and branches only on a choice (an
 * "or") that the candidate violates. So choices that do not affect the answer cost nothing.
 */
export class Tableau {
  private readonly atoms: Atom[] = [];
  private readonly choices: Pending<Junction>[] = [];
  private readonly taken = new Set<Pending>();
  private readonly literals: Literal[] = [];
  private readonly accepted = new Set<Schema>();
  private readonly rejected = new Set<Schema>();
  /**
   * For each choice, the step at which all its alternatives last failed. The latest such choice is split on first,
   * which avoids branching on choices that had no part in the failure.
   */
  private readonly deadEnds = new Map<Formula, number>();
  /** The index of the oldest choice on which the current branch has split. */
  private oldestTaken = Infinity;
  private minimiseUntil = Infinity;

  constructor(
    private readonly kind: Kind,
    private readonly query: Query,
    private readonly same: Same,
    /** The best answer so far, which starts as that for the kinds tried earlier. */
    private best: Answer,
  ) {}

  solve(goal: Goal): Answer {
    this.record(this.best);
    this.explore({ formula: all(goal) });
    return this.best;
  }

  private record(answer: Answer): void {
    if (answer.status === 'found')
      this.minimiseUntil = Math.min(this.minimiseUntil, this.query.budget.spent + MINIMISING_STEPS);
    this.best = either(this.best, answer);
  }

  private giveUp(): false {
    this.record(UNKNOWN);
    return false;
  }

  /** True if the branch is proven to hold no value. */
  private explore(pending: Pending): boolean {
    const cost = 1 + (this.atoms.length + this.choices.length + this.accepted.size) / 20;
    if (this.query.depth >= LIMITS.solverDepth || !this.query.budget.spend(cost)) return this.giveUp();
    const [atoms, choices, literals] = [this.atoms.length, this.choices.length, this.literals.length];
    this.query.depth += 1;
    const isClosed = !this.assume(pending) || this.decide();
    this.query.depth -= 1;
    this.atoms.length = atoms;
    this.choices.length = choices;
    for (const { schema, positive } of this.literals.splice(literals))
      (positive ? this.accepted : this.rejected).delete(schema);
    return isClosed;
  }

  private decide(): boolean {
    if (this.query.budget.isSpent) return this.giveUp();
    const examples = this.kind === 'string' ? [...this.accepted].flatMap((schema) => schema.examples ?? []) : [];
    const answer = solveKind(this.kind, this.atoms, examples, this.query);
    if (answer.status === 'empty') return true;
    // More atoms cannot give a smaller value, so this branch cannot beat the best one.
    if (answer.status === 'found' && !isBetter(answer, this.best)) return false;
    const choice = this.nextChoice(answer.status === 'found' ? answer.value : undefined);
    if (choice) return this.split(choice);
    this.record(answer);
    return false;
  }

  private split(choice: Pending<Junction>): boolean {
    const outerOldest = Math.min(this.oldestTaken, this.choices.indexOf(choice));
    let isClosed = true;
    this.oldestTaken = Infinity;
    this.taken.add(choice);
    const others = (): Junction[] =>
      this.choices.filter((other) => !this.taken.has(other)).map(({ formula }) => formula);
    const { budget } = this.query;
    for (const formula of changedFirst(choice.formula, others, this.same, budget)) {
      if (budget.isSpent || budget.spent > this.minimiseUntil) {
        isClosed = this.giveUp();
        break;
      }
      if (!this.explore({ formula, ancestry: choice.ancestry })) isClosed = false;
    }
    this.taken.delete(choice);
    if (isClosed && this.oldestTaken >= this.choices.length) this.deadEnds.set(choice.formula, this.query.budget.spent);
    this.oldestTaken = Math.min(this.oldestTaken, outerOldest);
    return isClosed;
  }

  private nextChoice(candidate: Json | undefined): Pending<Junction> | undefined {
    const rank = ({ formula, ancestry }: Pending): number => (this.deadEnds.get(formula) ?? 0) + (ancestry ? 0.5 : 0);
    const open = this.choices.filter((choice) => !this.taken.has(choice)).sort((a, b) => rank(b) - rank(a));
    const violated = open.find(
      ({ formula }) => candidate === undefined || this.query.evaluator.holds(formula, candidate) !== true,
    );
    // A choice from a rejected schema that failed before comes first even if this candidate meets it, because it is
    // likely to fail again and close the branch.
    return violated && (open.find(({ formula, ancestry }) => ancestry && this.deadEnds.has(formula)) ?? violated);
  }

  /** Adds all that follows from a formula without a choice. False on a contradiction. */
  private assume(start: Pending): boolean {
    const waiting = [start];
    for (const { formula, ancestry } of waiting) {
      this.query.budget.spend(0.1);
      if (formula.op === 'all') for (const part of formula.parts) waiting.push({ formula: part, ancestry });
      else if (formula.op === 'deferred') waiting.push({ formula: formula.get(), ancestry });
      else if (formula.op === 'any') {
        if (formula.parts.length === 0) return false;
        this.choices.push({ formula, ancestry });
      } else if (formula.op !== 'schema') this.atoms.push(formula as Atom);
      else if (!this.assumeLiteral(formula, ancestry, waiting)) return false;
    }
    return true;
  }

  private assumeLiteral(literal: Literal, ancestry: Ancestry | undefined, waiting: Pending[]): boolean {
    const { schema, positive } = literal;
    const [own, opposite] = positive ? [this.accepted, this.rejected] : [this.rejected, this.accepted];
    if (own.has(schema)) return positive || !descendsFrom(ancestry, schema);
    if (opposite.has(schema)) return false;
    if (!this.query.budget.spend(opposite.size / 50)) return true;
    for (const other of opposite) if (this.same(schema, other)) return false;
    own.add(schema);
    this.literals.push(literal);
    waiting.push({ formula: expand(literal, this.kind), ancestry: positive ? ancestry : { schema, outer: ancestry } });
    return true;
  }
}

/** A schema cannot fail merely because it refers to itself. */
function descendsFrom(ancestry: Ancestry | undefined, schema: Schema): boolean {
  for (let step = ancestry; step; step = step.outer) if (step.schema === schema) return true;
  return false;
}
