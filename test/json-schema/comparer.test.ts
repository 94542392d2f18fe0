import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newSolver } from '../support/solver.js';
import { ajvFor, documents, edits, schemas, type Plain } from './arbitraries.js';
import { compare, compile } from './open.js';
import { runs } from '../support/property.js';

const EFFECTS = ['narrows', 'widens'];

/** Random documents seldom sit on the edge of a schema, so the solver's proposals join them. Ajv judges all. */
async function proposalsFor(pair: readonly Plain[]) {
  const [base, head] = pair.map((schema) => compile(schema).schema);
  const solver = newSolver();
  return [solver.solve([base], [head]), solver.solve([head], [base])].flatMap((solution) =>
    solution.status === 'found' ? [solution.value] : [],
  );
}

function reversed(value: unknown, key = ''): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value))
    return Object.fromEntries(
      Object.entries(value)
        .map(([name, item]) => [name, key === 'const' ? item : reversed(item, name)])
        .reverse(),
    );
  if (key === 'const' || key === 'enum') return key === 'enum' ? value.toReversed() : value;
  const items = value.map((item) => reversed(item));
  return ['allOf', 'anyOf', 'oneOf', 'required', 'type'].includes(key) ? items.reverse() : items;
}

describe('the comparer, with Ajv as the judge', { timeout: 3_600_000 }, () => {
  it('reports each direction in which a document is valid at one commit only, with witnesses that hold', async () => {
    const property = fc.asyncProperty(edits(), documents, async (pair, samples) => {
      const findings = await compare(...pair);
      const judges = pair.map(ajvFor);
      const all = [...samples, ...(await proposalsFor(pair))];
      for (const [valid, effect] of EFFECTS.entries()) {
        const separating = all.filter((document) => judges[valid](document) && !judges[1 - valid](document));
        const isReported = findings.some((finding) => [effect, 'both', 'unknown'].includes(finding.effect ?? ''));
        expect(isReported ? [] : separating, effect).toEqual([]);
      }
      for (const { value, validAt } of findings.flatMap(({ witness }) => witness ?? [])) {
        expect(judges.map((judge) => judge(value))).toEqual([validAt === 'base', validAt === 'head']);
      }
    });
    await fc.assert(property, runs(120));
  });

  it('is silent about a schema and itself, in any order', async () => {
    const property = fc.asyncProperty(schemas(2020, true), async (schema) => {
      expect(await compare(schema, schema)).toEqual([]);
      expect(await compare(schema, reversed(schema))).toEqual([]);
    });
    await fc.assert(property, runs(50));
  });
});
