import { Budget } from '../../model/budget.js';
import { LIMITS } from '../../model/limits.js';
import type { Constraint, Schema } from '../../model/schema.js';
import { withConstraints } from '../solver/builders.js';
import type { Solution, Solver } from '../solver/solver.js';
import type { NormalForm } from './normal-form.js';

/** With fewer rules, a question about all of them is cheap. */
const FEWEST_RULES_SET_ASIDE = 32;

/**
 * Asks the solver about the values of one form. A form can have thousands of conditional rules, few of which matter to
 * any one question. So the question is first put without the other rules. If no value is found then, none exists.
 */
export class RuleQuestions {
  private readonly withoutRules?: Schema;
  private readonly fullChecks = new Budget(LIMITS.editedConstraints);

  constructor(
    private readonly solver: Solver,
    private readonly form: NormalForm,
  ) {
    const plain = form.constraints.filter(({ kind }) => kind !== 'conditional' && kind !== 'unevaluated');
    if (form.constraints.length - plain.length >= FEWEST_RULES_SET_ASIDE) this.withoutRules = withConstraints(plain);
  }

  /** A value of the form that meets `scope` and fails `reject`. `related` are the form's rules that matter most. */
  solve(scope: readonly Schema[], reject: Schema, related: readonly Constraint[]): Solution {
    const { solver, form, withoutRules } = this;
    if (withoutRules) {
      const solution = solver.solve([withoutRules, withConstraints(related), ...scope], [reject]);
      if (solution.status === 'empty' || !this.fullChecks.spend()) return solution;
      if (solution.status === 'found' && solver.accepts(form.schema, solution.value)) return solution;
    }
    return solver.solve([form.schema, ...scope], [reject]);
  }
}
