import type { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import { canonicalJson, isJsonArray, isJsonObject, isNumeric, kindOf, memberOf } from '../../model/json.js';
import type { Json, JsonObject, Numeric } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { matchesPattern } from '../../model/regex.js';
import type { AttributesConstraint, Schema } from '../../model/schema.js';
import { expand } from './expansion.js';
import { meets, type Count, type Atom, type Formula, type Goal } from './formula.js';
import { schemaOfAttribute } from './builders.js';
import { isMultiple } from './numbers.js';

/** Evaluating is cheap next to a step of the search. */
const STEP = 0.1;
const FEW_ATTRIBUTES = 8;

/** `undefined` if it depends on a test that the solver cannot run, or if a limit is reached. */
export type Verdict = boolean | undefined;

function decide<T>(deciding: boolean, items: Iterable<T>, verdictOf: (item: T) => Verdict): Verdict {
  let verdict: Verdict = !deciding;
  for (const item of items) {
    const next = verdictOf(item);
    if (next === deciding) return deciding;
    if (next === undefined) verdict = undefined;
  }
  return verdict;
}

const every = <T>(items: Iterable<T>, verdictOf: (item: T) => Verdict): Verdict => decide(false, items, verdictOf);
const some = <T>(items: Iterable<T>, verdictOf: (item: T) => Verdict): Verdict => decide(true, items, verdictOf);
const signed = (verdict: Verdict, positive: boolean): Verdict =>
  verdict === undefined ? verdict : verdict === positive;

/** The schemas that the value of a key must meet. `undefined` if a key pattern cannot be run. */
export function schemasOfKey(constraint: AttributesConstraint, key: string): Schema[] | undefined {
  const attribute = constraint.attributes.get(key);
  const schemas = attribute ? [schemaOfAttribute(attribute)] : [];
  for (const { pattern, schema } of constraint.patterns ?? []) {
    const verdict = matchesPattern(pattern, key);
    if (verdict === undefined) return undefined;
    if (verdict) schemas.push(schema);
  }
  return schemas.length === 0 && constraint.others ? [constraint.others] : schemas;
}

/** Such a constraint is checked by its own few attributes, because the object may have many more. */
function isSmallAndOpen({ attributes, patterns, others }: AttributesConstraint): boolean {
  return attributes.size <= FEW_ATTRIBUTES && !others && !patterns?.length;
}

/** What `unique` compares of an item. */
function identityOf(item: Json, by?: readonly string[]): string {
  if (!by || !isJsonObject(item)) return canonicalJson(item);
  return canonicalJson(Object.fromEntries(Object.entries(item).filter(([key]) => by.includes(key))));
}

function measureOf(value: Json): Numeric {
  if (isNumeric(value)) return value;
  return typeof value === 'string' ? Array.from(value).length : Object.keys(value ?? {}).length;
}

/** Tells whether a given value makes a formula true. */
export class Evaluator {
  private readonly verdicts = new Map<Schema, Map<Json, Verdict>>();
  private depth = 0;

  /** The search does not run opaque tests, because it could not build a value to suit them. */
  constructor(
    private readonly budget: Budget,
    private readonly runsTests = false,
  ) {}

  holdsAll(formulas: readonly Formula[], value: Json): Verdict {
    return every(formulas, (formula) => this.holds(formula, value));
  }

  holds(formula: Formula, value: Json): Verdict {
    if (this.depth >= LIMITS.solverCheckDepth || !this.budget.spend(STEP)) return undefined;
    this.depth += 1;
    const verdict = this.evaluate(formula, value);
    this.depth -= 1;
    return verdict;
  }

  accepts(schema: Schema, value: Json): Verdict {
    const verdicts = getOrAdd(this.verdicts, schema, () => new Map<Json, Verdict>());
    if (verdicts.has(value)) return verdicts.get(value);
    // If the schema refers to itself for the same value, that reference counts as met.
    verdicts.set(value, true);
    const verdict = this.holds(expand(meets(schema), kindOf(value)), value);
    verdicts.set(value, verdict);
    return verdict;
  }

  private evaluate(formula: Formula, value: Json): Verdict {
    switch (formula.op) {
      case 'schema':
        return signed(this.accepts(formula.schema, value), formula.positive);
      case 'all':
        return this.holdsAll(formula.parts, value);
      case 'any':
        return some(formula.parts, (part) => this.holds(part, value));
      case 'deferred':
        return this.holds(formula.get(), value);
      case 'members':
        return formula.members.has(canonicalJson(value)) === formula.positive;
      case 'bound': {
        const [measure, limit] = [measureOf(value), formula.bound.value];
        const [low, high] = formula.end === 'min' ? [limit, measure] : [measure, limit];
        return formula.bound.exclusive ? low < high : low <= high;
      }
      case 'test':
        return this.runsTests ? signed(formula.run?.(value), formula.positive) : undefined;
      case 'multiple':
        return isNumeric(value) && isMultiple(value, formula.divisor) === formula.positive;
      case 'pattern':
        return typeof value === 'string' && signed(matchesPattern(formula.pattern, value), formula.positive);
      default:
        if (isJsonArray(value)) return this.ofArray(formula, value);
        return isJsonObject(value) ? this.ofObject(formula, value) : undefined;
    }
  }

  private ofArray(atom: Atom, items: readonly Json[]): Verdict {
    if (atom.op === 'count') return this.counts(atom, items);
    if (atom.op === 'unique') {
      return (new Set(items.map((item) => identityOf(item, atom.by))).size === items.length) === atom.positive;
    }
    if (atom.op !== 'items') return undefined;
    return every(items.entries(), ([index, item]) => {
      const schema = atom.constraint.prefix[index] ?? atom.constraint.rest;
      return !schema || this.holds(meets(schema), item);
    });
  }

  private counts({ literal, from, to, min, max }: Count, items: readonly Json[]): Verdict {
    const verdicts = items.slice(from, to).map((item) => this.holds(literal, item));
    const least = verdicts.filter((verdict) => verdict === true).length;
    const most = verdicts.filter((verdict) => verdict !== false).length;
    if (most < min || least > max) return false;
    return least >= min && most <= max ? true : undefined;
  }

  private ofObject(atom: Atom, object: JsonObject): Verdict {
    const holdsAt = (goal: Goal | undefined, key: string): Verdict => {
      const member = memberOf(object, key);
      return member !== undefined && goal && this.holdsAll(goal, member);
    };
    if (atom.op === 'attributes' && isSmallAndOpen(atom.constraint)) {
      return every(
        atom.constraint.attributes,
        ([key, attribute]) => !Object.hasOwn(object, key) || holdsAt([meets(schemaOfAttribute(attribute))], key),
      );
    }
    if (atom.op !== 'absent' && atom.op !== 'member') this.budget.spend(Object.keys(object).length * STEP);
    switch (atom.op) {
      case 'absent':
        return !Object.hasOwn(object, atom.key);
      case 'member':
        return holdsAt(atom.value, atom.key);
      case 'keys':
        return every(Object.keys(object), (key) => this.holds(meets(atom.schema), key));
      case 'attributes':
        return every(Object.keys(object), (key) => holdsAt(schemasOfKey(atom.constraint, key)?.map(meets), key));
      case 'some':
        return some(Object.keys(object), (key) => {
          const isKey = this.holdsAll(atom.key, key);
          const isValue = isKey !== false && holdsAt(atom.value, key);
          return isValue === true ? isKey : isValue;
        });
      default:
        return undefined;
    }
  }
}
