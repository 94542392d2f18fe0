import { describe, expect, test } from 'vitest';
import { valueChanges } from '../../src/blame/values/value-changes.js';
import { CauseSearch } from '../../src/blame/search.js';
import type { Config } from '../../src/model/effective.js';
import type { Json } from '../../src/model/json.js';
import { fromJson, mapValue, withConventionalKeys, type ListOrder, type Value } from '../../src/model/value.js';
import { parseJson } from '../../src/syntax/json.js';
import { json } from '../support/repository.js';
import { memoryEdits, type Texts } from './memory-edits.js';

function compare(base: Texts, head: Texts, valueOf: (files: Texts) => Value) {
  const configOf = (files: Texts): Config => ({
    dialect: 'kcl',
    file: 'main',
    value: valueOf(files),
    dependencies: ['lib'],
  });
  const search = new CauseSearch(memoryEdits(base, head), []);
  return valueChanges({ definitions: [], configs: [{ base: configOf(base), head: configOf(head) }] }, search).map(
    ({ observation }) => ({ ...observation, at: `${observation.location.file}:${observation.location.line}` }),
  );
}

const between = (before: Json, after: Json, order: ListOrder = 'keyed') =>
  compare({ lib: json({ list: before }) }, { lib: json({ list: after }) }, ({ lib }) =>
    mapValue(parseJson({ path: 'lib', text: lib }).documents[0], (part) =>
      part.kind === 'list' ? { ...withConventionalKeys(part), order } : part,
    ),
  );

const moved = (before: Json, after: Json, order?: ListOrder) =>
  between(before, after, order)
    .flatMap(({ values }) => values ?? [])
    .map(({ path }) => path);

describe('list entries are matched', () => {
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

describe('a new order', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => ({ name, n: 1 }));

  test.each<[ListOrder, Json, Json, string[]]>([
    ['ordered', [a, b], [b, a], ['risky']],
    ['ordered', [1, 2], [2, 1], ['risky']],
    ['keyed', [a, b], [b, a], []],
    ['set', [1, 2], [2, 1], ['safe']],
  ])('of a list that is %s: %j', (order, before, after, impacts) => {
    expect(between(before, after, order).map(({ impact }) => impact)).toEqual(impacts);
  });

  test('is not hidden by another edit to the list', () => {
    expect(moved([a, b, c], [b, a, { ...c, n: 2 }], 'ordered').sort()).toEqual(['list', 'list[name=c].n']);
  });

  test('is not what an insertion, or the deletion of a repeated item, makes', () => {
    expect(moved([a, b], [c, a, b], 'ordered')).toEqual(['list[name=c]']);
    expect(moved([a, b, a], [b, a], 'ordered')).toHaveLength(1);
  });
});

describe('a value whose known lines are not edited', () => {
  const origin = { file: 'other', line: 1, column: 1, endLine: 1, endColumn: 2 };
  const after = (lib: string) =>
    compare({ lib: '# Sizes\nunit = 1\n\nnote = 0' }, { lib }, (files) => fromJson({ size: files.lib.length }, origin));

  test('is blamed on the edited code in its dependencies, and not on a comment', () => {
    expect(after('# Sums!\nunit = 20\n\nnote = 0')).toMatchObject([
      { at: 'lib:2', message: expect.not.stringContaining('likeliest') },
    ]);
  });

  test('says when that is a guess among several edits', () => {
    expect(after('# Sizes\nunit = 20\n\nnote = 1')[0].message).toContain('likeliest');
  });
});
