import { describe, expect, it } from 'vitest';
import { toJson } from '../../src/model/value.js';
import { lines } from '../support/repository.js';
import type { Texts } from '../values/memory-edits.js';
import { auditFiles, compareFiles, manifest, workspaceOf } from './in-memory.js';

const errorsOf = async (files: Texts) => (await auditFiles(files)).filter((row) => row.startsWith('error'));
const rulesOf = async (base: Texts, head: Texts) =>
  (await compareFiles(base, { ...base, ...head })).observations.map(({ rule }) => rule).sort();

async function run(...rows: string[]) {
  const { documents, diagnostics } = await workspaceOf({ 'main.k': lines(...rows) }).resolve(['main.k']);
  return documents[0] ? toJson(documents[0]) : diagnostics.map(({ message }) => message);
}

describe('what a program prints', () => {
  const helper = lines('label = lambda n: str -> str {', '    "app-" + n', '}');
  it.each<[string, Texts, string]>([
    ['an entry of kcl.mod', { 'kcl.mod': '[profile]\nentries = ["out.k", "lib.k"]\n', 'lib.k': helper }, 'out.k'],
    ['an entry of kcl.yaml', { 'kcl.yaml': 'kcl_cli_configs:\n  files: [out.k, lib.k]\n', 'lib.k': helper }, 'out.k'],
    ['main.k beside a schema', { 'types.k': 'schema S:\n    n: int\n' }, 'main.k'],
    ['a file beside a main.k that is run', { 'main.k': `${helper}name = label("a")\n` }, 'values.k'],
  ])('is no contract in %s', async (_, rest, path) => {
    expect(await rulesOf({ ...rest, [path]: 'size = 1\n' }, { [path]: 'replicas = 2\n' })).toEqual([]);
  });

  it('is no contract in the placeholder of a new module', async () => {
    const schema = 'schema S:\n    n: int\n';
    expect(await rulesOf({ 'main.k': `The_first_kcl_program = 'Hi'\n${schema}` }, { 'main.k': schema })).toEqual([]);
  });

  it.each<[string, Texts]>([
    ['a library in main.k', { 'lib/main.k': `size = 1\n${helper}` }],
    ['a main.k that is imported', { 'lib/main.k': 'size = 1\n', 'app/main.k': 'import lib\n' }],
  ])('does not take the constants of %s', async (_, files) => {
    const head = { 'lib/main.k': files['lib/main.k'].replace('size = 1\n', '') };
    expect(await rulesOf(files, head)).toEqual(['definition-removed']);
  });

  it.each([
    ['an error', 'import lib\nx = lib.S {n = nowhere}\n', {}],
    ['a missing dependency', 'import lib\nimport far\nx = lib.S {}\n', {}],
    [
      'a missing entry',
      'import lib\nx = lib.S {}\n',
      { 'app/kcl.yaml': 'kcl_cli_configs:\n  files: [main.k, no.k]\n' },
    ],
  ])('lists what a config imports although %s stops it', async (_, text, rest) => {
    const library = { 'lib/s.k': 'import deep\nschema S:\n    n?: int\n', 'deep/d.k': '_d = 1\n' };
    const files = { 'kcl.mod': manifest('a', '1.0.0', 'far = "1.0.0"'), ...library, 'app/main.k': text, ...rest };
    const { configs } = await workspaceOf(files).load(['app/main.k', ...Object.keys(rest)], 'check');
    expect(configs).toMatchObject([{ file: 'app/main.k', value: undefined, dependencies: ['lib/s.k', 'deep/d.k'] }]);
  });
});

describe('valid KCL', () => {
  const decoding = lines('import json', 'schema S:', '    n?: int', 's: S = json.decode("{}")');

  it('finds an IPv4 address in an IPv6 network', async () => {
    const tests = ['::/0', '::ffff:0:0/96', 'fe80::/10'].map((cidr) => `net.is_IP_in_CIDR("10.0.0.9", "${cidr}")`);
    expect(await run('import net', `x = [${tests.join()}]`)).toEqual({ x: [true, true, false] });
  });

  it('follows KCL where its specification says otherwise', async () => {
    const start = ['schema S:', '    @deprecated(strict=False)', '    old?: int', '    n: int = 1', '    n = 2'];
    const rest = ['    ports: [int] = [5, 6]', 'protocol HostProtocol:', '    s: S'];
    expect(await run(...start, ...rest, 'x = S {old = 1, ports[1] += [9]}')).toEqual({
      x: { old: 1, n: 2, ports: [5, 9, 6] },
    });
    expect(await run(...start, ...rest, 'x = S {ports[0:1] = [9]}')).toEqual(['`ports` is not defined.']);
  });

  it('may have a space inside an arrow', async () => {
    expect(await run('_f: (int) - > int = lambda n: int - >int {n * 2}', 'x = _f(2)')).toEqual({ x: 4 });
  });

  it.each([
    ['str', '"a"', 'a', '1'],
    ['[int]', '[1]', [1], '["a"]'],
    ['{str: bool}', '{k = True}', { k: true }, '{k = 1}'],
    ['"text"', '"a"', 'a', '1'],
  ])('may use a variable that holds %s as a type', async (type, good, value, bad) => {
    const program = (given: string) => run(`_T = ${type}`, 'schema S:', '    v: _T', `x = S {v = ${given}}.v`);
    expect(await program(good)).toEqual({ x: value });
    expect(await program(bad)).toEqual([expect.stringContaining('must be')]);
  });

  it('compares such a variable as a type', async () => {
    const text = lines('Serial = str', 'schema Card:', '    serial: Serial');
    expect(await rulesOf({ 'a.k': text }, { 'a.k': `type ${text}` })).toEqual([]);
    expect(await rulesOf({ 'a.k': text }, { 'a.k': text.replace('str', 'int') })).toEqual(['type-changed']);
  });

  it('checks the keys of a patch before a run only where a schema is expected', async () => {
    const start = lines('schema S:', '    n?: int');
    expect(await errorsOf({ 'a.k': `${start}f = lambda s: S {str(s | {m = 1})}\n` })).toEqual([]);
    expect(await errorsOf({ 'a.k': `${start}f = lambda s: S -> S {s | {m = 1}}\n` })).toHaveLength(1);
  });

  it.each<[string, Texts]>([
    ['bare documents', { 'a.k': '{kind = "Pod"}\n', 'b.k': '{kind = "Job"}\n' }],
    [
      'a bare list beside them',
      {
        'a.k': 'x = option("a")\n',
        'b.k': 'x = option("b")\n',
        'zones.k': 'codes = [1]\n',
        'all.k': 'import .zones as z\n[{codes = z.codes}]\n',
      },
    ],
    ['decoded data', { 'a.k': decoding, 'b.k': decoding }],
    ['plain configs', { 'env/dev.k': 'replicas = 1\n', 'env/prod.k': 'replicas = 3\n' }],
    ['a file that imports its sibling', { 'lib.k': 'f = lambda {1}\nx = f()\n', 'try.k': 'import lib\nx = lib.f()\n' }],
  ])('may set one name in two files that are run alone: %s', async (_, files) => {
    expect(await errorsOf(files)).toEqual([]);
  });

  it('may inherit through 256 levels', async () => {
    const levels = Array.from({ length: 256 }, (_, i) => [`schema S${i + 1}(S${i}):`, `    a${i + 1}?: int`]).flat();
    expect(await run('schema S0:', '    a0: int = 1', ...levels, 'x = S256 {}')).toEqual({ x: { a0: 1 } });
    expect(await run('schema S0:', '    a0?: int', ...levels, 'schema Last(S256):', '    z?: int')).toEqual([
      expect.stringContaining('more than 256 levels'),
    ]);
  });
});

describe('a fault in a library that a new file imports', () => {
  const sample = { 'one/main.k': lines('import box', 'one = box.Box {}') };
  const box = (last: string) => ({
    'kcl.mod': manifest('a', '1.0.0'),
    'box/box.k': `schema Box:\n    n?: int\n${last}\n`,
  });

  it.each(['    check:\n        nowhere', '    m?: Nowhere', '    m int', 'import nowhere'])(
    'is old: %j',
    async (fault) => {
      const { observations } = await compareFiles(box(fault), { ...box(fault), ...sample });
      expect(observations.map(({ rule }) => rule)).toEqual(['resolution-error']);
      const { models } = await compareFiles(box(fault), { ...box(fault), ...sample });
      expect(models.head.diagnostics.every(({ isUnreached }) => isUnreached)).toBe(true);
    },
  );

  it('is new if the change brings it', async () => {
    const { models } = await compareFiles(box(''), { ...box('    m?: Nowhere'), ...sample });
    expect(new Set(models.head.diagnostics.map(({ isUnreached }) => isUnreached))).toEqual(new Set([undefined]));
  });
});

describe('spelling', () => {
  const withDefault = (value: string, ...before: string[]) => ({
    'a.k': lines(...before, 'schema S:', '    a: str', '    b: str', `    c: str = ${value}`),
  });

  it.each(['"{}-{}".format(a, b)', '"{1}-{0}".format(b, a)', '"{x}-{y}".format(y=b, x=a)'])(
    '%s is a template',
    async (call) => {
      expect(await rulesOf(withDefault(call), withDefault('"${a}-${b}"'))).toEqual([]);
      expect(await rulesOf(withDefault(call), withDefault('"${b}-${a}"'))).toEqual(['default-changed']);
    },
  );

  it("ignores the names of a private lambda's parameters, but not what they are given", async () => {
    const base = withDefault('_join(a, right=b)', '_join = lambda left, right {left + right}');
    const renamed = '_join = lambda x, y {x + y}';
    expect(await rulesOf(base, withDefault('_join(y=b, x=a)', renamed))).toEqual([]);
    expect(await rulesOf(base, withDefault('_join(x=b, y=a)', renamed))).toEqual(['default-changed']);
  });

  it('reports a renamed parameter of a schema once', async () => {
    const text = lines('schema S[size: int]:', '    n: int = size * 2', '    check:', '        n * n > size');
    expect(await rulesOf({ 'a.k': text }, { 'a.k': text.replaceAll('size', 'count') })).toEqual(['parameter-removed']);
  });

  it('names types as KCL does', async () => {
    const schema = (type: string) => ({ 'a.k': `schema S:\n    v: ${type}\n` });
    const { observations } = await compareFiles(schema('[str] | bool'), schema('{str:float} | int'));
    expect(observations[0].message).toMatch(/(?=.*\[str\])(?=.*bool\b)(?=.*\{str:float\})(?=.*\bint\b)/);
  });
});
