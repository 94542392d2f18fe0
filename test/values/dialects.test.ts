import { describe, expect, test } from 'vitest';
import { checkChange, loudFindings } from '../support/cli.js';
import { lines } from '../support/repository.js';
import { edited, type Texts } from './memory-edits.js';

const check = (base: Texts, edits: Record<string, string[]>) => checkChange(base, edited(base, edits));
const valueFindings = (base: Texts, edits: Record<string, string[]>) =>
  check(base, edits).findings.filter(({ values }) => values);
const manifest = lines('[package]', 'name = "yard"', 'version = "1.0.0"');

describe('KCL does not get the conventions of DataSheetLang', () => {
  const [deny, allow] = ['deny', 'allow'].map((name) => `    {\n        name = "${name}"\n        rank = 1\n    }\n`);
  const gate = {
    'kcl.mod': manifest,
    'gate/rules.k': `RULES = [\n${deny}${allow}]\n`,
    'app/main.k': lines('import gate', 'rules = gate.RULES'),
  };

  test('two mappings that change places in a shared list are a warning', () => {
    expect(valueFindings(gate, { 'gate/rules.k': [deny + allow, allow + deny] })).toMatchObject([
      {
        rule: 'value-changed',
        level: 'warning',
        excerpt: expect.stringContaining('name ='),
        values: [{ file: 'app/main.k', path: 'rules' }],
      },
    ]);
  });

  test('but not in a list that the program writes itself', () => {
    const base = { 'main.k': `rules = [\n${deny}${allow}]\n` };
    expect(loudFindings(check(base, { 'main.k': [deny + allow, allow + deny] }))).toEqual([]);
  });

  test('items are still named by their `name`', () => {
    expect(valueFindings(gate, { 'gate/rules.k': ['rank = 1', 'rank = 2'] })).toMatchObject([
      { values: [{ path: 'rules[name=deny].rank' }] },
    ]);
  });

  test.each([
    ['a key that ends in `Id`', 'dockId = "north"', 'dockId = ["north"]'],
    ['a string that starts with `$`', 'home = "$HOME"', 'home = 1'],
  ])('%s changes type like any other', (_, before, after) => {
    const base = { 'kcl.mod': manifest, 'yard.k': lines('schema Crate:', '    n: int', `DEFAULTS = {${before}}`) };
    expect(check(base, { 'yard.k': [before, after] }).findings).toContainEqual(
      expect.objectContaining({ rule: 'type-changed', level: 'error' }),
    );
  });
});

describe('a computed value', () => {
  const base = {
    'kcl.mod': manifest,
    'sizes/inputs.k': lines('# Sizes', '_note = 0', '', '_factor = 2'),
    'sizes/pool.k': lines('schema Pool:', '    count: int', '    total: int = count * _factor'),
    'app/main.k': lines('import sizes', 'pool = sizes.Pool {count = 3}'),
  };
  const valuesAt = (edits: Record<string, string[]>) =>
    valueFindings(base, edits).map(({ location }) => `${location.file}:${location.line}`);

  test('is blamed on its edited input, and not on an earlier edit', () => {
    expect(valuesAt({ 'sizes/inputs.k': ['= 0', '= 1', '= 2', '= 5'] })).toEqual(['sizes/inputs.k:4']);
  });

  test('is silent when only the config’s own input changed', () => {
    expect(valuesAt({ 'app/main.k': ['3', '4'], 'sizes/inputs.k': ['= 0', '= 1'] })).toEqual([]);
  });
});
