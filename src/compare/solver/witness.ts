// A witness is a document that the dialect's validator accepts at one commit and rejects at the other. The solver
// proposes one from the models. If the validator disagrees, usually because of an opaque test, that seed is mutated
// until a document works, which is then shrunk back towards the seed. `isolate.ts` first rids the seed of the failures
// that other changes cause.
import { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import type { Judge } from '../../model/effective.js';
import { canonicalJson, isJsonArray, isJsonObject, type Json } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import type { Schema } from '../../model/schema.js';
import { UNKNOWN } from './answer.js';
import { allOf, ANYTHING } from './builders.js';
import { isolate } from './isolate.js';
import { countApplied, findSites, valueAt, type Path } from './sites.js';
import type { Solver } from './solver.js';
import { Mutator, withValue } from './mutator.js';

/** Repeated documents, and those that the model rejects, are not validated, so more may be made. */
const DOCUMENTS_PER_VERDICT = 4;
/** The budget if the seed relies on no opaque test. A few mutations then show whether a nearby value works. */
const MOST_PLAIN_VERDICTS = 24;
/** Below this budget only the solver's own document is tried. */
const FEWEST_VERDICTS = 8;
/** Finding the sites and their samples costs about as much as this many documents. */
const SETUP_DOCUMENTS = 100;
const MOST_SHRINKS = 100;

/** A document that meets fewer subschemas is quick to validate, and does not count towards `LIMITS.witnessSchemas`. */
const FEW_SCHEMAS = 250;

const wastedDocuments = new WeakMap<Solver, number>();
const largeSchemas = new WeakMap<Solver, { budget: Budget; roots: Set<Schema> }>();

interface SchemaVersion {
  readonly schema: Schema;
  readonly judge: Judge;
}

export interface WitnessRequest {
  readonly valid: SchemaVersion;
  readonly invalid: SchemaVersion;
  /** A schema that the witness must also meet, so that it shows one particular change. */
  readonly shape?: Schema;
  /** The models do not show the change, so any valid document is the seed, and more of it is varied. */
  readonly needsValidator?: boolean;
}

/** `accepted`: the valid side accepts it, and the other does not reject it. Mutation goes on from such a document. */
type Classification = 'witness' | 'accepted' | 'useless';

class WitnessSearch {
  private readonly classifications = new Map<string, Classification>();
  private verdicts = 0;
  private abstentions = 0;
  private accepted?: { readonly document: Json };

  constructor(
    private readonly solver: Solver,
    private readonly request: WitnessRequest,
    private readonly mostVerdicts: number,
  ) {}

  from(seed: Json): Json | undefined {
    if (this.test(seed) === 'witness') return seed;
    if (this.mostVerdicts < FEWEST_VERDICTS) return undefined;
    const { valid, invalid, needsValidator } = this.request;
    const sites = findSites(seed, valid.schema, invalid.schema, needsValidator);
    const documents = new Budget(sites.length > 0 ? this.mostVerdicts * DOCUMENTS_PER_VERDICT - 1 : 0);
    for (const document of this.documentsFrom(seed, new Mutator(this.solver, seed, sites))) {
      if (this.test(document) === 'witness') return this.shrink(this.shrink(document, seed), seed);
      if (!documents.spend() || this.verdicts >= this.mostVerdicts) break;
      // A validator that never gives a verdict will not confirm anything.
      if (this.abstentions === this.verdicts && this.verdicts >= MOST_PLAIN_VERDICTS) break;
    }
    wastedDocuments.set(this.solver, (wastedDocuments.get(this.solver) ?? 0) + documents.spent + SETUP_DOCUMENTS);
    return undefined;
  }

  /** First any document that the valid side accepts, then variations of it where the sides differ. */
  private *documentsFrom(seed: Json, mutator: Mutator): Generator<Json> {
    const starts = [...mutator.plausible()];
    yield* starts;
    const neighbours = [starts[0] ?? seed, starts[1] ?? seed, seed].map((start) => mutator.neighbours(start, false));
    for (const documents of [...neighbours, mutator.pairedChanges(seed)]) {
      const limit = this.verdicts + this.mostVerdicts / 6;
      for (const document of documents) {
        if (this.accepted || this.verdicts > limit) break;
        yield document;
      }
    }
    for (let turn = 0; !this.accepted; turn += 1)
      yield mutator.randomChanges(starts[turn % starts.length] ?? seed, false);
    const limit = this.verdicts + this.mostVerdicts / 3;
    for (const document of mutator.neighbours(this.accepted.document, true)) {
      if (this.verdicts > limit) break;
      yield document;
    }
    for (;;) yield mutator.randomChanges(this.accepted.document, true);
  }

  private test(document: Json): Classification {
    const key = canonicalJson(document);
    const classification = this.classifications.get(key) ?? this.judge(document);
    this.classifications.set(key, classification);
    if (classification === 'accepted') this.accepted = { document };
    return classification;
  }

  private judge(document: Json): Classification {
    const { valid, invalid, shape } = this.request;
    const fitsModel = [shape, valid.schema].every(
      (schema) => !schema || this.solver.accepts(schema, document) !== false,
    );
    if (!fitsModel) return 'useless';
    this.verdicts += 1;
    const isValid = valid.judge(document);
    const isValidElsewhere = isValid && invalid.judge(document);
    if (isValidElsewhere === undefined) this.abstentions += 1;
    if (!isValid) return 'useless';
    return isValidElsewhere === false ? 'witness' : 'accepted';
  }

  /** Undoes each mutation that the witness does not need. Undoing one can make another needless, so call it twice. */
  private shrink(witness: Json, seed: Json): Json {
    let smallest = witness;
    const paths: Path[] = [[]];
    for (const [index, path] of paths.entries()) {
      if (index > MOST_SHRINKS) break;
      const simpler = withValue(smallest, path, valueAt(seed, path));
      if (simpler !== undefined && this.test(simpler) === 'witness') smallest = simpler;
      else {
        const value = valueAt(smallest, path);
        const steps = isJsonArray(value) ? [...value.keys()].reverse() : isJsonObject(value) ? Object.keys(value) : [];
        paths.push(...steps.slice(0, MOST_SHRINKS).map((step) => [...path, step]));
      }
    }
    return smallest;
  }
}

/** The smallest document found that `valid.judge` accepts and `invalid.judge` rejects. */
export function searchWitness(solver: Solver, request: WitnessRequest): Json | undefined {
  const { valid, invalid, shape, needsValidator } = request;
  const large = getOrAdd(largeSchemas, solver, () => ({
    budget: new Budget(LIMITS.witnessSchemas),
    roots: new Set<Schema>(),
  }));
  if (large.budget.isSpent && large.roots.has(valid.schema)) return undefined;
  const accept = shape ? [valid.schema, shape] : [valid.schema];
  const difference = needsValidator ? UNKNOWN : solver.solve(accept, [invalid.schema]);
  const seed = difference.status === 'unknown' ? solver.solve(accept, []) : difference;
  if (seed.status !== 'found') return undefined;
  const size = countApplied([valid.schema], seed.value);
  if (size > FEW_SCHEMAS) {
    large.roots.add(valid.schema);
    large.budget.spend(size);
  }
  const allowed =
    LIMITS.witnessDocuments / 2 ** Math.floor((wastedDocuments.get(solver) ?? 0) / LIMITS.failedWitnessDocuments);
  const mostVerdicts = seed.certain && !needsValidator ? Math.min(allowed, MOST_PLAIN_VERDICTS) : allowed;
  const isolated = difference.status === 'found' ? isolate(solver, accept, invalid.schema, difference) : undefined;
  const fromIsolated =
    isolated &&
    new WitnessSearch(
      solver,
      { ...request, shape: allOf([shape ?? ANYTHING, ...isolated.repairs]) },
      mostVerdicts,
    ).from(isolated.value);
  return fromIsolated !== undefined ? fromIsolated : new WitnessSearch(solver, request, mostVerdicts).from(seed.value);
}
