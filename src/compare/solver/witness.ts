import type { Judge } from '../../model/effective.js';
import { canonicalJson, isJsonArray, isJsonObject, type Json } from '../../model/json.js';
import type { Schema } from '../../model/schema.js';
import { findSlots, type Path } from './slots.js';
import type { Solver } from './solver.js';
import { valueAt, Variation, withValue } from './variation.js';

/** The budget of one search: documents that a validator sees, and documents that are made at all. */
const MOST_VERDICTS = 600;
const MOST_DOCUMENTS = 3000;
const MOST_SHRINKS = 100;
/** With no opaque test to satisfy, a few neighbours settle whether the validator merely disliked one value. */
const MOST_PLAIN_VERDICTS = 24;

interface Party {
  readonly schema: Schema;
  readonly judge: Judge;
}

interface WitnessQuest {
  readonly valid: Party;
  readonly invalid: Party;
  /** Steers the document to one change: it must meet this schema too. */
  readonly aim?: Schema;
}

/** `accepted` is valid on both sides, as far as is known, and so a good start for more variation. */
type Outcome = 'witness' | 'accepted' | 'useless';

class WitnessSearch {
  private readonly outcomes = new Map<string, Outcome>();
  private verdicts = 0;
  private documents = 0;
  private accepted?: { readonly document: Json };

  constructor(
    private readonly solver: Solver,
    private readonly quest: WitnessQuest,
    private readonly mostVerdicts: number,
  ) {}

  from(seed: Json): Json | undefined {
    if (this.test(seed) === 'witness') return seed;
    const slots = findSlots(seed, this.quest.valid.schema, this.quest.invalid.schema);
    for (const document of this.documentsFrom(seed, new Variation(this.solver, seed, slots))) {
      if (this.test(document) === 'witness') return this.shrink(this.shrink(document, seed), seed);
      this.documents += 1;
      if (this.verdicts >= this.mostVerdicts || this.documents >= this.mostVerdicts * (MOST_DOCUMENTS / MOST_VERDICTS))
        break;
    }
    return undefined;
  }

  /** First any document that the valid side accepts, then variations of it where the sides differ. */
  private *documentsFrom(seed: Json, variation: Variation): Generator<Json> {
    const starts = [...variation.plausible()];
    yield* starts;
    for (const start of [starts[0] ?? seed, starts[1] ?? seed, seed]) {
      const limit = this.verdicts + this.mostVerdicts / 8;
      for (const document of variation.neighbours(start, false)) {
        if (this.accepted || this.verdicts > limit) break;
        yield document;
      }
    }
    for (let turn = 0; !this.accepted; turn += 1) yield variation.shuffled(starts[turn % starts.length] ?? seed, false);
    const limit = this.verdicts + this.mostVerdicts / 3;
    for (const document of variation.neighbours(this.accepted.document, true)) {
      if (this.verdicts > limit) break;
      yield document;
    }
    for (;;) yield variation.shuffled(this.accepted.document, true);
  }

  private test(document: Json): Outcome {
    const key = canonicalJson(document);
    const outcome = this.outcomes.get(key) ?? this.judge(document);
    this.outcomes.set(key, outcome);
    if (outcome === 'accepted') this.accepted = { document };
    return outcome;
  }

  private judge(document: Json): Outcome {
    const { valid, invalid, aim } = this.quest;
    const isOnCourse = [aim, valid.schema].every(
      (schema) => !schema || this.solver.accepts(schema, document) !== false,
    );
    if (!isOnCourse) return 'useless';
    this.verdicts += 1;
    if (valid.judge(document) !== true) return 'useless';
    return invalid.judge(document) === false ? 'witness' : 'accepted';
  }

  /** Takes back each difference from the seed that the witness can do without. One may free another, so it runs twice. */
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
export function searchWitness(solver: Solver, quest: WitnessQuest): Json | undefined {
  const { valid, invalid, aim } = quest;
  const accept = aim ? [valid.schema, aim] : [valid.schema];
  const difference = solver.solve(accept, [invalid.schema]);
  const seed = difference.status === 'unknown' ? solver.solve(accept, []) : difference;
  if (seed.status !== 'found') return undefined;
  return new WitnessSearch(solver, quest, seed.certain ? MOST_PLAIN_VERDICTS : MOST_VERDICTS).from(seed.value);
}
