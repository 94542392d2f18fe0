import { describe, expect, it } from 'vitest';
import { LOAN } from './library.js';
import { compare } from './workspace.js';

const afterAge = (member: string): [string, string] => ['"age": 30,', `"age": 30,\n${member},`];

function edit(from: string, to: string) {
  expect(LOAN).toContain(from);
  return LOAN.replace(from, () => to);
}

describe('an edit to an Okyline schema', { timeout: 60_000 }, () => {
  it.each<[string, string, ...string[]]>([
    ['[0-9]{4}$', '[1-9]{4}$', 'constraint-tightened'],
    ['[0-9]{4}$', '[0-9]{4,5}$', 'constraint-loosened'],
    [',LOST', '', 'enum-value-removed'],
    [',LOST', ',LOST,HELD', 'enum-value-added'],
    ['(0..5)', '(0..2,4..5)', 'constraint-tightened'],
    ["'M'", "'K'", 'constraint-tightened'],
    ['fine|? ', 'fine|', 'type-narrowed'],
    ['clerk|$ref', 'clerk|$ref ?', 'type-widened'],
    ['edition|$str', 'edition', 'type-changed'],
    ['"birthday"\n', '"birthday", "contact"\n', 'attribute-removed'],
    ['$amend {2,40}', '$override {2,40}', 'attribute-made-optional'],
    ['phone|$override @', 'phone|$amend @', 'constraint-tightened', 'type-widened'],
    ['name|@ {1,50}', 'name|{1,50}', 'attribute-made-optional'],
    ['{6,80}', '{6,60}', 'constraint-tightened'],
    ['age(<16)', 'age(<18)', 'constraint-tightened'],
    ['{2,12} !', '{2,12}', 'constraint-loosened'],
    ['~:3]', '~:2]', 'constraint-tightened'],
    ['copy|@', 'copy|@ #', 'constraint-loosened'],
    ['due|~$Date~', 'due|~$DateTime~', 'constraint-tightened'],
    ["parent.state('LATE')", "parent.state('LATE','LOST')", 'constraint-tightened'],
    ['sum(books, price)', 'sum(books, price * copy)', 'constraint-tightened'],
    ["('card')", "('visa')", 'enum-value-added', 'enum-value-removed'],
    ['$mutuallyExclusive', '$exactlyOne', 'constraint-tightened'],
    ['returnedOn|@', 'returnedOn|', 'attribute-made-optional'],
    ["('RETURNED')", "('RETURNED','LOST')", 'constraint-tightened'],
    ['fine|$amend @', 'fine|$override @', 'constraint-loosened', 'type-narrowed'],
    ['> 2', '> 1', 'constraint-tightened'],
    ['"$title"', '"$additionalProperties": true, "$title"', 'constraint-loosened'],
    ['"$title"', '"$nullAsAbsentIfUndeclared": true, "$title"', 'constraint-loosened', 'type-widened'],
    ['"Code":', '"Date": "^x$", "Code":', 'constraint-tightened'],
    [...afterAge('"$required": ["age"]'), 'attribute-made-required'],
    [...afterAge('"$appliedIfExist age": {"school": "x"}'), 'attribute-added'],
  ])('from %j to %j is found on its line, with a witness', async (from, to, ...rules) => {
    const head = edit(from, to);
    const line = head.split('\n').findIndex((text, index) => text !== LOAN.split('\n')[index]) + 1;
    const findings = await compare(LOAN, head);
    const summaries = findings.map(({ rule, location, witness }) => [
      rule,
      location.side,
      location.line,
      Boolean(witness),
    ]);
    expect(summaries.sort()).toEqual(rules.map((rule) => [rule, 'head', line, true]));
  });

  it.each([
    ['(0..5)', '(0,1,2,3,4,5)'],
    ['(1,2,3)', '(1..3)'],
    ['age(<16)', 'age(<=15)'],
    ['"renewals|(0..5)": 1', '"renewals | ( 0 .. 5 )": 4'],
    ['"price|@ (>0)": 9.5', '"price|@ (>0)": "9.00"'],
    ['"Email|', '"Email|@ '],
    ['due|~$Date~', 'due|~$Date~ {10,10}'],
    ['($STATE)', "('LOST','OPEN','LATE','RETURNED')"],
    ['$oneOf $obj', '$anyOf $obj'],
    ['"isbn|@ #": "9780000000002",', '"isbn|#": "9780000000002", "$required": ["isbn"],'],
  ])('from %j to %j is silent', async (from, to) => expect(await compare(LOAN, edit(from, to))).toEqual([]));

  it('is found once in a template whose field an includer amends', async () => {
    const using = (key: string) => ({
      $oky: { x: { $ref: '&T' }, y: { $ref: '&T', 'b|$amend @': 'x' } },
      $defs: { T: { [key]: 'x' } },
    });
    expect(await compare(using('b|{1,5}'), using('b'))).toMatchObject([
      { rule: 'constraint-loosened', location: { side: 'head', line: 13 } },
    ]);
  });

  it('breaks nobody with the required fields of a case for a new value', async () => {
    const cases = { "('A')": { 'x|@': 1 } };
    const findings = await compare(
      { $oky: { "s|@ ('A')": 'A', '$appliedIf s': cases } },
      { $oky: { "s|@ ('A','B')": 'A', '$appliedIf s': { ...cases, "('B')": { 'y|@': 1 } } } },
    );
    expect(findings.map(({ rule }) => rule).sort()).toEqual(['attribute-added', 'enum-value-added']);
  });

  it('names every condition of a branch inside a branch', async () => {
    const nested = (key: string) => ({
      $oky: { s: 'A', t: true, "$appliedIf s('A')": { '$appliedIf t(true)': { [key]: 1 } } },
    });
    expect(await compare(nested('x|@'), nested('x'))).toMatchObject([
      { rule: 'attribute-made-optional', message: expect.stringContaining("`s` is `'A'`, and when `t` is `true`") },
    ]);
  });

  it('is one finding when a compute gives way to a range', async () => {
    const computed = { $oky: { 'a|(%P)': 1 }, $compute: { P: 'a > 0' } };
    expect(await compare(computed, { $oky: { 'a|(>0)': 1 } })).toMatchObject([{ rule: 'constraint-changed' }]);
    expect(await compare(computed, { $oky: { 'a|(>5)': 1 } })).toMatchObject([{ rule: 'constraint-tightened' }]);
  });

  it('is one finding when a setting takes the line that the root had', async () => {
    const $oky = { a: { b: 1 } };
    expect(await compare({ $oky }, { $nullAsAbsentIfUndeclared: true, $oky })).toMatchObject([
      { rule: 'type-widened' },
    ]);
  });

  it('is only an error when a new rule names no field', async () => {
    const findings = await compare({ $oky: { a: 1 } }, { $oky: { a: 1, '$requiredIf a(1)': ['b'] } });
    expect(findings).toMatchObject([{ rule: 'resolution-error' }]);
  });

  it('is a change of type and an error when the constraints do not fit the new example', async () => {
    expect((await compare(LOAN, edit('"new"', '7'))).map(({ rule }) => rule)).toEqual([
      'type-changed',
      'resolution-error',
    ]);
  });

  it('only tightens uniqueness when an optional key field loses its `#`', async () => {
    const slots = (mark: string) => ({ $oky: { 'slots|!': [{ 'row|#': 1, [`seat|${mark}`]: 2 }] } });
    expect((await compare(slots('#'), slots(''))).map(({ rule }) => rule)).toEqual(['constraint-tightened']);
  });

  it.each([
    ['Loan code', 'Its code', 'documentation-changed', 'The documentation of `code`'],
    ['{2,2}": "en"', '{2,2}": "fr"', 'default-changed', 'from `"en"` to `"fr"`'],
    ['(0..3)', '(0..2)', 'constraint-tightened', "when `state` is `'RETURNED'`"],
    ["'M'", "'K'", 'constraint-tightened', "from `('A'..'M')` to `('A'..'K')`"],
    ['"Stamped": {', '"Stamp": {', 'resolution-error', 'Did you mean `Stamp`?'],
  ])('from %j to %j is explained', async (from, to, rule, words) => {
    expect(await compare(LOAN, edit(from, to))).toMatchObject([{ rule, message: expect.stringContaining(words) }]);
  });
});
