import { describe, expect, it } from 'vitest';
import { lines } from '../support/repository.js';
import { edited } from '../values/memory-edits.js';
import { compareFiles } from './in-memory.js';

const schema = (...rows: string[]) => lines('import regex', 'schema S:', ...rows.map((row) => `    ${row}`));
const checked = (attributes: string, ...checks: string[]) =>
  schema(...attributes.split('; '), ...(checks.length > 0 ? ['check:', ...checks.map((check) => `    ${check}`)] : []));
const compare = (base: string, head: string) => compareFiles({ 'a.k': base }, { 'a.k': head });
const rulesOf = async (base: string, head: string) =>
  (await compare(base, head)).observations.map(({ rule }) => rule).sort();

describe('attributes', () => {
  it.each([
    ['x: int', 'x?: int', ['attribute-made-optional']],
    ['x: any', 'x?: any', ['attribute-made-optional']],
    ['x?: int', 'x: int', ['attribute-made-required']],
    ['x: int = 1', 'x: int', ['default-removed']],
    ['x?: int = 1', 'x?: int', ['default-changed']],
    ['x: int', 'x: float', ['type-widened']],
    ['x: int | str', 'x: str', ['type-narrowed']],
    ['x: [str]', 'x: [int]', ['type-changed']],
    ['x: [str]', 'x: []', ['type-widened']],
    ['x: {str:}', 'x: {str:str}', ['type-narrowed']],
    ['x: "a" | "b"', 'x: str', ['type-widened']],
    ['x: "a" | "b"', 'x: "a"', ['enum-value-removed']],
    ['x: int', 'x: int; y: int', ['required-attribute-added']],
    ['x: int', 'x: int; y: int = 1', ['attribute-added']],
    ['x: int', 'x: int; y = x + 1', ['attribute-added']],
    ['x: int', 'x: int; [...str]: any', ['constraint-loosened']],
    ['x: int; [...str]: any', 'x: int', ['constraint-tightened']],
    ['[str]: int', '[str]: int | str', ['type-widened']],
    ['$ref?: str', '"$ref"?: str', ['attribute-added', 'attribute-removed']],
    ['x?: int', '@deprecated(strict=False); x?: int', ['deprecation-added']],
    ['x: int = _x; _x = 1', 'x: int = _x; _x = 2', ['default-changed']],
    ['a: bool; x: int = 1; if a:;     x = 2', 'a: bool; x: int = 1; if a:;     x = 3', ['default-changed']],
  ])('%s -> %s', async (base, head, rules) => {
    expect(await rulesOf(checked(base), checked(head))).toEqual(rules);
  });

  it.each([
    ['x: int | str', 'x: str | int'],
    ['x: bool', 'x: True | False'],
    ['x: []', 'x: [any]'],
    ['kind: "Pod" = "Pod"', 'kind: "Pod"'],
    ['x: {:}', 'x: {str:any}'],
    ['$x: int', '"x": int'],
    ["x: str = 'a'", 'x: str = "a"'],
    ['x: int = 1024', 'x: int = 2 ** 10'],
    ['x: {str:} = {a = 1, b = 2}', 'x: {str:} = {"b": 2, "a": 1}'],
    ['n: int; x: int = n + 1', 'n: int; _next = n + 1; x: int = _next'],
    ['n: [int]; x: [int] = [a for a in n]', 'n: [int]; x: [int] = [item for item in n]'],
    ['x: {str:} = {a = {b = 1, c = 2}}', 'x: {str:} = {a.c = 2, a.b = 1}'],
    ['x?: S = {x = None}', 'x?: S = S {x = None}'],
    ['x: int', 'x: int; _hidden: int = 1'],
  ])('%s is %s', async (base, head) => {
    expect(await rulesOf(checked(base), checked(head))).toEqual([]);
  });
});

describe('checks', () => {
  const [tightened, loosened] = ['constraint-tightened', 'constraint-loosened'];
  it.each([
    ['x: int', 'x > 0', 'x > 1', tightened],
    ['x: int', '0 < x <= 10', '0 < x <= 20', loosened],
    ['x: float', 'x >= 0.5 and x < 2', 'x >= 0.5 and x < 1', tightened],
    ['x: int', 'x >= 1', 'x >= 1 if x', loosened],
    ['x?: str', 'len(x) <= 9 if x', 'len(x) <= 63 if x', loosened],
    ['x?: [str]', 'len(x) >= 1 if x', 'len(x) >= 1 if x not in [None, Undefined]', tightened],
    ['x?: int', 'x > 0 if x is not Undefined', 'x > 0', tightened],
    ['x: str', 'x in ["a", "b"]', 'x in ["a"]', 'enum-value-removed'],
    ['x: str', 'x not in ["a"]', 'x not in ["a", "b"]', tightened],
    ['x: str', 'regex.match(x, "^[a-z]+$")', 'regex.match(x, "^[a-z0-9]+$")', loosened],
    ['x?: str', 'regex.match(str(x), r"^\\w+\\z") if x', 'regex.match(str(x), r"^[[:alpha:]]+\\z") if x', tightened],
    ['x: str', 'x.startswith("a.")', 'x.startswith("a")', loosened],
    ['x: int', 'multiplyof(x, 2)', 'x % 4 == 0', tightened],
    ['x: [int]', 'all n in x { n > 0 }', 'all n in x { n > 5 }', tightened],
    ['x: {str:str}', 'all _, v in x { len(v) < 5 if v }', 'all _, v in x { len(v) < 9 if v }', loosened],
    ['x: {str:str}', 'all k in x { len(k) < 5 }', 'all k in x { len(k) < 3 }', tightened],
    ['[key: str]: str', 'key in ["a", "b"]', 'key in ["a", "b", "c"]', loosened],
    ['tier: str = "web"; n: int', 'n > 1 if tier == "web"', 'n > 0 if tier == "web"', loosened],
    ['tls: bool; cert?: str', 'len(cert) > 1 if tls', 'len(cert) > 2 if tls', tightened],
    ['card: int', 'len(str(card)) == 16', 'len(str(card)) == 15', tightened],
    ['tier: str; n: int', 'tier != "web" or n > 1', 'tier != "web" or n > 0', loosened],
    ['low: int; high: int', 'low <= high', 'low < high', tightened],
  ])('%s: %s -> %s', async (attributes, base, head, rule) => {
    const { findings } = await compare(checked(attributes, base), checked(attributes, head));
    expect(findings).toEqual([`${rule}: ${head}`]);
  });

  it.each([
    ['x: int', ['x > 0'], ['1 <= x, "must be positive"']],
    ['x: int', ['0 < x < 9'], ['x < 9', 'x > 0']],
    ['x: str', ['x in ["a", "b"]'], ['x == "b" or x == "a"']],
    ['x: str', ['x'], ['len(x) > 0']],
    ['x?: int', ['x > 5 if x'], ['not x or x > 5']],
    ['x?: int', ['x > 5 if x != None'], ['x > 5 if x not in [None, Undefined]']],
    ['x?: [str]', [], ['len(x) >= 1 if x']],
    ['a: int; b: int', ['a < b, "one"'], ['(a<b), "another"']],
    ['a: int; b: int', ['a < b'], ['b > a']],
    ['a: int; b: int', ['a != b'], ['not (b == a)']],
    ['a?: int; b?: int', ['a or b'], ['b or a']],
    ['a?: int; b?: int', ['not (a and b)'], ['not (b and a)']],
    ['a: int; b: int; c: int', ['a <= b <= c'], ['b <= c', 'a <= b']],
    ['tls: bool; n: int', ['n > 0 if tls'], ['not tls or n > 0']],
    ['tier: str; n: int', ['n > 0 if tier == "web"'], ['(n > 0 if tier == "web" else True)']],
    ['a: bool; b: bool; n: int', ['n > 0 if a and b'], ['not a or not b or n > 0']],
    ['x: int', ['x in range(1, 5)'], ['1 <= x <= 4']],
    ['a: [int]; b: int', ['all n in a { n < b }'], ['all item in a { item < b }']],
  ])('%s: %j is %j', async (attributes, base, head) => {
    expect(await rulesOf(checked(attributes, ...base), checked(attributes, ...head))).toEqual([]);
  });

  it.each([
    ['x: int', 'x > 0 and x % 2 == 0'],
    ['x: str | [str]', 'len(x) > 0'],
    ['x?: int', 'x > 0'],
    ['x: [int]', 'isunique(x)'],
    ['a?: str; b?: str', 'a or b'],
    ['tls?: bool; cert?: str', 'cert if tls'],
  ])('%s: the new check %s is one finding', async (attributes, check) => {
    const { findings } = await compare(checked(attributes), checked(attributes, check));
    expect(findings).toEqual([`constraint-tightened: ${check}`]);
  });

  it.each([
    'y > 0 if y',
    'abs(y) > 2 if y',
    'y > x if y',
    'y in [None, Undefined] or y > x',
    'not y or str(y).isdigit()',
  ])('a new optional attribute with the check %s tightens nothing', async (check) => {
    expect(await rulesOf(checked('x: int'), checked('x: int; y?: int', check))).toEqual(['attribute-added']);
  });

  it('sees that a check without a guard rejects configs that leave a new attribute out', async () => {
    const rules = await rulesOf(checked('x: int'), checked('x: int; y?: int', 'y > 0'));
    expect(rules).toEqual(['attribute-added', 'constraint-tightened']);
  });

  it('reports an attribute made optional although a check still reads it', async () => {
    expect(await rulesOf(checked('x: int', 'x > 0'), checked('x?: int', 'x > 0'))).toEqual(['attribute-made-optional']);
  });

  it.each([
    ['a: int; b: int', 'a < b', 'b < a'],
    ['a: int; b: int', 'a < b', 'not (a > b)'],
    ['a?: int; b?: int', 'not (a and b)', 'not (a or b)'],
    ['a?: int; b: int', 'b == 0 or a > b', 'a > b or b == 0'],
  ])('%s: %s differs from %s', async (attributes, base, head) => {
    const rules = await rulesOf(checked(attributes, base), checked(attributes, head));
    expect(rules).toEqual([expect.stringMatching(/^constraint-/)]);
  });

  it('reads a lambda that is one test', async () => {
    const calling = (body: string) => `${checked('x: int', '_fits(x)')}_fits = lambda n { ${body} }\n`;
    expect(await rulesOf(checked('x: int', 'x < 10'), calling('n < 10'))).toEqual([]);
    const { findings } = await compare(calling('n < 10'), calling('n < 20'));
    expect(findings).toEqual(['constraint-loosened: _fits = lambda n { n < 20 }']);
    expect(await rulesOf(calling('_fits(n)'), calling('(_fits(n))'))).toEqual([]);
  });

  it('finds a witness near a named constant', async () => {
    const limited = (most: number) => `${checked('a: int; b: int', 'a + b < _MOST')}_MOST = ${most}\n`;
    expect(await rulesOf(limited(70_001), limited(70_000))).toEqual(['constraint-tightened']);
  });

  it('ignores the arguments of a deprecation that have no name, as KCL does', async () => {
    const { observations } = await compare(checked('x?: int'), checked('@deprecated("1", "old", False); x?: int'));
    expect(observations).toMatchObject([{ rule: 'deprecation-added', effect: 'narrows' }]);
  });

  it('reads an assert under the conditions around it', async () => {
    const body = (bound: number) => schema('big: bool', 'n: int', 'if big:', `    assert n > ${bound}`);
    expect((await compare(body(1), body(5))).findings).toEqual(['constraint-tightened: assert n > 5']);
  });
});

describe('definitions', () => {
  const library = lines(
    'import regex',
    '_match = regex.match',
    '_MOST = 10',
    '_PORT = 80',
    '_is_short = lambda text: str { text.count("-") < 3 }',
    'type Level = "low" | "high"',
    'greet = lambda name: str, mark: str = "!" -> str { name + mark }',
    'schema Base:',
    '    port: int = _PORT',
    'schema Other:',
    '    host?: str',
    'mixin NoteMixin:',
    '    note?: str',
    'schema Job[prefix](Base):',
    '    mixin [NoteMixin]',
    '    name: str',
    '    size: int',
    '    level: Level',
    '    check:',
    '        _match(str(name), "^[a-z-]+$")',
    '        _is_short(name)',
    '        size <= _MOST',
    'protocol SizedProtocol:',
    '    size: int',
    'rule Small for SizedProtocol:',
    '    size < 5',
  );

  it.each([
    ['_MOST = 10', '_MOST = 5', ['constraint-tightened: _MOST = 5']],
    ['_PORT = 80', '_PORT = 81', ['default-changed: _PORT = 81']],
    ['"low" | "high"', '"low"', ['enum-value-removed: type Level = "low"']],
    ['size < 5', 'size < 4', ['constraint-tightened: size < 4']],
    ['    mixin [NoteMixin]\n', '', ['attribute-removed: mixin [NoteMixin]']],
    ['[prefix]', '[prefix, suffix]', ['parameter-added: schema Job[prefix, suffix](Base):']],
    ['{ name + mark }', '{ "${name}${mark}" }', []],
    [', mark: str = "!" -> str { name + mark }', ' -> str { name }', [expect.stringMatching(/^parameter-removed/)]],
    ['< 3 }', '< 2 }', [expect.stringMatching(/^constraint-(changed|tightened): _is_short/)]],
    [
      '(Base)',
      '(Other)',
      expect.arrayContaining([
        'attribute-added: schema Job[prefix](Other):',
        'attribute-removed: schema Job[prefix](Other):',
      ]),
    ],
  ])('%s -> %s', async (from, to, expected) => {
    const base = { 'a.k': library };
    expect((await compareFiles(base, edited(base, { 'a.k': [from, to] }))).findings).toEqual(expected);
  });

  it('is silent when private names are renamed or inlined', async () => {
    const head = library
      .replaceAll('_is_short', '_fits')
      .replace('= _PORT', '= 80')
      .replace('_match(str', 'regex.match(str');
    expect((await compare(library, head)).findings).toEqual([]);
  });

  it("ignores a lambda's docstring and messages, and a short name for a standard function", async () => {
    const text = (prose: string, ...rows: string[]) =>
      lines(
        'import regex',
        ...rows,
        '_twice = lambda n {',
        `    "${prose}"`,
        `    assert n, "${prose}"`,
        '    n * 2',
        '}',
        'schema S:',
        '    x: int = _twice(1)',
      );
    expect((await compare(text('old', 'matches = regex.match'), text('new'))).findings).toEqual([]);
  });

  it('counts a call in the body of a schema as a check', async () => {
    const text = (...rows: string[]) =>
      lines('_demand = lambda n { assert n > 1 }', 'schema S:', '    x: int', ...rows);
    expect((await compare(text(), text('    _demand(x)'))).findings).toEqual(['constraint-tightened: _demand(x)']);
  });

  it('tells apart two schemas of one name when one is renamed', async () => {
    const base = { 'a.k': 'schema S:\n    x: int\n', 'b.k': 'schema S:\n    y: int\n' };
    const { findings } = await compareFiles(base, edited(base, { 'a.k': ['S', 'T'] }));
    expect(findings).toEqual(['definition-added: schema T:', 'definition-removed: schema S:']);
  });

  it('reports a cycle on the line that closes it', async () => {
    const base = { 'a.k': 'schema A(B):\n    x: int\n', 'b.k': 'schema B:\n    y: int\n' };
    const { findings } = await compareFiles(base, edited(base, { 'b.k': ['B', 'B(A)'] }));
    expect(findings).toEqual(['resolution-error: schema B(A):']);
  });

  it('reaches the users of a private schema, and does not report its name', async () => {
    const text = (name: string, type: string) =>
      lines(`schema ${name}:`, `    n: ${type}`, 'schema Outer:', `    part: ${name}`);
    expect((await compare(text('_Part', 'int'), text('_Piece', 'int'))).findings).toEqual([]);
    expect((await compare(text('_Part', 'int'), text('_Part', 'str'))).findings).toEqual(['type-changed: n: str']);
  });

  it('reports a check of a mixin once, with the hosts that it reaches', async () => {
    const text = (bound: number) =>
      lines(
        'mixin BigMixin:',
        '    check:',
        `        size > ${bound}`,
        'schema Pool:',
        '    mixin [BigMixin]',
        '    size: int',
      );
    const { findings, observations } = await compare(text(1), text(0));
    expect(findings).toEqual(['constraint-loosened: size > 0']);
    expect(observations[0].affected.map(({ name }) => name)).toContain('Pool');
  });
});

describe('a default that a check reads', () => {
  const changeOf = async (attribute: string, before: string, after: string, check: string) => {
    const [base, head] = [before, after].map((value) => ({
      'a.k': `schema S:\n    strict: bool = True\n    ${attribute}${value}\n    check:\n        ${check}\n`,
    }));
    return (await compareFiles(base, head)).observations;
  };

  it.each([
    ['side?: int', ' = 4', '', 'side * side > 4 if strict'],
    ['side?: int', ' = 4', '', 'side or not strict'],
    ['port: int', ' = 80', ' = 0', 'port > 0'],
    ['tags?: {str:int}', '', ' = {n = 1}', 'len(tags) == 1 if tags'],
  ])('is breaking when `%s` goes from `%s` to `%s` under `%s`', async (...change) => {
    expect(await changeOf(...change)).toMatchObject([
      { rule: 'default-changed', impact: 'breaking', witness: { validAt: 'base' } },
    ]);
  });

  it('changes no verdict on documents when both values pass', async () => {
    expect(await changeOf('port: int', ' = 80', ' = 81', 'port > 0')).toMatchObject([
      { effect: 'none', impact: 'risky' },
    ]);
  });
});
