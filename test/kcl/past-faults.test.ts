import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assertNoSilentPass, type Planted } from '../support/no-silent-pass.js';
import { lines } from '../support/repository.js';
import type { Texts } from '../values/memory-edits.js';
import { compareFiles, manifest } from './in-memory.js';

const SOUND = lines(
  'import regex',
  'import parts',
  '',
  '_DEEPEST = 30',
  'FEES = [1, 2]',
  'type Tide = "high" | "low"',
  '',
  'schema _Place:',
  '    town?: str',
  '',
  'schema Berth(_Place):',
  '    """Where a ship lies."""',
  '    ship: str',
  '    tags?: {str:str} = {',
  '        kind = "quay"',
  '    }',
  '    pilot?: str',
  '    crane?: parts.Crane',
  '    depth: int',
  '    flag: str',
  '    tide?: Tide',
  '    check:',
  '        len(ship) > 1',
  '        depth < _DEEPEST',
  '        regex.match(flag, "^[a-z]+$")',
  '',
  'schema Tug:',
  '    power: int | float',
  '',
  'toll = lambda tons: int -> int {',
  '    tons * 2',
  '}',
);

type Edit = readonly [before: string, after: string];

const FAULTS: Record<string, Edit> = {
  'a missing colon in an attribute': ['ship: str', 'ship str'],
  'a stray character at the start of a line': ['    ship: str', '    ;ship: str'],
  'a string that is never closed': ['"quay"', '"quay'],
  'a bracket that is never closed': ['"quay"\n    }', '"quay"'],
  'a line that is indented too little': ['    crane?', '   crane?'],
  'a line that is indented too much': ['    ship: str', '      ship: str'],
  'a check that does not parse': ['len(ship) > 1', 'len(ship) >> > 1'],
  'a header without its colon': ['Berth(_Place):', 'Berth(_Place)'],
  'a header with an open bracket': ['Berth(_Place):', 'Berth(_Place:'],
  'a misspelt keyword': ['schema _Place', 'shema _Place'],
  'a constant that does not parse': ['_DEEPEST = 30', '_DEEPEST = = 30'],
  'an import that does not parse': ['import parts', 'import "parts"'],
  'an unknown base': ['(_Place)', '(_Plaice)'],
  'an unknown type': ['ship: str', 'ship: string'],
  'an unknown name in a check': ['len(ship)', 'len(shp)'],
  'a missing package': ['import parts', 'import pars as parts'],
  'a lambda that does not parse': ['tons * 2', 'tons * / 2'],
};

const BREAKS: Record<string, Edit> = {
  'attribute-removed': ['    pilot?: str\n', ''],
  'attribute-made-required': ['tide?:', 'tide:'],
  'type-narrowed': ['int | float', 'int'],
  'enum-value-removed': ['"high" | "low"', '"high"'],
  'constraint-tightened': ['"^[a-z]+$"', '"^[a-c]+$"'],
  'definition-removed': ['FEES = [1, 2]\n', ''],
};

function filesWith(...edits: (Edit | false)[]): Texts {
  const text = edits.reduce((sofar, edit) => (edit ? sofar.replace(edit[0], () => edit[1]) : sofar), SOUND);
  return {
    'kcl.mod': manifest('port', '1.0.0'),
    'parts/crane.k': 'schema Crane:\n    reach: int\n',
    'quay/berth.k': text,
  };
}

/** A base that only one commit can read may declare any attribute, or require it. */
function isInDoubt([faulty]: Edit, [broken]: Edit) {
  return faulty.includes('_Place') && /pilot|tide/.test(broken);
}

async function changesOf(base: Texts, head: Texts) {
  const { observations } = await compareFiles(base, head);
  return observations.filter(({ impact }) => impact !== null).map(({ rule }) => rule);
}

describe.each(Object.entries(FAULTS))('%s', (_, fault) => {
  it.each([
    ['is repaired', true, false],
    ['stays', true, true],
    ['is new', false, true],
  ])('hides no break, and is no change itself, when it %s', async (_, atBase, atHead) => {
    const base = filesWith(atBase && fault);
    expect(await changesOf(base, filesWith(atHead && fault))).toEqual([]);
    for (const [rule, edit] of Object.entries(BREAKS)) {
      const head = filesWith(atHead && fault, edit);
      if (atBase === atHead || !isInDoubt(fault, edit)) expect(await changesOf(base, head)).toEqual([rule]);
      else expect((await compareFiles(base, head)).findings.join()).toMatch(/not-evaluated|resolution-error/);
    }
  });
});

describe('an edit that cannot be compared', () => {
  const chain = (last: number) =>
    lines(
      '_v0 = option("v") or ' + last,
      ...Array.from({ length: 80 }, (_, i) => `_v${i + 1} = _v${i} + 1`),
      'schema S:',
      '    n: int = _v80',
    );

  it.each([
    ['a skipped attribute', lines('schema S:', '    a str'), ['str', 'int']],
    ['a use of a skipped schema', lines('shema A:', '    n: int', '', 'schema S:', '    a: A'), ['a: A', 'a: int']],
    ['a use of a missing package', lines('import gone', '', 'schema S:', '    a: gone.A'), ['gone.A', 'gone.B']],
    ['a computed constant beside an error', lines('x = nowhere', '', 'SIZES = range(3)'), ['3', '4']],
    ['a schema in a cycle', lines('schema A(B):', '    n: int', 'schema B(A):', '    m: int'), ['n: int', 'n: str']],
    ['a file with a docstring that is never closed', lines('schema S:', '    """Text', '    a: int'), ['int', 'str']],
  ])('gets a warning in %s', async (_, text, [before, after]) => {
    const { observations } = await compareFiles({ 'a.k': text }, { 'a.k': text.replace(before, after) });
    expect(observations.map(({ rule }) => rule)).toContain('not-evaluated');
    expect(observations.filter(({ impact }) => impact !== null)).toEqual([]);
  });

  it('is not silent past the limit on errors', async () => {
    const text = lines(...Array.from({ length: 100 }, (_, i) => `_a${i} = unknown${i}`));
    const { findings } = await compareFiles({ 'a.k': text }, { 'a.k': `${text}_b = another\n` });
    expect(findings).toContain('not-evaluated: _a99 = unknown99');
  });

  it('is compared as written past the limit on variables', async () => {
    expect(await changesOf({ 'a.k': chain(1) }, { 'a.k': chain(2) })).toEqual(['default-changed']);
  });
});

it('finds no change when two checks that ran together are put on their own lines', async () => {
  const joinedBy = (separator: string) => ({
    'a.k': lines('schema S:', '    a: [str]', '    check:', `        len(a) < 9${separator}all v in a {len(v) < 5}`),
  });
  expect(await changesOf(joinedBy(''), joinedBy('\n        '))).toEqual([]);
});

it('compares the plain constants of a package that does not run', async () => {
  const text = lines('PORTS = [80]', '_x = nowhere');
  expect(await changesOf({ 'a.k': text }, { 'a.k': text.replace('80', '81') })).toEqual(['value-changed']);
});

it('never passes a break beside a fault in silence', () => {
  const hidingAll: Edit = ['lies."""', 'lies.'];
  const samples = fc.record({
    fault: fc.constantFrom(...Object.values(FAULTS), hidingAll),
    edit: fc.constantFrom(...Object.values(BREAKS)),
  });
  const write = ({ fault, edit }: { fault: Edit; edit: Edit }, { hasBreak, hasFault }: Planted) =>
    filesWith(hasFault && fault, hasBreak && edit);
  assertNoSilentPass(samples, write, {
    count: 15,
    isReadPast: ({ fault, edit }) => fault !== hidingAll && !isInDoubt(fault, edit),
  });
}, 120_000);
