import { describe, expect, it } from 'vitest';
import { LOAN } from './library.js';
import { brief, validatorOf } from './workspace.js';

const tables = {
  $format: { Date: '^\\d\\d/\\d\\d$' },
  $nomenclature: { SIZES: 'S:small, M:medium', CODES: '200,404' },
  $compute: { Twice: 'a * 2', Broken: "a - 'x'", Big: 'twice > 5', Even: 'mod(it, 2) == 0', Sum: 'sum(it) < 7' },
};

async function expectVerdicts(schema: object, valid: unknown[], invalid: unknown[]) {
  const faultsOf = await validatorOf(schema);
  expect(valid.flatMap(faultsOf).map(brief)).toEqual([]);
  expect(invalid.filter((data) => faultsOf(data).length === 0)).toEqual([]);
}

describe('validating against Okyline', () => {
  // Values are JSON text, as `1.0` and `1` differ.
  it.each<[string, unknown, string, string]>([
    ['', 1, '1; -7; 12345678901234567890', '1.0; 1.5; "1"; null'],
    ['', '1.50', '1; 1.5', '"1.5"'],
    ['$str', '1.50', '"x"', '1.5'],
    ['?', true, 'null; false', '0'],
    ['$obj {2}', ['a', 'b'], '"ab"', '["a"]; "abc"'],
    ['{2}', 'a', '""; "😀😀"', '"abc"'],
    ['(1, 3..4, >9)', 1, '1; 4; 10', '2; 9'],
    ['(<=9007199254740993)', 1, '9007199254740993', '9007199254740994'],
    ["('a|b','it\\'s')|A label", 'x', '"a|b"; "it\'s"', '"a"'],
    ["('B'..'D', 1..2)", 'B', '"B"; "Cat"; "D"', '"A"; "Do"; "1"'],
    ['($SIZES)', 'S', '"M"', '"medium"'],
    ['($CODES)', 200, '404', '500'],
    ['~^(a|[~b])$~', 'a', '"~"', '"c"'],
    ['~$Date~', 'x', '"31/02"', '"2024-01-01"'],
    ['~$DateTime~', 'x', '"2024-02-29T23:00:00+01:00"', '"2023-02-29T23:00:00Z"; "2024-01-01T24:00:00Z"; "2024-01-01"'],
    ['~$Time~', 'x', '"14:30:00"; "14:30:00.123Z"', '"25:00:00"'],
    ['~$Email~', 'x', '"a.b+c@example.org"', '"a@b"; "a b@c.de"'],
    [
      '~$Uri~',
      'x',
      '"https://[::1]:8080/a?b#c"; "urn:a:b"',
      '"example.com"; "http://a:0"; "http://a:65536"; "http://a/%zz"',
    ],
    ['~$Ipv4~', 'x', '"10.0.0.255"', '"10.0.0.256"; "1.2.3"'],
    ['~$Ipv6~', 'x', '"::1"; "::ffff:1.2.3.4"', '"1::2::3"; "1:2"'],
    ['~$Hostname~', 'x', '"a-b.example"', '"-a.example"; "a..b"'],
    ['~$Uuid~', 'x', '"123e4567-e89b-42d3-a456-426614174000"', '"123e4567-e89b-02d3-a456-426614174000"'],
    ['[2] -> (>0) !', [1.5], '[]; [1, 2]', '[1, 2, 3]; [0]; [1, 1.0]; [null]'],
    ['[1,*] -> ?', [1], '[null]', '[]; null'],
    ['(%Sum) -> (%Even)', [2], '[2, 4]', '[2, 6]; [1]; [1e9999]'],
    [
      '!',
      [{ 'k|#': 'a', 'n|#?': 1, o: 1 }],
      '[{"k": "a", "n": 1}, {"k": "a"}]',
      '[{"k": "a", "n": null}, {"k": "a", "o": 1}]; [{"o": 1}]',
    ],
    ['[~^[a-z]$~:2] -> {1}', { a: 'x' }, '{}; {"b": "y"}', '{"B": "y"}; {"a": "yy"}; {"a": "", "b": "", "c": ""}'],
    ['$oneOf', [{ a: 1 }, { b: 1 }], '{"a": 1}', '{}; {"a": 1, "b": 1}; [{"a": 1}]'],
    ['[*] $oneOf', [{ a: 1 }, { b: 1 }], '[{"a": 1}, {"b": 1}]', '[{}]; {"a": 1}'],
    ['', [{ a: 1 }, { b: 1 }], '[{}, {"b": 1}]', '[{"a": 1, "b": 1}]'],
  ])('reads `%s` with the example %j', (constraints, example, ...values) => {
    const [valid, invalid] = values.map((texts) => texts.split('; ').map((text) => `{"x": ${text}}`));
    return expectVerdicts({ $oky: { [`x|${constraints}`]: example }, ...tables }, valid, invalid);
  });

  it.each<[object, object[], object[]]>([
    [{ '$requiredIf a(1,null)': ['b'] }, [{}, { a: 2 }, { a: 1, b: 1 }], [{ a: 1 }, { a: null }]],
    [{ '$requiredIfNot a(>1)': ['b'] }, [{ a: 2 }], [{}, { a: 1 }]],
    [{ '$forbiddenIf a(_Null_)': ['b'] }, [{ b: 1 }], [{ a: null, b: 1 }]],
    [{ '$forbiddenIfNotExist a': ['b'] }, [{ a: null, b: 1 }], [{ b: 1 }]],
    [{ $required: ['a'], $forbidden: ['b'] }, [{ a: 1 }], [{}, { a: 1, b: 1 }]],
    [{ $atLeastOne_x: ['a', 'b'] }, [{ b: 1 }], [{}]],
    [{ $mutuallyExclusive: ['a', 'b'] }, [{}, { a: 1 }], [{ a: 1, b: 1 }]],
    [{ $exactlyOne: ['a', 'b'] }, [{ a: 1 }], [{}, { a: 1, b: 1 }]],
    [{ $allOrNone: ['a', 'b'] }, [{}, { a: 1, b: 1 }], [{ b: 1 }]],
    [{ 'l|-> ?': ['x'], '$requiredIf l(_ListOfString_)': ['b'] }, [{ l: [] }, { l: [null] }], [{ l: ['x', null] }]],
    [
      { '$appliedIf a(1)': { 'c|@': 1, $else: { d: 1 } } },
      [{ a: 1, c: 1 }, { d: 1 }],
      [{ a: 1 }, { c: 1 }, { a: 1, c: 1, d: 1 }],
    ],
    [{ '$appliedIfExist a': { c: 1 }, $else: { 'd|@': 1 } }, [{ a: 1 }, { d: 1 }], [{}]],
    [
      { '$appliedIf a': { '(1)': { 'c|@': 1 }, '(>0)': { 'd|@': 1 }, $else: { 'e|@': 1 }, $notExist: { 'f|@': 1 } } },
      [{ a: 1, c: 1 }, { a: 2, d: 1 }, { a: 0, e: 1 }, { f: 1 }],
      [{ a: 1, c: 1, d: 1 }, { e: 1 }, { a: 0, f: 1 }],
    ],
    [
      { 'c|@ (1)': 1, '$appliedIf a(1)': { 'c|$override (2)': 2 } },
      [{ a: 1 }, { a: 1, c: 2 }, { c: 1 }],
      [{}, { a: 1, c: 1 }],
    ],
    [{ o: { p: 1 }, '$requiredIf a(1)': ['o.p'] }, [{ a: 1, o: { p: 1 } }], [{ a: 1 }, { a: 1, o: {} }]],
    [
      { l: [{ o: { p: 1, '$requiredIf parent.parent.a(1)': ['p'], '$forbiddenIfExist root.b': ['p'] } }] },
      [{ l: [{ o: {} }] }],
      [
        { a: 1, l: [{ o: {} }] },
        { b: 1, l: [{ o: { p: 1 } }] },
      ],
    ],
    [{ parent: 1, 'x-y': 1, '$requiredIf this.parent(1)': ['x-y'] }, [{ parent: 1, 'x-y': 1 }], [{ parent: 1 }]],
    [
      { '$field twice': '%Twice', '$field big': '%Big', '$requiredIf big(true)': ['b'] },
      [{ a: 2 }, {}],
      [{ a: 3 }, { twice: 1 }],
    ],
    [{ '$field v': '%Broken', '$requiredIf v(null)': ['b'] }, [{ a: 1, b: 1 }], [{ a: 1 }]],
    [{ $additionalProperties: true, o: {} }, [{ z: 1 }], [{ o: { z: 1 } }]],
    [{ $id: 'x', '$ref|@': 'x' }, [{ $id: 'a', $ref: 'b' }], [{}]],
  ])('applies %j', (members, valid, invalid) =>
    expectVerdicts({ $oky: { 'a|?': 1, b: 1, ...members }, ...tables }, valid, invalid),
  );

  it('takes null as absent where it is not declared', () =>
    expectVerdicts(
      { $nullAsAbsentIfUndeclared: true, $oky: { 'a|@': 1, b: 1, 'c|?': 1, $mutuallyExclusive: ['a', 'b', 'c'] } },
      [{ a: 1, b: null }],
      [{ a: null }, { a: 1, c: null }, { a: 1, z: null }],
    ));

  it('knows every day of the calendar', async () => {
    const faultsOf = await validatorOf({ $oky: { 'day|~$Date~': 'x' } });
    const pad = (value: number) => String(value).padStart(2, '0');
    const days = [1900, 2000, 2023, 2024].flatMap((year) =>
      Array.from({ length: 14 * 33 }, (_, index) => `${year}-${pad(Math.floor(index / 33))}-${pad(index % 33)}`),
    );
    const isReal = (day: string) => new Date(day).toJSON()?.startsWith(day) ?? false;
    expect(days.filter((day) => (faultsOf({ day }).length === 0) !== isReal(day))).toEqual([]);
  });

  it('validates against one definition', async () => {
    const faultsOf = await validatorOf(LOAN, 'Person');
    expect(faultsOf({ sponsor: { name: 'Bo' } }).map(brief)).toEqual(['1:1 `name` is missing, but `@` requires it.']);
    await expect(validatorOf(LOAN, 'Persn')).rejects.toThrow('Did you mean `Person`?');
  });

  it("names each fault's path, line and constraint", async () => {
    const book = { isbn: '1', copy: 1, price: 0.1 };
    const faults = (await validatorOf(LOAN))({
      createdAt: '2025-01-01T00:00:00Z',
      code: 'LN-1',
      state: 'OPEN',
      member: { name: 'Ada', phone: '1', age: 9, birthday: '2016-01-01' },
      books: [book, { ...book, price: 0.2 }],
      value: 0.4,
      deposit: { kind: 'cash', amount: 0 },
      damage: 1,
    });
    expect(faults.map(brief)).toEqual([
      '3:11 `code` is `"LN-1"`, which breaks `~$Code~`.',
      '5:13 `member.guardian` is missing, which breaks `$requiredIf age(<16): [guardian]`.',
      '9:5 `member.birthday` is not declared, and `$additionalProperties` is false.',
      '17:5 `books[1]` repeats the `isbn` of `books[0]`, which breaks `!`.',
      '23:12 `value` breaks `(%ValueAddsUp)`: `value == %Worth` is false.',
      '24:14 `deposit` matches none of its 2 variants. For the nearest, `deposit.amount` is `0`, which breaks `(1..100)`.',
      "28:3 `damage` is only allowed when `state` is `'RETURNED'`.",
    ]);
    expect(faults.every(({ suspects }) => suspects?.[0].file === 'a.oky.json')).toBe(true);
  });
});
