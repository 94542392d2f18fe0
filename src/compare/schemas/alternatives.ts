import { LIMITS } from '../../model/limits.js';
import type { BothSides } from '../../model/origin.js';
import type { Constraint, Schema, UnionConstraint } from '../../model/schema.js';
import { constraintsOf, flatten, has, within, type NormalForm } from './normal-form.js';

const TYPE_LIKE: Constraint['kind'][] = ['type', 'enum', 'attributes', 'items', 'external', 'unresolved', 'union'];

const someBranchHas = (union: UnionConstraint, ...kinds: Constraint['kind'][]): boolean =>
  union.branches.some((branch) => has(flatten([branch]), ...kinds));

const declaresVariants = (form: NormalForm): boolean =>
  constraintsOf(form, 'union').some((union) => someBranchHas(union, 'attributes'));

/** Whether a branch refers back to its own union for the same value. It then adds no type to the union. */
export function leadsBack(branch: Schema, union: UnionConstraint): boolean {
  return flatten([branch]).constraints.includes(union);
}

interface Choice {
  readonly branches: readonly Schema[];
  readonly decided: ReadonlySet<Constraint>;
}

function expand(form: NormalForm, isChoice: (union: UnionConstraint) => boolean): NormalForm[] {
  const alternatives: NormalForm[] = [];
  const choices: Choice[] = [{ branches: [], decided: new Set() }];
  for (const { branches, decided } of choices) {
    const own = flatten(branches);
    const undecided = (constraint: Constraint): boolean => !decided.has(constraint);
    const rest = [...form.constraints, ...own.constraints].filter(undecided);
    const unions = rest.filter((constraint) => constraint.kind === 'union').filter(isChoice);
    const [union] = unions;
    const limit = unions.length > 1 || decided.size > 3 ? LIMITS.unionCombinations : LIMITS.unionBranches;
    if (union && choices.length + union.branches.length <= limit) {
      const next = new Set([...decided, union]);
      for (const branch of union.branches) {
        if (leadsBack(branch, union)) continue;
        choices.push({ branches: [...branches, branch], decided: next });
      }
    } else if (decided.size === 0) alternatives.push(union ? { ...form, isCutShort: true } : form);
    else {
      const last = flatten(branches.slice(-1));
      const inherited = rest.filter((constraint) => !last.constraints.includes(constraint));
      const alternative = within(inherited, branches.slice(-1));
      alternatives.push({
        ...alternative,
        constraints: alternative.constraints.filter(undecided),
        isCutShort: union !== undefined,
      });
    }
  }
  return alternatives;
}

/** Splits a form at its unions of types, giving one form for each branch or combination of branches. */
export function alternativesOf(form: NormalForm, hasVariants = false): NormalForm[] {
  // On an object with attributes of its own, a union counts as a constraint. It is split only if its branches declare
  // attributes at both commits.
  if (has(form, 'attributes')) return expand(form, (union) => hasVariants && someBranchHas(union, 'attributes'));
  return expand(form, (union) => someBranchHas(union, ...TYPE_LIKE));
}

export function alternativesOfBoth({ base, head }: BothSides<NormalForm>): BothSides<NormalForm[]> {
  const hasVariants = declaresVariants(base) && declaresVariants(head);
  return { base: alternativesOf(base, hasVariants), head: alternativesOf(head, hasVariants) };
}
