import { groupBy } from '../../model/collections.js';
import type { Kind } from '../../model/json.js';
import type { BothSides, Side } from '../../model/origin.js';
import type { AttributesConstraint, ConditionalConstraint, Constraint, Schema } from '../../model/schema.js';
import { negation, withConstraints } from '../solver/builders.js';
import { onBothSides, SIDES, type Walk } from './difference.js';
import { hashOf } from './equality.js';
import { constraintsOf, flatten, isNothing, originsOf, within, type NormalForm } from './normal-form.js';
import { ObjectView } from './object-view.js';
import { RuleQuestions } from './rule-questions.js';

const BRANCHES = ['then', 'otherwise'] as const;
const RULE_KINDS: readonly Constraint['kind'][] = ['conditional', 'union', 'not', 'opaque'];

/** The attributes that a conditional's branches describe at any depth, and do not merely require or forbid. */
function declaredBy(conditional: ConditionalConstraint): string[] {
  const groups: AttributesConstraint[] = [];
  const conditionals = new Set([conditional]);
  for (const next of conditionals) {
    const form = flatten(BRANCHES.flatMap((branch) => next[branch] ?? []));
    groups.push(...constraintsOf(form, 'attributes'));
    for (const inner of constraintsOf(form, 'conditional')) conditionals.add(inner);
  }
  return groups.flatMap(({ attributes }) =>
    [...attributes].filter(([, { schema }]) => !isNothing(flatten([schema]))).map(([name]) => name),
  );
}

const hasStructure = (conditional: ConditionalConstraint): boolean => declaredBy(conditional).length > 0;

/** Whether the object is closed, and declares none of the attributes that the conditional declares. */
function bringsAttributes(conditional: ConditionalConstraint, view: ObjectView): boolean {
  const isUnknown = (name: string): boolean => !view.declarations.has(name) && !view.declaresInBranch(name);
  return isNothing(flatten(view.schemasOf())) && declaredBy(conditional).every(isUnknown);
}

/**
 * Compares conditionals that have the same condition on both sides branch by branch, each branch together with the
 * object around it. Returns the constraints that are left to compare as wholes.
 */
export function compareConditionals(
  walk: Walk,
  forms: BothSides<NormalForm>,
  kinds: readonly Kind[],
  own: BothSides<Constraint[]>,
): BothSides<Constraint[]> {
  const opened = new Set<Constraint>();
  if (!SIDES.some((side) => own[side].some(({ kind }) => kind === 'conditional'))) return own;
  const byCondition = onBothSides((side) =>
    groupBy(constraintsOf(forms[side], 'conditional'), ({ when }) => hashOf(when)),
  );
  const atBase = new RuleQuestions(walk.solver, forms.base);
  const views = onBothSides((side) => new ObjectView(forms[side]));
  const around = onBothSides((side) => forms[side].constraints.filter(({ kind }) => !RULE_KINDS.includes(kind)));
  for (const conditional of SIDES.flatMap((side) => own[side])) {
    if (conditional.kind !== 'conditional' || opened.has(conditional) || !hasStructure(conditional)) continue;
    const peers = onBothSides((side) =>
      (byCondition[side].get(hashOf(conditional.when)) ?? []).filter(({ when }) =>
        walk.equality.same(when, conditional.when),
      ),
    );
    // A conditional on one side only is compared with empty branches. But a new one that rejects a value of the base is
    // left whole, to be reported as a tightened constraint.
    const baseAlwaysMeets = (schema: Schema): boolean => atBase.solve([], schema, peers.base).status === 'empty';
    const rejectsNothing = (side: Side): boolean => side === 'head' || baseAlwaysMeets(withConstraints([conditional]));
    const canOpen = (side: Side): boolean =>
      peers[side].some(hasStructure) || (bringsAttributes(conditional, views[side]) && rejectsNothing(side));
    if (!SIDES.every(canOpen)) continue;
    for (const peer of [...peers.base, ...peers.head]) opened.add(peer);
    for (const branch of BRANCHES) {
      const schemas = onBothSides((side) => peers[side].flatMap((peer) => peer[branch] ?? []));
      if (schemas.base.length + schemas.head.length === 0) continue;
      const inContext = onBothSides((side) => within(around[side], schemas[side]));
      const skipped = branch === 'then' ? negation(conditional.when) : conditional.when;
      walk.descend(inContext, {
        kinds,
        guards: onBothSides(() => negation(skipped)),
        isNewCase: baseAlwaysMeets(skipped),
        condition: `${branch === 'then' ? 'when' : 'unless'} ${conditional.condition}`,
        evidence: { facts: onBothSides((side) => originsOf(peers[side])) },
      });
    }
  }
  return onBothSides((side) => own[side].filter((constraint) => !opened.has(constraint)));
}
