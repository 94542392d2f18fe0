import { describe, expect, test } from 'vitest';
import { parseKcl } from '../../src/dialects/kcl/syntax/parser.js';
import { printExpression } from '../../src/dialects/kcl/syntax/print.js';
import { freeNames } from '../../src/dialects/kcl/syntax/walk.js';
import { lines } from '../support/repository.js';

const parse = (text: string) => parseKcl({ path: 'a.k', text });

function expressionOf(text: string) {
  const { statements, error } = parse(`x = ${text}`);
  if (statements[0]?.kind !== 'assign' || error) throw new Error(error?.message);
  return statements[0].value;
}

describe('the normal form', () => {
  test.each([
    ["( len( name )<=0x10 )and(kind=='a')", 'len(name) <= 16 and kind == "a"'],
    ['(a + b) * (c * d) - (e)', '(a + b) * (c * d) - e'],
    ['not (a in b)', 'not (a in b)'],
    ['not a in b', 'not a in b'],
    ['(a < b) < c', '(a < b) < c'],
    ['r"\\d" + "\\${a}" + \'${ a+1 }\'', '"\\\\d" + "\\${a}" + "${a + 1}"'],
    ['{"a"=1.50,\n b.c:[ 1Ki ,*d ]}', '{a = 1.5, b.c: [1Ki, *d]}'],
    ['all k,v in m{ v?.a?[0] if k }', 'all k, v in m {v?.a?[0] if k}'],
    ['a.S( 1,b=2 ){ }', 'a.S(1, b=2) {}'],
    ['$type[ 1 : ]', 'type[1:]'],
  ])('of %s', (written, normal) => {
    expect(printExpression(expressionOf(written))).toBe(normal);
    expect(printExpression(expressionOf(normal))).toBe(normal);
  });

  test('renames only free names', () => {
    const expression = expressionOf('all n in n { n > m and {k = n}.k }');
    expect(printExpression(expression, (name) => name.toUpperCase())).toBe('all n in N {n > M and {k = n}.k}');
    expect([...freeNames(expression)]).toEqual(['n', 'm']);
  });
});

test('a schema keeps its parts apart', () => {
  const text = lines(
    '@deprecated',
    'schema S[a: int = 1](p.Base):',
    '\tr"""Say \\""" twice."""',
    '\tmixin [',
    '\t\tAMixin',
    '\t]',
    '\t$type?: str',
    '\t"$ref": [int]',
    '\tmeta: Meta {}',
    '\t[key: ...str]: any',
    '\tcheck:',
    '\t\ta > 0 if a, "low"',
  );
  expect(parse(text).statements).toMatchObject([
    {
      name: { name: 'S' },
      decorators: [{ name: 'deprecated' }],
      bases: [{ path: ['p', 'Base'] }],
      mixins: [{ path: ['AMixin'] }],
      body: { statements: [{ name: { name: 'type' }, optional: true }, { name: { name: '$ref' } }, { kind: 'unify' }] },
      indexSignature: { alias: { name: 'key' }, othersOnly: true },
      checks: [{ guard: { name: 'a' }, message: { value: 'low' } }],
    },
  ]);
});

test.each([
  ['größe = 1 # no last line break'],
  ['a = 1 + \\\n    2\n'],
  ['schema S:\n    type: str\n    protocol?: str\n    check:\n\nschema T:\n'],
  ['f = lambda {\n  a: int,\n  b\n} -> int { a }\n'],
  ['schema S:\n    a?: int\n    check:\n        a not None\n'],
])('%j parses', (text) => {
  expect(parse(text).error).toBeUndefined();
});

test.each([
  ['a = [1,\nb = 2\nc = 3\n', '1:5', 'never closed'],
  ['a = {\n    b = {\n        c = 1\n}\nd = 2\n', '2:9', 'never closed'],
  ['a = {b = f(1}\n', '1:11', 'never closed'],
  ['a = 1]\n', '1:6', 'end of the line'],
  ['a = "open\nb = 1\n', '1:5', 'never closed'],
  ['a = """open\n', '1:5', 'never closed'],
  ['a =\nb = 1\n', '1:4', 'line ends'],
  ['schema S\n    a: int\n', '1:9', '`:`'],
  ['schema S:\n    a:\n    b: int\n', '2:7', 'a type'],
  ['schema S:\n    a int\n', '2:7', 'end of the line'],
  ['schema S:\n    a: int\n  b: int\n', '3:3', 'indentation'],
  ['schema S:\n    a: int\n\tb: int\n', '3:2', 'indentation'],
  ['if a:\nb = 1\n', '1:5', 'indented block'],
  ['a = "${b c}"\n', '1:10', 'interpolation'],
  ['a = 1Xi\n', '1:5', 'not a unit'],
  ['a = 1;\n', '1:6', '`;`'],
  ['a = \u00a01\n', '1:5', 'U+00A0'],
  ['f(a) = 1\n', '1:1', 'assigned'],
  [`a = ${'('.repeat(300)}1${')'.repeat(300)}`, '1:261', 'nesting'],
  [`a = b${'.c'.repeat(2000)}`, '1:2008', 'chains'],
])('the fault in case %# is at its cause', (text, position, words) => {
  const { origin, message } = parse(text).error ?? {};
  expect([`${origin?.line}:${origin?.column}`, message]).toEqual([position, expect.stringContaining(words)]);
});
