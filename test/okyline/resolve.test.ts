import { describe, expect, it } from 'vitest';
import { childOf } from '../../src/model/value.js';
import { LOAN } from './library.js';
import { brief, FILE, load, open, resolveText } from './workspace.js';

const $defs = {
  Pet: { 'name|? {1,9}|Its name': 'Rex', 'age|@ (0..30)': 3 },
  Kennel: { $ref: '&Pet', 'owner|$ref @': '&Mail', 'toys|[1,3] -> {2,5} !': ['ball'] },
  'Mail|@? # ~$Email~ {5,50}|An address': 'a@example.org',
  'Codes|[1,2] -> {3,3} !': ['abc'],
  'Scores|[*:4] -> (0..9)': { a: 1 },
  Node: { 'children|$ref': ['&Node'] },
  Ruled: { a: 1, b: 2, '$requiredIf a(1)': ['b'], $atLeastOne: ['a', 'b'] },
};
const PET = { 'name|? {1,9}|Its name': 'Rex', 'age|@ (0..30)': 3 };
const KENNEL = { ...PET, 'owner|@ # {5,50} ~$Email~': 'a@example.org', 'toys|[1,3] -> {2,5} !': ['ball'] };
const inKennel = (key: string, value: unknown) => ({
  $ref: '&Kennel',
  $remove: ['name', 'age', key.startsWith('toys') ? 'owner' : 'toys'],
  [key]: value,
});

describe('resolving Okyline', () => {
  it.each<[string, object, object]>([
    ['an inclusion', { $ref: '&Pet', own: 1 }, { ...PET, own: 1 }],
    ['an inclusion of an inclusion', { $ref: '&Kennel' }, KENNEL],
    ['a removal', { $remove: ['name'], $ref: '&Pet' }, { 'age|@ (0..30)': 3 }],
    ['a removed name declared anew', { $ref: '&Pet', $remove: ['name', 'age'], age: 'old' }, { age: 'old' }],
    ['$amend', { $ref: '&Pet', $remove: ['age'], 'name|$amend @': 'Bo' }, { 'name|@? {1,9}|Its name': 'Bo' }],
    ['$override', { $ref: '&Pet', $remove: ['age'], 'name|$override @': 'Bo' }, { 'name|@': 'Bo' }],
    ['$amend of elements', inKennel('toys|$amend -> {1,2}', ['a']), { 'toys|[1,3] ! -> {1,2}': ['a'] }],
    ['$override of a list', inKennel('toys|$override [9]', ['a']), { 'toys|[9]': ['a'] }],
    ['$amend of a reference', inKennel('owner|$amend {6,9}', '&Mail'), { 'owner|@ # {6,9} ~$Email~': 'a@example.org' }],
    ['$override of a reference', inKennel('owner|$override ?', 'b@c.de'), { 'owner|? # {5,50} ~$Email~': 'b@c.de' }],
    ['value constraints, not structural ones', { 'to|$ref': '&Mail' }, { 'to|# {5,50} ~$Email~': 'a@example.org' }],
    ['a list definition', { 'c|$ref [5]': '&Codes' }, { 'c|[5] -> {3,3}': ['abc'] }],
    ['a map definition', { 's|$ref @': '&Scores' }, { 's|@ [*:4] -> (0..9)': { a: 1 } }],
    ['a list of references', { 'p|$ref [1,2]|Pets': ['&Pet'] }, { 'p|[1,2]|Pets': [PET] }],
    ['a map of references', { 'p|$ref [*:*]': { a: '&Pet' } }, { 'p|[*:*]': { a: PET } }],
    ['comments', { '//a|{': null, b: { '// c': [] } }, { b: {} }],
    [
      'rules from both sides',
      { $ref: '&Ruled', c: 3, '$requiredIf a(1)': ['c'], $atLeastOne: ['b', 'c'] },
      { ...$defs.Ruled, c: 3, '$requiredIf a(1) ': ['c'], $atLeastOne_2: ['b', 'c'] },
    ],
    [
      'an adapter in a branch',
      { $ref: '&Pet', '$appliedIf age(0)': { 'name|$amend @': 'Pup' } },
      { ...PET, '$appliedIf age(0)': { 'name|@? $override {1,9}|Its name': 'Pup' } },
    ],
  ])('flattens %s', async (_, $oky, effective) => {
    const text = await resolveText({ $oky, $defs });
    expect(JSON.parse(text)).toEqual({ $oky: effective });
    expect(await resolveText(text)).toBe(text);
  });

  it('keeps only recursive definitions', async () => {
    const resolved = JSON.parse(await resolveText({ $oky: { 'tree|$ref @': '&Node' }, $defs }));
    expect(resolved).toEqual({ $oky: { 'tree|@ $ref': '&Node' }, $defs: { Node: $defs.Node } });
  });

  it.each([
    ['every construct', LOAN],
    ['a number that looks whole', '{"$oky": {"a": 2.0, "b": [1.50]}}'],
    ['recursion through an inclusion', { $oky: { $ref: '&A' }, $defs: { A: { next: { $ref: '&A', more: 1 } } } }],
    ['recursive variants', { $oky: { 'a|$ref': '&A' }, $defs: { 'A|$oneOf': [{ 'x|@': 1 }, { 'y|@ $ref': ['&A'] }] } }],
    ['nested lists', { $oky: { 'a|$ref': ['&Row'] }, $defs: { 'Row|-> [2] -> (0..1) !': [[0]] } }],
  ])('resolves %s to itself', async (_, schema) => {
    const text = await resolveText(schema);
    expect(await resolveText(text)).toBe(text);
    expect(text.includes('2.0')).toBe(String(schema).includes('2.0'));
  });

  it('tells where each value comes from', async () => {
    const { documents } = await open({ $oky: { $ref: '&Kennel' }, $defs }).resolve([FILE]);
    const { origin } = childOf(childOf(documents[0], '$oky'), 'age|@ (0..30)')!;
    expect([origin.line, origin.via?.map(({ label, line }) => `${label} ${line}`)]).toEqual([
      8,
      ['$ref &Pet 11', '$ref &Kennel 3'],
    ]);
  });

  it('reports what `$oky` does not reach, in audits only', async () => {
    const schema = {
      $oky: { 'a|$ref': '&Used' },
      $defs: { 'Used|(%Inner)': 1, Idle: { 'b|~$Idle~': 'x', 'c|$ref': '&Idle' } },
      $format: { Idle: 'x' },
      $nomenclature: { NEAR: '1', FAR: '2' },
      $compute: { Inner: "in(it, '$NEAR')", Spare: '1' },
    };
    const { diagnostics } = await load(schema, 'audit');
    expect(diagnostics.map(({ kind, subject }) => `${kind} ${subject}`)).toEqual(
      ['Idle', 'Idle', 'FAR', 'Spare'].map((name) => `unused-definition ${name}`),
    );
    expect((await load(schema)).diagnostics).toEqual([]);
  });
});

describe('faults in Okyline', () => {
  const $compute = { Yes: 'true', 'Above(n)': 'it > n', Later: 'v2 + 1' };
  const pet = (members: object) => ({ $ref: '&Pet', ...members });

  it.each<[object, string]>([
    [{ $ref: ['&Pet', '&Node'] }, 'dropped the list form'],
    [{ $ref: 'Pet' }, 'Did you mean `&Pet`?'],
    [{ $ref: '&Pets' }, 'no definition `Pets` in `$defs`. Did you mean `Pet`?'],
    [{ $ref: '&Mail' }, 'needs an object, but `&Mail` is a String'],
    [pet({ $keep: ['&Pet.name'] }), '`$keep` is not supported'],
    [pet({ $remove: ['nme'] }), '`&Pet` has no such field. Did you mean `name`?'],
    [pet({ $remove: 'name' }), 'must be a list of field names'],
    [{ $remove: ['a'] }, 'needs a `$ref`'],
    [{ $ref: '&Ruled', $remove: ['a'] }, 'holds conditional rules or computes'],
    [pet({ 'nam|$amend @': 'x' }), '`&Pet` has no such field. Did you mean `name`?'],
    [pet({ $remove: ['name'], 'name|$override': 'x' }), '`$remove` took that field away'],
    [{ 'a|$override': 1 }, 'includes no template'],
    [pet({ 'name|$amend $override': 'x' }), 'takes only one of them'],
    [pet({ 'age|$amend': 1.5 }), 'the type of `age` from an Integer to a Number'],
    [pet({ 'age|$override': [1] }), 'the collection nature of `age`'],
    [{ $ref: '&Kennel', 'owner|$amend $ref': '&Pet' }, 'the `$ref` target of `owner` from `&Mail` to `&Pet`'],
    [pet({ 'name|$override $ref': '&Mail' }), 'from an inline type to `&Mail`'],
    [pet({ name: 'x' }), 'collides with the field that `&Pet` brings'],
    [{ a: 1, '$appliedIf a(1)': { 'a|@': 1 } }, 'of the object around this branch'],
    [{ 'a|$ref': ['&Pet', '&Mail'] }, 'all scalars or all objects'],
    [{ 'a|$ref {1,2}': '&Mail' }, '`&Mail` already brings `{5,50}`'],
    [{ 'a|[*] -> $ref': ['&Pet'] }, 'must stand before `->`'],
    [pet({ $remove: ['age'], '$requiredIf age(1)': ['name'] }), 'tests `age`, which is not a field'],
    [pet({ '$forbiddenIfExist age': ['nmae'] }), 'Did you mean `name`?'],
    [{ a: 1, '$appliedIf a(1)': { b: 1 }, '$requiredIf b(1)': ['a'] }, 'tests `b`'],
    [{ a: 1, '$requiredIf a': ['a'] }, 'lacks its values'],
    [{ a: 1, '$requiredIf a..b(1)': ['a'] }, 'no valid path'],
    [{ a: 1, '$requiredIf parent.root.a(1)': ['a'] }, 'no valid path'],
    [{ a: 1, '$requiredIf a(_Strng_)': ['a'] }, 'Did you mean `_String_`?'],
    [{ a: 1, '$requiredIf a(_Null_,1)': ['a'] }, 'cannot be mixed'],
    [{ a: 1, '$requireIf a(1)': ['a'] }, 'Did you mean `$requiredIf`?'],
    [{ a: 1, '$appliedIf a': { b: {} } }, 'expected values in parentheses'],
    [{ a: 1, $exactlyOne: ['a'] }, 'at least two fields'],
    [{ $else: {} }, 'belongs inside'],
    [{ $defs: {} }, 'belongs at the root'],
    [{ a: null }, 'is null'],
    [{ a: [] }, 'is empty'],
    [{ a: [1, 2.5] }, 'is not an Integer'],
    [{ a: 1, 'a|@': 1 }, 'declared twice'],
    [{ 'a|Label': 1 }, 'A label stands after a second `|`'],
    [{ 'a||b|c': 1 }, 'the label holds a `|`'],
    [{ 'a|{1}{2}': 'x' }, 'one constraint of each kind'],
    [{ 'a|{3,1}': 'x' }, 'above its maximum'],
    [{ 'a|(0..)': 1 }, 'A range has two ends'],
    [{ 'a|(null)': 1 }, 'Use `?` instead'],
    [{ 'a|(OPEN)': 'x' }, 'needs quotes'],
    [{ 'a|{3}': '1.5' }, 'Add `$str`'],
    [{ "a|('x')": ['x'] }, 'stand after `->`'],
    [{ 'a|~(~': 'x' }, 'not a valid regular expression'],
    [{ 'a|~$Emial~': 'x' }, 'Did you mean `Email`?'],
    [{ 'a|($NONE)': 'x' }, 'no nomenclature `NONE`'],
    [{ 'a|(%Yess)': 1 }, 'Did you mean `Yes`?'],
    [{ 'a|(%Above)': 1 }, 'takes 1 argument, but gets 0'],
    [{ '$field v': 'a + 1' }, 'must name a compute'],
    [{ '$field v': '%Yes', v: 1 }, 'has the name of a real field'],
    [{ '$field v1': '%Later', '$field v2': '%Yes' }, 'references `v2`, which is declared later'],
    [{ '$field v': '%Yes', a: 1, '$requiredIfExist v': ['a'] }, 'cannot test the virtual field'],
    [{ '$field v': '%Yes', a: 1, '$requiredIfExist a': ['v'] }, 'is a virtual field'],
    [{ a: 1, '$appliedIf a(1)': { '$field v': '%Yes' } }, 'not to one of its branches'],
  ])('refuses %j', async ($oky, words) => {
    const { diagnostics } = await load({ $oky, $defs, $compute });
    expect(diagnostics.map(({ kind, message }) => `${kind} ${message}`)).toEqual([expect.stringContaining(words)]);
    expect(diagnostics[0].kind).toBe('error');
  });

  it.each<[object, string]>([
    [{ $deps: {} }, '`$deps` must not be empty'],
    [{ $xDefs: {} }, '`$xDefs` is not supported'],
    [{ $defs: { A: { $ref: '&B' }, B: { $ref: '&A' } } }, 'in a cycle: `B` -> `A` -> `B`'],
    [{ $oky: { a: 1, $ref: '&B' }, $defs: { B: { '$appliedIf a(2)': { $ref: '&B' } } } }, 'through a branch'],
    [{ $defs: { 'A|$ref': '&A' } }, 'refers to itself'],
    [{ $defs: { A: 1, 'A|(>0)': 1 } }, 'declared twice'],
    [{ $defs: { Idle: { a: { b: null } } } }, 'is null'],
    [{ $compute: { A: '%B', B: '1 + %A' } }, '`A` -> `B` -> `A`'],
    [{ $compute: { A: 'a = 1' } }, 'Equality is `==`'],
    [{ $compute: { A: 'lenght(a)' } }, 'Did you mean `length`?'],
    [{ $compute: { A: 'abs()' } }, 'at least 1 argument'],
    [{ $compute: { 'A(it)': '1' } }, 'reserved name'],
    [{ $nomenclature: { A: 'a:1,b' } }, 'mixes plain values'],
    [{ $nomenclature: { A: 'urn:a,urn:b' } }, 'repeats a key'],
    [{ $oky: { $ref: '&T' }, $defs: { 'T|(%C)': {} }, $compute: { C: 'true' } }, 'but not the `(%C)` on its name'],
    [{ $format: [] }, 'must be an object'],
    [{ $additionalProperties: 'yes' }, 'must be `true` or `false`'],
    [{ $defz: {} }, 'Did you mean `$defs`?'],
    [{ $oky: { 'a|!': [{ b: 1 }] } }, 'only an empty list is valid'],
    [{ $oky: { a: { size: 1 }, '$requiredIf a.sise(1)': ['a'] } }, 'never found. Did you mean `size`?'],
  ])('reports %j', async (members, words) => {
    const { diagnostics } = await load({ $oky: {}, ...members });
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
  });

  it('reports every fault in one run, each once and at its place', async () => {
    const $oky = { one: { $ref: '&Bad' }, two: { $ref: '&Bad', 'b|@ {1,x}': 'x', c: null } };
    const { diagnostics } = await load({ $oky, $defs: { Bad: { 'a|$ref': '&Gone' } }, $compute: { C: '1 + * 2' } });
    expect(diagnostics.map((diagnostic) => brief(diagnostic).split(' ')[0])).toEqual([
      '8:15',
      '9:12',
      '14:17',
      '18:15',
    ]);
  });

  it('refuses a repeated key, but not a repeated comment', async () => {
    const { diagnostics } = await load('{"$oky": {"//": 1, "//": 2, "a": 1, "a": 2}}');
    expect(diagnostics.map(brief)).toEqual(['1:37 The key `a` stands twice in one object.']);
  });

  it('finds a definition whose accents are composed differently', async () => {
    expect((await load({ $oky: { $ref: '&Caf\u00e9' }, $defs: { 'Cafe\u0301': {} } })).diagnostics).toEqual([]);
  });

  it("lets a template's rule name a field of its includer", async () => {
    const schema = { $oky: { $ref: '&T', b: 1 }, $defs: { T: { a: 1, '$requiredIfExist a': ['b'] } } };
    expect((await load(schema)).diagnostics).toEqual([]);
  });
});
