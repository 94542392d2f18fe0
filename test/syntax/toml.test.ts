import { expect, it } from 'vitest';
import { childOf, toJson, type ScalarValue } from '../../src/model/value.js';
import { parseToml, unquotedOrigin } from '../../src/syntax/toml.js';

const parse = (text: string) => parseToml({ path: 'a.toml', text });

it('reads tables, dotted keys, arrays of tables and every kind of scalar', () => {
  const text = `a.b = 1_000
"c.d" = { e.f = [true, 'g'] }
__proto__ = 9007199254740993
[h.i]
j = 2020-01-01
[h]
k = 1.10
[[l]]
[[l.m]]
n = 1
[[l]]
[l.o]
p = 2
`;
  expect(toJson(parse(text).documents[0]!)).toEqual({
    a: { b: 1000 },
    'c.d': { e: { f: [true, 'g'] } },
    ['__proto__']: 9007199254740993n,
    h: { i: { j: '2020-01-01' }, k: 1.1 },
    l: [{ m: [{ n: 1 }] }, { o: { p: 2 } }],
  });
});

it.each([
  ['"1.2"', 8, 11],
  ["'''1.2'''", 10, 13],
  ['1.10', 7, 11],
])('finds %s without its quotes', (written, column, endColumn) => {
  const value = childOf(childOf(parse(`# 1.2\n[a]\n  b = ${written}\n`).documents[0], 'a'), 'b');
  expect(unquotedOrigin(value as ScalarValue)).toMatchObject({ line: 3, column, endColumn });
});

it.each([
  ['a = 1\na = 2\n', 2, /^Invalid TOML: defining a key multiple times/],
  ['[a]\nb = "c\n', 2, /^Invalid TOML/],
  [`a = ${'['.repeat(300)}${']'.repeat(300)}`, 1, /nested more than/],
  [`a = ${'['.repeat(50_000)}${']'.repeat(50_000)}`, 1, /nested more than/],
  [`${'a.'.repeat(300)}a = 1`, 1, /nested more than/],
  ['#'.repeat(3 * 2 ** 20), 1, /larger than the limit/],
])('refuses bad input %#', (text, line, message) => {
  expect(parse(text).diagnostics).toMatchObject([{ origin: { line }, message: expect.stringMatching(message) }]);
});
