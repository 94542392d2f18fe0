import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Evaluator } from '../../src/compare/solver/evaluator.js';
import { meets } from '../../src/compare/solver/formula.js';
import { celEnv, parse, plan } from '../../src/dialects/kubernetes/cel/library.js';
import { readResource } from '../../src/dialects/kubernetes/resource.js';
import { compileVersion } from '../../src/dialects/kubernetes/schema/compiled.js';
import { readRe2 } from '../../src/dialects/kubernetes/schema/re2.js';
import { Budget } from '../../src/model/budget.js';
import { parseYaml } from '../../src/syntax/yaml.js';
import { checkChange } from '../support/cli.js';
import { runs } from '../support/property.js';
import { crd, integer, kiln, list, manifest, object, rules, text, verdicts, version, yaml } from './support.js';

const FIELDS = {
  a: integer,
  b: { ...integer, default: 2 },
  mode: { ...text, enum: ['x', 'y'] },
  'max-heat': integer,
  wait: { ...text, format: 'duration' },
  ports: list(object({ name: text, open: { type: 'boolean', default: true } })),
  labels: { type: 'object', additionalProperties: text },
};
const withRules = (...texts: string[]) => kiln(object(FIELDS, rules(...texts)));

async function compile(spec) {
  const [document] = parseYaml({ path: 'a.yaml', text: yaml(crd([version('v1', spec)])) }).documents;
  const resource = readResource(document, [])!;
  const compiled = await compileVersion(resource, resource.versions[0]);
  return { schema: compiled.schema, judge: await compiled.loadJudge() };
}

describe('comparing rules', () => {
  it.each([
    ['self.b <= 5', '!(self.b > 5)', []],
    ['self.b <= 5', 'self.b < 6', []],
    ['self.a < self.b', 'self.b > self.a', []],
    ['self.ports.all(p, has(p.name))', '!self.ports.exists(q, !has(q.name))', []],
    ['true', "!has(self.mode) || self.mode in ['x', 'y', 'z']", []],
    ['true', 'has(self.b)', []],
    ['self.b <= 5', 'self.b <= 9', ['notice constraint-loosened']],
    ['self.b <= 5', 'self.b <= 3', ['error constraint-tightened']],
    ['true', 'self.?a.orValue(0) < 7', ['error constraint-tightened']],
    ['true', "!has(self.wait) || self.wait < duration('1m')", ['error constraint-tightened']],
    ['true', '!has(self.a) || self.a * self.a >= self.a - self.a || self.a < 0', ['warning constraint-changed']],
    ['true', '!has(self.mode) || semver(self.mode).major() > 1', ['warning constraint-changed']],
  ])('from %s to %s', (before, after, expected) => {
    expect(verdicts(withRules(before), withRules(after))).toEqual(expected);
  });

  it('is silent when a keyword becomes a rule', () => {
    const field = (rest) => kiln(object({ a: { ...text, ...rest } }));
    expect(verdicts(field({ maxLength: 9 }), field(rules('self.size() <= 9')))).toEqual([]);
  });

  it('does not block a rule on the witness of another', () => {
    const harmless = '!has(self.a) || self.a * self.a >= self.a - self.a || self.a < 0';
    const found = verdicts(withRules(), withRules(harmless, 'has(self.mode)'));
    expect(found).toEqual(['error constraint-tightened', 'warning constraint-changed']);
  });

  it('lets a new field join "exactly one of"', () => {
    const oneOf = (...names: string[]) => {
      const rule = `[${names.map((name) => `has(self.${name})`).join(', ')}].filter(x, x == true).size() == 1`;
      return kiln(object(Object.fromEntries(names.map((name) => [name, text])), rules(rule)));
    };
    expect(verdicts(oneOf('a', 'b'), oneOf('a', 'b', 'c')).filter((each) => !each.startsWith('notice'))).toEqual([]);
  });

  it('blames a new default that makes an old rule fail', () => {
    const spec = (b) => kiln(object({ a: integer, b }, rules('!(has(self.a) && has(self.b))')));
    const [finding] = checkChange(spec(integer), spec({ ...integer, default: 1 })).findings;
    expect([finding.level, finding.excerpt?.trim()]).toEqual(['error', 'default: 1']);
  });

  it('proves a transition rule with two documents', () => {
    const [finding] = checkChange(withRules(), withRules('self.b >= oldSelf.b')).findings;
    expect(finding).toMatchObject({ level: 'error', rule: 'constraint-tightened' });
    const heatOf = (document) => document.spec.b ?? 2;
    expect(heatOf(finding.witness!.value)).toBeLessThan(heatOf(finding.witness!.previous));
  });

  it('does not block on a transition rule for a new field', () => {
    const head = kiln(object({ ...FIELDS, c: text }, rules('!has(oldSelf.c) || has(self.c)')));
    expect(verdicts(kiln(object(FIELDS)), head)).toEqual(['warning constraint-changed', 'notice attribute-added']);
  });
});

describe('running rules', () => {
  const many = { ports: Array.from({ length: 200 }, () => ({})) };

  it.each([
    ['self.max__dash__heat == 1', { 'max-heat': 1 }, true],
    ['self.a > 0', {}, false],
    ["self.ports[0].name.matches('(?i)^A')", { ports: [{ name: 'ab' }] }, true],
    ['self.ports.map(p, p.open, 1).sum() == 2 && sets.contains([1, 2], [self.b])', { ports: [{}, {}] }, true],
    ["isURL(self.labels['a']) && isCIDR('10.0.0.0/8')", { labels: { a: 'no url' } }, false],
    ['self.ports.all(a, self.ports.all(b, self.ports.all(c, self.ports.all(d, d.open))))', many, undefined],
    [`['ab']${'.map(s, s + s)'.repeat(40)}.size() == 1`, {}, undefined],
    ['self.labels[?"a"].hasValue()', {}, undefined],
  ])('%s', async (rule, spec, expected) => {
    const { judge } = await compile(object(FIELDS, rules(rule)));
    expect(judge(manifest(spec))).toBe(expected);
  });

  it('runs a rule with `optionalOldSelf` on creation too', async () => {
    const rule = { rule: 'oldSelf.hasValue() ? self >= oldSelf.value() : self == 0', optionalOldSelf: true };
    const { judge } = await compile(object({ a: { ...integer, 'x-kubernetes-validations': [rule] } }));
    const [zero, one] = [manifest({ a: 0 }), manifest({ a: 1 })];
    expect([judge(zero), judge(one), judge(one, zero), judge(zero, one)]).toEqual([true, false, true, false]);
  });
});

it('translates rules into constraints that accept what the rules accept', async () => {
  const bound = fc.tuple(fc.constantFrom('<', '<=', '>', '>=', '==', '!='), fc.nat(2)).map((parts) => parts.join(' '));
  const item = fc.constantFrom('p.open', '!p.open', 'has(p.name)', "p.name == 'a'", "p.name.startsWith('a') || p.open");
  const atom = fc.oneof(
    fc.constantFrom(
      'has(self.a)',
      'has(self.b)',
      "self.mode in ['x']",
      "'k' in self.labels",
      "self.labels.all(k, k == 'k')",
    ),
    fc.constantFrom(
      'self.ports[0].open',
      'has(self.ports[1].name)',
      "self.labels.k != 'a'",
      'has(self.a) == has(self.mode)',
    ),
    fc
      .tuple(fc.constantFrom('self.a', 'self.b', 'size(self.ports)', 'self.labels.size()'), bound)
      .map((parts) => parts.join(' ')),
    fc
      .tuple(fc.constantFrom('all', 'exists', 'exists_one'), item)
      .map(([macro, body]) => `self.ports.${macro}(p, ${body})`),
    bound.map((limit) => `(has(self.a) ? 1 : 0) + (self.mode == 'x' ? 1 : 0) + (has(self.labels) ? 1 : 0) ${limit}`),
    bound.map((limit) => `[has(self.a), self.b > 1, has(self.mode)].filter(x, x == true).size() ${limit}`),
    fc.constant('[has(self.a), has(self.mode)].exists_one(x, x)'),
    fc.tuple(item, bound).map(([body, limit]) => `self.ports.filter(p, ${body}).size() ${limit}`),
  );
  const { rule } = fc.letrec((tie) => ({
    rule: fc.oneof(
      { maxDepth: 2 },
      atom,
      tie('rule').map((inner) => `!(${inner})`),
      fc.tuple(tie('rule'), fc.constantFrom('&&', '||'), tie('rule')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(tie('rule'), tie('rule'), tie('rule')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  }));
  const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
  const name = fc.constantFrom('a', 'b');
  const ports = fc.array(some({ name, open: fc.boolean() }), { maxLength: 3 });
  const spec = some({
    a: fc.nat(3),
    b: fc.nat(3),
    mode: fc.constantFrom('x', 'y'),
    ports,
    labels: some({ k: name, l: name }),
  });
  const property = fc.asyncProperty(rule, fc.array(spec, { minLength: 5, maxLength: 5 }), async (written, specs) => {
    const { schema, judge } = await compile(object(FIELDS, rules(written as string)));
    for (const document of specs.map((each) => manifest(each)))
      expect(new Evaluator(new Budget(1e6)).holds(meets(schema), document)).toBe(judge(document));
  });
  await fc.assert(property, runs(150));
}, 120_000);

it('reads patterns as RE2 does', () => {
  const matches = plan(celEnv(), parse('text.matches(pattern)'));
  const parts = [
    ...'aB-.^$|*+? ]',
    '\\d',
    '\\s',
    '\\S',
    '\\.',
    '\\_',
    '\\z',
    '\\b',
    '\\pL',
    '\\x41',
    '\\Qa.\\E',
    '{2}',
    '{',
    '(?i)',
    '(?s)',
    '(?m)',
  ];
  const groups = [
    '(a|b)',
    '(?i:a)',
    '(?P<n>b)',
    '(?=a)',
    '[a-c]',
    '[^a\\n]',
    '[]a]',
    '[\\w-.]',
    '[a-]',
    '[[:upper:]]',
    '[[:^alpha:]]',
  ];
  const pattern = fc.array(fc.constantFrom(...parts, ...groups), { maxLength: 4 }).map((all) => all.join(''));
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aAbB1 .-_]{\né'), maxLength: 3 }), {
    minLength: 6,
    maxLength: 6,
  });
  fc.assert(
    fc.property(pattern, texts, (written, samples) => {
      const expected = samples.map((sample) => matches({ text: sample, pattern: written }));
      fc.pre(typeof expected[0] === 'boolean');
      const { source, flags } = readRe2(written)!;
      expect(samples.map((sample) => new RegExp(source, flags).test(sample))).toEqual(expected);
    }),
    runs(1000),
  );
  expect(['(?=a)', '(?<!a)b', '(a)\\1', 'a{1001}', '[b-a]', '\\y'].map(readRe2)).toEqual(Array(6).fill(undefined));
}, 120_000);
