import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseKcl } from '../../src/dialects/kcl/syntax/parser.js';
import { printExpression } from '../../src/dialects/kcl/syntax/print.js';
import { EXPRESSIONS, programOf, PROGRAMS } from './examples.js';
import { resolveMain } from './programs.js';
import { runs } from '../support/property.js';

const SAMPLES = [
  ...EXPRESSIONS.map(([expression]) => programOf(expression)),
  ...PROGRAMS.map(([, program]) => program),
];
const tokensOf = (text: string): string[] => text.match(/\w+|"[^"\n]*"|\s+|[^]/g) ?? [];
const TOKENS = [
  ...new Set(SAMPLES.flatMap(tokensOf)),
  '"""',
  '${',
  '\\',
  '\t',
  '\0',
  '\ud800',
  '-1',
  '99999999999',
  '...',
];
const settings = runs(1500);

/** A token is mostly swapped for one of its own sort, so that many mutants still parse and run. */
const sortOf = (token: string) => (/^[\w"]/.test(token) ? 'word' : 'other');
const edit = fc.record({
  at: fc.nat(),
  pick: fc.nat(),
  kind: fc.constantFrom('swap', 'swap', 'swap', 'insert', 'delete'),
});

const mutants = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { minLength: 1, maxLength: 3 }))
  .map(([sample, edits]) => {
    const tokens = tokensOf(sample);
    for (const { at, pick, kind } of edits) {
      const position = at % tokens.length;
      const pool = kind === 'swap' ? TOKENS.filter((token) => sortOf(token) === sortOf(tokens[position])) : TOKENS;
      tokens.splice(position, kind === 'insert' ? 0 : 1, kind === 'delete' ? '' : pool[pick % pool.length]);
    }
    return tokens.join('');
  });

test('any text parses and prints, or has a fault at a place inside it', () => {
  const property = fc.property(mutants, (text) => {
    const { statements, error } = parseKcl({ path: 'a.k', text });
    for (const statement of statements) {
      if (statement.kind === 'assign') expect(printExpression(statement.value)).not.toContain('\n');
    }
    if (error) expect(text.split('\n')[error.origin.line - 1].length + 1).toBeGreaterThanOrEqual(error.origin.column);
  });
  fc.assert(property, settings);
});

test('any program gives documents or a positioned diagnostic', { timeout: 3_600_000 }, async () => {
  const property = fc.asyncProperty(mutants, async (text) => {
    const { documents, diagnostics } = await resolveMain(text);
    expect(documents.length + diagnostics.length).toBeGreaterThan(0);
    for (const { origin } of diagnostics)
      expect([origin.file, origin.line <= text.split('\n').length]).toEqual(['main.k', true]);
  });
  await fc.assert(property, settings);
});
