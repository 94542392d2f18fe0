import { getOrAdd, groupBy, uniqueBy } from '../../model/collections.js';
import type { Definition, Judge } from '../../model/effective.js';
import type { Change, Witness } from '../../model/finding.js';
import { LIMITS } from '../../model/limits.js';
import { otherSide, type Side } from '../../model/origin.js';
import { RULES } from '../../model/rules.js';
import type { Schema } from '../../model/schema.js';
import { displayName } from '../../compare/pairing.js';
import type { Solver } from '../../compare/solver/solver.js';
import { searchWitness } from '../../compare/solver/witness.js';
import { containerWith } from '../../compare/schemas/children.js';
import { directionsOf, SIDES } from '../../compare/schemas/difference.js';
import { allOf, ANYTHING, negation } from '../../compare/solver/builders.js';
import { changeOf } from './describe.js';
import type { Group } from './grouping.js';
import type { Occurrence } from './occurrences.js';
import type { Trail } from './reach.js';

const UNPROVEN_NARROWING = 'No config that it now rejects was found, but one may exist.';

/** The whole documents that exercise this difference, or `undefined` if it lies too deep to show. */
function witnessShapeOf({ difference, trail }: Occurrence, side: Side): Schema | undefined {
  const way: Trail[] = [];
  for (let part: Trail | undefined = trail; part; part = part.below) way.unshift(part);
  if (way.filter(({ edge }) => edge?.step).length > LIMITS.witnessDepth) return undefined;
  let shape = difference.witnessShapes?.[side] ?? ANYTHING;
  for (const [index, { edge, pair }] of way.entries()) {
    if (edge?.step) shape = containerWith(edge.step, shape);
    // The value must also fail right here, or another change in the document could be what rejects it.
    if (index === 0) shape = allOf([shape, negation(pair.forms[otherSide(side)].schema)]);
  }
  return shape;
}

class Prover {
  private readonly judges = new Map<Definition, Promise<Judge> | null>();

  constructor(
    private readonly solver: Solver,
    private readonly groupCount: (definition: Definition) => number,
  ) {}

  async witness({ occurrences }: Group, side: Side): Promise<Witness | undefined> {
    const usable = occurrences.filter(
      ({ root, effect }) =>
        root.parameter === undefined && root.definitions.head.loadJudge && directionsOf(effect)[side],
    );
    for (const occurrence of uniqueBy(usable, ({ root }) => root).slice(0, LIMITS.witnessDefinitions)) {
      const { definitions, schemas } = occurrence.root;
      const shape = witnessShapeOf(occurrence, side);
      const [validJudge, invalidJudge] = shape
        ? await Promise.all([side, otherSide(side)].map((each) => this.judgeOf(definitions[each])))
        : [];
      if (!validJudge || !invalidJudge) continue;
      const sides = {
        valid: { schema: schemas[side], judge: validJudge },
        invalid: { schema: schemas[otherSide(side)], judge: invalidJudge },
      };
      let value = searchWitness(this.solver, { ...sides, shape });
      // With one change in the schema, any document that tells the commits apart shows that change.
      if (value === undefined && this.groupCount(definitions.head) === 1) value = searchWitness(this.solver, sides);
      if (value !== undefined)
        return { file: definitions.head.origin.file, name: displayName(definitions.head), value, validAt: side };
    }
    return undefined;
  }

  private async judgeOf(definition: Definition): Promise<Judge | null> {
    return getOrAdd(this.judges, definition, () => definition.loadJudge?.() ?? null);
  }
}

const withWitness = (change: Change, witness: Witness | undefined): Change =>
  witness ? { ...change, observation: { ...change.observation, witness } } : change;

/** Whether the solver proved, for every schema that the group reaches, that `side` accepts nothing that the other rejects. */
function isRuledOut({ occurrences }: Group, side: Side): boolean {
  return occurrences.every(
    ({ effect, trail }) =>
      !(side === 'head' && trail.alsoWidens) && !(directionsOf(effect)[side] && trail.possible[side]),
  );
}

/**
 * A witness gives an undecided constraint its rule. Not finding one for the other direction proves nothing,
 * so the effect stays `unknown` unless that direction has a witness too or is ruled out.
 */
async function proveUndecided(group: Group, prover: Prover): Promise<Change> {
  const [base, head] = [await prover.witness(group, 'base'), await prover.witness(group, 'head')];
  if (base) {
    const effect = head ? 'both' : isRuledOut(group, 'head') ? 'narrows' : 'unknown';
    return withWitness(changeOf({ ...group, rule: 'constraint-tightened', effect, isSettledOneWay: !head }), base);
  }
  if (!head || group.rule !== 'constraint-changed') return changeOf(group);
  const loosened = { ...group, rule: 'constraint-loosened', isSettledOneWay: true } as const;
  return withWitness(
    isRuledOut(group, 'base') ? changeOf({ ...loosened, effect: 'widens' }) : changeOf(loosened, UNPROVEN_NARROWING),
    head,
  );
}

async function prove(group: Group, prover: Prover): Promise<Change> {
  if (group.effect === 'unknown' && group.rule.startsWith('constraint-')) return proveUndecided(group, prover);
  for (const side of SIDES.filter((each) => directionsOf(group.effect)[each])) {
    const witness = await prover.witness(group, side);
    if (witness) return withWitness(changeOf(group), witness);
  }
  return changeOf(group);
}

/** Turns groups into changes, in order, with a confirmed witness where one is found. */
export async function proveGroups(groups: readonly Group[], solver: Solver): Promise<Change[]> {
  const effective = groups.filter(({ effect }) => effect !== 'none');
  const reached = effective.flatMap(({ occurrences }) => [
    ...new Set(occurrences.map(({ root }) => root.definitions.head)),
  ]);
  const groupsOf = groupBy(reached, (definition) => definition);
  const prover = new Prover(solver, (definition) => groupsOf.get(definition)?.length ?? 0);
  const urgency = ({ rule }: Group): number =>
    rule === 'constraint-changed' ? 0 : ['', 'breaking', 'risky', 'safe'].indexOf(RULES[rule].impact ?? 'safe');
  const chosen = new Set(effective.sort((a, b) => urgency(a) - urgency(b)).slice(0, LIMITS.witnesses));
  const changes: Change[] = [];
  for (const group of groups) changes.push(chosen.has(group) ? await prove(group, prover) : changeOf(group));
  return changes;
}
