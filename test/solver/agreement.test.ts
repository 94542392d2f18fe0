import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newSolver } from '../support/solver.js';
import type { Json } from '../../src/model/json.js';
import { ajvFor, documents, edits, schemas, type Plain } from '../json-schema/arbitraries.js';
import { compile } from '../json-schema/open.js';
import { runs } from '../support/property.js';

type Oracle = (schema: Plain) => Promise<(document: Json) => boolean | undefined>;

const wholeAjv: Oracle = async (schema) => ajvFor(schema);
// Ajv's own tracking of evaluated members departs from the specification in corners that random schemas reach.
const dialectJudge: Oracle = (schema) => compile(schema).loadJudge();

async function checkAgainst(oracle: Oracle, pairs: fc.Arbitrary<[Plain, Plain]>) {
  const counts = { found: 0, empty: 0, unknown: 0 };
  const property = fc.asyncProperty(pairs, documents, async (pair, samples) => {
    const models = pair.map((schema) => compile(schema).schema);
    const judges = await Promise.all(pair.map(oracle));
    const solver = newSolver();
    for (const [valid, invalid] of [
      [0, 1],
      [1, 0],
    ]) {
      const separates = (document: Json) => judges[valid](document) === true && judges[invalid](document) === false;
      const solution = solver.solve([models[valid]], [models[invalid]]);
      counts[solution.status] += 1;
      if (solution.status === 'found')
        expect([solution, separates(solution.value)]).toEqual([{ ...solution, certain: true }, true]);
      if (solution.status === 'empty') expect((samples as Json[]).filter(separates)).toEqual([]);
    }
    for (const sample of samples as Json[])
      expect([sample, solver.accepts(models[0], sample)]).toEqual([sample, judges[0](sample)]);
  });
  await fc.assert(property, runs(60));
  if (process.env.FUZZ_RUNS) console.log(counts);
  expect(counts.unknown).toBeLessThan((counts.found + counts.empty) / 50);
  expect(Math.min(counts.found, counts.empty)).toBeGreaterThan(0);
}

describe('found values are right, and no sampled document contradicts a proof', { timeout: 3_600_000 }, () => {
  it('for two unrelated schemas', () => checkAgainst(wholeAjv, fc.tuple(schemas(), schemas())));
  it('for a schema and an edit of it', () => checkAgainst(wholeAjv, edits()));
  it('with unevaluated properties and items', () => checkAgainst(dialectJudge, edits(true)));
});
