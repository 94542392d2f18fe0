import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../../src/snapshot/decode.js';
import { hunksBetween } from '../../src/snapshot/hunks.js';
import { runs } from '../support/property.js';

describe('decoding', () => {
  const clean = 'menu: thé 🍵\nsize: 1\n';

  test.each([
    ['UTF-8', Buffer.from(clean)],
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['UTF-16LE', Buffer.from(`\uFEFF${clean.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${clean}`, 'utf16le').swap16()],
    ['UTF-16LE without a mark', Buffer.from(clean, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(clean, 'utf16le').swap16()],
  ])('%s gives the clean text', (_, bytes) => {
    expect(decode(bytes)).toEqual({ text: clean });
  });

  test.each([
    ['not valid UTF-8', Buffer.from('a: 1\nmenu: thé\n', 'latin1'), 2, 9],
    ['not valid UTF-16LE', Buffer.from('\uFEFFab\ncd', 'utf16le').subarray(0, -1), 2, 2],
    ['not valid UTF-16LE', Buffer.from('\uFEFFa\uD800b', 'utf16le'), 1, 2],
    ['UTF-32', Buffer.from([255, 254, 0, 0, 97, 0, 0, 0]), 1, 1],
    ['binary', Buffer.from([0, 255, 254, 1]), 1, 1],
    ['Git LFS pointer', Buffer.from('version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n'), 1, 1],
  ])('a file that is %s says so', (cause, bytes, line, column) => {
    expect(decode(bytes).problem).toMatchObject({ message: expect.stringContaining(cause), line, column });
  });

  test('any bytes give text without a zero, or a positioned problem', () => {
    const bytes = fc.array(fc.constantFrom(0, 10, 13, 97, 0xbb, 0xbf, 0xd8, 0xef, 0xfe, 0xff), { maxLength: 12 });
    const property = fc.property(bytes, (values) => {
      const { text, problem } = decode(Buffer.from(values));
      return problem ? problem.line >= 1 && problem.column >= 1 : !text.includes('\0');
    });
    fc.assert(property, runs(300));
  });
});

describe('hunks', () => {
  const spans = (base: string[], head: string[]) =>
    hunksBetween(base, head).map((hunk) => [hunk.base.start, hunk.base.end, hunk.head.start, hunk.head.end]);

  test('an edit, a deletion and an addition are a hunk each', () => {
    expect(spans([...'abcde'], [...'aXcef'])).toEqual([
      [2, 3, 2, 3],
      [4, 5, 4, 4],
      [6, 6, 5, 6],
    ]);
  });

  test('indentation and a trailing comma are not edits', () => {
    expect(spans(['{', '  "a": 1', '}'], ['{', '\t"a": 1,', '\t"b": 2', '}'])).toEqual([[3, 3, 3, 4]]);
  });

  test('thousands of scattered edits stay separate', () => {
    const base = Array.from({ length: 30_000 }, (_, line) => (line % 3 ? '}' : `name ${line}`));
    const head = base.map((text, line) => (line % 10 === 0 ? `edited ${line}` : text));
    const found = spans(base, head);
    expect(found).toHaveLength(3000);
    expect(found.at(-1)).toEqual([29_991, 29_992, 29_991, 29_992]);
  });

  test('a rewrite of a huge file is one hunk', () => {
    const linesOf = (word: string) => Array.from({ length: 200_000 }, (_, line) => `${word} ${line}`);
    expect(spans(linesOf('old'), linesOf('new'))).toEqual([[1, 200_001, 1, 200_001]]);
  });

  test('applying the hunks to the base gives the head', () => {
    const file = fc.array(fc.nat(600).map(String), { maxLength: 600, size: 'max' });
    const property = fc.property(file, file, (base, head) => {
      const patched = [...base];
      for (const hunk of hunksBetween(base, head).reverse()) {
        const added = head.slice(hunk.head.start - 1, hunk.head.end - 1);
        patched.splice(hunk.base.start - 1, hunk.base.end - hunk.base.start, ...added);
      }
      expect(patched).toEqual(head);
    });
    fc.assert(property, runs(30));
  });
});
