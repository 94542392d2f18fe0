import { getOrAdd } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import type { AttributesConstraint, Schema } from '../../model/schema.js';
import { composed, countRange, either, EMPTY, UNKNOWN, type Answer, type Query, type Found } from './answer.js';
import { schemasOfKey } from './evaluator.js';
import { atomsOf, fails, literalOf, meets, type Atom, type AtomOf, type Goal, type Literal } from './formula.js';
import { declaredKeys, matching, ofKinds, oneOf } from './builders.js';

const KEY = meets({ ...ofKinds(['string']), examples: ['extra', 'other'] });
const ANY_MEMBER: Obligation = { op: 'some', key: [], value: [] };

/** Some member, whose key is not fixed, must exist. */
type Obligation = AtomOf<'some'>;

interface Member {
  /** What is asked of the value besides the attributes' own schemas. */
  readonly goal: Goal;
  readonly answer: Found;
}

type Members = ReadonlyMap<string, Member>;

/** Solves the required keys, then finds a member for each obligation, then adds members up to the minimum size. */
export class ObjectSearch {
  private readonly constraints: readonly AttributesConstraint[];
  private readonly keyGoal: Goal;
  private readonly absent: ReadonlySet<string>;
  private readonly obligations: readonly Obligation[];
  private readonly range: { min: number; max: number };
  /** The answer if no object is found: `unknown` once any part of the search was inconclusive. */
  private failure: Answer = EMPTY;

  constructor(
    private readonly atoms: readonly Atom[],
    private readonly query: Query,
  ) {
    this.constraints = atomsOf(atoms, 'attributes').map(({ constraint }) => constraint);
    this.keyGoal = atomsOf(atoms, 'keys').map(({ schema }) => meets(schema));
    this.absent = new Set(atomsOf(atoms, 'absent').map(({ key }) => key));
    this.obligations = atomsOf(atoms, 'some');
    this.range = countRange(atoms);
  }

  solve(): Answer {
    const goals = new Map<string, Literal[]>();
    for (const { key, value } of atomsOf(this.atoms, 'member')) getOrAdd(goals, key, () => []).push(...value);
    if (Math.max(goals.size, this.range.min) > this.range.max) return EMPTY;
    if ([...goals.keys()].some((key) => this.absent.has(key))) return EMPTY;
    const members = new Map<string, Member>();
    for (const [key, goal] of goals) {
      const answer = this.solveMember(key, goal);
      if (answer.status === 'empty') return EMPTY;
      if (answer.status === 'found') members.set(key, { goal, answer });
    }
    if (
      members.size < goals.size ||
      this.obligations.length > LIMITS.solverKeyRules ||
      this.range.min > LIMITS.solverKeys
    )
      return UNKNOWN;
    const complete = this.meetObligations(members, 0);
    if (!complete) return this.query.budget.isSpent ? UNKNOWN : this.failure;
    const value = Object.fromEntries(Array.from(complete, ([key, { answer }]) => [key, answer.value]));
    const parts = Array.from(complete.values(), ({ answer }) => answer);
    return composed(value, parts);
  }

  private solveMember(key: string, goal: Goal, keyGoal: Goal = []): Answer {
    const isAllowed = !this.absent.has(key) && this.query.evaluator.holdsAll([...keyGoal, ...this.keyGoal], key);
    if (isAllowed === false) return EMPTY;
    this.query.budget.spend(this.constraints.length / 20);
    const schemas = this.constraints.map((constraint) => schemasOfKey(constraint, key));
    if (schemas.includes(undefined)) return UNKNOWN;
    const answer = this.query.solve([...schemas.flatMap((list) => list?.map(meets) ?? []), ...goal]);
    return answer.status === 'found' && !isAllowed ? { ...answer, assumptions: answer.assumptions + 1 } : answer;
  }

  /** The members that can meet an obligation: under a key already present, an undeclared key or a declared one. */
  private *waysToMeet(obligation: Obligation, members: Members): Generator<[string, Member]> {
    for (const key of this.keysFor(obligation, members)) {
      if (!this.query.budget.spend(0.2)) return;
      const goal = [...(members.get(key)?.goal ?? []), ...obligation.value];
      const answer = this.solveMember(key, goal, obligation.key);
      if (answer.status === 'found') yield [key, { goal, answer }];
      else this.failure = either(this.failure, answer);
    }
  }

  private *keysFor(obligation: Obligation, members: Members): Generator<string> {
    if (obligation !== ANY_MEMBER) yield* members.keys();
    if (members.size >= this.range.max) return;
    if (obligation !== ANY_MEMBER) yield* this.freshKeys(obligation, members);
    for (const { attributes } of this.constraints) {
      for (const key of attributes.keys()) if (!members.has(key)) yield key;
    }
    if (obligation === ANY_MEMBER) yield* this.freshKeys(obligation, members);
  }

  private meetObligations(members: Members, index: number): Members | undefined {
    const obligation = this.obligations[index];
    if (!obligation) return this.fill(members);
    for (const [key, member] of this.waysToMeet(obligation, members)) {
      const complete = this.meetObligations(new Map(members).set(key, member), index + 1);
      if (complete) return complete;
    }
    return undefined;
  }

  private fill(members: Members): Members | undefined {
    const filled = new Map(members);
    while (filled.size < this.range.min) {
      const [way] = this.waysToMeet(ANY_MEMBER, filled);
      if (!way) return undefined;
      filled.set(...way);
    }
    return filled;
  }

  /** One undeclared key from each region: a set of keys that match the same patterns, and so are interchangeable. */
  private *freshKeys(obligation: Obligation, members: Members): Generator<string> {
    const patterns = this.constraints.flatMap((constraint) => constraint.patterns ?? []);
    const tests = new Set([
      ...patterns.map(({ pattern }) => matching(pattern)),
      ...this.obligations.flatMap(({ key }) => key.map(({ schema }) => schema)),
    ]);
    for (const { schema } of obligation.key) tests.delete(schema);
    const taken = [...members.keys(), ...this.absent];
    const named = [...this.constraints.map(declaredKeys), ...(taken.length > 0 ? [oneOf(taken)] : [])].map(fails);
    if (tests.size > LIMITS.solverKeyRules || !this.query.budget.spend(taken.length / 10)) this.failure = UNKNOWN;
    else yield* this.keysOfRegions([KEY, ...this.keyGoal, ...obligation.key, ...named], [...tests], obligation.value);
  }

  private *keysOfRegions(region: Goal, tests: readonly Schema[], value: Goal): Generator<string> {
    if (this.query.solve([...this.valueGoalIn(region), ...value]) === EMPTY) return;
    const key = this.query.solve(region);
    const [test, ...rest] = tests;
    if (key.status !== 'found') this.failure = either(this.failure, key);
    else if (test) {
      for (const positive of [false, true])
        yield* this.keysOfRegions([...region, literalOf(test, positive)], rest, value);
    } else {
      // A key that rests on assumptions may lie outside its region, so its failure proves nothing about the region.
      if (key.assumptions > 0) this.failure = UNKNOWN;
      yield key.value as string;
    }
  }

  /** What is already known of the value of any undeclared key in a region. */
  private valueGoalIn(region: Goal): Goal {
    return this.constraints.flatMap(({ patterns = [], others }) => {
      const verdicts = patterns.map(
        ({ pattern }) => region.find(({ schema }) => schema === matching(pattern))?.positive,
      );
      if (others && verdicts.every((verdict) => verdict === false)) return [meets(others)];
      return patterns.filter((_, index) => verdicts[index]).map(({ schema }) => meets(schema));
    });
  }
}
