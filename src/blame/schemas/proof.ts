import { getOrAdd, uniqueBy } from '../../model/collections.js';
import type { Definition, Judge } from '../../model/effective.js';
import type { Change, Witness } from '../../model/finding.js';
import { LIMITS } from '../../model/limits.js';
import { otherSide, type Side } from '../../model/origin.js';
import { RULES } from '../../model/rules.js';
import type { Schema } from '../../model/schema.js';
import { displayName } from '../../compare/pairing.js';
import type { Solver } from '../../compare/solver/solver.js';
import { searchUpdateWitness } from '../../compare/solver/update-witness.js';
import { searchWitness } from '../../compare/solver/witness.js';
import { containerWith, shapeThrough } from '../../compare/schemas/children.js';
import { directionsOf, SIDES, type Step } from '../../compare/schemas/difference.js';
import { allOf, ANYTHING, negation, ofKinds } from '../../compare/solver/builders.js';
import { changeOf } from './describe.js';
import type { Group } from './grouping.js';
import type { Occurrence } from './occurrences.js';
import type { Trail } from './reach.js';

const UNPROVEN_NARROWING = 'No config that it now rejects was found, but one may exist.';
const FAILS_A_CHECK = 'A config that was valid now fails a check.';

const needsValidator = ({ difference }: Occurrence): boolean => difference.needsValidator === true;

/** The whole documents that exercise this difference, or `undefined` if it lies too deep to show. */
function witnessShapeOf({ difference, trail, root }: Occurrence, side: Side, byValidator: boolean): Schema | undefined {
  const way: Trail[] = [];
  for (let part: Trail | undefined = trail; part; part = part.below) way.unshift(part);
  const steps = way.flatMap(({ edge }) => edge?.step ?? []);
  if (steps.length > LIMITS.witnessDepth) return undefined;
  const wrap = (inner: Schema, step: Step): Schema => containerWith(step, inner);
  if (byValidator) {
    // The attribute may be absent, but its object must be there. No change that the model shows may reject it.
    const holder = steps.slice(difference.member === undefined ? 1 : 0).reduce(wrap, ofKinds(['object']));
    return allOf([holder, root.schemas[otherSide(side)]]);
  }
  // The value must also fail right here, or another change in the document could be what rejects it.
  const failing = negation((way[0] ?? trail).pair.forms[otherSide(side)].schema);
  const shape = allOf([difference.witnessShapes?.[side] ?? ANYTHING, failing]);
  return way.reduce((inner, { edge }) => (edge ? shapeThrough(edge, inner, side) : inner), shape);
}

class Prover {
  private readonly judges = new Map<Definition, Promise<Judge> | null>();

  constructor(
    private readonly solver: Solver,
    private readonly groupsOf: (definition: Definition) => readonly Group[],
  ) {}

  /** With `byValidator`, it looks for a document that both models accept and only a changed default decides. */
  async witness({ occurrences }: Group, side: Side, byValidator = false): Promise<Witness | undefined> {
    const usable = occurrences
      .filter(({ root }) => root.parameter === undefined && root.definitions.head.loadJudge)
      .filter((each) =>
        byValidator ? needsValidator(each) && !this.hasEditedCheck(each) : directionsOf(each.effect)[side],
      );
    for (const occurrence of uniqueBy(usable, ({ root }) => root).slice(0, LIMITS.witnessDefinitions)) {
      const { definitions, schemas } = occurrence.root;
      const shape = witnessShapeOf(occurrence, side, byValidator);
      const [validJudge, invalidJudge] = shape
        ? await Promise.all([side, otherSide(side)].map((each) => this.judgeOf(definitions[each])))
        : [];
      if (!validJudge || !invalidJudge) continue;
      const sides = {
        valid: { schema: schemas[side], judge: validJudge },
        invalid: { schema: schemas[otherSide(side)], judge: invalidJudge },
      };
      const place = { file: definitions.head.origin.file, name: displayName(definitions.head), validAt: side };
      const update = occurrence.difference.readsPrevious && searchUpdateWitness(this.solver, { ...sides, shape });
      if (update) return { ...place, ...update };
      let value = searchWitness(this.solver, { ...sides, shape, needsValidator: byValidator });
      // With one change in the schema, any document that tells the commits apart shows that change.
      if (value === undefined && !byValidator && this.groupsOf(definitions.head).length === 1)
        value = searchWitness(this.solver, sides);
      if (value !== undefined) return { ...place, value };
    }
    return undefined;
  }

  /** An edited check could be what rejects a document, and has a finding of its own. */
  private hasEditedCheck({ root }: Occurrence): boolean {
    return this.groupsOf(root.definitions.head).some(({ occurrences }) => occurrences[0].difference.aspect === 'rule');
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

/** A default that a check reads can act in both directions. It is breaking once a valid config is shown to fail. */
async function proveCheckedDefault(group: Group, prover: Prover): Promise<Change> {
  const failing = await prover.witness(group, 'base', true);
  const base = failing ?? (await prover.witness(group, 'base'));
  const head = (await prover.witness(group, 'head')) ?? (await prover.witness(group, 'head', true));
  const change = changeOf({ ...group, effect: base && head ? 'both' : 'unknown' }, failing && FAILS_A_CHECK);
  const impact = failing ? 'breaking' : change.observation.impact;
  return withWitness({ ...change, observation: { ...change.observation, impact } }, base ?? head);
}

async function prove(group: Group, prover: Prover): Promise<Change> {
  if (group.occurrences.some(needsValidator)) return proveCheckedDefault(group, prover);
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
  const groupsOf = new Map<Definition, Group[]>();
  for (const group of effective) {
    for (const definition of new Set(group.occurrences.map(({ root }) => root.definitions.head)))
      getOrAdd(groupsOf, definition, () => []).push(group);
  }
  const prover = new Prover(solver, (definition) => groupsOf.get(definition) ?? []);
  const checkedDefaults = new Set(groups.filter(({ occurrences }) => occurrences.some(needsValidator)));
  const urgency = ({ rule }: Group): number =>
    rule === 'constraint-changed' ? 0 : ['', 'breaking', 'risky', 'safe'].indexOf(RULES[rule].impact ?? 'safe');
  const candidates = [...new Set([...effective, ...checkedDefaults])];
  const chosen = new Set(candidates.sort((a, b) => urgency(a) - urgency(b)).slice(0, LIMITS.witnesses));
  const changes: Change[] = [];
  for (const group of groups) {
    if (chosen.has(group)) changes.push(await prove(group, prover));
    else changes.push(changeOf(checkedDefaults.has(group) ? { ...group, effect: 'unknown' } : group));
  }
  return changes;
}
