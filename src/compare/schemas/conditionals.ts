import type { Kind } from '../../model/json.js';
import type { BothSides, Side } from '../../model/origin.js';
import { schemaOf, type ConditionalConstraint, type Constraint, type Schema } from '../../model/schema.js';
import { mayEscape, onBothSides, SIDES, type Walk } from './difference.js';
import { constraintsOf, flatten, has, isNothing, NOWHERE, originsOf, within, type Form } from './form.js';

const BRANCHES = ['then', 'otherwise'] as const;
const RULE_KINDS: readonly Constraint['kind'][] = ['conditional', 'union', 'not', 'opaque'];

/** Whether a branch describes attributes, and does not merely require or forbid some. */
function declaresAttributes(branch: Schema | undefined): boolean {
  if (!branch) return false;
  const form = flatten([branch]);
  const declared = constraintsOf(form, 'attributes').flatMap(({ attributes }) => [...attributes.values()]);
  return declared.some(({ schema }) => !isNothing(flatten([schema])));
}

const hasStructure = (conditional: ConditionalConstraint): boolean =>
  BRANCHES.some((branch) => declaresAttributes(conditional[branch]));

/**
 * Looks inside the conditionals whose condition both sides have, reading each branch together with the
 * object around it. Returns the constraints that are left to compare whole.
 */
export function compareConditionals(
  walk: Walk,
  forms: BothSides<Form>,
  kinds: readonly Kind[],
  own: BothSides<Constraint[]>,
): BothSides<Constraint[]> {
  const opened = new Set<Constraint>();
  for (const conditional of SIDES.flatMap((side) => own[side])) {
    if (conditional.kind !== 'conditional' || opened.has(conditional) || !hasStructure(conditional)) continue;
    const peers = onBothSides((side) =>
      constraintsOf(forms[side], 'conditional').filter(({ when }) => walk.sameness.same(when, conditional.when)),
    );
    // In a closed object, a branch that rejects nothing only makes room for attributes.
    const onlyMakesRoom = (side: Side): boolean =>
      has(forms[side], 'unevaluated') && !mayEscape(walk, [forms[side].schema], schemaOf(NOWHERE, conditional));
    if (!SIDES.every((side) => peers[side].some(hasStructure) || onlyMakesRoom(side))) continue;
    for (const peer of [...peers.base, ...peers.head]) opened.add(peer);
    for (const branch of BRANCHES) {
      const schemas = onBothSides((side) => peers[side].flatMap((peer) => peer[branch] ?? []));
      if (schemas.base.length + schemas.head.length === 0) continue;
      const inContext = onBothSides((side) =>
        within(
          forms[side].constraints.filter(({ kind }) => !RULE_KINDS.includes(kind)),
          schemas[side],
        ),
      );
      walk.descend(inContext, {
        kinds,
        condition: `${branch === 'then' ? 'when' : 'unless'} ${conditional.condition}`,
        evidence: { facts: onBothSides((side) => originsOf(peers[side])) },
      });
    }
  }
  return onBothSides((side) => own[side].filter((constraint) => !opened.has(constraint)));
}
