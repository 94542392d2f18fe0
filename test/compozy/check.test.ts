import { describe, expect, it } from 'vitest';
import { checkChange, loudFindings, runCli } from '../support/cli.js';
import { createRepository, lines } from '../support/repository.js';

const BASE = {
  'compozy.yaml': lines(
    'name: shop',
    'workflows:',
    '  - source: ./order.yaml',
    'providers:',
    '  - id: cheap',
    '    model: mini',
    '    retries: 1',
    '  - id: smart',
    '    model: maxi',
  ),
  'types.yaml': lines(
    'schemas:',
    '  - id: basket',
    '    type: object',
    '    properties:',
    '      size: { type: integer }',
  ),
  'pay.yaml': lines('id: pay', 'timeout: 5', 'output:', '  type: object', '  required: [receipt]'),
  'order.yaml': lines(
    'id: order',
    'version: 1.2.0',
    'config:',
    '  input:',
    '    $ref: ./types.yaml::schemas.#(id=="basket")',
    'schemas:',
    '  - { id: note, type: string }',
    'tools:',
    '  - $ref: ./pay.yaml',
    'agents:',
    '  - id: clerk',
    '    config:',
    '      $ref: $global::providers.#(id=="cheap")',
    '      retries: 3',
    '    instructions: Be brief.',
    'tasks:',
    '  - id: greet',
    '    executor: { type: agent, $ref: agents.#(id=="clerk") }',
    '  - id: charge',
    '    executor: { type: tool, $ref: tools.0 }',
  ),
};
const edit = (file: keyof typeof BASE, from: string, to: string) => {
  expect(BASE[file]).toContain(from);
  return { [file]: BASE[file].replace(from, () => to) };
};
const NOTE = lines('schemas:', '  - { id: note, type: string }');

describe('check', () => {
  it.each([
    [
      'a shared schema',
      edit('types.yaml', 'integer', 'string'),
      ['type-changed types.yaml:5', 'version-bump-missing order.yaml:2'],
    ],
    [
      "a tool's output",
      edit('pay.yaml', '[receipt]', '[]'),
      ['attribute-made-optional pay.yaml:5', 'version-bump-missing order.yaml:2'],
    ],
    ["a tool's value", edit('pay.yaml', '5', '9'), ['value-changed pay.yaml:2']],
    ['a provider', edit('compozy.yaml', 'mini', 'midi'), ['value-changed compozy.yaml:6']],
    ["a provider's id", edit('compozy.yaml', 'id: cheap', 'id: cheaper'), ['config-broken compozy.yaml:5']],
    ['a deleted tool', { 'pay.yaml': null }, ['config-broken pay.yaml:1']],
  ])('blames %s, and names the untouched workflow', (_, head, expected) => {
    const report = checkChange(BASE, head);
    expect(
      loudFindings(report)
        .map((finding) => finding.replace(/:\d+$/, ''))
        .sort(),
    ).toEqual(expected);
    const cause = report.findings.find(({ rule }) => expected[0].startsWith(`${rule} `));
    expect(cause.affected.map(({ file }) => file)).toContain('order.yaml');
  });

  it.each([
    ['an overridden value', edit('compozy.yaml', 'retries: 1', 'retries: 2')],
    ["a workflow's own value", edit('order.yaml', 'retries: 3', 'retries: 4')],
    ['an agent that a task of its file calls', edit('order.yaml', 'Be brief.', 'Be kind.')],
    ['a renamed task', edit('order.yaml', 'id: charge', 'id: bill')],
    ['a provider put in front', edit('compozy.yaml', 'providers:\n', 'providers:\n  - id: new\n')],
    ['the object form', edit('order.yaml', '$ref: ./pay.yaml', '$ref: { type: file, file: ./pay.yaml }')],
    [
      'a renamed file',
      { ...edit('order.yaml', './pay.yaml', './tools/pay.yaml'), 'pay.yaml': null, 'tools/pay.yaml': BASE['pay.yaml'] },
    ],
    [
      'an inlined tool',
      {
        ...edit(
          'order.yaml',
          '$ref: ./pay.yaml',
          '{ id: pay, timeout: 5, output: { type: object, required: [receipt] } }',
        ),
        'pay.yaml': null,
      },
    ],
    [
      'a moved schema',
      { ...edit('order.yaml', NOTE, ''), 'types.yaml': BASE['types.yaml'] + NOTE.replace('schemas:\n', '') },
    ],
  ])('is silent about %s', (_, head) => {
    expect(loudFindings(checkChange(BASE, head))).toEqual([]);
  });
});

it("takes a tool's new version as no change in its users", () => {
  const versioned = (version: string) => ({ 'pay.yaml': `${BASE['pay.yaml']}version: ${version}\n` });
  expect(loudFindings(checkChange({ ...BASE, ...versioned('1.0.0') }, versioned('1.1.0')))).toEqual([]);
});

it('reports once that a position holds another item', () => {
  const base = { ...BASE, ...edit('order.yaml', '#(id=="cheap")', '0') };
  const head = edit('compozy.yaml', 'providers:\n', 'providers:\n  - id: new\n    model: nano\n');
  expect(loudFindings(checkChange(base, head))).toEqual(['value-changed compozy.yaml:5:9']);
});

it('reports once that a deleted item without an `id` leaves its position to another', () => {
  const first = lines('  - provider: a', '    model: mini', '    heat: 1');
  const rest = lines('  - provider: b', '    model: maxi', '    top: 2');
  const base = { 'compozy.yaml': `models:\n${first}${rest}`, 'a.yaml': 'config: { $ref: "$global::models.0" }' };
  expect(loudFindings(checkChange(base, { 'compozy.yaml': `models:\n${rest}` }))).toHaveLength(1);
});

it('breaks the users of `$global` when the project file goes', () => {
  const report = checkChange({ ...BASE, 'user.yaml': 'a: { $ref: ./order.yaml::id }' }, { 'compozy.yaml': null });
  expect(report.findings).toMatchObject([{ rule: 'config-broken', affected: [{ file: 'order.yaml' }] }]);
});

describe('commands', () => {
  it('shows the origin of each value', () => {
    const { stdout } = runCli(createRepository(BASE).directory, 'resolve', 'order.yaml', '--origins');
    expect(stdout).toContain('model: mini # compozy.yaml:6 via order.yaml:13\n    retries: 3 # order.yaml:14');
  });

  it('validates data against the schema that `--name` picks', () => {
    const { directory } = createRepository({ ...BASE, 'good.json': '{"size": 2}', 'bad.json': '{"size": "2"}' });
    const validate = (...args: string[]) => runCli(directory, 'validate', 'order.yaml', ...args);
    expect(validate('good.json', '--name', 'config.input').status).toBe(0);
    expect(validate('bad.json', '--name', 'config.input').status).toBe(1);
    expect(validate('good.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('`note` or `tools.pay.output`'),
    });
  });
});
