import { describe, expect, test } from 'vitest';
import { childOf, type ListValue } from '../../src/model/value.js';
import { lines } from '../support/repository.js';
import { BASES, garden, IDS, SPRING } from './garden.js';
import { registry, resolve, spec } from './workspace.js';

const withEntry = (entry: string, ...header: string[]) => spec(...header, `things: { create: [${entry}] }`);
const entryOf = async (files: Parameters<typeof resolve>[0]) => {
  const { json, faults } = await resolve(files);
  expect(faults).toEqual([]);
  return (json as { things: { create: unknown[] } }).things.create[0];
};
const chain = (length: number) =>
  `definitions: { ${Array.from({ length }, (_, i) => `D${i}: ${i ? `{ $extends: D${i - 1} }` : '{ a: 1 }'}`).join(', ')} }`;

describe('expansion', () => {
  test.each<[string, string[], string, unknown]>([
    [
      'maps merge, all else is replaced',
      ['definitions: { A: { a: 1, m: { x: 1 }, l: [1, 2], s: { y: 1 }, t: 1 } }'],
      '{ $extends: A, b: 2, m: { y: 2 }, l: [3], s: 0, t: { z: 1 } }',
      { a: 1, b: 2, m: { x: 1, y: 2 }, l: [3], s: 0, t: { z: 1 } },
    ],
    ['at any depth', ['definitions: { A: { a: 1 } }'], '{ x: [{ y: { $extends: A } }] }', { x: [{ y: { a: 1 } }] }],
    [
      'a nested base merges with the inherited map',
      ['definitions: { A: { m: { x: 1, y: 1 } }, B: { y: 2, x: 5, $remove: [x] } }'],
      '{ $extends: A, m: { $extends: B } }',
      { m: { x: 1, y: 2 } },
    ],
    ['ten levels', [chain(10)], '{ $extends: D9 }', { a: 1 }],
    [
      '`$remove` takes top-level keys, before substitution',
      ['definitions: { A: { a: $NO, m: { b: 1 }, k: { $extends: $NO } } }'],
      '{ $extends: A, $remove: [a, k, m.b, absent] }',
      { m: { b: 1 } },
    ],
    ['an overridden placeholder needs no value', ['definitions: { A: { a: $NO } }'], '{ $extends: A, a: 1 }', { a: 1 }],
    [
      'a binding shadows a variable',
      ['variables: { V: 1, W: [1, 2] }', 'definitions: { A: { a: $V, b: $X } }'],
      '{ $extends: A, $with: { V: 2, X: $W } }',
      { a: 2, b: [1, 2] },
    ],
    [
      'bindings reach nested blocks, and the innermost wins',
      ['definitions: { In: { x: $X, y: $Y }, Out: { n: { $extends: In, $with: { X: $Y, Y: 0 } } } }'],
      '{ $extends: Out, $with: { Y: 7, X: 1 } }',
      { n: { x: 7, y: 0 } },
    ],
    [
      'a binding can be forwarded under its own name',
      ['definitions: { In: { $params: [X], x: $X }, Out: { $extends: In, $with: { X: $X } } }'],
      '{ $extends: Out, $with: { X: 1 } }',
      { x: 1 },
    ],
    [
      'a binding names a definition',
      ['definitions: { Cheap: { cost: 5 }, A: { p: { $extends: $KIND, more: true } } }'],
      '{ $extends: A, $with: { KIND: Cheap } }',
      { p: { cost: 5, more: true } },
    ],
    [
      'a variable satisfies `$params`',
      ['variables: { X: 1 }', 'definitions: { A: { $params: [X], x: $X } }'],
      '{ $extends: A, $with: { EXTRA: 1 } }',
      { x: 1 },
    ],
    [
      'only whole values are references, quoted or not',
      ['variables: { V: 1, L: [$V, 2] }'],
      '{ a: "$V", b: x_$V, c: "$V and", d: $L }',
      { a: 1, b: 'x_$V', c: '$V and', d: [1, 2] },
    ],
    [
      'names of the object prototype are ordinary',
      ['variables: { constructor: 1 }', 'definitions: { __proto__: { toString: $constructor } }'],
      '{ $extends: __proto__ }',
      { toString: 1 },
    ],
  ])('%s', async (_, header, entry, expected) => {
    expect(await entryOf(withEntry(entry, ...header))).toEqual(expected);
  });
});

describe('packages', () => {
  const core = (...rows: string[]) => ({
    'datasheetlang.yml': registry('my-core', 'other'),
    'packages/my-core/index.yml': lines(...rows),
  });
  const imports = 'imports: [{ from: my-core }]';

  test('a definition sees the variables and private bases of its own file', async () => {
    const files = core(
      'variables: { V: 1 }',
      'definitions: { _b: { v: $V, w: $W }, A: { $extends: _b } }',
      'exports: { definitions: [A] }',
    );
    for (const name of ['A', 'my-core.A'])
      expect(
        await entryOf({ ...files, 'a.yaml': withEntry(`{ $extends: ${name} }`, imports, 'variables: { V: 2, W: 3 }') }),
      ).toEqual({ v: 1, w: 3 });
  });

  test('a local definition comes first, and a dynamic name may be the consumer’s', async () => {
    const files = core('definitions: { A: { a: 1 }, B: { k: { $extends: $K } } }', 'exports: { definitions: [A, B] }');
    const text = withEntry(
      '{ $extends: A, b: { $extends: B, $with: { K: Mine } } }',
      imports,
      'definitions: { A: { a: 2 }, Mine: { m: 1 } }',
    );
    expect(await entryOf({ ...files, 'a.yaml': text })).toEqual({ a: 2, b: { k: { m: 1 } } });
  });

  test('files of a package share definitions, and exports pass through other packages', async () => {
    const files = {
      ...core('imports: [{ from: other, use: { variables: [V] } }]', 'exports: { definitions: [A], variables: [V] }'),
      'packages/other/index.yml': lines(
        'imports: [{ from: ./one.yml, use: { variables: [V] } }, { from: ./two.yml }]',
        'exports: { definitions: [A], variables: [V] }',
      ),
      'packages/other/one.yml': lines(
        'variables: { V: 4 }',
        'definitions: { A: { $extends: B } }',
        'exports: { variables: [V] }',
      ),
      'packages/other/two.yml': lines('definitions: { B: { b: 1 } }'),
      'a.yaml': withEntry(
        '{ $extends: A, v: $V }',
        'imports: [{ from: my-core, use: { variables: [V], definitions: [A] } }]',
      ),
    };
    expect(await entryOf(files)).toEqual({ b: 1, v: 4 });
  });

  test('a default import needs no line, and does not clash with one', async () => {
    const files = core('definitions: { A: { a: 1 } }', 'exports: { definitions: [A] }');
    files['datasheetlang.yml'] += '  defaultImports: [my-core]\n';
    for (const header of [[], [imports]])
      expect(await entryOf({ ...files, 'a.yaml': withEntry('{ $extends: A }', ...header) })).toEqual({ a: 1 });
  });

  const exportsA = lines(
    'definitions: { A: { a: 1 }, hidden: { a: 1 } }',
    'variables: { V: 1, SECRET: 2 }',
    'exports: { definitions: [A], variables: [V] }',
  );
  test.each<[string, string, string, string]>([
    ['E501 a.yaml:3:32', imports, '{ $extends: hidden }', '`my-core` does not export it'],
    ['E501 a.yaml:3:32', imports, '{ $extends: other.A }', 'does not import `other`'],
    [
      'E501 a.yaml:2:49',
      'imports: [{ from: my-core, use: { definitions: [hidden] } }]',
      '{ $extends: hidden }',
      'does not export',
    ],
    ['E504 a.yaml:3:32', 'imports: [{ from: my-core }, { from: other }]', '{ $extends: A }', '`my-core` and `other`'],
    ['E520 a.yaml:3:25', imports, '{ v: $V }', 'list it under `use.variables`'],
    ['E536 a.yaml:2:47', 'imports: [{ from: my-core, use: { variables: [SECRET] } }]', '{ v: $SECRET }', '`SECRET`'],
    ['- a.yaml:2:19', 'imports: [{ from: my-cor }]', '{ $extends: A }', 'Did you mean `my-core`?'],
    ['- a.yaml:2:19', 'imports: [{ from: ./gone.yml }]', '{ $extends: A }', 'does not exist'],
    ['- a.yaml:2:19', 'imports: [{ from: ../up.yml }]', '{ $extends: A }', 'outside the repository'],
  ])('%s for %s and %s', async (fault, header, entry, words) => {
    const { faults, diagnostics } = await resolve({
      ...core(exportsA),
      'packages/other/index.yml': exportsA,
      'a.yaml': withEntry(entry, header),
    });
    expect(faults).toEqual([fault]);
    expect(diagnostics[0].message).toContain(words);
  });

  test('two files of a package may not declare one name', async () => {
    const files = {
      ...core('imports: [{ from: ./b.yml }]', 'definitions: { A: {} }'),
      'packages/my-core/b.yml': 'definitions: { A: {} }',
    };
    expect((await resolve({ ...files, 'a.yaml': spec(imports) })).faults).toEqual(['E509 packages/my-core/b.yml:1:16']);
  });

  test('names that two files only re-export from each other are errors', async () => {
    const from = (other: string) =>
      spec(`imports: [{ from: ./${other}, use: { variables: [V] } }]`, 'exports: { variables: [V], definitions: [A] }');
    const { faults } = await resolve({ 'a.yaml': from('b.yaml'), 'b.yaml': from('a.yaml') });
    expect(faults.map((fault) => fault.split(' ')[0]).sort()).toEqual(['E512', 'E512', 'E535', 'E535']);
  });
});

describe('errors', () => {
  const A = 'definitions: { A: { a: 1 } }';
  test.each<[string, string]>([
    ['E501 a.yaml:2:16', spec('x: { $extends: B }')],
    ['E501 a.yaml:2:16', spec('x: { $extends: [A] }', A)],
    ['E501 a.yaml:2:31', spec('x: { $extends: A, $with: { K: No } }', 'definitions: { A: { $extends: $K } }')],
    ['E502 a.yaml:2:51', spec('definitions: { A: { $extends: B }, B: { $extends: A } }')],
    ['E502 a.yaml:2:37', spec('definitions: { A: { m: [{ $extends: A }] } }')],
    ['E503 a.yaml:2:46', spec(chain(11), 'x: { $extends: D10 }')],
    ['E506 a.yaml:2:4', spec('x: &a { a: 1 }')],
    ['E507 a.yaml:2:6', spec('x: { $extend: A }', A)],
    ['E507 a.yaml:2:6', spec('x: { $params: [A] }')],
    ['E509 a.yaml:2:23', spec('definitions: { A: {}, A: {} }')],
    ['E510 a.yaml:2:16', spec('definitions: { 1st: {} }')],
    ['E511 a.yaml:2:28', spec('x: { $extends: A, $remove: a }', A)],
    ['E512 a.yaml:2:26', spec('exports: { definitions: [B] }')],
    ['E520 a.yaml:2:4', spec('x: $NO')],
    ['E520 a.yaml:2:31', spec('x: { $extends: A, $with: { X: $NO } }', A)],
    ['E535 a.yaml:2:24', spec('exports: { variables: [V] }')],
    ['E540 a.yaml:2:6', spec('x: { $with: { X: 1 } }')],
    ['E541 a.yaml:2:26', spec('x: { $extends: A, $with: text }', 'definitions: { A: { $params: [X], a: $X } }')],
    ['E542 a.yaml:2:28', spec('x: { $extends: A, $with: { a-b: 1 } }', A)],
    ['E543 a.yaml:2:32', spec('x: { $extends: A, $with: { X: [[1]] } }', A)],
    ['E544 a.yaml:2:16', spec('x: { $extends: A }', 'definitions: { A: { $params: [X], a: $X } }')],
    [
      'E544 a.yaml:3:52',
      spec('x: { $extends: B, $with: { X: 1 } }', 'definitions: { A: { $params: [X] }, B: { $extends: A } }'),
    ],
    ['E545 a.yaml:2:30', spec('definitions: { A: { $params: X } }')],
    ['E545 a.yaml:2:34', spec('definitions: { A: { $params: [X, X] } }')],
    ['- a.yaml:2:17', spec('variables: { V: { a: 1 } }')],
    ['- a.yaml:2:18', spec('variables: { V: [$V] }')],
    ['- a.yaml:2:10', spec('imports: core')],
    ['- a.yaml:2:12', spec('x: { a: 1, a: 2 }')],
    ['- a.yaml:3:1', spec('---', 'x: 1')],
  ])('%s', async (fault, text) => {
    expect(await resolve(text)).toMatchObject({ faults: [fault], document: undefined });
  });

  test('all of a file’s errors come in one run, in order', async () => {
    const { faults } = await resolve(
      spec('a: $NO', 'b: { $extends: B }', 'c: { $with: {} }', 'exports: { variables: [V] }'),
    );
    expect(faults.map((fault) => fault.split(' ')[0])).toEqual(['E520', 'E501', 'E540', 'E535']);
  });

  test('an error carries the chain of `$extends` that led to it', async () => {
    const { diagnostics } = await resolve(
      spec('definitions:', '  A: { a: $X }', '  B: { $extends: A }', 'x: { $extends: B }'),
    );
    expect(diagnostics).toMatchObject([
      {
        code: 'E520',
        subject: 'X',
        origin: {
          line: 3,
          via: [
            { label: '$extends A', line: 4 },
            { label: '$extends B', line: 5 },
          ],
        },
      },
    ]);
  });

  test.each(['$loop', '$repeat'])('%s is named as unsupported, and nothing else is', async (directive) => {
    const { diagnostics } = await resolve(
      spec(`x: { ${directive}: { range: 0..2, as: i }, template: { n: $i }, $with: { rows: [{ n: 1 }] } }`),
    );
    expect(diagnostics).toMatchObject([
      { kind: 'error', message: expect.stringContaining(`\`${directive}\` directive is not supported`) },
    ]);
  });
});

describe('ID lists', () => {
  const entries = async (family: string, entry: string, entityKeys = {}) =>
    ((await resolve(spec(`${family}: { upsert: [${entry}] }`), { keys: { 'entity-keys': entityKeys } })).json as never)[
      family
    ]['upsert'];

  test('a list in the key field gives one entry for each ID, and other lists stay', async () => {
    expect(await entries('items', '{ id: [1, 2], linkId: [3, 4] }')).toEqual([
      { id: 1, linkId: [3, 4] },
      { id: 2, linkId: [3, 4] },
    ]);
    expect(await entries('eCompensations', '{ huntingZoneId: 1, npcTemplateId: [7, 8] }')).toHaveLength(2);
    expect(await entries('enchants', '{ enchantId: [7, 8, 9] }')).toHaveLength(3);
    expect(await entries('bags', '{ linkId: [7, 8] }')).toHaveLength(1);
  });

  test('the policy’s keys come first', async () => {
    expect(await entries('items', '{ id: [1, 2], sku: [a, b, c] }', { items: ['sku'] })).toHaveLength(3);
  });
});

test('a value carries where it is written and each step that brought it', async () => {
  const { document } = await resolve({ ...garden, 'a.yaml': garden[SPRING] });
  const [entry] = (childOf(childOf(document, 'items'), 'upsert') as ListValue).items;
  const trailOf = (...path: string[]) => {
    const { origin } = path.reduce((value, key) => childOf(value, key)!, entry);
    return [`${origin.file}:${origin.line}`, ...origin.via!.map(({ label }) => label)];
  };
  expect(trailOf('stats', 'weight')).toEqual([`${BASES}:10`, '$extends tool', 'from tools', '$extends hoe']);
  expect(trailOf('stats', 'wear')).toEqual([
    `${IDS}:3`,
    'from ids',
    '$WEAR',
    '$extends tool',
    'from tools',
    '$extends hoe',
  ]);
  expect(trailOf('tier')).toEqual(['a.yaml:10', '$with TIER', '$TIER', 'from tools', '$extends hoe']);
});
