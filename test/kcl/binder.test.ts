import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { startOfFile } from '../../src/model/origin.js';
import { fromJson } from '../../src/model/value.js';
import { lines } from '../support/repository.js';
import { FUZZ, mutationsOf } from '../syntax/mutations.js';
import { auditFiles, compareFiles, manifest, workspaceOf } from './in-memory.js';

const audit = (text: string) => auditFiles({ 'a.k': lines(...text.split('; ')) });
const times = (count: number, row: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => row(index)).join('\n');

describe('what KCL rejects', () => {
  it.each([
    ['schema A:;  x: int; schema B(A):;  x?: int', '4:2', 'cannot be optional'],
    ['schema A:;  x: int; schema B(A):;  x: str', '4:2', 'cannot change its type'],
    ['schema A:;  x: [int]; schema B(A):;  x: []', '4:2', 'cannot change its type'],
    ['schema A(B):;  x: int; schema B(A):;  y: int', '1:10', 'cycle'],
    ['mixin AMixin:;  mixin [AMixin]', '2:9', 'cycle'],
    ['type A = B | int; type B = A', '1:6', 'stands for itself'],
    ['mixin AMixin:;  x: int; schema B(AMixin):;  y: int', '3:10', 'it is a mixin'],
    ['schema A:;  x: int; schema B:;  mixin [A]', '4:9', 'ends in `Mixin`'],
    ['mixin Tags:;  x: int', '1:7', 'must end in `Mixin`'],
    ['protocol P:;  x: int', '1:10', 'must end in `Protocol`'],
    ['protocol AProtocol:;  x: int; schema B for AProtocol:;  y: int', '3:14', 'only a mixin'],
    ['protocol AProtocol:;  x: int;  check:;   x > 0', '4:3', 'only declare attributes'],
    ['schema A:;  x: int; schema B:;  y: int; schema C(A, B):;  z: int', '5:13', 'more than one base'],
    ['schema Person:;  boss?: Persn', '2:9', 'Did you mean `Person`?'],
    ['schema A:;  x: core.Pod', '2:5', 'imports no `core`'],
    ['schema A:;  x: int; schema A:;  y: int', '3:8', 'declared twice'],
    ['schema A:;  x: int;  [str]: str', '2:2', 'index signature'],
    ['schema A:;  [int]: str', '2:3', 'must be strings'],
    ['schema A[x]:;  x: int', '1:10', 'already the name'],
    ['import nowhere; schema A(nowhere.B):;  x: int', '1:1', 'no package `nowhere`'],
    ['schema A:;  x: int = "one"', '2:', ''],
  ])('%s', async (text, position, words) => {
    const found = await audit(text);
    expect(found).toEqual([expect.stringContaining(`error a.k:${position}`)]);
    expect(found[0]).toContain(words);
  });

  it.each([
    'schema A:;  x?: int | str; schema B(A):;  x: int',
    'schema A:;  x: float;  y: any;  z: str; schema B(A):;  x: int;  y: [str];  z: "on" | "off"',
    'schema P:;  n?: int; schema Q(P):;  m?: int; schema A:;  x: {str:P}; schema B(A):;  x: {str:Q}',
    'schema A:;  x: int;  [...str]: str',
    'schema A:;  x: int; type Same = A; schema B(Same):;  y: int',
    'import units; schema A:;  x: units.NumberMultiplier = 1Ki',
  ])('accepts %s', async (text) => {
    expect(await audit(text)).toEqual([]);
  });

  it('finds a cycle of imports', async () => {
    const found = await auditFiles({ 'kcl.mod': '', 'a/a.k': 'import b\n', 'b/b.k': 'import a\n' });
    expect(found).toEqual([expect.stringMatching(/^error b\/b.k:1:1 .*cycle/)]);
  });

  it('says nothing of names that a broken file may hold', async () => {
    const found = await auditFiles({ 'a.k': 'schema A(:\n', 'b.k': 'schema B(A):\n    x: Other\n' });
    expect(found).toEqual([expect.stringMatching(/^error a.k:1:/)]);
  });

  it('places a fault in kcl.mod', async () => {
    expect(await auditFiles({ 'kcl.mod': '[package]\nversion = 1.2.3\n' })).toEqual([
      expect.stringMatching(/^error kcl.mod:2:/),
    ]);
  });
});

describe('a variable that holds a schema', () => {
  const stock = { 'kcl.mod': '', 'stock/a.k': lines('schema Crate:', '    label: str', 'Box = Crate') };
  const errorsOf = async (...rows: string[]) => {
    const main = lines('import stock', '_Crate = stock.Box', ...rows);
    const { diagnostics } = await workspaceOf({ ...stock, 'main.k': main }).resolve(['main.k']);
    return diagnostics.map(({ kind, message }) => `${kind} ${message}`);
  };

  it.each([
    ['an attribute', ['schema Load:', '    top: _Crate', 'x = Load {top = {label = VALUE}}']],
    [
      'a value that is only known at run time',
      ['schema Load:', '    top: [_Crate]', '_v: any = VALUE', 'x = Load {top = [{label = _v}]}'],
    ],
    ['an alias', ['type Top = _Crate', 'x: Top = {label = VALUE}']],
    ['a base', ['schema Load(_Crate):', '    size?: int', 'x = Load {label = VALUE}']],
    ['a parameter', ['_f = lambda crate: _Crate { crate }', 'x = _f({label = VALUE})']],
  ])('is that schema as the type of %s', async (_, rows) => {
    const errorsWith = (value: string) => errorsOf(...rows.map((row) => row.replace('VALUE', value)));
    expect(await errorsWith('"a"')).toEqual([]);
    expect(await errorsWith('5')).toEqual(['error `label` must be `str`, not `int`.']);
  });

  it('is not taken for `any` when it is computed', async () => {
    expect(await errorsOf('_Any = [_Crate][0]', 'x: _Any = {label = 5}')).toEqual([
      expect.stringMatching(/^not-evaluated .*`_Any`/),
    ]);
  });

  it('can be named for validation', async () => {
    const { validate } = await workspaceOf(stock).validator('stock/a.k', 'Box');
    expect(validate?.(fromJson({ label: 5 }, startOfFile('data.json')))).toHaveLength(1);
  });

  it('is blamed when it is pointed at another schema', async () => {
    const withCrate = (name: string) => ({
      'a.k': lines(
        'schema _A:',
        '    x?: int',
        'schema _B:',
        '    x?: str',
        `_Crate = ${name}`,
        'schema Load:',
        '    top: _Crate',
      ),
    });
    expect((await compareFiles(withCrate('_A'), withCrate('_B'))).findings).toEqual(['type-changed: _Crate = _B']);
  });
});

it('follows an alias that refers to itself, to any depth', async () => {
  expect(await audit('type Tree = int | [Tree]; _v: any = "a"; x: Tree = [[[_v]]]')).toEqual([
    expect.stringMatching(/^error a.k:/),
  ]);
});

describe('audits', () => {
  it('finds deprecated attributes in use, also in nested configs', async () => {
    const found = await audit(
      'schema A:;  @deprecated(reason="use y", strict=False);  x?: int; schema B:;  all_of: [A]; b = B {all_of = [{x = 1}]}',
    );
    expect(found).toEqual(['deprecated-use a.k:6:19 `A.x` is deprecated (`use y`).']);
  });

  it('finds private definitions that nothing uses', async () => {
    const found = await auditFiles({
      'kcl.mod': '',
      'lib/a.k': lines('_idle = 1', '_shared = 2', '_tested = 3', 'schema _Loop:', '    next?: _Loop'),
      'lib/a_test.k': 'test_it = lambda { assert _tested }\n',
      'main.k': 'import lib\nx = lib._shared\n',
    });
    expect(found.map((line) => line.split(' ', 2).join(' '))).toEqual([
      'unused-definition lib/a.k:1:1',
      'unused-definition lib/a.k:4:8',
    ]);
  });
});

describe('hostile input', () => {
  const changed = (text: string, from: string, to: string) =>
    compareFiles({ 'a.k': text }, { 'a.k': text.replace(from, to) });

  it('follows a long chain of references', async () => {
    const text = `schema S0:\n x: int\n${times(5000, (n) => `schema _S${n + 1}:\n x: ${n ? '_' : ''}S${n}`)}\nschema Top:\n x: _S5000\n`;
    expect((await changed(text, 'x: int', 'x: str')).findings).toEqual(['type-changed: x: str']);
  });

  it.each([
    ['bases', `${times(5000, (n) => `schema S${n}(S${n + 1}):\n x${n}?: int`)}\nschema S5000:\n y: int\n`],
    ['aliases', `${times(5000, (n) => `type T${n} = T${n + 1}`)}\ntype T5000 = int\n`],
  ])('refuses too long a chain of %s', async (_, text) => {
    expect((await auditFiles({ 'a.k': text })).join()).toContain('which is the limit');
  });

  it('does not unfold constants, aliases or mixins that double', async () => {
    const text = lines(
      '_c0 = [1]',
      times(60, (n) => `_c${n + 1} = [_c${n}, _c${n}]`),
      'type _T0 = int',
      times(60, (n) => `type _T${n + 1} = _T${n} | _T${n}`),
      'mixin _M0Mixin:\n y: int = 1',
      times(60, (n) => `mixin _M${n + 1}Mixin:\n mixin [_M${n}Mixin, _M${n}Mixin]`),
      'schema S:\n mixin [_M60Mixin]\n x = _c60\n z?: _T60',
    );
    expect((await changed(text, '[1]', '[2]')).findings).toEqual([expect.stringMatching(/^default-changed/)]);
  });

  it('keeps attributes that are named like built-ins of JavaScript', async () => {
    const text = 'schema S:\n constructor: int\n x: {str:} = {"__proto__": 1}\n';
    expect((await changed(text, ': 1', ': 2')).findings).toEqual([expect.stringMatching(/^default-changed/)]);
  });

  it('gives findings or positioned errors for any mutation', async () => {
    const base = {
      'kcl.mod': `${manifest('app', '1.0.0', 'far = "1.0.0"', 'lib = { path = "lib" }')}[profile]\nentries = ["a.k"]\n`,
      'lib/kcl.mod': manifest('lib', '0.1.0'),
      'lib/b.k': lines(
        'type T = "a" | [int]',
        'mixin NMixin:',
        '    n?: int',
        'schema B:',
        '    t?: T',
        '    [...str]: any',
        'MAX = 5',
      ),
      'a.k': lines(
        'import lib',
        'import regex',
        'schema A[p = 1](lib.B):',
        '    mixin [lib.NMixin]',
        '    @deprecated(strict=False)',
        '    s: str = "x"',
        '    check:',
        '        0 < n <= lib.MAX if n and regex.match(s, "^x+")',
        '        all k in [s] { len(k) > 0 } or not t',
        'a = A {n = 2}',
      ),
    };
    const pieces = [
      ...'()[]{}:?|=".,_\n 0',
      '    ',
      'A',
      'B',
      'T',
      'lib.',
      ' if ',
      ' not ',
      'None',
      '..',
      'schema ',
      '${KCL_MOD}',
    ];
    const mutation = fc.oneof(
      ...Object.entries(base).map(([path, text]) => mutationsOf([text], pieces).map((next) => ({ [path]: next }))),
    );
    const isPlaced = async (change: Record<string, string>) => {
      const { observations } = await compareFiles(base, { ...base, ...change });
      for (const { location } of observations) expect(Math.min(location.line, location.column)).toBeGreaterThan(0);
    };
    await fc.assert(fc.asyncProperty(mutation, isPlaced), { ...FUZZ, numRuns: FUZZ.numRuns / 5 });
  }, 600_000);
});
