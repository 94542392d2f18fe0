import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { changesBetween, registry } from '../datasheet/workspace.js';
import { runs } from '../support/property.js';

const RUNS = runs(60);
const TEMPLATES = ['A', 'B', 'C'];

type Data = number | string | Data[] | { [key: string]: Data };
type Block = Record<string, Data>;

interface Entry {
  readonly file: string;
  readonly template: number;
  readonly own: Block;
}

/** What a project means, apart from how it is written. */
interface Meaning {
  readonly templates: readonly Block[];
  readonly entries: readonly Entry[];
}

const leaf = fc.oneof(fc.integer({ min: 0, max: 3 }), fc.constantFrom('x', 'y'));
const flat = (...keys: string[]) =>
  fc.dictionary(fc.constantFrom(...keys), leaf, { minKeys: 1, noNullPrototype: true });
const parts = fc
  .array(leaf, { minLength: 1, maxLength: 3 })
  .map((values) => values.map((amount, id) => ({ id, amount })));
const block = fc
  .tuple(flat('a', 'b', 'c'), flat('p', 'q'), parts)
  .map(([top, stats, list]) => ({ ...top, stats, parts: list }));
const meaning: fc.Arbitrary<Meaning> = fc.record({
  templates: fc.tuple(block, block, block),
  entries: fc.array(fc.record({ file: fc.constantFrom('one', 'two'), template: fc.nat(2), own: flat('a', 'z') }), {
    minLength: 2,
    maxLength: 6,
  }),
});

/** Writes a project in one of many ways: with private bases, variables, sub-files, any order and either layout. */
function write({ templates, entries }: Meaning, seed: number) {
  const choices = fc.sample(fc.noBias(fc.nat(999_999)), { seed, numRuns: 600 });
  const next = () => choices.pop() ?? 0;
  const chance = () => next() % 2 === 0;
  const shuffled = <T>(items: readonly T[]) =>
    items
      .map((item) => ({ item, rank: next() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  const modules = [0, 1].map(() => ({ variables: {} as Block, definitions: {} as Block }));

  const spell = (data: Data, home: (typeof modules)[number]): Data => {
    if (Array.isArray(data)) return shuffled(data).map((item) => spell(item, home));
    if (typeof data !== 'object') {
      const name = `V${next()}_${Object.keys(home.variables).length}`;
      if (next() % 4 > 0) return data;
      home.variables[name] = data;
      return `$${name}`;
    }
    const members = shuffled(Object.entries(data));
    const inherited = chance() ? members.splice(0, next() % (members.length + 1)) : [];
    const result = Object.fromEntries(members.map(([key, value]) => [key, spell(value, home)]));
    if (inherited.length === 0) return result;
    const [name, other] = [`_base${next()}`, modules[next() % 2]];
    other.definitions[name] = Object.fromEntries(inherited.map(([key, value]) => [key, spell(value, other)]));
    return { $extends: name, ...result };
  };
  for (const index of shuffled([0, 1, 2])) {
    const home = modules[next() % 2];
    home.definitions[TEMPLATES[index]] = spell(templates[index], home);
  }

  const text = (content: object) =>
    stringify(
      { spec: { version: '1.0' }, ...content },
      { indent: chance() ? 2 : 4, collectionStyle: next() % 4 ? 'any' : 'flow', aliasDuplicateObjects: false },
    );
  const specOf = (file: string) => {
    const upsert = entries.map((entry, id) => ({ ...entry, id })).filter((entry) => entry.file === file);
    const written = shuffled(upsert).map(({ id, template, own }) => ({
      id,
      $extends: `${chance() ? 'kit.' : ''}${TEMPLATES[template]}`,
      ...own,
    }));
    return text({ imports: [{ from: 'kit' }], items: { upsert: written } });
  };
  return {
    'datasheetlang.yml': registry('kit'),
    'packages/kit/index.yml': text({
      imports: [{ from: './more.yml' }],
      ...modules[0],
      exports: { definitions: shuffled(TEMPLATES) },
    }),
    'packages/kit/more.yml': text(modules[1]),
    'one.yaml': specOf('one'),
    'two.yaml': specOf('two'),
  };
}

const options = { timeout: 60_000 + RUNS.numRuns * 200 };

test('two ways to write one project differ in nothing', options, async () => {
  const property = fc.asyncProperty(meaning, fc.nat(), fc.nat(), async (project, first, second) => {
    expect(await changesBetween(write(project, first), write(project, second))).toEqual([]);
  });
  await fc.assert(property, RUNS);
});

test('one changed value in a rewritten project is one finding, with each entry that inherits it', options, async () => {
  const property = fc.asyncProperty(meaning, fc.nat(), fc.nat(), fc.nat(2), async (project, first, second, index) => {
    const withA = (a: number) => ({
      ...project,
      templates: project.templates.with(index, { ...project.templates[index], a }),
    });
    const changes = await changesBetween(write(withA(71), first), write(withA(72), second));
    expect(changes).toMatchObject([{ rule: 'value-changed', at: expect.stringContaining('72') }]);
    const inheriting = project.entries.filter(({ template, own }) => template === index && !('a' in own));
    expect(changes[0].values ?? []).toHaveLength(inheriting.length);
  });
  await fc.assert(property, RUNS);
});
