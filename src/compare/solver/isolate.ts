// The smallest document that shows one change often fails for others too, such as a new required attribute that it
// lacks. So each rule that it breaks is added to the question in turn. The rule that the witness is meant to break
// cannot be met, and the others are mended wherever the valid side allows that.
import { isJsonArray, isJsonObject, type Json } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { schemasInPlace, type Constraint, type Schema } from '../../model/schema.js';
import { ANYTHING, build, withConstraints } from './builders.js';
import { schemasOfKey } from './evaluator.js';
import type { Solver } from './solver.js';
import { branchesFor } from './tags.js';

interface Seed {
  readonly value: Json;
  readonly certain: boolean;
}

interface Rule {
  readonly schema: Schema;
  /** It asks for a member that the document lacks. */
  readonly isMissing?: boolean;
}

function underKey(key: string, { schema, isMissing }: Rule): Rule {
  const attributes = new Map([[key, { schema, origin: schema.origin }]]);
  return { schema: build({ kind: 'attributes', attributes }), isMissing };
}

function atIndex(index: number, { schema, isMissing }: Rule): Rule {
  return { schema: build({ kind: 'items', prefix: [...Array<Schema>(index).fill(ANYTHING), schema] }), isMissing };
}

/** Finds the single rules that a document breaks, each as a schema for the whole document. */
class BrokenRules {
  private steps = 0;

  constructor(private readonly solver: Solver) {}

  in(schema: Schema, value: Json): Rule[] {
    if (this.solver.accepts(schema, value) !== false) return [];
    this.steps += 1;
    if (this.steps > LIMITS.witnessValues) return [{ schema }];
    const constraints = schemasInPlace([schema], ['reference']).flatMap((each) => each.constraints);
    const rules = constraints.flatMap((constraint) => this.ofConstraint(constraint, value));
    return rules.length > 0 ? rules : [{ schema }];
  }

  private ofConstraint(constraint: Constraint, value: Json): Rule[] {
    // These two mean nothing apart from the schema that holds them.
    if (constraint.kind === 'reference' || constraint.kind === 'unevaluated') return [];
    const whole = withConstraints([constraint]);
    if (this.solver.accepts(whole, value) !== false) return [];
    const parts = this.partsOf(constraint, value);
    return parts.length > 0 ? parts : [{ schema: whole }];
  }

  private partsOf(constraint: Constraint, value: Json): Rule[] {
    if (constraint.kind === 'required' && isJsonObject(value)) {
      const missing = [...constraint.names].filter(
        ([key, need]) => !need.filledByDefault && !Object.hasOwn(value, key),
      );
      return missing.map((entry) => ({
        schema: build({ kind: 'required', names: new Map([entry]) }),
        isMissing: true,
      }));
    }
    if (constraint.kind === 'attributes' && isJsonObject(value)) {
      return Object.entries(value).flatMap(([key, member]) =>
        (schemasOfKey(constraint, key) ?? [])
          .flatMap((schema) => this.in(schema, member))
          .map((rule) => underKey(key, rule)),
      );
    }
    if (constraint.kind === 'items' && isJsonArray(value)) {
      return value.flatMap((item, index) =>
        this.in(constraint.prefix[index] ?? constraint.rest ?? ANYTHING, item).map((rule) => atIndex(index, rule)),
      );
    }
    if (constraint.kind === 'conditional') {
      const taken = this.solver.accepts(constraint.when, value) ? constraint.then : constraint.otherwise;
      return this.in(taken ?? ANYTHING, value);
    }
    if (constraint.kind !== 'union') return [];
    // The value was meant for the branch that its tag names, or else for the one that it comes closest to.
    const branches = branchesFor(constraint, value).slice(0, LIMITS.witnessRepairs);
    return branches.map((branch) => this.in(branch, value)).sort((a, b) => a.length - b.length)[0] ?? [];
  }
}

/** A value that meets `accept` and breaks fewer rules of `reject` than the seed, with the rules that it now meets. */
export function isolate(
  solver: Solver,
  accept: readonly Schema[],
  reject: Schema,
  seed: Seed,
): { value: Json; repairs: Schema[] } | undefined {
  const brokenBy = (value: Json): Rule[] => new BrokenRules(solver).in(reject, value);
  const repairs: Schema[] = [];
  let { value } = seed;
  let broken = brokenBy(value);
  let best: { value: Json; repairs: Schema[] } | undefined;
  let fewest = broken.length;
  // A seed that relies on an opaque test breaks that test besides the rules that the model shows.
  const own = seed.certain ? 1 : 0;
  for (let [tries, next] = [0, 0]; tries < LIMITS.witnessRepairs && fewest > own; tries += 1) {
    const rule = broken[next];
    if (!rule) break;
    next += 1;
    const mended = solver.solve([...accept, ...repairs, rule.schema], [reject]);
    if (mended.status !== 'found' || (seed.certain && !mended.certain)) continue;
    const left = brokenBy(mended.value);
    // A member that was missing may break rules of its own at first.
    if (left.length >= broken.length && !rule.isMissing) continue;
    repairs.push(rule.schema);
    [value, broken, next] = [mended.value, left, 0];
    if (left.length < fewest) [best, fewest] = [{ value, repairs: [...repairs] }, left.length];
  }
  return best;
}
