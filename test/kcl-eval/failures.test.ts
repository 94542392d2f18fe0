import { describe, expect, test } from 'vitest';
import { formatPosition } from '../../src/model/origin.js';
import { toJson } from '../../src/model/value.js';
import { lines } from '../support/repository.js';
import { resolveMain, summaryOf, workspaceOf, type Sources } from './programs.js';

const pool = lines(
  'schema Pool:',
  '    size: int',
  '    mode?: "a" | "b"',
  '    check:',
  '        size > 1, "too few"',
);
const withPool = (...rows: string[]) => ({ 'lib/pool.k': pool, 'main.k': lines('import lib', ...rows) });

test.each<[string, Sources, string]>([
  ['a failed check', withPool('x = lib.Pool {', '    size = 1', '}'), 'check main.k:3:5'],
  ['a missing attribute', withPool('x = lib.Pool {}'), 'required main.k:2:5'],
  [
    'a missing attribute further in',
    withPool('schema S:', '    p: [lib.Pool]', 'x = S {p = [{}]}'),
    'required main.k:4:13',
  ],
  ['an unknown attribute', withPool('x = lib.Pool {sise = 2}'), 'unknown-attribute main.k:2:15'],
  [
    'an unknown attribute that is unpacked',
    withPool('_d = {sise = 2}', 'x = lib.Pool {**_d}'),
    'unknown-attribute main.k:2:7',
  ],
  ['a wrong literal', withPool('x = lib.Pool {size = 2, mode = "c"}'), 'type main.k:2:32'],
  [
    'a wrong type that shows only when it runs',
    withPool('_d = {v = "s"}', 'x = lib.Pool {size = _d.v}'),
    'type main.k:3:15',
  ],
  ['a schema that is gone', withPool('x = lib.Pond {}'), 'unknown-attribute main.k:2:9'],
  ['an annotation that is gone', withPool('x: [lib.Pond] = []'), 'unknown-attribute main.k:2:5'],
  ['another schema', withPool('schema S:', '    size: int', 'x: lib.Pool = S {size = 2}'), 'type main.k:4:15'],
  ['a conflict', 'x = {a: 1} | {a: 2}', 'conflict main.k:1:15'],
  ['an index past the end', 'x = [1][1]', 'index main.k:1:5'],
  ['an index into no list', 'x = {a[0] = 1}', 'index main.k:1:6'],
  ['a public name that is assigned twice', 'x = 1\nx = 2', 'immutable main.k:2:1'],
  ['a variable that changes its type', '_x = [1]\n_x = ["a"]', 'type main.k:2:7'],
  ['an undefined name in code that never runs', 'schema S:\n    a: int = b', 'undefined-name main.k:2:14'],
  ['a wrong default', 'schema S:\n    a: int = "x"', 'type main.k:2:14'],
  ['wrong operands', 'x = 1 + "a"', 'operand main.k:1:5'],
  ['an integer overflow', 'x = 2 ** 63', 'value main.k:1:5'],
  ['a division by zero', 'x = 1 // 0', 'value main.k:1:5'],
  ['a missing argument', 'schema S[a]:\n    b = a\nx = S {}', 'arguments main.k:3:5'],
  [
    'a missing argument of an imported lambda',
    { 'lib/f.k': 'f = lambda a { a }', 'main.k': 'import lib\nx = lib.f()' },
    'arguments main.k:2:5',
  ],
  ['an assertion', 'assert 1 > 2, "no"', 'assert main.k:1:1'],
  ['an unknown decorator', '@old\nschema S:\n    a?: int', 'decorator main.k:1:1'],
  ['a deprecated attribute', 'schema S:\n    @deprecated\n    a?: int\nx = S {a = 1}', 'deprecated main.k:4:8'],
  ['attributes in a cycle', 'schema S:\n    a: int = b + 1\n    b: int = a + 1\nx = S {}', 'cycle main.k:3:14'],
  ['attributes that only copy each other', 'schema S:\n    a: int = b\n    b: int = a\nx = S {}', 'cycle main.k:4:5'],
  ['variables in a cycle', 'a = b + 1\nb = a + 1', 'cycle main.k:2:5'],
  ['a missing file', 'import file\nx = file.read("no.txt")', 'file main.k:2:5'],
])('%s', async (_, sources, expected) => {
  expect((await resolveMain(sources)).diagnostics.map(summaryOf)).toEqual([expected]);
});

test('a failed check names its message, its subject and its suspects', async () => {
  const [fault] = (await resolveMain(withPool('x = lib.Pool {size = 1}'))).diagnostics;
  expect(fault).toMatchObject({ message: 'The check `size > 1` of `Pool` fails: too few', subject: 'size' });
  const suspects = fault.suspects?.map(formatPosition).filter((position) => position.startsWith('lib/'));
  expect(suspects).toEqual(['lib/pool.k:5:9', 'lib/pool.k:2:5', 'lib/pool.k:1:1']);
});

test('a failure inside a library is shown at the instance that provokes it', async () => {
  const library = lines('schema S:', '    items: [int]', '    first: int = items[0]');
  const [fault] = (await resolveMain({ 'lib/s.k': library, 'main.k': 'import lib\nx = lib.S {items = []}' }))
    .diagnostics;
  expect([summaryOf(fault), fault.suspects?.map(formatPosition)]).toEqual(['index main.k:2:5', ['lib/s.k:3:18']]);
});

test('a deprecation that is not strict warns and keeps the value', async () => {
  const { documents, diagnostics } = await resolveMain(
    'schema S:\n    @deprecated(strict=False)\n    a?: int\nx = S {a = 1}',
  );
  expect([documents.map(toJson), diagnostics.map(summaryOf)]).toEqual([
    [{ x: { a: 1 } }],
    ['deprecated-use main.k:4:8'],
  ]);
});

test("the files of an imported package do not see each other's imports", async () => {
  const library = { 'lib/a.k': 'import math\na = 1', 'lib/b.k': 'b = math.floor(1.5)' };
  const imported = await resolveMain({ ...library, 'main.k': 'import lib\nx = lib.b' });
  expect(imported.diagnostics.map(summaryOf)).toEqual(['undefined-name lib/b.k:1:5']);
  const { documents } = await workspaceOf(library).resolve(['lib']);
  expect(documents.map(toJson)).toEqual([{ a: 1, b: 1 }]);
});

test.each([
  ['its own fault', 'b = lib.Pool {size = 0}', ['check a.k:2:15', 'check b.k:2:15']],
  ['the same fault', 'b = a.size', ['check a.k:2:15']],
  ['an instance that is missing', 'assert len(lib.Pool.instances()) == 7', ['check a.k:2:15']],
])('a file after one that fails has %s', async (_, second, expected) => {
  const files = { 'lib/pool.k': pool, 'a.k': 'import lib\na = lib.Pool {size = 1}', 'b.k': `import lib\n${second}` };
  const { diagnostics } = await workspaceOf(files).resolve(['a.k', 'b.k']);
  expect(diagnostics.map(summaryOf)).toEqual(expected);
});

test('a fault has no code that could pass for one of KCL', async () => {
  const results = await Promise.all(['x = y', 'assert False'].map((program) => resolveMain(program)));
  expect(results.map(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([[undefined], [undefined]]);
});

describe('what KCL runs although its specification forbids it', () => {
  const mixed = (host: string) =>
    `mixin AMixin:\n    a?: int = n\nschema S:\n    mixin [AMixin]\n    ${host}\nx = S {}`;
  const cycle = (config: string) => `schema S:\n    a?: int = b\n    b?: int = a\nx = S {${config}}`;
  test.each([
    ['a mixin reads what its host lacks', mixed('m?: int'), ['suspicious main.k:2:15']],
    ['a mixin reads what is only unset', mixed('n?: int'), []],
    ['a mixin reads what an index signature admits', mixed('[...str]: int'), []],
    ['optional attributes copy each other', cycle(''), ['suspicious main.k:2:5']],
    ['the config breaks the cycle', cycle('b = 1'), []],
  ])('%s', async (_, program, expected) => {
    const { documents, diagnostics } = await resolveMain(program);
    expect([documents.length, diagnostics.map(summaryOf)]).toEqual([1, expected]);
  });
});

describe('long chains give a result', () => {
  const count = (length: number) => Array.from({ length }, (_, index) => index);
  test.each([
    [
      'operators',
      `x = ${count(900)
        .map(() => '1')
        .join(' + ')}`,
      900,
    ],
    [
      'branches',
      `_x = 0\n${count(5000)
        .map((n) => `${n ? 'elif' : 'if'} _n == ${n}:\n    _x = ${n}\n`)
        .join('')}_n = 4999\nx = _x`,
      4999,
    ],
    ['updates', `_x = 0\n${'_x += 1\n'.repeat(20_000)}x = _x`, 20_000],
    ['calls', '_f = lambda n { 0 if n == 0 else 1 + _f(n - 1) }\nx = _f(200)', 200],
  ])('%s', async (_, program, x) => {
    const { documents, diagnostics } = await resolveMain(program);
    expect([diagnostics, documents.map(toJson)]).toEqual([[], [{ x }]]);
  });
});
