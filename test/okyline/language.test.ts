import { describe, expect, it } from 'vitest';
import { json } from '../support/repository.js';
import { compare, load, resolveText, validatorOf } from './workspace.js';

const $defs = {
  Dock: { 'bay|@': 4 },
  Gate: { 'door|@': 'N' },
  'Code|{2,2}': 'AB',
  'Count|(>0)': 1,
  'Pair|[2,3] ! -> (>=0)': [1],
};
const at = (version: string | undefined, $oky: object, rest: object = {}) => ({
  $okylineVersion: version,
  $oky,
  $defs,
  ...rest,
});
const current = ($oky: object, rest?: object) => at('1.7.0', $oky, rest);
const messagesOf = async (schema: unknown) =>
  (await load(schema)).diagnostics.map(({ kind, message }) => `${kind} ${message}`);

describe('Okyline 1.7', () => {
  it.each<[string, object, unknown[], unknown[]]>([
    ['a bare reference', current({ a: '&Dock' }), [{ bay: 1 }], ['hello', {}]],
    ['a bare reference, with no version', at(undefined, { a: '&Dock' }), [{ bay: 1 }], ['hello']],
    ['the same text in 1.6', at('1.6.0', { a: '&Dock' }), ['hello'], [{ bay: 1 }]],
    ['text that names nothing, with no version', at(undefined, { a: '&nbsp;' }), ['hello'], [1]],
    ['`$str`', current({ 'a|$str': ['&Dock'] }), [['hello']], [[{ bay: 1 }]]],
    ['a named list', current({ 'a|$ref': '&Pair' }), [[1, 2]], [[1], [1, 1], [1, -2]]],
    ['a named list in 1.6', at('1.6', { 'a|$ref': '&Pair' }), [[1], [1, 1]], [[-1]]],
    ['a named list behind `$ref`, with no version', at(undefined, { 'a|$ref': '&Pair' }), [[1]], [[-1]]],
    ['a second size', current({ 'a|[2]': '&Pair' }), [[1, 2]], [[1], [1, 2, 3]]],
    [
      'chained collections',
      current({ 'a|[1]': ['&Grid'] }, { $defs: { ...$defs, 'Grid|[*:2]': { k: '&Pair' } } }),
      [[{ x: [1, 2] }]],
      [[{ x: [1] }], [{}, {}]],
    ],
    ['variants', current({ a: ['&Dock', '&Gate', { 'x|@': 1 }] }), [[{ bay: 1 }, { door: 'S' }, { x: 1 }]], [[{}]]],
    ['variants in a map', current({ 'a|[*:*]': { p: '&Dock', q: '&Gate' } }), [{ k: { door: 'S' } }], [{ k: 1 }]],
    ['scalar variants', current({ a: ['&Code', '&Count', true] }), [['ab', 3, false]], [['abc'], [0], [{}]]],
    ['one of several', current({ 'a|$oneOf': ['&Dock', '&Gate'] }), [{ bay: 1 }], [[{ bay: 1 }]]],
    ['an open length', current({ 'a|{2,*}': 'ab' }), ['abcdef'], ['a']],
    ['the default scale', current({ 'a|(0..1)': 0.5 }), [1.0000004], [1.000001]],
    ['a range at a scale', current({ 'a|(>0)': 0.5 }, { $decimalScale: 2 }), [0.005], [0.004]],
    ['a scale in 1.6', at('1.6.0', { 'a|(>0)': 0.5 }, { $decimalScale: 2 }), [0.004], [0]],
    [
      'a compute at a scale',
      current({ 'a|(%Third)': 0.5 }, { $decimalScale: 2, $compute: { Third: 'it * 3 == 1 / 3 * 3' } }),
      [0.33],
      [0.34],
    ],
    ['`$sequence`', current({ a: { $sequence: true, x: 1, y: 1, z: 1 } }), [{ x: 1, z: 1 }], [{ z: 1, x: 1 }]],
    [
      'a local `$sequence`',
      current({ a: { $sequence: false, x: 1, y: 1 } }, { $sequence: true }),
      [{ y: 1, x: 1 }],
      [1],
    ],
    ['a field named `$sequence`', at(undefined, { a: { $sequence: 3 } }), [{ $sequence: 1 }], [{ $sequence: 'x' }]],
  ])('validates %s, also once resolved', async (_, schema, valid, invalid) => {
    const resolved = await resolveText(schema);
    expect(await resolveText(resolved)).toBe(resolved);
    for (const validate of [await validatorOf(schema), await validatorOf(resolved)]) {
      expect(valid.flatMap((a) => validate({ a }))).toEqual([]);
      expect(invalid.filter((a) => validate({ a }).length === 0)).toEqual([]);
    }
  });

  it.each([
    "at(m, 'k') == 7 && at(m, 0) == 7 && isNull(at([1], '0')) && isNull(at(m, 'z'))",
    'sum(map([[1, 2], [3]], sum(it))) == +6',
    "split('a,b', '') == ['a,b'] && split('', ',') == [''] && split(null, ',') == []",
  ])('holds `%s`', async (Test) => {
    const validate = await validatorOf(current({ 'a|(%Test)': 1, m: { k: 1 } }, { $compute: { Test } }));
    expect(validate({ a: 1, m: { k: 7 } })).toEqual([]);
  });

  it.each<[object, object, string]>([
    [{}, { notes: 'x' }, 'allows no key `notes` at the root'],
    [{ a: 1, '$appliedIf a(1)': { b: 1, '$appliedIfExist b': { c: 1 } } }, {}, 'directly inside a branch'],
    [{}, { $defs: { 'A|@': 1 } }, 'not to its definition'],
    [{}, { $defs: { 'A|#': 1 } }, 'not to its definition'],
    [{}, { $compute: { A: '!!a' } }, 'two signs'],
    [{}, { $compute: { A: 'a + -b' } }, 'two signs'],
    [{}, { $compute: { A: 'in(a, 1, 2)' } }, 'as one list'],
    [{ a: '&gone;' }, {}, 'no definition `gone;`'],
  ])('refuses %j %j only where it is declared', async ($oky, rest, words) => {
    expect(await messagesOf(current($oky, rest))).toEqual([expect.stringMatching(`^error .*${words}`)]);
    for (const version of ['1.6.0', undefined]) expect(await messagesOf(at(version, $oky, rest))).toEqual([]);
  });

  it.each<[object, string]>([
    [at('1.8.0', {}, { $later: 1 }), 'suspicious Okyline `1.8.0` is newer than 1.7'],
    [at('1.4.0', { a: '&Dock' }), 'suspicious Before Okyline 1.7, `&Dock` is a plain string'],
    [at(undefined, { a: '&Dok' }), 'suspicious `&Dok` names no definition'],
    [at('1.6.0', { 'a|$ref': ['&Dock', '&Gate'] }), 'a single reference'],
    [current({ a: ['&Dock', '&Code'] }), 'all scalars or all objects'],
    [current({ 'a|[1]': '&Pair' }), 'No list fits both'],
    [current({}, { $state: 'final' }), '`$state` must be'],
    [current({}, { $decimalScale: -1 }), '`$decimalScale` must be'],
    [current({}, { $entries: { 'new-dock': '&Dock' } }), 'no valid name for an entry'],
    [current({}, { $entries: { New: '&Dok' } }), 'Did you mean `Dock`?'],
    [current({}, { $entries: { New: '&lib.Dock' } }), 'Import a definition'],
  ])('reports %j', async (schema, words) => {
    expect(await messagesOf(schema)).toEqual([expect.stringContaining(words)]);
  });

  it('validates against an entry', async () => {
    const schema = current({}, { $entries: { Dock: '&Gate' } });
    for (const each of [schema, await resolveText(schema)]) {
      const validate = await validatorOf(each, 'Dock');
      expect([validate({ door: 'S' }).length, validate({}).length]).toEqual([0, 1]);
    }
    await expect(validatorOf(schema, 'Gone')).rejects.toThrow('in `$entries` or `$defs`');
  });

  const ordered = (...names: string[]) =>
    current(Object.fromEntries(names.map((name) => [name, 1])), { $sequence: true });
  const ranged = { 'a|(>0)': 0.5, 'n|(>0)': 1 };

  it.each<[string, object, object, string[]]>([
    [
      'declaring 1.7 and dropping `$ref`',
      at('1.6.0', { 'd|$ref': '&Dock', ...ranged }),
      current({ d: '&Dock', ...ranged }),
      [],
    ],
    ['writing the default scale', current(ranged), current(ranged, { $decimalScale: 6 }), []],
    ['a coarser scale', current(ranged), current(ranged, { $decimalScale: 2 }), ['constraint-tightened $decimalScale']],
    ['a lost variant', current({ a: ['&Code', '&Count'] }), current({ a: ['&Code'] }), ['type-narrowed &Co']],
    ['a new field in a sequence', ordered('a', 'c'), ordered('a', 'b', 'c'), ['attribute-added "b"']],
    ['a new sequence', current({ a: 1, b: 1 }), ordered('a', 'b'), ['constraint-tightened $sequence']],
    ['another order', ordered('a', 'b', 'c'), ordered('b', 'a', 'c'), ['constraint-tightened : 1']],
    ['another order with no sequence', current({ a: 1, b: 1 }), current({ b: 1, a: 1 }), []],
  ])('compares %s', async (_, base, head, expected) => {
    const found = (await compare(base, head)).map(({ rule, location: { side, line } }) => [
      rule,
      json(side === 'head' ? head : base).split('\n')[line - 1],
    ]);
    expect(found).toEqual(
      expected.map((each) => [each.split(' ')[0], expect.stringContaining(each.replace(/^\S+ /, ''))]),
    );
  });

  it("names types in Okyline's words", async () => {
    const [{ message }] = await compare(current({ a: [1] }), current({ a: 'x' }));
    expect(message).toContain('`Array[Integer]` to `String`');
  });
});
