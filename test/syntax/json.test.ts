import { describe, expect, it } from 'vitest';
import { childOf, toJson } from '../../src/model/value.js';
import { parseJson } from '../../src/syntax/json.js';

const parse = (text: string) => parseJson({ path: 'a.json', text });
const faultOf = (text: string) =>
  parse(text).diagnostics.map((d) => `${d.origin.line}:${d.origin.column} ${d.message}`)[0];

describe('parseJson', () => {
  it('gives keys and values their positions', () => {
    const [root] = parse('{ /* two\nlines */ "a":\n\t[10, "é"] }').documents;
    expect(root.origin).toEqual({ file: 'a.json', line: 1, column: 1, endLine: 1, endColumn: 2 });
    expect(root.entries.get('a').keyOrigin).toMatchObject({ line: 2, column: 10, endColumn: 13 });
    expect(childOf(root, 'a').items.map(({ origin }) => [origin.line, origin.column, origin.endColumn])).toEqual([
      [3, 3, 5],
      [3, 7, 10],
    ]);
  });

  it('reads strings with and without escapes alike', () => {
    const strings = ['', 'a]b[', '#!', 'é😀\uffff', 'say "x"', 'end\\', 'x'.repeat(10_000_000)];
    expect(toJson(parse(JSON.stringify(strings)).documents[0])).toEqual(strings);
  });

  it('keeps large integers exact, and the spelling of numbers', () => {
    const [list] = parse('[9007199254740993, -9007199254740993, 1.0, 1.10, 1e3, 2.5, 7]').documents;
    expect(list.items.map(({ value, spelling }) => [value, spelling])).toEqual([
      [9007199254740993n, undefined],
      [-9007199254740993n, undefined],
      [1, '1.0'],
      [1.1, '1.10'],
      [1000, '1e3'],
      [2.5, undefined],
      [7, undefined],
    ]);
  });

  it('notes duplicate keys, of which the last wins', () => {
    const { documents, duplicateKeys } = parse('{"a": [{"k": 1,\n"k": 2}]}');
    expect(toJson(documents[0])).toEqual({ a: [{ k: 2 }] });
    expect(duplicateKeys).toMatchObject([{ key: 'k', path: ['a', '0'], origin: { line: 2, column: 1 } }]);
  });

  it('accepts comments and trailing commas, and notes the first of each', () => {
    const { documents, jsonExtensions } = parse('// one\n{"a": [1,], // two\n}');
    expect(toJson(documents[0])).toEqual({ a: [1] });
    expect(jsonExtensions).toMatchObject([
      { feature: 'comment', origin: { line: 1, column: 1 } },
      { feature: 'trailing-comma', origin: { line: 2, column: 9 } },
    ]);
    expect(parse('{"a": "// no"}').jsonExtensions).toEqual([]);
  });

  it('treats `__proto__` as any other key', () => {
    expect(Object.keys(toJson(parse('{"__proto__": {"x": 1}}').documents[0]))).toEqual(['__proto__']);
  });

  it.each([
    ['', '1:1 Invalid JSON: the file is empty'],
    ['{"a": 1\n"b": 2}', '2:1 Invalid JSON: expected `,` or `}`, but found `"b"`'],
    ['{"a" 1}', '1:6 Invalid JSON: expected `:` after the key `a`'],
    ['{a: 1}', '1:2 Invalid JSON: expected a key in double quotes'],
    ["['a']", 'strings take straight double quotes'],
    ['[1, 2', '1:6 Invalid JSON: expected `,` or `]`, but the file ends'],
    ['[,]', '1:2 Invalid JSON: expected a value'],
    ['{} {}', '1:4 Invalid JSON: expected the end of the file'],
    ['["a\n"]', '1:2 Invalid JSON: this string has no closing quote'],
    ['["\\d"]', 'unknown escape'],
    ['["a\tb"]', 'raw tab'],
    ['```json\n{}\n```', 'found a Markdown code fence'],
    ['[1.]', 'this number is incomplete'],
    ['[1] /* open', 'this comment is never closed'],
    ['[\u00a01]', 'the invisible character U+00A0'],
    ['{\n<<<<<<< HEAD\n}', '2:1 Invalid JSON: expected a key in double quotes, but found a merge conflict marker'],
    ['['.repeat(100_000), '1:257 Values are nested more than 256 levels'],
    ['{"a":'.repeat(100_000), 'nested more than 256 levels'],
  ])('refuses case %#', (text, words) => {
    expect(faultOf(text)).toContain(words);
    expect(parse(text).documents).toEqual([]);
  });

  it("reports a source's problem, and parses each source once", () => {
    const problem = { message: 'This is a Git LFS pointer.', line: 1, column: 1 };
    expect(parseJson({ path: 'a.json', text: '{}', problem }).diagnostics).toMatchObject([
      { message: problem.message },
    ]);
    const source = { path: 'a.json', text: '{}' };
    expect(parseJson(source)).toBe(parseJson(source));
  });
});
