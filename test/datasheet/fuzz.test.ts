import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ownerOf } from '../../src/model/diagnostic.js';
import { garden } from './garden.js';
import { changesBetween, open } from './workspace.js';
import { runs } from '../support/property.js';

const RUNS = runs(150);
const PATHS = Object.keys(garden);
const TOKENS = [
  ...[
    '$extends',
    '$with',
    '$remove',
    '$params',
    '$loop',
    '$WEAR',
    '$TIER',
    '$HOES',
    'hoe',
    'tool',
    'tools.hoe',
    'spade',
  ],
  ...['ids', 'tools', './bases.yml', './index.yml', '../../specs/shed.yaml', '/datasheetlang.yml', '__proto__', 'id'],
  ...['imports', 'exports', 'variables', 'definitions', '[]', '{}', '[[1]]', '{ a: 1 }', 'null', '.nan', '7', '&a', ''],
];

const mutation = fc.record({
  path: fc.constantFrom(...PATHS),
  kind: fc.constantFrom('word', 'word', 'word', 'delete', 'copy', 'indent'),
  at: fc.nat(10_000),
  to: fc.nat(10_000),
  token: fc.constantFrom(...TOKENS),
});

function mutate(text: string, { kind, at, to, token }: { kind: string; at: number; to: number; token: string }) {
  if (kind === 'word') {
    const words = text.split(/([\w$./]+)/);
    return words.with((2 * at + 1) % (words.length - 1), token).join('');
  }
  const rows = text.split('\n');
  const line = at % rows.length;
  if (kind === 'delete') return rows.toSpliced(line, 1).join('\n');
  return (kind === 'copy' ? rows.toSpliced(to % rows.length, 0, rows[line]) : rows.with(line, `  ${rows[line]}`)).join(
    '\n',
  );
}

test(
  'any edit gives values or positioned errors, and findings on lines that exist',
  { timeout: 60_000 + RUNS.numRuns * 200 },
  async () => {
    const property = fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 4 }), async (mutations) => {
      const head: Record<string, string> = { ...garden };
      for (const each of mutations) head[each.path] = mutate(head[each.path], each);
      const { configs, diagnostics } = await open(head).load(PATHS, 'audit');
      for (const { origin } of diagnostics)
        expect(origin.line).toBeLessThanOrEqual(head[origin.file].split('\n').length);
      const failing = diagnostics.filter(({ kind }) => kind !== 'suspicious').map(ownerOf);
      for (const { file, value } of configs) if (!value) expect(failing).toContain(file);
      for (const { at, message } of await changesBetween(garden, head)) {
        expect(at).not.toMatch(/^.undefined/);
        expect(message).not.toMatch(/undefined|\[object/);
      }
    });
    await fc.assert(property, RUNS);
  },
);
