import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FUZZ, mutationsOf } from '../syntax/mutations.js';
import { LOAN } from './library.js';
import { FILE, Importing, load, resolveText, validatorOf } from './workspace.js';

const PIECES = [
  ...'|@?#%!~$&()[]{}<>=*:,.\'"\\-+ 09eé',
  '->',
  '..',
  '$ref',
  '$amend',
  '$obj',
  '__proto__',
  '&&',
  '??',
  'null',
  'it',
  '1e999',
];
const KEYS = [
  "a|@? {1,5} ('x','a'..'z',$SET) ~^[a~]|b$~|Label",
  'a|% # (1,2..5,>=7.5e1)',
  'a|[1,*] (%F(1, this.b)) -> ? {3} !',
  'a|$oneOf $obj [~$Uuid~:3] -> ~$Date~',
  'b|$amend $ref @',
  "$requiredIfNot this.c.d('x',null,<3)",
  '$appliedIf parent.parent.c(_ListOfString_,_Null_)',
  '$appliedIfNotExist root.c',
  '$exactlyOne_x',
  '$field v',
];
const EXAMPLES = ['x', 1, ['x'], { k: 'x' }, ['b', 'c'], [{ k: 1 }, { j: 1 }], '&T', '%G', { '(1)': {} }];
const EXPRESSIONS = [
  "round(a * 1.5 / 3, 2, 'HALF_UP') >= pow(a, 2) ?? 0 ? !b : -mod(a, 2) === log(a)",
  "sumIf(l, k > 0 && !isLast, next.k + index) + count(map(chars(s), padStart(it, 3, '0')))",
  "formatDate(plusMonths(date(s, 'yyyy-MM-dd'), a), 'dd MMM yy') != substring(s, 1, a) + repeat(a, s)",
  "in([a, s], '$SET') || findFirst(l, k == origin.a).k < %F(a, root.s) || lookup(s, '$SET') == at(l, 0)",
];
const DATA = { a: 2, b: 'x', s: '2024-01-31', l: [{ k: 1 }, { k: 2 }], c: { d: 1 } };

const schemaWith = (members: object, expression = 'true') => ({
  $additionalProperties: true,
  $oky: { $ref: '&T', c: { d: 1 }, ...members },
  $defs: { T: { b: 'x' } },
  $nomenclature: { SET: 'x,y' },
  $compute: { 'F(p, q)': 'p', G: expression },
});

/** Gives a positioned error, or else resolves to itself and gives a verdict. */
async function expectOrderly(schema: unknown, files = [FILE]) {
  const errors = (await load(schema)).diagnostics.filter(
    ({ kind }) => kind === 'error' || kind === 'dependency-unavailable',
  );
  for (const { origin } of errors)
    expect([files.includes(origin.file), origin.line > 0, origin.column > 0]).toEqual([true, true, true]);
  if (errors.length > 0) return;
  const resolved = await resolveText(schema);
  expect(await resolveText(resolved)).toBe(resolved);
  const [faults, again] = await Promise.all(
    [schema, resolved].map(async (each) => (await validatorOf(each))(DATA).length),
  );
  expect(again).toBe(faults);
}

describe('mutated Okyline', { timeout: 3_000_000 }, () => {
  it('keys', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf(KEYS, PIECES), fc.constantFrom(...EXAMPLES), (key, example) =>
        expectOrderly(schemaWith({ [key]: example })),
      ),
      FUZZ,
    ));

  it('expressions', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf(EXPRESSIONS, PIECES), (text) => expectOrderly(schemaWith({ 'a|(%G)': 1 }, text))),
      FUZZ,
    ));

  it('files', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf([JSON.stringify(JSON.parse(LOAN))], PIECES), (text) => expectOrderly(text)),
      FUZZ,
    ));
});

describe('mutated Okyline imports', { timeout: 3_000_000 }, () => {
  const library = JSON.stringify({
    $id: 'lib',
    $version: '1.2.0',
    $decimalScale: 2,
    $oky: {},
    $defs: {
      T: { 'b|~$Word~ (%Short)': 'x', 's|($SET)': 'x' },
      'Row|[1,3]': [1],
      Node: { next: ['&Node', '&T'] },
      $private: ['Row'],
    },
    $format: { Word: '^[a-z]+$' },
    $nomenclature: { SET: 'x,y' },
    $compute: { Short: "length(it) < 3 && in(it, '$SET')" },
  });
  const importer = JSON.stringify({
    $id: 'app',
    $version: '1.0.0',
    $state: 'FINAL',
    $deps: { lib: '^1.0.0' },
    $entries: { One: '&N' },
    $oky: { $ref: '&T', 'l|[2]': ['&N'], 'a|($SET)': 2 },
    $defs: { $import: { T: '&lib.T', N: '&lib.Node' }, $public: ['N'] },
    $nomenclature: { SET: '1,2', $import: { THEIRS: '&lib.SET' } },
  });

  it('in the importer', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf([importer], PIECES), (text) =>
        expectOrderly(new Importing(text, { 'lib.json': library })),
      ),
      FUZZ,
    ));

  it('in the library', () =>
    fc.assert(
      fc.asyncProperty(mutationsOf([library], PIECES), (text) =>
        expectOrderly(new Importing(importer, { 'lib.json': text }), [FILE, 'lib.json']),
      ),
      FUZZ,
    ));
});

describe('Okyline past its limits', { timeout: 60_000 }, () => {
  const numbered = (count: number, member: (index: number) => [string, unknown]) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => member(index)));
  const computing = ($compute: object) => ({ $oky: { 'a|(%C0)': 1 }, $compute });

  it.each<[string, unknown]>([
    ['nested objects', `{"$oky":${'{"a":'.repeat(100_000)}1${'}'.repeat(100_001)}`],
    ['nested parentheses', computing({ C0: `${'('.repeat(100_000)}1${')'.repeat(100_000)}` })],
    ['a chain of operators', computing({ C0: `${'1+'.repeat(100_000)}1` })],
    ['a chain of computes', computing({ ...numbered(600, (at) => [`C${at}`, `%C${at + 1}`]), C600: '1' })],
    [
      'a chain of inclusions',
      { $oky: { $ref: '&D0' }, $defs: { ...numbered(600, (at) => [`D${at}`, { $ref: `&D${at + 1}` }]), D600: {} } },
    ],
    ['a chain of aliases', { $oky: {}, $defs: { D0: 1, ...numbered(600, (at) => [`D${at + 1}|$ref`, `&D${at}`]) } }],
    [
      'a chain of imports',
      new Importing(
        { $version: '1.0.0', $deps: { L0: '1.0.0' }, $oky: { a: '&T' }, $defs: { $import: { T: '&L0.T' } } },
        numbered(600, (at) => [
          `${at}.json`,
          {
            $id: `L${at}`,
            $version: '1.0.0',
            $deps: { [`L${at + 1}`]: '1.0.0' },
            $oky: {},
            $defs: { $import: { T: `&L${at + 1}.T` } },
          },
        ]),
      ),
    ],
    [
      'variants that double',
      { $oky: {}, $defs: { D0: 1, ...numbered(50, (at) => [`D${at + 1}|$obj`, [`&D${at}`, `& D${at}`]]) } },
    ],
    ['a long path', { $oky: { a: 1, [`$requiredIf ${'a.'.repeat(100_000)}a(1)`]: ['a'] } }],
    [
      'branches that double',
      {
        $oky: { a: 1, $ref: '&D0' },
        $defs: {
          ...numbered(50, (at) => [
            `D${at}`,
            { '$appliedIf a(1)': { $ref: `&D${at + 1}`, $else: { $ref: `&D${at + 1}` } } },
          ]),
          D50: {},
        },
      },
    ],
  ])('refuses %s', async (_, schema) => {
    expect((await load(schema)).diagnostics[0].message).toContain('which is the limit');
  });

  it('prints references that double as definitions', async () => {
    const $defs = {
      ...numbered(50, (at) => [`D${at}`, { 'l|$ref': `&D${at + 1}`, r: { $ref: `&D${at + 1}` } }]),
      D50: {},
    };
    const text = await resolveText({ $oky: { $ref: '&D0' }, $defs });
    expect(text.length).toBeLessThan(20_000);
    expect(await resolveText(text)).toBe(text);
  });

  it.each<[string, unknown, unknown, string]>([
    ['a pattern that backtracks', { $oky: { 'a|~^(a+)+$~': 'a' } }, `${'a'.repeat(60)}!`, 'backtracks too much'],
    [
      'lists that double',
      computing({ 'F(x)': '[x, x]', C0: `${'%F('.repeat(60)}1${')'.repeat(60)} == 1` }),
      1,
      'which is the limit',
    ],
  ])('stops validating at %s', async (_, schema, a, words) => {
    expect((await validatorOf(schema))({ a }).map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });

  it('tries nested variants once each', async () => {
    const validate = await validatorOf({
      $oky: { 'n|$ref': '&N' },
      $defs: {
        'N|$anyOf': [
          { 'n|$ref': '&N', a: 1 },
          { 'n|$ref': '&N', b: 1 },
        ],
      },
    });
    expect(validate(`${'{"n":'.repeat(100)}{}${'}'.repeat(100)}`)).toEqual([]);
  });
});
