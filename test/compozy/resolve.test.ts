import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { childOf } from '../../src/model/value.js';
import { lines } from '../support/repository.js';
import { FUZZ, mutationsOf } from '../syntax/mutations.js';
import { open, resolve } from './workspace.js';

const FILES = {
  'compozy.yaml': lines('providers:', '  - { id: fast, model: small }', 'alias: { $ref: providers.0.model }'),
  'lib/parts.yaml': lines(
    'own: inner',
    'near: { $ref: ./leaf.json::n }',
    'self: { $ref: own }',
    'top: { $ref: $global::alias }',
  ),
  'lib/leaf.json': '{ "n": 1 }',
  'lib/broken.yaml': 'a: [',
  'lib/empty.yaml': '',
  'lib/loop.yaml': 'back: { $ref: ../a.yaml::got }',
};
const OWN = lines(
  'own: outer',
  'base: { limits: { cpu: 1, ram: 2 }, tags: [a] }',
  'pets: [{ id: "x::y!z", age: 3 }, { id: rex, age: 9 }]',
  'httpConfig: { port: 80 }',
  'indirect: { $ref: base }',
);
const withEntry = (got: string) => resolve(`got: ${got}\n${OWN}`, FILES);
const chain = (length: number, link: (next: string) => string) =>
  lines(...Array.from({ length }, (_, i) => `k${i}: ${link(`{ $ref: k${i + 1} }`)}`), `k${length}: end`);

const STRINGS: [string, unknown][] = [
  ['base.limits.cpu', 1],
  ['httpConfig.port', 80],
  ['pets.#(id=="x::y!z").age', 3],
  ['pets.#(id!="x::y!z").age!replace', 9],
  ['pets.#(id!%"x*").age', 9],
  ['base.tags!append', ['a']],
  ['own|!true', true],
  ['./lib/leaf.json', { n: 1 }],
  ['./lib/leaf.json::', { n: 1 }],
  ['./lib/leaf.json!replace', { n: 1 }],
  ['/lib/../lib/leaf.json::n', 1],
  ['./lib/parts.yaml::near', 1],
  ['./lib/parts.yaml::self', 'inner'],
  ['./lib/parts.yaml::top', 'small'],
  ['./a.yaml::own', 'outer'],
  ['$global::providers.#(id=="fast").model', 'small'],
  ['$global', { providers: [{ id: 'fast', model: 'small' }], alias: 'small' }],
  ['{"$ref":!"./lib/leaf.json::n"}', 1],
];

describe('references', () => {
  it.each(STRINGS)('resolves the string %s', async (text, expected) => {
    const { value, faults } = await withEntry(`{ $ref: ${JSON.stringify(text)} }`);
    expect(faults).toEqual([]);
    expect(value.got).toEqual(expected);
  });

  it.each([
    ['{ $ref: { type: property, path: own } }', 'outer'],
    ['{ $ref: { type: file, file: ./lib/leaf.json } }', { n: 1 }],
    ['{ $ref: { type: global, path: providers.0, mode: merge }, model: big }', { id: 'fast', model: 'big' }],
    ['{ $ref: base, limits: { ram: 8 }, tags: [b] }', { limits: { cpu: 1, ram: 8 }, tags: ['b'] }],
    ['{ limits: null, $ref: indirect }', { limits: null, tags: ['a'] }],
    ['{ $ref: ./lib/leaf.json, m: { $ref: own } }', { n: 1, m: 'outer' }],
    ['[{ $ref: own }, { $ref: own }]', ['outer', 'outer']],
    ['{ $ref: "#/$defs/a" }', { $ref: '#/$defs/a' }],
    [
      '[{ $ref: "#" }, { $ref: "#node" }, { $ref: "./b.json#/a" }]',
      [{ $ref: '#' }, { $ref: '#node' }, { $ref: './b.json#/a' }],
    ],
    ['{ $ref: pets.# }', 2],
    ['{ $ref: "pets|#" }', 2],
    ['{ properties: { $ref: { type: string } } }', { properties: { $ref: { type: 'string' } } }],
    ['{ properties: { $ref: httpConfig } }', { properties: { port: 80 } }],
  ])('resolves %s', async (entry, expected) => {
    const { value, faults } = await withEntry(entry);
    expect(faults).toEqual([]);
    expect(value.got).toEqual(expected);
  });

  it.each(['""', '{ type: property }'])(
    'gives the whole document for %s, with that reference left in it',
    async (root) => {
      const { value } = await resolve(lines('n: 1', 'm: { $ref: n }', `all: { $ref: ${root} }`));
      expect(value.all).toMatchObject({ n: 1, m: 1, all: { $ref: expect.anything() } });
    },
  );

  it.each([
    ['{ $ref: httpConfig!replace, port: 1, id: x }', { port: 80 }, 'The mode `replace` drops `port` and `id`'],
    ['{ $ref: base.limits.* }', 1, 'picks only the first key'],
    ['{ $ref: base.tags.* }', ['a'], 'GJSON itself finds nothing'],
  ])('warns of %s', async (entry, expected, words) => {
    const { value, faults } = await withEntry(entry);
    expect(value.got).toEqual(expected);
    expect(faults).toEqual([expect.stringMatching(/^suspicious a.yaml:1:8 /)]);
    expect(faults[0]).toContain(words);
  });

  it('records each reference that brought a value, nearest first', async () => {
    const { documents } = await withEntry('{ $ref: ./lib/parts.yaml::near }');
    expect(childOf(documents[0], 'got').origin).toMatchObject({
      file: 'lib/leaf.json',
      via: [
        { file: 'lib/parts.yaml', line: 2, label: '$ref ./leaf.json::n' },
        { file: 'a.yaml', line: 1, column: 8 },
      ],
    });
  });

  it('resolves each document of a file on its own', async () => {
    const { documents } = await resolve(lines('n: 1', 'm: { $ref: n }', '---', 'n: 2', 'm: { $ref: n }'));
    expect(documents.map((document) => childOf(document, 'm').value)).toEqual([1, 2]);
  });
});

describe('errors', () => {
  it.each([
    ['{ type: env, path: x }', 'unknown ref type "env"'],
    ['{ path: own }', 'needs a `type`'],
    ['{ type: global, file: ./x.yaml }', 'The field `file` is not allowed for the ref type `global`'],
    ['{ type: property, pth: own }', 'Did you mean `path`?'],
    ['{ type: property, path: [own] }', 'must be text, not a list'],
    ['{ type: file }', 'needs a `file`'],
    ['{ type: file, file: lib/leaf.json }', 'write `./lib/leaf.json`'],
    ['{ type: property, path: own, mode: mix }', 'Invalid merge mode `mix`'],
    ['own!bogus', 'Invalid merge mode `bogus`'],
    ['7', 'must be text or a map'],
    ['base.limits.gpu', 'is not found: `base.limits` has no key `gpu`'],
    [`'pets.#(id=="tom")'`, 'no item of `pets` matches `#(id=="tom")`'],
    ['./lib/leaf.json::m', 'is not found in `lib/leaf.json`'],
    ['indirect.tags', 'A path sees the document as written'],
    ['leaf.yaml::n', 'To name a file, write `./leaf.yaml::n`'],
    [`'pets.#(id=="rex"'`, 'is not closed'],
    ['./lib/part.yaml', 'the file does not exist. Did you mean `parts.yaml`?'],
    ['./lib', 'it is a directory'],
    ['./lib/empty.yaml', 'is empty'],
    ['../secret.yaml', 'outside the repository'],
    ['"http://"', 'not a valid URL'],
    ['base!append, extra: 1', '"append" only valid on arrays'],
    ['base.tags!append, extra: 1', '"append" only valid on arrays'],
    ['own, extra: 1', 'gives a scalar'],
    ['got', 'Circular reference: `$ref got` → `$ref got`'],
    [
      './lib/loop.yaml::back',
      'Circular reference: `$ref ./lib/loop.yaml::back` → `$ref ../a.yaml::got` → `$ref ./lib/loop',
    ],
  ])('refuses %s at the `$ref`', async (written, words) => {
    const { documents, faults } = await withEntry(`{ $ref: ${written} }`);
    expect(faults).toEqual([expect.stringMatching(/^error a.yaml:1:8 /)]);
    expect(faults[0]).toContain(words);
    expect(documents).toEqual([]);
  });

  it.each([
    ['t: { $ref: $global::x }', 'needs a `compozy.yaml`'],
    ['t: 1\nt: 2', 'a.yaml:2:1 The key `t` appears twice'],
  ])('refuses %s', async (text, words) => {
    expect((await resolve(text)).faults).toEqual([expect.stringContaining(words)]);
  });

  it('reports a broken file once, with the reference that led there', async () => {
    const { diagnostics } = await withEntry('[{ $ref: ./lib/broken.yaml }, { $ref: ./lib/broken.yaml::a }]');
    expect(diagnostics).toMatchObject([{ origin: { file: 'lib/broken.yaml', via: [{ file: 'a.yaml', line: 1 }] } }]);
  });

  it('reports a cycle once, however many references enter it', async () => {
    const { faults } = await resolve(lines('x: { $ref: b }', 'a: { $ref: b }', 'b: { $ref: a }', 'y: { $ref: a }'));
    expect(faults).toEqual(['error a.yaml:2:6 Circular reference: `$ref b` → `$ref a` → `$ref b`.']);
  });
});

describe('limits', () => {
  it('bounds many files together', async () => {
    // Long text counts as many values, yet costs this test no memory.
    const user = `[${'{ $ref: ./text.yaml },'.repeat(45)}]`;
    const names = ['1.yaml', '2.yaml', '3.yaml', '4.yaml', '5.yaml'];
    const files = { 'text.yaml': 'x'.repeat(1_000_000), ...Object.fromEntries(names.map((name) => [name, user])) };
    expect((await open(files).resolve(names)).diagnostics).toMatchObject([
      { origin: { file: '5.yaml' }, message: expect.stringContaining('joint limit of 2,000,000 values') },
    ]);
  });

  it('follows 20 references in a row', async () => {
    expect((await resolve(chain(20, (next) => next))).value.k0).toBe('end');
  });

  it.each([
    [chain(21, (next) => next), 'depth limit of 20'],
    [
      chain(21, (next) => next)
        .split('\n')
        .reverse()
        .join('\n'),
      'depth limit of 20',
    ],
    [chain(500, (next) => next), 'depth limit of 20'],
    [`a: { $ref: "${'['.repeat(100_000)}" }`, 'longer than the limit of 4,096 characters'],
    [chain(19, (next) => `[${`${next},`.repeat(9)}]`), 'past the limit of 500,000 values'],
    [chain(19, (next) => `${'['.repeat(200)}${next}${']'.repeat(200)}`), 'more than 256 levels'],
    [
      `a: { $ref: "${'[@this,@this].'.repeat(40)}@this" }\n`.replace('"[', '"b.[') + 'b: 1',
      'past the limit of 500,000 values',
    ],
  ])('refuses case %# with one error', async (text, words) => {
    expect((await resolve(text)).faults).toEqual([expect.stringContaining(words)]);
  });
});

it('gives a document or a positioned error for a mutated reference', async () => {
  const pieces = [...'.|#()[]{}"\\*!@/$ ', '::', '../', '!replace', '!append', '$global', 'got', '@this'];
  const texts = mutationsOf(
    STRINGS.map(([text]) => text),
    pieces,
  );
  await fc.assert(
    fc.asyncProperty(texts, fc.constantFrom('', ', extra: 1'), async (text, sibling) => {
      const { documents, diagnostics } = await withEntry(`{ $ref: ${JSON.stringify(text)}${sibling} }`);
      const errors = diagnostics.filter(({ kind }) => kind === 'error');
      expect(documents.length).toBe(errors.length > 0 ? 0 : 1);
      for (const { origin } of errors) expect(['a.yaml', ...Object.keys(FILES)]).toContain(origin.file);
    }),
    FUZZ,
  );
});
