import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { newSolver } from '../support/solver.js';
import { checkChange, loudFindings } from '../support/cli.js';
import { json } from '../support/repository.js';
import { schemas } from './arbitraries.js';
import { brief, compare, compile, load, open, parse } from './open.js';
import { runs } from '../support/property.js';

/** Definitions that each use the next one, and a last one. */
function chain(length: number, link: (next: object) => object, last: object) {
  const to = (index: number) => ({ $ref: `#/$defs/d${index}` });
  const links = Array.from({ length }, (_, index) => [`d${index}`, link(to(index + 1))]);
  return { ...to(0), $defs: { ...Object.fromEntries(links), [`d${length}`]: last } };
}

describe('hostile schemas', () => {
  it('thousands of dangling references are all reported, and only the first get a near miss', () => {
    const numbered = (entry: (index: number) => [string, object]) =>
      Object.fromEntries(Array.from({ length: 2000 }, (_, index) => entry(index)));
    const { diagnostics } = compile({
      properties: numbered((index) => [`p${index}`, { $ref: `#/$defs/typ${index}` }]),
      $defs: numbered((index) => [`type${index}`, {}]),
    });
    expect(diagnostics).toHaveLength(2000);
    expect([diagnostics[0], diagnostics[1999]].map(({ message }) => message.includes('Did you mean'))).toEqual([
      true,
      false,
    ]);
  });

  it.each([
    ['references', 10_000, (next: object) => next],
    ['`allOf`', 3000, (next: object) => ({ type: 'integer', allOf: [next] })],
    ['a doubling `allOf`', 60, (next: object) => ({ allOf: [next, next] })],
    ['a doubling `anyOf`', 60, (next: object) => ({ anyOf: [next, next] })],
  ])('a chain of %s is translated, judged and validated', async (_, length, link) => {
    const compiled = compile(chain(length, link, { maximum: 5 }));
    const judge = await compiled.loadJudge();
    expect([compiled.diagnostics, judge(5), judge(6)]).toEqual([[], true, false]);
    expect((await compiled.loadValidate())(parse(6))).toHaveLength(1);
  });

  it.each([
    ['references', 5000, (next: object) => next],
    ['`allOf`', 500, (next: object) => ({ type: 'integer', allOf: [next] })],
    [
      'doubling attributes',
      60,
      (next: object) => ({ type: 'object', properties: { a: next, b: next }, required: ['a', 'b'] }),
    ],
    ['attributes', 2000, (next: object) => ({ properties: { a: next } })],
  ])('a change at the end of a chain of %s is one finding', async (_, length, link) => {
    const findings = await compare(chain(length, link, { maximum: 5 }), chain(length, link, { maximum: 4 }));
    expect(findings.map(({ rule }) => rule)).toEqual(['constraint-tightened']);
  });

  it.each([
    [60, (next: object) => ({ allOf: [next, next] }), 'values'],
    [5000, (next: object) => ({ items: next }), 'levels deep'],
  ])('`resolve` refuses what would expand past the limits (%#)', async (length, link, words) => {
    const { documents, diagnostics } = await open({ 'a.schema.json': chain(length, link, {}) }).resolve([
      'a.schema.json',
    ]);
    expect([documents, brief(diagnostics)]).toEqual([
      [],
      [expect.stringMatching(`^error a.schema.json:1:1 .*${words}`)],
    ]);
  });

  it('the command checks an expansion bomb within 128 MiB', () => {
    vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=128');
    onTestFinished(() => void vi.unstubAllEnvs());
    const link = (next: object) => ({ properties: { a: next, b: next }, items: { allOf: [next, next] } });
    const bomb = (maximum: number) => ({ 'a.schema.json': json(chain(40, link, { maximum })) });
    expect(loudFindings(checkChange(bomb(5), bomb(4)))).toEqual([expect.stringMatching(/^constraint-tightened /)]);
  });

  it('a pattern that backtracks without end is an error, not a hang', async () => {
    const compiled = compile({ pattern: '^(a+)+$' });
    const text = `${'a'.repeat(60)}!`;
    expect((await compiled.loadJudge())(text)).toBeUndefined();
    expect(brief((await compiled.loadValidate())(parse(`"${text}"`)))).toEqual([expect.stringContaining('backtracks')]);
  });

  it('any damage to a schema gives a model or a positioned error', { timeout: 3_600_000 }, async () => {
    const junk = fc.constantFrom(
      ...[
        'null',
        '-1',
        '1e400',
        '0.5',
        '9007199254740993',
        'true',
        '[]',
        '{}',
        '[[]]',
        '[null]',
        '{"a":1}',
        '""',
        '"("',
      ],
      ...[
        '"#"',
        '"#/"',
        '"#/%"',
        '"#/~2"',
        '"//"',
        '"http://["',
        '"../../x"',
        '"#/allOf/0"',
        '"a.schema.json#/not"',
        '"\\ud800"',
      ],
      ...[
        '{"$ref":"#"}',
        '{"$id":"%","$ref":"x"}',
        '{"$id":"urn:a","$ref":"b#c"}',
        '{"$dynamicRef":"#a","$dynamicAnchor":"a"}',
      ],
    );
    const drafts = fc.oneof(schemas(4), schemas(7), schemas(2020, true));
    const property = fc.asyncProperty(drafts, fc.nat(), junk, async (schema, where, replacement) => {
      const places: [Record<string, unknown>, string][] = [];
      JSON.stringify(schema, function (this: Record<string, unknown>, key, value) {
        return (key !== '' && places.push([this, key]), value);
      });
      const [holder, key] = places[where % places.length];
      const original = holder[key];
      holder[key] = 'JUNK';
      const files = { 'a.schema.json': JSON.stringify(schema).replace('"JUNK"', () => replacement) };
      holder[key] = original;
      const { definitions, diagnostics } = await load(files, 'audit');
      for (const { origin } of diagnostics) expect(origin).toMatchObject({ file: 'a.schema.json', line: 1 });
      const [{ schema: model, loadJudge }] = definitions;
      const solution = newSolver().solve([model], []);
      const judge = await loadJudge();
      const verdicts = [0, 'a', [1, {}], { a: [], b: 'a' }].map(judge);
      if (solution.status === 'empty') expect(verdicts).not.toContain(true);
      await open(files).resolve(['a.schema.json']);
    });
    await fc.assert(property, runs(100));
  });
});
