import { describe, expect, test } from 'vitest';
import { edited } from '../values/memory-edits.js';
import { BASES, garden, HEAVY, IDS, SHED, SPRING, TOOLS } from './garden.js';
import { changesBetween, spec } from './workspace.js';

type Edit = Record<string, string[]>;

const changesOf = (edit: Edit) => changesBetween(garden, edited(garden, edit));
const loud = async (edit: Edit) => (await changesOf(edit)).filter(({ impact }) => impact !== 'safe');

describe('an edit to a template or variable is one finding on its line', () => {
  test.each<[string, Edit, string, string, string]>([
    [
      'a value',
      { [BASES]: ['weight: 2', 'weight: 3'] },
      'value-changed',
      '+weight: 3',
      '`weight` goes from 2 to 3 in 5 items of `specs/spring.yaml`. It also changes the templates `hoe` and `spade`.',
    ],
    [
      'an exported variable',
      { [IDS]: ['WEAR: 40', 'WEAR: 55'] },
      'value-changed',
      '+WEAR: 55',
      'The variable `WEAR` goes from 40 to 55. That changes `wear` in 7 items across 2 files.',
    ],
    [
      'a private variable',
      { [TOOLS]: ['green', 'red'] },
      'value-changed',
      '+COLOUR: red',
      '`colour` goes from `green` to `red` in 4 items across 2 files.',
    ],
    ["a spec's own variable", { [SHED]: ['100', '120'] }, 'value-changed', '+RENT: 120', '`rent` goes from 100 to 120'],
    [
      "a spec's own template",
      { [SHED]: ['doors: 1', 'doors: 2'] },
      'value-changed',
      '+doors: 2',
      '`doors` goes from 1 to 2 in 1 item of `specs/shed.yaml`.',
    ],
    [
      'a variable that is an ID',
      { [IDS]: ['RAKE: 30', 'RAKE: 31'] },
      'value-changed',
      '+RAKE: 31',
      'from 30 to 31. That changes `id` in 1 item',
    ],
    [
      'a removed key',
      { [BASES]: ['      weight: 2\n', ''] },
      'attribute-removed',
      '-weight: 2',
      '`weight` is removed from the templates `hoe` and `spade`. That changes 5 items of `specs/spring.yaml`.',
    ],
    [
      'a removed first key',
      { [BASES]: ['    tradable: true\n', ''] },
      'attribute-removed',
      '-tradable: true',
      '`tradable` is removed from the template `hoe`.',
    ],
    [
      'a key cut out of a line',
      { [BASES]: [', height: 7', ''] },
      'attribute-removed',
      '+size: { width: 1 }',
      '`height` is removed',
    ],
    [
      'a renamed key',
      { [TOOLS]: ['blade:', 'blades:'] },
      'attribute-removed',
      '-blade: flat',
      'It looks renamed to `blades`.',
    ],
    [
      'a key with quite another name, which a spec overrides',
      { [BASES]: ['weight: 2', 'mass: 2'] },
      'attribute-removed',
      '-weight: 2',
      'It looks renamed to `mass`.',
    ],
    [
      'a value of another type',
      { [BASES]: ['weight: 2', 'weight: light'] },
      'type-changed',
      '+weight: light',
      'It was a number and is now text. That changes 5 items',
    ],
    [
      'a mapping that loses its keys to a scalar',
      { [BASES]: ['{ width: 1, height: 7 }', '7'] },
      'type-changed',
      '+size: 7',
      'It was a mapping and is now a number.',
    ],
    ['a variable of another type', { [IDS]: ['WEAR: 40', 'WEAR: [40]'] }, 'type-changed', '+WEAR: [40]', 'now a list'],
    [
      'one ID that becomes a list',
      { [IDS]: ['RAKE: 30', 'RAKE: [30, 31]'] },
      'value-changed',
      '+RAKE: [30, 31]',
      'adds 1 item',
    ],
    [
      'an ID key that takes a list',
      { [BASES]: ['id: 2', 'id: [2]'] },
      'value-changed',
      '+- id: [2]',
      '`id` goes from 2',
    ],
    [
      'a value that becomes null',
      { [BASES]: ['weight: 2', 'weight: null'] },
      'value-changed',
      '+weight: null',
      'to null',
    ],
    [
      "another type in a spec's own template",
      { [SHED]: ['doors: 1', 'doors: no'] },
      'value-changed',
      '+doors: no',
      '`no`',
    ],
    [
      'a new key',
      { [TOOLS]: ['    blade', '    edge: 4\n    blade'] },
      'value-changed',
      '+edge: 4',
      '`edge` is now set to 4 in 3 items',
    ],
    [
      'a dropped override',
      { [TOOLS]: ['    tradable: false\n', ''] },
      'value-changed',
      '-tradable: false',
      '`tradable` goes from false to true',
    ],
    [
      'a new override',
      { [TOOLS]: ['    tier', '    tradable: false\n    tier'] },
      'value-changed',
      '+tradable: false',
      'from true to false',
    ],
    [
      'a new `$remove`',
      { [TOOLS]: ['    blade', '    $remove: [size]\n    blade'] },
      'attribute-removed',
      '+$remove: [size]',
      '`size` is removed',
    ],
    [
      'a dropped `$extends`',
      { [TOOLS]: ['  spade:\n    $extends: tool\n', '  spade:\n'] },
      'attribute-removed',
      '-$extends: tool',
      '`stats`, `size` and `parts` are removed',
    ],
    [
      'a list entry',
      { [BASES]: ['amount: 6', 'amount: 7'] },
      'value-changed',
      '+amount: 7',
      '`amount` goes from 6 to 7',
    ],
    ['the ID of a list entry', { [BASES]: ['id: 2', 'id: 4'] }, 'value-changed', '+- id: 4', '`id` goes from 2 to 4'],
    [
      'an inserted entry',
      { [BASES]: ['      - id: 1', '      - id: 9\n        amount: 1\n      - id: 1'] },
      'value-changed',
      '+- id: 9',
      '`parts` gains `id=9`',
    ],
    [
      'IDs that come and go',
      { [IDS]: ['    - 10\n', '', '    - 12\n', '    - 12\n    - 13\n    - 14\n'] },
      'value-changed',
      '+- 13',
      'gains 13 and 14, and loses 10. That adds 2 items and removes 1 item',
    ],
    [
      'the order of plain values',
      { [TOOLS]: ['[3, 6, 9]', '[9, 6, 3]'] },
      'value-changed',
      '+steps: [9, 6, 3]',
      'in another order',
    ],
    [
      'a value in a renamed base',
      { [BASES]: ['  tool:', '  kit:', 'weight: 2', 'weight: 3'], [TOOLS]: ['s: tool', 's: kit', 's: tool', 's: kit'] },
      'value-changed',
      '+weight: 3',
      '`weight` goes from 2 to 3 in 5 items of `specs/spring.yaml`.',
    ],
    [
      'a key of a renamed base',
      { [BASES]: ['  tool:', '  kit:', '      weight: 2\n', ''], [TOOLS]: ['s: tool', 's: kit', 's: tool', 's: kit'] },
      'attribute-removed',
      '-weight: 2',
      '`weight` is removed from the templates `hoe` and `spade`.',
    ],
    [
      "a value in a spec's renamed template",
      { [SHED]: ['  shed:', '  hut:', 's: shed', 's: hut', 'doors: 1', 'doors: 2'] },
      'value-changed',
      '+doors: 2',
      '`doors` goes from 1 to 2 in 1 item of `specs/shed.yaml`.',
    ],
  ])('%s', async (_, edit, rule, at, message) => {
    expect(await loud(edit)).toMatchObject([{ rule, at, message: expect.stringContaining(message) }]);
  });
});

test('a finding lists what it reaches, and not what overrides the value', async () => {
  const [change] = await changesOf({ [BASES]: ['weight: 2', 'weight: 3'] });
  expect(change).toMatchObject({
    impact: 'risky',
    before: 'weight: 2',
    after: 'weight: 3',
    subject: 'hoe.stats.weight',
  });
  expect(change.affected).toEqual([
    { file: TOOLS, name: 'hoe', path: 'stats.weight' },
    { file: TOOLS, name: 'spade', path: 'stats.weight' },
    { file: SPRING, name: SPRING, path: 'items.upsert[id=10].stats.weight' },
  ]);
  expect(change.values).toHaveLength(5);
  expect(change.values?.[4]).toEqual({ file: SPRING, path: 'items.upsert[id=21].stats.weight', before: 2, after: 3 });
  expect(change.altered).not.toEqual([]);
});

test('a new key that reaches no config is safe', async () => {
  const base = { 'lib.yml': spec('definitions:', '  a:', '    x: 1', 'exports: { definitions: [a] }') };
  const changes = await changesBetween(base, edited(base, { 'lib.yml': ['x: 1', 'x: 1\n    y: 2'] }));
  expect(changes).toMatchObject([{ rule: 'attribute-added', impact: 'safe', at: '+y: 2' }]);
});

test('an ID that moves to another list explains the values that follow it', async () => {
  const changes = await loud({ [IDS]: ['    - 11\n', '', '    - 21\n', '    - 21\n    - 11\n'] });
  expect(changes.map(({ at }) => at).sort()).toEqual(['+- 11', '-- 11']);
  expect(changes.find(({ at }) => at === '+- 11')?.values).toContainEqual({
    file: SPRING,
    path: 'items.upsert[id=11].tradable',
    before: true,
    after: false,
  });
});

test('another base in a template is one finding', async () => {
  const changes = await loud({
    [BASES]: ['  tool:', '  toy:\n    soft: true\n    squeaks: 2\n  tool:'],
    [TOOLS]: ['  spade:\n    $extends: tool', '  spade:\n    $extends: toy'],
  });
  expect(changes).toMatchObject([{ rule: 'attribute-removed', at: '+$extends: toy' }]);
});

test('a key that is only indented differently is still a change', async () => {
  const changes = await loud({ [SHED]: ['    rent', '    costs:\n      tax: 1\n    rent'] });
  expect(changes).toHaveLength(1);
  const base = edited(garden, { [SHED]: ['    rent', '    costs:\n      tax: 1\n    rent'] });
  const moved = await changesBetween(base, edited(base, { [SHED]: ['    rent', '      rent'] }));
  expect(moved.map(({ at }) => at.slice(1))).toContain('rent: $RENT');
});

test('a registry that points to another copy of a package is the cause', async () => {
  const base = { ...garden, 'packages/next/index.yml': garden[IDS].replace('40', '41') };
  const changes = await changesBetween(base, edited(base, { 'datasheetlang.yml': ['packages/ids', 'packages/next'] }));
  expect(changes.filter(({ impact }) => impact !== 'safe')).toMatchObject([
    { rule: 'value-changed', at: '+ids: ./packages/next' },
  ]);
});

describe('silence', () => {
  const second = '    - id: 3\n      $extends: spade\n      stats: { weight: 8 }\n';
  test.each<[string, Edit]>([
    ['an own value', { [HEAVY]: ['weight: 9', 'weight: 7'] }],
    ['an own binding', { [HEAVY]: ['TIER: 2', 'TIER: 3'] }],
    ['a binding that shadows a variable', { [HEAVY]: ['TIER: 2', 'TIER: 2, WEAR: 1'] }],
    ['an own override that goes', { [HEAVY]: ['      stats: { weight: 9 }\n', ''] }],
    ['an own `$remove`', { [HEAVY]: ['      stats', '      $remove: [parts]\n      stats'] }],
    ['another template', { [HEAVY]: ['$extends: hoe', '$extends: spade'] }],
    [
      'a template that is new',
      {
        [TOOLS]: ['  spade:', '  fork:\n    prongs: 4\n    tradable: 0\n  spade:', '- hoe', '- hoe\n    - fork'],
        [HEAVY]: ['s: spade', 's: fork'],
      },
    ],
    ['another variable', { [SPRING]: ['id: $RAKE', 'id: $WEAR', 'RAKE]', 'WEAR]'] }],
    ['a new entry', { [HEAVY]: ['    - id: 2', '    - id: 7\n      $extends: spade\n    - id: 2'] }],
    ['a removed entry', { [HEAVY]: [second, ''] }],
    ['reordered entries', { [HEAVY]: [second, '', '  upsert:\n', `  upsert:\n${second}`] }],
    [
      'reordered entries of a template',
      {
        [BASES]: ['      - id: 1\n        amount: 5\n', '', 'amount: 6', 'amount: 6\n      - id: 1\n        amount: 5'],
      },
    ],
    ['a reordered list of IDs', { [IDS]: ['    - 10\n', '', '- 12', '- 12\n    - 10'] }],
    ['another spelling of a number', { [BASES]: ['weight: 2', 'weight: 2.0'] }],
    ['an inlined variable', { [TOOLS]: ['variables:\n  COLOUR: green\n', '', '$COLOUR', 'green'] }],
    [
      'an export moved to another file of its package',
      {
        [TOOLS]: ['  spade:\n    $extends: tool\n    tradable: false\n    blade: flat\n    steps: [3, 6, 9]\n', ''],
        [BASES]: ['  tool:', '  spade: { $extends: tool, tradable: false, blade: flat, steps: [3, 6, 9] }\n  tool:'],
      },
    ],
  ])('%s', async (_, edit) => {
    expect(await loud(edit)).toEqual([]);
  });
});

describe('an untouched spec that breaks is blamed on the edit', () => {
  test.each<[string, Edit, string | undefined, string, string[]]>([
    ['a new parameter', { [TOOLS]: ['[TIER]', '[TIER, OWNER]'] }, 'E544', '+$params: [TIER, OWNER]', [HEAVY, SPRING]],
    ['a new placeholder', { [TOOLS]: ['flat', '$BLADE'] }, 'E520', '+blade: $BLADE', [HEAVY, SPRING]],
    ['a deleted variable', { [TOOLS]: ['  COLOUR: green\n', ''] }, 'E520', '-COLOUR: green', [HEAVY, SPRING]],
    ['a dropped export', { [TOOLS]: ['    - spade\n', ''] }, 'E501', '-- spade', [HEAVY, SPRING]],
    [
      'a renamed template',
      { [TOOLS]: ['  spade:', '  shovel:', '- spade', '- shovel'] },
      'E501',
      '+shovel:',
      [HEAVY, SPRING],
    ],
    ['a renamed variable', { [IDS]: ['RAKE:', 'RAKES:', '- RAKE', '- RAKES'] }, 'E536', '+RAKES: 30', [SPRING]],
    [
      'a renamed package',
      { 'datasheetlang.yml': ['tools:', 'kit:'] },
      undefined,
      '+kit: ./packages/tools',
      [HEAVY, SPRING],
    ],
    [
      'a second export of a name',
      { [IDS]: ['exports:', 'definitions:\n  spade: { a: 1 }\nexports:\n  definitions: [spade]'] },
      'E504',
      '+spade: { a: 1 }',
      [SPRING],
    ],
  ])('%s', async (_, edit, code, at, files) => {
    const broken = (await changesOf(edit)).filter(({ impact }) => impact === null);
    expect(broken).toMatchObject([{ rule: 'config-broken', code, at, affected: files.map((file) => ({ file })) }]);
  });

  test('a registry entry that leads nowhere is not also a warning', async () => {
    const changes = await loud({ 'datasheetlang.yml': ['packages/tools', 'packages/none'] });
    expect(changes).toMatchObject([{ rule: 'config-broken', at: '+tools: ./packages/none' }]);
  });

  test('a misspelt directive is one error, and removes nothing', async () => {
    const changes = await changesOf({ [TOOLS]: ['$extends: tool', '$extend: tool'] });
    expect(changes).toMatchObject([{ rule: 'resolution-error', code: 'E507' }]);
  });

  test('a package that does not parse is one error that names the specs, and removes nothing', async () => {
    const changes = await changesOf({ [BASES]: ['tradable: true', 'tradable: [true'] });
    expect(changes).toMatchObject([{ rule: 'resolution-error', location: { file: BASES } }]);
    expect(changes[0].affected.map(({ file }) => file)).toEqual(expect.arrayContaining([HEAVY, SPRING]));
  });
});

test('a renamed parameter is not also a changed value', async () => {
  const edit = {
    [TOOLS]: ['[TIER]', '[RANK]', '$TIER', '$RANK'],
    [SPRING]: ['TIER', 'RANK'],
    [HEAVY]: ['TIER', 'RANK'],
  };
  expect((await changesOf(edit)).map(({ rule }) => rule).sort()).toEqual(['parameter-added', 'parameter-removed']);
});

describe('many edits to one template are one finding', () => {
  const rows = (value: number) => ['a', 'b', 'c', 'd', 'e', 'f'].map((key) => `    ${key}: ${value}`);
  const file = (value: number, last: string) => ({ 'a.yaml': spec('definitions:', '  T:', ...rows(value), last) });

  test.each(['exports: { definitions: [T] }', 'items: { create: [{ $extends: T }] }'])('with %s', async (last) => {
    const changes = await changesBetween(file(1, last), file(2, last));
    expect(changes).toMatchObject([
      { at: '+a: 2', message: expect.stringMatching(/`d`, `e` and `f` change.* 6 edits/) },
    ]);
  });

  test('but a break among them keeps its own line', async () => {
    const exports = 'exports: { definitions: [T] }';
    const changes = await changesBetween(file(1, exports), edited(file(2, exports), { 'a.yaml': ['c: 2', 'c: x'] }));
    expect(changes.map(({ rule, at, subject }) => `${rule} ${at} ${subject}`).sort()).toEqual([
      'type-changed +c: x T.c',
      'value-changed +a: 2 T.a',
    ]);
  });

  test('and deleted keys are joined only within one block, which names them all', async () => {
    const base = {
      'a.yaml': spec('definitions:', '  T:', ...rows(1), '    kept: 1', '    z: 1', 'exports: { definitions: [T] }'),
    };
    const head = edited(base, { 'a.yaml': [`${rows(1).join('\n')}\n`, '', '    z: 1\n', ''] });
    expect(await changesBetween(base, head)).toMatchObject([
      { at: '-a: 1', subject: 'T', message: expect.stringContaining('`e` and `f` are removed') },
      { at: '-z: 1', subject: 'T.z' },
    ]);
  });
});

test('the same edit to several templates is one finding', async () => {
  const file = (value: number) => ({
    'a.yaml': spec(
      'definitions:',
      ...['A', 'B', 'C'].map((name) => `  ${name}: { n: ${value} }`),
      'exports: { definitions: [A, B, C] }',
    ),
  });
  expect(await changesBetween(file(1), file(2))).toMatchObject([
    { message: '`n` goes from 1 to 2 in the templates `A`, `B` and `C`. This sums up 3 edits to this file.' },
  ]);
});

test('a variable that changes and is newly re-exported gives both findings, each on its line', async () => {
  const changes = await changesOf({
    [IDS]: ['RAKE: 30', 'RAKE: 31'],
    [TOOLS]: [
      'imports:',
      'imports:\n  - { from: ids, use: { variables: [RAKE] } }',
      'exports:',
      'exports:\n  variables: [RAKE]',
    ],
  });
  expect(changes).toMatchObject([
    { rule: 'definition-added', at: '+variables: [RAKE]' },
    { rule: 'value-changed', at: '+RAKE: 31' },
  ]);
});

describe('entries that are numbered by position', () => {
  const block = (label: string, id: number) =>
    `      - id: ${id}\n        label: ${label}${label > 'b' ? '\n        even: true' : ''}\n        stack: 1`;
  const flow = (label: string, id: number) => `      - { id: ${id}, label: ${label} }`;
  const file = (labels: string, write: typeof block) => ({
    'a.yaml': spec(
      'definitions:',
      '  haul:',
      '    sacks:',
      ...Array.from(labels, (label, index) => write(label, index + 1)),
      'exports: { definitions: [haul] }',
      'items: { upsert: [{ id: 7, $extends: haul }] }',
    ),
  });

  test.each([
    ['a deletion', 'acde', block, /^-.*(label: b|id: 2)/],
    ['a deletion of the first', 'bcde', block, /^-.*(label: a|id: 1)/],
    ['an insertion', 'axbcde', block, /^\+.*(label: x|id: 2)/],
    ['a deletion among one-line entries', 'acde', flow, /id: 2/],
  ])('%s is one finding on that entry, although the later ones get new IDs', async (_, labels, write, at) => {
    const changes = await changesBetween(file('abcde', write), file(labels, write));
    expect(changes).toMatchObject([{ rule: 'value-changed', at: expect.stringMatching(at) }]);
    expect(changes[0].values?.filter(({ path }) => !path.endsWith('.id'))).toHaveLength(1);
  });

  test('values that change places between two IDs are changes to those values', async () => {
    const changes = await changesBetween(file('cd', block), file('dc', block));
    expect(changes.flatMap(({ values = [] }) => values.map(({ path }) => path.split('.').at(-1)))).toEqual([
      'label',
      'label',
    ]);
  });
});
