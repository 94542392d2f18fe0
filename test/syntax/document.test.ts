import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse as parseWithLibrary } from 'yaml';
import { startOfFile } from '../../src/model/origin.js';
import { fromJson } from '../../src/model/value.js';
import { renderDocuments } from '../../src/report/document.js';
import { parseYaml } from '../../src/syntax/yaml.js';
import { lines } from '../support/repository.js';
import { FUZZ } from './mutations.js';

const render = (text: string, format: 'yaml' | 'json', origins = false) =>
  renderDocuments(parseYaml({ path: 'a.yaml', text }).documents, { format, origins });

describe('renderDocuments', () => {
  it('keeps floats floats and large integers whole', () => {
    const numbers = '[1.0, 2., 1e3, 0x10, 12345678901234567890, .inf]';
    expect(render(numbers, 'yaml')).toBe(
      lines('- 1.0', '- 2.0', '- 1.0e+3', '- 16', '- 12345678901234567890', '- .inf'),
    );
    expect(render(numbers, 'json').replace(/\s/g, '')).toBe('[1.0,2.0,1e3,16,12345678901234567890,1e999]');
  });

  it.each(['yes', 'Off', 'n', '1_000', '012', '1:30', '2024-01-02', '1e3', '~', '=', '<<', ''])(
    'quotes %j, which a reader could take for something else',
    (text) => {
      expect(render(JSON.stringify({ [text]: text }), 'yaml')).toBe(`'${text}': '${text}'\n`);
    },
  );

  it('prints several documents, or none', () => {
    expect(render('a: 1\n---\nb: 2', 'yaml')).toBe('a: 1\n---\nb: 2\n');
    expect(JSON.parse(render('a: 1\n---\nb: 2', 'json'))).toEqual([{ a: 1 }, { b: 2 }]);
    expect([render('', 'yaml'), render('', 'json')]).toEqual(['', 'null\n']);
  });

  it('shows where each value came from', () => {
    const text = lines('a/b: &x [1]', 'c: *x', 'd: {}');
    expect(render(text, 'yaml', true)).toBe(
      lines('a/b:', '- 1 # a.yaml:1', 'c:', '- 1 # a.yaml:1 via a.yaml:2', 'd: {} # a.yaml:3'),
    );
    expect(JSON.parse(render(text, 'json', true))).toEqual({
      value: { 'a/b': [1], c: [1], d: {} },
      origins: {
        '/a~1b/0': { file: 'a.yaml', line: 1, column: 10 },
        '/c/0': { file: 'a.yaml', line: 1, column: 10, via: [{ label: '*x', file: 'a.yaml', line: 2, column: 4 }] },
        '/d': { file: 'a.yaml', line: 3, column: 4 },
      },
    });
  });

  it('prints what YAML 1.1, YAML 1.2 and JSON read back unchanged', () => {
    const unit = fc.constantFrom(...'ay01.:-_#\'"\\ \n\t\r|>{[*&!%?e\u0085\u2028\0é', '---', 'no');
    const data = fc.jsonValue({ stringUnit: unit, maxDepth: 3 }).map((value) => JSON.parse(JSON.stringify(value)));
    fc.assert(
      fc.property(data, fc.boolean(), (value, origins) => {
        const documents = [fromJson(value, startOfFile('a.k'))];
        const yaml = renderDocuments(documents, { format: 'yaml', origins });
        expect(parseWithLibrary(yaml, { version: '1.1' })).toEqual(value);
        expect(parseWithLibrary(yaml)).toEqual(value);
        expect(JSON.parse(renderDocuments(documents, { format: 'json', origins: false }))).toEqual(value);
      }),
      FUZZ,
    );
  });
});

it('names each line of an origin once', () => {
  const at = (line: number) => ({ file: 'a.yaml', line, column: 1, endLine: line, endColumn: 2 });
  const origin = { ...at(3), via: [3, 7, 7].map((line) => ({ ...at(line), label: 'step' })) };
  const text = renderDocuments([{ kind: 'scalar', value: 1, origin }], { format: 'yaml', origins: true });
  expect(text).toBe('1 # a.yaml:3 via a.yaml:7\n');
});
