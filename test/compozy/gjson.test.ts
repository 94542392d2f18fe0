import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pathBudget } from '../../src/dialects/compozy/gjson/budget.js';
import { evaluatePath } from '../../src/dialects/compozy/gjson/evaluate.js';
import { explainMiss } from '../../src/dialects/compozy/gjson/explain.js';
import { parsePath } from '../../src/dialects/compozy/gjson/parse.js';
import { PathError } from '../../src/dialects/compozy/gjson/path.js';
import { startOfFile } from '../../src/model/origin.js';
import { toJson } from '../../src/model/value.js';
import { parseYaml } from '../../src/syntax/yaml.js';
import { lines } from '../support/repository.js';
import { FUZZ, mutationsOf } from '../syntax/mutations.js';

const text = lines(
  'port: { name: Oslo, code: NO }',
  'ships:',
  '  - { id: ada, tons: 30, crew: [al, bo], hull: { steel: true } }',
  '  - { id: bea, tons: 70, crew: [bo], hull: { steel: false } }',
  '  - { id: "c)|.d", tons: 50, crew: [] }',
  'flags: [{ v: true }, { v: "T" }, { v: 2 }, { v: "0" }, { v: null }, { v: text }, {}]',
  'cafes: [{ id: th\u00e9 }]',
  'deep: [1, [2, [3]]]',
  'odd: { a.b: 1, "*": 2, "#": 3, "@type": 4, "7": 5, "!true": 6, __proto__: 7, "😀": 8 }',
  'packed: \'{"n": [1]}\'',
  'numbered: [{ id: 1 }, { id: "1" }]',
  `long: ${'a'.repeat(60)}`,
);
const [document] = parseYaml({ path: 'data.yaml', text }).documents;
const run = (path: string) => evaluatePath(parsePath(path), document, startOfFile('ref.yaml'), pathBudget());

const HITS: [string, unknown][] = [
  ['port.name', 'Oslo'],
  ['ships.1|id', 'bea'],
  ['ships.#', 3],
  ['..0.port.code', 'NO'],
  ['p*t.c?de', 'NO'],
  ['*.code', 'NO'],
  ['*.#', 3],
  ['port.*', 'Oslo'],
  ['odd.[a\\.b,\\*,#,@type,7,__proto__]', [1, 2, 3, 4, 5, 7]],
  ['odd.!true', 6],
  ['ships.#.tons', [30, 70, 50]],
  ['ships.#.hull.steel', [true, false]],
  ['ships.#.crew.#', [2, 1, 0]],
  ['ships.#.crew|#', 3],
  ['ships.#.crew.@reverse', [['bo', 'al'], ['bo'], []]],
  ['ships.#.tons|@reverse', [50, 70, 30]],
  ['ships.#(id=="bea").tons', 70],
  ['ships.#( id = bea ).tons', 70],
  ['ships.#[id=="bea"].tons', 70],
  ['ships.#(id=="c)|.d").tons', 50],
  ['ships.#(id=="\\u0061da").tons', 30],
  ['numbered.#(id==1.0).id', 1],
  ['ships.#(tons!=30)#.tons', [70, 50]],
  ['ships.#(tons<50)#.tons', [30]],
  ['ships.#(tons<=50)#.tons', [30, 50]],
  ['ships.#(tons>50)#.tons', [70]],
  ['ships.#(tons>="50")#.tons', [70, 50]],
  ['ships.#(id>"b")#.tons', [70, 50]],
  ['ships.#(id%"?e*")#.tons', [70]],
  ['ships.#(id!%"*a")#.tons', [50]],
  ['ships.#(tons%"3*")#', []],
  ['ships.#(hull)#.tons', [30, 70]],
  ['ships.#(hull.steel==false).id', 'bea'],
  ['ships.#(hull.steel!=false)#.id', ['ada']],
  ['ships.#(crew.#>1).id', 'ada'],
  ['ships.#(crew.#(=="bo"))#.id', ['ada', 'bea']],
  ['ships.0.crew.#(!="al")', 'bo'],
  ['ships.#(tons>40)#.0', []],
  ['ships.#(tons>40)#|0.id', 'bea'],
  ['ships.#(tons>40)#|#', 2],
  ['flags.#(v==~true)#.v', [true, 'T', 2]],
  ['flags.#(v==~false)#', [{ v: '0' }, { v: null }, {}]],
  ['flags.#(v==~null)#', [{ v: null }, {}]],
  ['flags.#(v!=~*)#', [{}]],
  ['flags.#(v==~other)#', []],
  ['port.@this.@ugly.@valid.@pretty.code', 'NO'],
  ['port.@reverse.@keys', ['code', 'name']],
  ['port.@pretty:{"sortKeys":true}.@values', ['NO', 'Oslo']],
  ['deep.@keys', [null, null]],
  ['deep.@flatten', [1, 2, [3]]],
  ['deep.@flatten:{"deep":true}', [1, 2, 3]],
  ['ships.#.hull|@join', { steel: false }],
  ['port.@tostr', '{"name":"Oslo","code":"NO"}'],
  ['packed.@fromstr.n.0', 1],
  ['{"a":ships.0.crew,"b":ships.1.crew}.@group', [{ a: 'al', b: 'bo' }, { a: 'bo' }]],
  ['@dig:hull.steel', [true, false]],
  ['ships.@dig:tons|1', 70],
  ['[port.code,missing,ships.#]', ['NO', 3]],
  ['{port.code,"a,b":deep.0,bare:deep.0,ships.#}', { code: 'NO', 'a,b': 1, bare: 1, _: 3 }],
  [
    '[@dig:steel,deep.@flatten:{"deep":true}]',
    [
      [true, false],
      [1, 2, 3],
    ],
  ],
  ['ships.#(tons<60)#.{tons}', [{ tons: 30 }, { tons: 50 }]],
  ['[!"a.b",!-1.5,!true,!null,!{"k":[1]}.k]', ['a.b', -1.5, true, null, [1]]],
  ['port|!false', false],
];

describe('GJSON', () => {
  it.each(HITS)('finds %s', (path, expected) => {
    expect(toJson(run(path).value)).toEqual(expected);
  });

  it.each([
    ['prot', 'the top level has no key `prot`. Did you mean `port`?'],
    ['ships.1.hull.wood', '`ships.1.hull` has no key `wood`.'],
    [
      'cafes.#(id==the\u0301)',
      'no item of `cafes` matches `#(id==the\u0301)`. One looks the same, but has its accents in another Unicode form.',
    ],
    ['ships.3', '`ships` has 3 items, so there is no item `3`.'],
    ['ships.#(id=="bee").tons', 'no item of `ships` matches `#(id=="bee")`. Did you mean `bea`?'],
    ["ships.#(id=='bea')", "no item of `ships` matches `#(id=='bea')`. Text in a query takes double quotes."],
    ['ships.#(tons>40)#|id', '`ships.#(tons>40)#` is a list, so it has no key `id`.'],
    ['port.#(id=="x")', '`#(id=="x")` does not apply to `port`, which is a map.'],
    ['port.name.first', '`port.name` is text, so it has no key `first`.'],
    ['port.@kees', '`port` has no key `@kees`. Did you mean `@keys`?'],
    ['*.0.hull.wood', '`*.0.hull` has no key `wood`.'],
  ])('says how far %s got', (path, expected) => {
    expect(explainMiss(path, run(path))).toBe(expected);
  });

  it('keeps origins, and names what the path relied on', () => {
    const { value } = run('[ships.#(id=="bea").tons,port.@keys.0,!1]');
    expect(value.items.map(({ origin }) => `${origin.file}:${origin.line}`)).toEqual([
      'data.yaml:4',
      'data.yaml:1',
      'ref.yaml:1',
    ]);
    expect(run('ships.#(id=="bea").tons').evidence.map(({ line, column }) => `${line}:${column}`)).toEqual([
      '4:16',
      '4:11',
      '2:1',
    ]);
  });

  it.each([
    ['ships.#(id=="ada"', 'is not closed'],
    ['ships.#(id!"ada")', 'does not start with a comparison'],
    ['ships.#(id=="ada")x', 'a `.` or `|` must follow'],
    ['!{bad}', 'is not JSON'],
    [`${'['.repeat(2000)}${']'.repeat(2000)}`, 'more than 256 parts'],
    [`${'a.'.repeat(100_000)}a`, 'more than 256 parts'],
    [`${'[@this,@this].'.repeat(60)}@flatten:{"deep":true}`, '10,000,000 steps'],
    [`${'@tostr.'.repeat(60)}@this`, '10,000,000 steps'],
  ])('refuses case %#', (path, words) => {
    expect(() => run(path)).toThrow(words);
  });

  it('matches many wildcards without backtracking', () => {
    expect(run(`[long].#(%"${'*a'.repeat(40)}b")`).found).toBe(false);
  });

  it('gives a value, a miss or a clear error for a mutated path', () => {
    const pieces = [...'.|#()[]{}"\\*?!@:,=<>%~0 ', '#(', ')#', '@this', '@dig:', '@tostr', '@fromstr', '@group'];
    fc.assert(
      fc.property(
        mutationsOf(
          HITS.map(([path]) => path),
          pieces,
        ),
        (path) => {
          try {
            const outcome = run(path);
            expect(outcome.found ? toJson(outcome.value) : explainMiss(path, outcome)).toBeDefined();
          } catch (error) {
            if (!(error instanceof PathError)) throw error;
          }
        },
      ),
      FUZZ,
    );
  });
});
