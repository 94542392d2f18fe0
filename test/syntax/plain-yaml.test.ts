import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { readPlainYaml } from '../../src/syntax/plain-yaml.js';
import { readWithLibrary } from '../../src/syntax/yaml.js';
import { runs } from '../support/property.js';
import { mutationsOf } from './mutations.js';

const SAMPLES = [
  '# note\n---\na:\n  b: 1.50 # why\n  c:\n  - x\n  - k: v\n    l: [1, "t\\n", {m: n o}]\n  - - 0x1F\n  d:\n"e f": ~\n',
  'a: |-\n  one\n    two\n\n  # three\nb: >\n  four\n  five\n\n  six\nc: |\n  end',
  "- a: one\n    two\n\n    - three\n  b: 'it''s\n    long'\n  c: \"x\n\n    y\"\n---\nd: http://e/f#g\nh: {}\n",
];
const WORDS = [...'{}[]:,"\'\\\n\t #&*!|>?-%0.ea~', '\n  ', '\n\n', ': ', '- ', ' #', '  ', '---', '...', '<<', 'null'];
const PIECES = [...WORDS, '.inf', '-.5e3', '0o7', '\\u00e9', '\u00a0', '\u2028', '\u{1F600}', '9007199254740993'];

/** Whether the fast reader took the text. */
function agrees(text: string) {
  const source = { path: 'a.yaml', text };
  const documents = readPlainYaml(source);
  if (documents) expect({ documents, duplicateKeys: [], yamlFeatures: [] }).toEqual(readWithLibrary(source));
  return documents !== undefined;
}

it.each(SAMPLES)('reads sample %# without the library, and as the library does', (text) => {
  expect(agrees(text)).toBe(true);
});

it.each(['a: &x 1\n', 'a: 1\na: 2\n', 'a:\n\tb: 1\n', 'a: [1,\n  2]\n', 'a: b: c\n'])(
  'leaves %j to the library',
  (text) => {
    expect(agrees(text)).toBe(false);
  },
);

function expectAgreement(texts: fc.Arbitrary<string>) {
  const settings = runs(3000);
  let taken = 0;
  fc.assert(
    fc.property(texts, (text) => void (taken += Number(agrees(text)))),
    settings,
  );
  expect(taken).toBeGreaterThan(settings.numRuns / 20);
}

it('agrees with the library on mutated files', () => expectAgreement(mutationsOf(SAMPLES, PIECES)), 120_000);

it('agrees with the library on what a program writes', () => {
  const text = fc
    .array(fc.constantFrom(...PIECES, 'word', 'word ', 'some more words '), { maxLength: 6 })
    .map((parts) => parts.join(''));
  const key = fc.oneof({ weight: 8, arbitrary: fc.constantFrom('a', 'b', 'c d', '1') }, { weight: 1, arbitrary: text });
  const { map } = fc.letrec((tie) => ({
    map: fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.double(),
      fc.boolean(),
      fc.array(tie('value'), { maxLength: 2 }),
      tie('map'),
    ),
  }));
  const options = fc.record({
    indent: fc.integer({ min: 1, max: 4 }),
    indentSeq: fc.boolean(),
    lineWidth: fc.constantFrom(12, 80),
    minContentWidth: fc.constant(4),
    defaultKeyType: fc.constant('PLAIN' as const),
    defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_FOLDED', 'BLOCK_LITERAL'),
  });
  expectAgreement(fc.tuple(map, options).map(([data, style]) => stringify(data, style)));
}, 120_000);
