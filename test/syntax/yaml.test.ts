import { describe, expect, it } from 'vitest';
import { childOf, toJson } from '../../src/model/value.js';
import { loadParser } from '../../src/syntax/data.js';
import { parseYaml } from '../../src/syntax/yaml.js';
import { lines } from '../support/repository.js';

const parse = (text: string) => parseYaml({ path: 'a.yaml', text });
const data = (text: string) => parse(text).documents.map(toJson);
const range = ({ line, column, endLine, endColumn }) => `${line}:${column}-${endLine}:${endColumn}`;
const chain = (length: number, link: (previous: string) => string) =>
  lines('a0: &a0 { x: 1 }', ...Array.from({ length }, (_, i) => `a${i + 1}: &a${i + 1} ${link(`*a${i}`)}`));

describe('parseYaml', () => {
  it('keeps origins tight', () => {
    const [root] = parse(
      lines('top:', '  key: "v"  # note', 'list:', '  - 1', 'text: |', '  a', '  b', '', 'z: 1'),
    ).documents;
    expect(range(childOf(root, 'top').origin)).toBe('2:3-2:6');
    expect(range(childOf(childOf(root, 'top'), 'key').origin)).toBe('2:8-2:11');
    expect(range(childOf(root, 'list').origin)).toBe('4:3-4:4');
    expect(range(childOf(root, 'text').origin)).toBe('5:7-7:4');
  });

  it.each([
    ['[yes, no, on, 2024-01-02, 1_000, 1:30]', ['yes', 'no', 'on', '2024-01-02', '1_000', '1:30']],
    ['[~, null, True, 0x1F, 0o17, -.inf]', [null, null, true, 31, 15, -Infinity]],
    ['[9007199254740993, 0xFFFFFFFFFFFFFFFF]', [9007199254740993n, 0xffffffffffffffffn]],
    ['[!!str 1, !!float 2, !Custom x, !!binary aGk=]', ['1', 2, 'x', 'aGk=']],
    ['{1.10: a, 1.1: b, true: c, d}', { '1.10': 'a', '1.1': 'b', true: 'c', d: null }],
    ['%YAML 1.1\n---\n[yes, 2024-01-02]', ['yes', '2024-01-02']],
    ['{"<<": {a: 1}}', { '<<': { a: 1 } }],
  ])('reads %s', (text, expected) => {
    expect(data(text)).toEqual([expected]);
  });

  it('keeps the spelling of a version', () => {
    expect(parse('1.10').documents).toMatchObject([{ value: 1.1, spelling: '1.10' }]);
  });

  it('reads every document but the empty ones', () => {
    expect(data('---\na: 1\n---\n# nothing\n---\nnull\n...\n---\n- 2\n---\n')).toEqual([{ a: 1 }, null, [2]]);
    expect(parse('# only a comment')).toMatchObject({ documents: [], diagnostics: [] });
  });

  it('expands aliases and merge keys, with the way that each value came', () => {
    const parsed = parse(
      lines('a: &a { x: 1, y: 1 }', 'b: &b { y: 2, z: 2 }', 'c: &c', '  x: 3', '  <<: [*a, *b]', '  z: 3', 'd: *c'),
    );
    const d = childOf(parsed.documents[0], 'd');
    expect(toJson(d)).toEqual({ x: 3, y: 1, z: 3 });
    expect(childOf(d, 'y').origin).toMatchObject({
      line: 1,
      via: [
        { label: '*a', line: 5 },
        { label: '*c', line: 7 },
      ],
    });
    expect(parsed.duplicateKeys).toEqual([]);
    expect(parsed.yamlFeatures.map(({ feature, origin }) => `${feature} ${origin.line}:${origin.column}`)).toEqual([
      'anchor 1:4',
      'anchor 2:4',
      'anchor 3:4',
      'merge-key 5:3',
      'alias 5:8',
      'alias 5:12',
      'alias 7:4',
    ]);
  });

  it('notes a duplicate key once, however often its map is copied', () => {
    const { duplicateKeys } = parse(lines('a: &a', '  k: 1', '  k: 2', 'b: *a'));
    expect(duplicateKeys).toMatchObject([{ key: 'k', path: ['a'], origin: { line: 3, column: 3 } }]);
  });

  it('reads a map of many keys', () => {
    const text = Array.from({ length: 20_000 }, (_, i) => `k${i}: 1\n`).join('');
    expect(parse(text).documents[0].entries.size).toBe(20_000);
  });

  it.each([
    ['a:\n\tb: 1', '2:1 Invalid YAML: this line is indented with a tab'],
    ['a: b: c', '1:4 Invalid YAML: this value holds `: `'],
    ['a:\n    b: [1]\n  c: 2', '3:1 Invalid YAML: this key is not indented like the others'],
    ['a: [1, 2\nb: 3', 'a `[` is not closed'],
    ['a: "open', 'a quoted string is not closed'],
    ['a: {{ .x }}', '1:5 A map or a list cannot be a key. A value that starts with `{{` needs quotes'],
    ['a: 1\n<<<<<<< HEAD\nb: 1\n=======\n', '2:1 Invalid YAML: found a merge conflict marker'],
    ['a: &base 1\nb: *bose', '2:4 Invalid YAML: the alias `*bose` has no anchor before it. Did you mean `base`?'],
    ['a: &a 1\n---\nb: *a', 'has no anchor'],
    ['a: &a [*a]', '1:8 The alias `*a` stands inside the value that it names'],
    [']\n'.repeat(100_000), '1:1 Invalid YAML: unexpected'],
    [`a: ${'x'.repeat(17 * 1024 * 1024)}`, '1:1 This YAML file is larger than the limit of 16 MiB'],
    ['```yaml\na: 1\n```', '1:1 Invalid YAML: found a Markdown code fence'],
    ['a: 1\nb:\u00a02\nc: 3', '2:1 Invalid YAML: found a no-break space'],
    ['a: { <<: 1 }', 'takes a map or a list of maps'],
    ['['.repeat(100_000), 'nested more than 256 levels'],
    ['- '.repeat(100_000), 'nested more than 256 levels'],
    ['? '.repeat(100_000), 'nested more than 256 levels'],
    [chain(300, (previous) => `[${previous}]`), 'nested more than 256 levels'],
    [chain(300, (previous) => `{ <<: ${previous} }`), 'nested more than 256 levels'],
    [chain(40, (previous) => `[${previous}, ${previous}]`), 'past the limit of 2,000,000 values'],
    [`a: &a ${'x'.repeat(100_000)}\nb: [${'*a,'.repeat(3000)}]`, 'past the limit of 2,000,000 values'],
  ])('refuses case %#', (text, words) => {
    const { documents, diagnostics } = parse(text);
    expect(diagnostics.map(({ origin, message }) => `${origin.line}:${origin.column} ${message}`)).toEqual([
      expect.stringContaining(words),
    ]);
    expect(documents).toEqual([]);
  });
});

it('picks the parser by extension, in any case', async () => {
  const parseData = await loadParser(['a.JSON', 'b.Yml']);
  expect(parseData({ path: 'a.JSON', text: 'a: 1' }).diagnostics).toHaveLength(1);
  expect(parseData({ path: 'b.Yml', text: 'a: 1' }).documents.map(toJson)).toEqual([{ a: 1 }]);
});
