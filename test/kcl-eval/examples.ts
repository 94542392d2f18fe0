import { lines } from '../support/repository.js';

const box = lines('schema Box:', '    tags: {str:int} = {a = 1}', '    sizes: [int] = [5, 6]', '    note?: str');
const boxWith = (entries: string) => `${box}x = Box {${entries}}`;
const plainBox = { tags: { a: 1 }, sizes: [5, 6] };

/** Expressions, and what each gives. A leading word before `:` names a module to import. */
export const EXPRESSIONS: [string, unknown][] = [
  [
    '[7 // 2, -7 // 2, -7 % 3, 7 / 2, 2 ** 10, 1 << 4, 6 & 3, 6 | 3, 6 ^ 3, ~5]',
    [3, -4, 2, 3.5, 1024, 16, 2, 7, 5, -6],
  ],
  ['9007199254740992 + 1', 9007199254740993n],
  ['[0x1f, 0o17, 0b11, 017, 1_000, 1e3, 2Ki, 500m, int(1Mi)]', [31, 15, 3, 15, 1000, 1000, 2048, 0.5, 1048576]],
  ['[typeof(v) for v in [1, 1.0, "", True, None, [], {}]]', ['int', 'float', 'str', 'bool', 'None', 'list', 'dict']],
  ['[1 < 2 <= 2, 1 == 1.0, "a" in "cat", 1 not in [1], None is None]', [true, true, true, false, true]],
  ['[0 or "b", 1 and [], "y" if [] else "n"]', ['b', [], 'n']],
  ['["abcde"[1:4], "abcde"[::-2], [1, 2, 3][-1], "é😀"[1], len("é")]', ['bcd', 'eca', 3, '😀', 2]],
  ['[None?.a, {}?.a, []?[0], {a = 1}.b or 2]', [null, null, null, 2]],
  ['"${1 + 1} ${[1.0, None]} \\${kept} ${[1]: #json}"', '2 [1.0, None] ${kept} [1]'],
  ['"""\n    a\n      b\\t\n    """', 'a\n  b\t\n'],
  ['r"\\d${x}"', '\\d${x}'],
  ['[*[1, 2], if True: 3, if False: 4 else: 5, Undefined]', [1, 2, 3, 5]],
  ['{a.b = 1, a.c = 2, d = a.b + 1, **{e = 3}, if d == 2: f = 4}', { a: { b: 1, c: 2 }, d: 2, e: 3, f: 4 }],
  ['{k: v * 2 for k, v in {a = 1, b = 2} if v > 1}', { b: 4 }],
  ['[{k = i} for i, k in ["a", "b"]]', [{ a: 0 }, { b: 1 }]],
  ['[all n in [1, 2] {n > 0}, any n in [1] {n > 1}, map n in [1, 2] {n + 1}]', [true, false, [2, 3]]],
  ['filter k, v in {a = 1, b = 2} {v > 1}', { b: 2 }],
  ['{a: {b: 1}, l: [{x: 1}]} | {a: {c: 2}, l: [{y: 2}]}', { a: { b: 1, c: 2 }, l: [{ x: 1, y: 2 }] }],
  ['{"__proto__" = 1}["__proto__"]', 1],
  ['(lambda a, b = 2 -> int { a * b })(4)', 8],
  ['reduce(lambda a, b { a + b }, range(1, 5))', 10],
  [
    '[max(1, 3), min([2, 4]), sum([1, 2], 3), abs(-2), round(2.5), round(2.675, 1), pow(2, 5, 7)]',
    [3, 2, 6, 2, 3, 2.7, 4],
  ],
  [
    '[sorted([3, 1], reverse=True), zip([1], ["a"]), isunique([1, 1]), multiplyof(6, 3)]',
    [[3, 1], [[1, 'a']], false, true],
  ],
  [
    '[hex(255), int("ff", 16), int("2Ki"), float("1.5"), ord("a"), dict([["a", 1]])]',
    ['0xff', 255, 2048, 1.5, 97, { a: 1 }],
  ],
  [
    '["a b  c".split(), "a,b,c".rsplit(",", 1), "a\\nb".splitlines()]',
    [
      ['a', 'b', 'c'],
      ['a,b', 'c'],
      ['a', 'b'],
    ],
  ],
  [
    '["xax".strip("x"), "aaa".replace("a", "b", 2), "ab cd".title(), "-".join(["a", "b"])]',
    ['a', 'bba', 'Ab Cd', 'a-b'],
  ],
  ['"{0:>4}|{n:05.1f}|{1:#x}|{2:,}|{{}}|{3:.0f}".format("a", 255, 1234, 0.5, n=2.25)', '   a|002.2|0xff|1,234|{}|0'],
  ['math: [math.ceil(1.2), math.gcd(12, 18), math.factorial(5), math.sqrt(9)]', [2, 6, 120, 3]],
  [
    'regex: [regex.match("ab1", r"\\d"), regex.replace("a1b2", r"(\\d)", "<$1>"), regex.findall("a1b2", r"\\d")]',
    [true, 'a<1>b<2>', ['1', '2']],
  ],
  [
    'json: [json.encode({b = [1.0], a = None}, sort_keys=True), json.decode("[1, 2.5]")]',
    ['{"a": null, "b": [1.0]}', [1, 2.5]],
  ],
  ['json: json.merge({a = 1, b = {c = 2}}, {a = None, b = {d = 3}})', { b: { c: 2, d: 3 } }],
  ['yaml: yaml.encode({a = [{b = "1", c = "x\\ny"}], d = {}})', "a:\n- b: '1'\n  c: |-\n    x\n    y\nd: {}\n"],
  ['yaml: yaml.decode_all("a: 1\\n---\\n[b]")', [{ a: 1 }, ['b']]],
  ['base64: base64.decode(base64.encode("né"))', 'né'],
  ['base32: [base32.encode("foob"), base32.decode("MZXW6YQ=")]', ['MZXW6YQ=', 'foob']],
  ['crypto: [crypto.md5("")[:8], crypto.blake3("")[:16]]', ['d41d8cd9', 'af1349b9f5f9a1a6']],
  [
    'net: [net.is_IPv4("192.0.2.1"), net.is_IP("1.2.3"), net.parse_IP("2001:db8:0:0:0:0:0:1")]',
    [true, false, '2001:db8::1'],
  ],
  ['net: net.CIDR_subnets("192.0.2.0/24", [2, 1])', ['192.0.2.0/26', '192.0.2.128/25']],
  ['datetime: [datetime.date(), datetime.validate("2023-02-29", "%F")]', ['2020-01-01 00:00:00', false]],
  ['units: [units.to_Ki(4096), 2 * units.M]', ['4Ki', 2000000]],
  [
    'template: template.execute("{{#each l}}{{@index}}{{this}}{{/each}}{{#if n}}y{{else}}n{{/if}}", {l = ["<"]})',
    '0&lt;n',
  ],
  ['runtime: runtime.catch(lambda { assert False, "mine" })', 'mine'],
  ['collection: collection.union_all([{a: 1}, {b: 2}])', { a: 1, b: 2 }],
];

export function programOf(expression: string) {
  const [, module, rest = expression] = /^(\w+): (.*)$/s.exec(expression) ?? [];
  return `${module ? `import ${module}\n` : ''}x = ${rest}\n`;
}

/** Programs, and what each gives for `x`. */
export const PROGRAMS: [string, string, unknown][] = [
  ['`:` merges into a default', boxWith('tags: {b = 2}, sizes: [7]'), { tags: { a: 1, b: 2 }, sizes: [7, 6] }],
  ['`=` replaces a default', boxWith('tags = {b = 2}'), { ...plainBox, tags: { b: 2 } }],
  ['`+=` appends', boxWith('sizes += [7]'), { ...plainBox, sizes: [5, 6, 7] }],
  ['indexes edit a default', boxWith('sizes[1] += [9], sizes[0] = Undefined'), { ...plainBox, sizes: [9, 6] }],
  ['None is printed', boxWith('note = None'), { ...plainBox, note: null }],
  [
    'configs of one name join',
    `${box}x: Box {note = "a"}\nx: Box {sizes += [1]}`,
    { ...plainBox, sizes: [5, 6, 1], note: 'a' },
  ],
  ['assignment copies', `${box}_a = Box {}\n_b = _a\n_b.note = "b"\nx = [_a.note or "", _b.note]`, ['', 'b']],
  [
    'order does not matter',
    lines(
      'schema P:',
      '    age: int = _age',
      '    _age = 10',
      '    if name == "Son":',
      '        _age = 18',
      '    name: str',
      'x = P {name = _n}',
      '_n = "Son"',
    ),
    { age: 18, name: 'Son' },
  ],
  [
    'reassignments that need each other run in order',
    lines('_a = 1', '_b = _a + 1', '_a = _b + 1', 'x = [_a, _b]'),
    [3, 2],
  ],
  [
    'a base sees the default of its child',
    lines('schema A:', '    n = 1', '    m = n * 2', 'schema B(A):', '    n = 2', 'x = [B {}, B {n = 5}]'),
    [
      { n: 2, m: 4 },
      { n: 5, m: 10 },
    ],
  ],
  [
    'mixins run after their host, in order',
    lines(
      'mixin AMixin:',
      '    log += ["a"]',
      'mixin BMixin:',
      '    log += ["b"]',
      'schema S[first]:',
      '    mixin [BMixin, AMixin]',
      '    log: [str] = [first]',
      'x = S("s")',
    ),
    { log: ['s', 'b', 'a'] },
  ],
  [
    'a merged instance is worked out again',
    lines('schema S:', '    n: int = 1', '    twice: int = n * 2', 'x = S {} | {n = 4}'),
    { n: 4, twice: 8 },
  ],
  [
    'dicts become schemas, in lists and unions too',
    lines('schema A:', '    kind: "a"', 'schema B:', '    b: int', '    c: int = 3', 'x: [A | B] = [{}, {b = 1}]'),
    [{ kind: 'a' }, { b: 1, c: 3 }],
  ],
  [
    'a partial default is completed by the config',
    lines('schema N:', '    a: int', '    b: int', 'schema S:', '    n: N = {a = 1}', 'x = S {n.b = 2}'),
    { n: { a: 1, b: 2 } },
  ],
  [
    'an index signature has a default and an alias',
    lines(
      'schema M:',
      '    [key: str]: {str:} = {name = key}',
      '    check:',
      '        key != "no"',
      'x = M {a: {v = 1}}',
    ),
    { a: { name: 'a', v: 1 } },
  ],
  [
    'a relaxed schema keeps other keys',
    lines('schema relaxed R:', '    a: int', 'x = R {a = 1, b = 2}'),
    { a: 1, b: 2 },
  ],
  [
    '`instances` counts children',
    lines(
      'schema A:',
      '    n: int',
      'schema B(A):',
      '    m?: int',
      '_a = A {n = 1}',
      '_b = B {n = 2}',
      'x = [a.n for a in A.instances()]',
    ),
    [1, 2],
  ],
  [
    'a schema can recurse',
    lines(
      'schema Fib:',
      '    n: int',
      '    v: int = 1 if n <= 2 else Fib {n = n - 1}.v + Fib {n = n - 2}.v',
      'x = Fib {n = 10}.v',
    ),
    55,
  ],
  [
    'a rule checks the attributes of its protocol',
    lines('protocol NProtocol:', '    n: int', 'rule Positive for NProtocol:', '    n > 0', 'x = Positive {n = 1}'),
    { n: 1 },
  ],
  [
    'a lambda has statements and a closure',
    lines(
      '_add = lambda n {',
      '    lambda m {',
      '        t = n',
      '        if m:',
      '            t += m',
      '        t',
      '    }',
      '}',
      'x = _add(1)(2)',
    ),
    3,
  ],
];
