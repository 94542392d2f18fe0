import { describe, expect, test } from 'vitest';
import { compareValues } from '../../src/compare/values/compare-values.js';
import type { Config } from '../../src/model/effective.js';
import type { Json } from '../../src/model/json.js';
import type { Origin } from '../../src/model/origin.js';
import { fromJson, type Value } from '../../src/model/value.js';
import { parseJson } from '../../src/syntax/json.js';
import { json, lines } from '../support/repository.js';
import { edited, memoryEdits, type Texts } from './memory-edits.js';

function compare(base: Texts, head: Texts, valueOf: (files: Texts) => Value) {
  const configOf = (files: Texts): Config => ({
    dialect: 'kcl',
    file: 'main',
    value: valueOf(files),
    dependencies: ['lib'],
  });
  const edits = memoryEdits(base, head);
  return compareValues({ definitions: [], configs: [{ base: configOf(base), head: configOf(head) }] }, edits).map(
    ({ observation }) => ({ ...observation, at: `${observation.location.file}:${observation.location.line}` }),
  );
}

describe('list entries are matched', () => {
  const between = (before: Json, after: Json) =>
    compare(
      { lib: json({ list: before }) },
      { lib: json({ list: after }) },
      ({ lib }) => parseJson({ path: 'lib', text: lib }).documents[0],
    );
  const moved = (before: Json, after: Json) =>
    between(before, after)
      .flatMap(({ values }) => values ?? [])
      .map(({ path }) => path);

  test.each<[string, Json, Json, string[]]>([
    [
      'by `id`',
      [
        { id: 1, n: 1 },
        { id: 2, n: 1 },
      ],
      [
        { id: 2, n: 5 },
        { id: 1, n: 1 },
      ],
      ['list[id=2].n'],
    ],
    [
      'by `name`',
      [{ name: 'a', n: 1 }],
      [
        { name: 'b', n: 2 },
        { name: 'a', n: 3 },
      ],
      ['list[name=b]', 'list[name=a].n'],
    ],
    [
      'by the fewest IDs that tell them apart',
      [
        { zoneId: 1, npcId: 1, n: 1 },
        { zoneId: 2, npcId: 1, n: 2 },
        { zoneId: 2, npcId: 2, n: 3 },
      ],
      [
        { zoneId: 2, npcId: 2, n: 3 },
        { zoneId: 2, npcId: 1, n: 9 },
        { zoneId: 1, npcId: 1, n: 1 },
      ],
      ['list[zoneId=2,npcId=1].n'],
    ],
    [
      'by a value that only they have',
      [
        { host: 'a', n: 1 },
        { host: 'b', n: 2 },
      ],
      [
        { host: 'b', n: 4 },
        { host: 'a', n: 3 },
      ],
      ['list[0].n', 'list[1].n'],
    ],
    ['by content', [{ n: 1 }, { n: 2 }], [{ n: 2 }, { n: 1 }], []],
    ['with repeats counted', [1, 1, 2], [1, 2], ['list[1]']],
  ])('%s', (_, before, after, paths) => {
    expect(moved(before, after)).toEqual(paths);
  });

  test('in a reversed list of thousands', () => {
    const entries = Array.from({ length: 20_000 }, (_, id) => ({ id, n: id % 7 }));
    expect(moved(entries, entries.with(5, { id: 5, n: 99 }).reverse())).toEqual(['list[id=5].n']);
  });

  test('long strings are quoted where they differ', () => {
    const text = 'word '.repeat(50);
    expect(between(`${text}before`, `${text}after`)[0].message).toMatch(/….*before.*….*after/);
  });

  test('a string is told from the number that it spells', () => {
    expect(between(1, '1')[0].message).toBe('`list` goes from 1 to `"1"` in `main`.');
  });
});

describe('a computed value', () => {
  const base = {
    lib: lines('# Sizes', 'unit = 1', '', 'factor = 2', '', 'total = count * factor', 'spare = more()', '', 'note = 0'),
    main: lines('count = 3'),
  };
  const lineOf = (files: Texts, file: string, name: string) => {
    const rows = files[file].split('\n');
    const line = rows.findIndex((row) => row.startsWith(name)) + 1;
    const origin: Origin = { file, line, column: 1, endLine: line, endColumn: 2 };
    return { origin, number: Number(rows[line - 1].split('=')[1]) };
  };
  const evaluate = (files: Texts): Value => {
    const [count, factor, unit] = [
      lineOf(files, 'main', 'count'),
      lineOf(files, 'lib', 'factor'),
      lineOf(files, 'lib', 'unit'),
    ];
    const members: [string, number, Origin][] = [
      ['count', count.number, count.origin],
      ['total', count.number * factor.number, lineOf(files, 'lib', 'total').origin],
      ['spare', unit.number, lineOf(files, 'lib', 'spare').origin],
    ];
    const entries = new Map(
      members.map(([key, value, origin]) => [key, { keyOrigin: origin, value: fromJson(value, origin) }]),
    );
    return { kind: 'map', entries, origin: count.origin };
  };
  const after = (edits: Record<string, string[]>) => compare(base, edited(base, edits), evaluate);

  test('is blamed on the edited name that it uses', () => {
    expect(after({ lib: ['# Sizes', 'other = 1', 'factor = 2', 'factor = 5'] })).toMatchObject([
      { at: 'lib:4', message: '`total` goes from 6 to 15 in `main`.' },
    ]);
  });

  test('is silent when only the config’s own input moved', () => {
    expect(after({ main: ['3', '4'] })).toEqual([]);
    expect(after({ main: ['3', '4'], lib: ['note = 0', 'note = 1'] })).toEqual([]);
  });

  test('is reported when an outside input moved along with an own one', () => {
    expect(after({ main: ['3', '4'], lib: ['factor = 2', 'factor = 5'] })).toMatchObject([{ at: 'lib:4' }]);
  });

  test('falls back on the edits in its dependencies, and says when that is a guess', () => {
    expect(after({ lib: ['Sizes', 'Sums', 'unit = 1', 'unit = 2'] })).toMatchObject([
      { at: 'lib:2', message: '`spare` goes from 1 to 2 in `main`.' },
    ]);
    expect(after({ lib: ['unit = 1', 'unit = 2', 'note = 0', 'note = 1'] })[0].message).toContain('likeliest');
  });
});
