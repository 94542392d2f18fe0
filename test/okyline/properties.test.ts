import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newSolver } from '../support/solver.js';
import type { Json } from '../../src/model/json.js';
import { schemaOf } from '../../src/model/schema.js';
import { Dice, sample, schemaSketch, type SchemaSketch } from './generate.js';
import { spell } from './spell.js';
import { compare, filesOf, load, resolveText } from './workspace.js';
import { runs } from '../support/property.js';

const RUNS = {
  ...runs(40),
  endOnFailure: true,
};
const seed = fc.noBias(fc.nat());

const shown = (...schemas: unknown[]) => schemas.flatMap((each) => Object.values(filesOf(each))).join('');

async function modelOf(text: unknown) {
  const { definitions, diagnostics } = await load(text);
  expect(
    diagnostics.filter(({ kind }) => kind === 'error'),
    shown(text),
  ).toEqual([]);
  return { schema: definitions[0].schema!, judge: await definitions[0].loadJudge!() };
}

const samples = ({ root }: SchemaSketch, count: number): Json[] =>
  Array.from({ length: count }, (_, index) => sample(root, new Dice(index)));

describe('an edited compute', () => {
  const computed = (test: string) => ({ $oky: { 'a|@ (%Test)': 1 }, $compute: { Test: test } });

  it.each([
    ['it > 1', 'it >= 1', 'constraint-loosened', 'unknown', 'head'],
    ['it >= 1', 'it > 1', 'constraint-tightened', 'unknown', 'base'],
    ['it > 1', 'it < 1', 'constraint-tightened', 'both', 'base'],
    // The search finds 1, and never the square root of 15129 that the head lets in.
    ['it == 1', 'it * it == 15129 && it > 0', 'constraint-tightened', 'unknown', 'base'],
  ])('from `%s` to `%s` is %s, with the effect %s', async (...row) => {
    const [before, after, rule, effect, validAt] = row;
    expect(await compare(computed(before), computed(after))).toMatchObject([{ rule, effect, witness: { validAt } }]);
  });
});

describe('generated Okyline schemas', { timeout: 3_000_000 }, () => {
  it('are silent when definitions are inlined, extracted, imported, renamed and reordered', () =>
    fc.assert(
      fc.asyncProperty(seed, seed, seed, async (meaning, before, after) => {
        const sketch = schemaSketch(new Dice(meaning));
        const [base, head] = [before, after].map((style) => spell(sketch, new Dice(style)));
        await modelOf(head);
        expect(await compare(base, head), shown(base, head)).toEqual([]);
        expect(await compare(base, base)).toEqual([]);
      }),
      RUNS,
    ));

  it('resolve to Okyline that means the same and resolves to itself', () =>
    fc.assert(
      fc.asyncProperty(seed, seed, async (meaning, style) => {
        const text = spell(schemaSketch(new Dice(meaning)), new Dice(style));
        const resolved = await resolveText(text);
        expect(await resolveText(resolved), shown(text)).toBe(resolved);
        expect(await compare(text, resolved), shown(text, resolved)).toEqual([]);
      }),
      RUNS,
    ));

  it('have a model that accepts what the validator accepts', () =>
    fc.assert(
      fc.asyncProperty(seed, seed, async (meaning, style) => {
        const sketch = schemaSketch(new Dice(meaning));
        const text = spell(sketch, new Dice(style));
        const { schema, judge } = await modelOf(text);
        const solver = newSolver();
        for (const value of samples(sketch, 30)) {
          const { origin } = schema;
          const only = schemaOf(origin, { kind: 'enum', members: [{ value, origin }], origin });
          // With opaque parts, the model may allow both verdicts, but never just the wrong one.
          const solution = judge(value) ? solver.solve([only, schema], []) : solver.solve([only], [schema]);
          expect(solution.status, shown(text) + JSON.stringify(value)).not.toBe('empty');
        }
      }),
      RUNS,
    ));

  it('get a finding whenever a document is valid at one commit only', async () => {
    let separated = 0;
    await fc.assert(
      fc.asyncProperty(seed, seed, seed, seed, async (meaning, style, choice, by) => {
        const dice = new Dice(meaning);
        const before = schemaSketch(dice);
        const key = [...dice.keys][choice % dice.keys.size];
        const after = schemaSketch(new Dice(meaning, { key, by }));
        const texts = [before, after].map((sketch) => spell(sketch, new Dice(style)));
        const [base, head] = await Promise.all(texts.map(modelOf));
        const findings = await compare(texts[0], texts[1]);
        const effects = findings.map(({ effect }) => effect);
        const telling = [...samples(before, 100), ...samples(after, 100)].filter(
          (value) => base.judge(value) !== head.judge(value),
        );
        if (telling.length > 0) separated++;
        for (const value of telling) {
          const wanted = [base.judge(value) ? 'narrows' : 'widens', 'both', 'unknown'];
          const report = `${shown(...texts)}${JSON.stringify(value)} ${wanted[0]}, but found ${JSON.stringify(findings)}`;
          expect(
            effects.some((effect) => wanted.includes(effect ?? '')),
            report,
          ).toBe(true);
        }
        for (const { witness } of findings)
          if (witness)
            expect([base.judge(witness.value), head.judge(witness.value)]).toEqual([
              witness.validAt === 'base',
              witness.validAt === 'head',
            ]);
      }),
      RUNS,
    );
    expect(separated).toBeGreaterThan(RUNS.numRuns / 5);
  });
});
