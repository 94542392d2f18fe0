import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Json } from '../../src/model/json.js';
import { compareFiles } from './in-memory.js';
import { runs } from '../support/property.js';

const SETTINGS = { ...runs(200), endOnFailure: true };
const NAMES = ['a', 'b', 'c'];

interface Family {
  readonly types: readonly string[];
  /** Tests of `@`. */
  readonly tests: readonly string[];
  readonly values: readonly Json[];
  /** It passes every test, so that a default is never what a check rejects. */
  readonly fallback: string;
}

const FAMILIES: readonly Family[] = [
  {
    types: ['int', 'float', '0 | 2 | 4', '4 | 5'],
    tests: [
      '@ > 0',
      '@ >= 2',
      '1 < @ <= 5',
      '@ != 2',
      '@ in [1, 4]',
      '@ % 2 == 0',
      '@ < 1 or @ > 3',
      'not (@ < 3)',
      '@ * @ > 4',
    ],
    values: [-1, 0, 1, 2, 3, 4, 5, 6, 2.5],
    fallback: '4',
  },
  {
    types: ['str', '"ab" | "b"', '"" | "ab" | "abc"'],
    tests: [
      '@',
      'len(@) > 1',
      'len(@) <= 2',
      '@ in ["ab", "x"]',
      'regex.match(@, "^a")',
      '@.endswith("b")',
      '"b" in @',
      '@.islower()',
    ],
    values: ['', 'a', 'b', 'ab', 'abc', 'x', 'AB'],
    fallback: '"ab"',
  },
  {
    types: ['[int]', '[1 | 2]', '[float]'],
    tests: [
      'len(@) >= 1',
      'len(@) < 3',
      'isunique(@)',
      'all n in @ { n > 0 }',
      'any n in @ { n == 1 }',
      '1 in @',
      'sum(@) < 4',
    ],
    values: [[], [0], [1], [1, 1], [1, 2], [1, 2, 3], [0.5]],
    fallback: '[1]',
  },
  {
    types: ['{str:int}', '{str:1 | 2}', '{str:float}'],
    tests: ['len(@) == 1', 'all k in @ { len(k) == 1 }', 'all _, v in @ { v > 0 if v }', '"n" in @'],
    values: [{}, { n: 1 }, { n: 0 }, { n: -1 }, { long: 2 }, { n: 1, m: 0.5 }],
    fallback: '{n = 1}',
  },
];

const index = fc.nat(71);
const attribute = fc.record({
  place: fc.constantFrom('S', 'S', 'Base', 'PartMixin', 'nowhere'),
  type: index,
  optional: fc.boolean(),
  hasDefault: fc.boolean(),
  test: fc.option(index),
  guard: fc.constantFrom('', '@', '@', '@ not in [None, Undefined]', 'flag', 'not flag and @'),
});
type Attribute = typeof attribute extends fc.Arbitrary<infer T> ? T : never;

const design = fc.record({
  attributes: fc.tuple(attribute, attribute, attribute),
  flag: fc.constantFrom('flag?: bool', 'flag: bool = True', 'flag: bool'),
  others: fc.constantFrom('', '', '[...str]: any'),
});
type Design = typeof design extends fc.Arbitrary<infer T> ? T : never;

const pick = <T>(items: readonly T[], at: number) => items[at % items.length];

function write({ attributes, flag, others }: Design, families: readonly Family[]): string {
  const body = (place: string, ...first: string[]) => {
    const own = attributes.flatMap((each, at) =>
      each.place === place ? [{ ...each, name: NAMES[at], family: families[at] }] : [],
    );
    const declarations = own.map(({ name, family, type, optional, hasDefault }) => {
      return `${name}${optional ? '?' : ''}: ${pick(family.types, type)}${hasDefault ? ` = ${family.fallback}` : ''}`;
    });
    const checks = own.flatMap(({ name, family, test, guard }) =>
      test === null ? [] : `    ${pick(family.tests, test)}${guard && ` if ${guard}`}`.replaceAll('@', name),
    );
    return [...first, ...declarations, ...(checks.length > 0 ? ['check:', ...checks] : [])]
      .filter(Boolean)
      .map((row) => `    ${row}`);
  };
  return [
    'import regex',
    'schema _Base:',
    ...body('Base', flag),
    'mixin _PartMixin:',
    ...body('PartMixin', 'part?: int'),
    'schema S(_Base):',
    ...body('S', 'mixin [_PartMixin]', others),
    '',
  ].join('\n');
}

/** Takes one field of one attribute, or one setting, from another design. */
function mutate(original: Design, donor: Design, choice: number): Design {
  const fields = Object.keys(original.attributes[0]) as (keyof Attribute)[];
  if (choice % 10 === 0)
    return choice % 20 === 0 ? { ...original, flag: donor.flag } : { ...original, others: donor.others };
  const field = pick(fields, Math.floor(choice / 3));
  const attributes = original.attributes.map((each, at) =>
    at === choice % 3 ? { ...each, [field]: donor.attributes[at][field] } : each,
  );
  return { ...original, attributes: attributes as Design['attributes'] };
}

/** Documents that differ from a likely valid one in one attribute and in the flag. */
function documentsFor({ attributes }: Design, families: readonly Family[]): Json[] {
  const usual = Object.fromEntries(
    NAMES.flatMap((name, at) =>
      attributes[at].place === 'nowhere' ? [] : [[name, JSON.parse(families[at].fallback.replace('n =', '"n":'))]],
    ),
  );
  const variants = NAMES.flatMap((name, at) =>
    [undefined, ...families[at].values].map((value) => ({ ...usual, [name]: value })),
  );
  const flagged = [...variants, { ...usual, extra: 1 }].flatMap((each) =>
    [undefined, true, false].map((flag) => ({ ...each, flag })),
  );
  return JSON.parse(JSON.stringify(flagged));
}

const families = fc.array(fc.constantFrom(...FAMILIES), { minLength: 3, maxLength: 3 });

it('reports every change that makes the evaluator accept or reject a document', async () => {
  let differences = 0;
  const isReported = async (kinds: Family[], original: Design, donor: Design, choice: number) => {
    const texts = [original, mutate(original, donor, choice)].map((each) => write(each, kinds));
    fc.pre(texts[0] !== texts[1]);
    const { models, observations } = await compareFiles({ 'a.k': texts[0] }, { 'a.k': texts[1] });
    expect([...models.base.diagnostics, ...models.head.diagnostics]).toEqual([]);
    const [before, after] = await Promise.all(
      [models.base, models.head].map(({ definitions }) => definitions[0].loadJudge?.()),
    );
    const effects = observations.map(({ effect }) => effect);
    for (const document of documentsFor(original, kinds)) {
      const verdicts = [before?.(document), after?.(document)];
      if (verdicts[0] === verdicts[1]) continue;
      differences += 1;
      const wanted = [verdicts[0] ? 'narrows' : 'widens', 'both', 'unknown'];
      const story = `${texts.join('---\n')}${JSON.stringify(document)} ${wanted[0]}, but the effects are [${effects.join()}]`;
      expect(
        wanted.some((effect) => effects.includes(effect as never)),
        story,
      ).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(families, design, design, fc.nat(359), isReported), SETTINGS);
  expect(differences).toBeGreaterThan(SETTINGS.numRuns);
}, 1_200_000);

it('is silent when a schema is compared with itself, or its attributes only move between its parts', async () => {
  const isSilent = async (kinds: Family[], original: Design) => {
    const attributes = original.attributes.map((each) => (each.place === 'nowhere' ? each : { ...each, place: 'S' }));
    const text = write(original, kinds);
    for (const head of [`# A comment\n${text}`, write({ ...original, attributes } as Design, kinds)]) {
      expect((await compareFiles({ 'a.k': text }, { 'a.k': head })).findings).toEqual([]);
    }
  };
  await fc.assert(fc.asyncProperty(families, design, isSilent), SETTINGS);
}, 1_200_000);
