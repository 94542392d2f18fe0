import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toJson } from '../../src/model/value.js';
import { parseJson } from '../../src/syntax/json.js';
import { parseYaml } from '../../src/syntax/yaml.js';
import { FUZZ, mutationsOf } from './mutations.js';

const PIECES = [
  ...'{}[]:,"\'\\\n\t #&*!|>?-%0.e',
  '---\n',
  '<<: ',
  '/*',
  '//',
  'null',
  '\\u',
  '!!int ',
  '*a',
  '\u{1F600}',
];
const JSON_SAMPLE = '{\n  "a": [1, -2.5e3, true, null],\n  "b": {"c": "d\\n\\u00e9", "e": {}}\n}\n';
const YAML_SAMPLE =
  'a: &a\n  b: [1, {c: "d"}]\n  e: |\n    text\nf:\n  <<: *a\n  ? g\n  : - \'h\'\n---\n- !!str 1\n- k: v\n';

function expectPositioned(text: string, { diagnostics }) {
  for (const { origin } of diagnostics) {
    expect(origin.column).toBeGreaterThan(0);
    expect(origin.column).toBeLessThanOrEqual(text.split('\n')[origin.line - 1].length + 1);
  }
}

it('reads mutated JSON as `JSON.parse` does', () => {
  fc.assert(
    fc.property(mutationsOf([JSON_SAMPLE], PIECES), (text) => {
      const parsed = parseJson({ path: 'a.json', text });
      expectPositioned(text, parsed);
      if (parsed.diagnostics.length + parsed.jsonExtensions.length > 0) expect(() => JSON.parse(text)).toThrow();
      else expect(toJson(parsed.documents[0])).toEqual(JSON.parse(text));
    }),
    FUZZ,
  );
});

it('gives documents or a positioned error for mutated YAML', () => {
  fc.assert(
    fc.property(mutationsOf([YAML_SAMPLE, JSON_SAMPLE], PIECES), (text) => {
      const parsed = parseYaml({ path: 'a.yaml', text });
      expectPositioned(text, parsed);
      expect(parsed.documents.length * parsed.diagnostics.length).toBe(0);
    }),
    FUZZ,
  );
});
