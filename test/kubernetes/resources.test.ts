import { describe, expect, it } from 'vitest';
import { checkChange } from '../support/cli.js';
import { crd, FILE, integer, kiln, object, text, verdicts, version, xrd, yaml } from './support.js';

const spec = object({ heat: integer });
const v1 = (rest = {}) => version('v1', spec, rest);
const v2 = (rest = {}) => version('v2', spec, rest);
const names = (rest) => ({ names: { kind: 'Kiln', plural: 'kilns', ...rest } });
const between = (before, after) => verdicts({ [FILE]: yaml(before) }, { [FILE]: yaml(after) });

it.each([
  ['a version is unserved', crd([v1(), v2()]), crd([v1(), v2({ served: false })]), ['error api-version-removed']],
  ['an unserved version goes', crd([v1(), v2({ served: false })]), crd([v1()]), ['warning api-version-removed']],
  ['a version is added', crd([v1()]), crd([v1(), v2()]), ['notice definition-added']],
  [
    'a new version is stored at once',
    crd([v1()]),
    crd([v1({ storage: false }), v2({ storage: true })]),
    ['warning resource-behaviour-changed'],
  ],
  ['versions are reordered', crd([v1(), v2()]), crd([v2(), v1()]), []],
  ['a version is deprecated', crd([v1()]), crd([v1({ deprecated: true })]), ['notice deprecation-added']],
  ['the plural changes', crd([v1()]), crd([v1()], names({ plural: 'ovens' })), ['error resource-identity-changed']],
  ['implied names are written out', crd([v1()]), crd([v1()], names({ singular: 'kiln', listKind: 'KilnList' })), []],
  ['a short name goes', crd([v1()], names({ shortNames: ['k'] })), crd([v1()]), ['warning resource-feature-removed']],
  [
    'a selectable field goes',
    crd([v1({ selectableFields: [{ jsonPath: '.spec.heat' }] })]),
    crd([v1()]),
    ['error resource-feature-removed'],
  ],
  [
    'conversion changes',
    crd([v1()]),
    crd([v1()], { conversion: { strategy: 'Webhook' } }),
    ['warning resource-behaviour-changed'],
  ],
  [
    'a field is missing from the stored version',
    crd([v1(), v2()]),
    crd([v1(), version('v2', object({ heat: integer, a: text }))]),
    ['warning suspicious-construct', 'notice attribute-added'],
  ],
  [
    'an XRD loses its claim',
    xrd([v1()], { claimNames: { kind: 'Firing', plural: 'firings' } }),
    xrd([v1()]),
    ['error resource-feature-removed'],
  ],
  [
    'an XRD hides a secret key',
    xrd([v1()], { connectionSecretKeys: ['a', 'b'] }),
    xrd([v1()], { connectionSecretKeys: ['a'] }),
    ['error resource-feature-removed'],
  ],
  [
    'an XRD takes the default scope of v2',
    xrd([v1()]),
    { ...xrd([v1()]), apiVersion: 'apiextensions.crossplane.io/v2' },
    ['error resource-identity-changed'],
  ],
  [
    'an XRD gains a keyword that Crossplane drops',
    xrd([v1()]),
    xrd([version('v1', { ...spec, minProperties: 1 })]),
    [],
  ],
])('%s', (_, before, after, expected) => {
  expect(between(before, after)).toEqual(expected);
});

describe('files', () => {
  const file = kiln(spec)[FILE];
  const broken = kiln(object({ heat: text }))[FILE];

  it('reports a deleted resource once, and a deleted copy as a warning', () => {
    expect(verdicts({ [FILE]: file, 'README.md': '' }, { [FILE]: null })).toEqual(['error definition-removed']);
    expect(verdicts({ [FILE]: file, 'copy.yaml': file }, { 'copy.yaml': null })).toEqual([
      'warning definition-removed',
    ]);
  });

  it('follows a resource into a JSON list', () => {
    const bundle = JSON.stringify(
      { apiVersion: 'v1', kind: 'List', items: [crd([version('v1', object({ heat: text }))])] },
      null,
      2,
    );
    expect(verdicts({ [FILE]: file }, { [FILE]: null, 'all.json': bundle })).toEqual(['error type-changed']);
  });

  it('compares every version while none is marked as stored', () => {
    const unmarked = (heat) => kiln(object({ heat }), { served: undefined, storage: undefined });
    expect(verdicts(unmarked(integer), unmarked(text))).toContain('error type-changed');
  });

  it('passes over a patch to a CRD', () => {
    const patch = yaml({ ...crd([]), spec: { conversion: { strategy: 'Webhook' } } });
    expect(verdicts({ [FILE]: file }, { 'patches/webhook.yaml': patch })).toEqual([]);
  });

  const TEMPLATE = 'chart/templates/kiln.yaml';

  it('sets aside the actions of a Helm template', () => {
    const labels = '  labels:\n    app: {{ .Chart.Name }}\n    {{- include "labels" . | nindent 4 }}\nspec:';
    const template = (body: string) => ({
      [TEMPLATE]: `{{- /* a\n}} note */ -}}\n{{- if .Values.crds }}\n${body.replace(/^spec:/m, labels)}{{- end }}\n`,
    });
    const { findings } = checkChange(template(file), template(broken));
    expect(findings.map(({ rule, excerpt }) => [rule, excerpt?.trim()])).toEqual([['type-changed', 'type: string']]);
  });

  it.each([
    (body: string) => body.replace('pottery.example\n  scope', '{{ .Values.group }}\n  scope'),
    (body: string) => `${body}{{ include "more" . | nindent 16 }}\n`,
  ])('warns of an edit to a template whose actions reach the definition (%#)', (template) => {
    const found = verdicts({ [TEMPLATE]: template(file) }, { [TEMPLATE]: template(broken) });
    expect(found).toContain('warning not-evaluated');
    expect(found.filter((each) => !each.endsWith('not-evaluated'))).toEqual([]);
  });
});

describe('the policy', () => {
  const POLICY = '.github/schema-warden.yml';
  const file = (...versions) => ({ [FILE]: yaml(crd(versions)) });
  const alpha = (fields) => version('v1alpha1', object(fields));

  it('protects alpha versions unless it says otherwise', () => {
    const lenient = { ...file(v1(), alpha({ heat: integer })), [POLICY]: 'kubernetes-alpha: internal\n' };
    expect(verdicts(file(v1(), alpha({ heat: integer })), file(v1(), alpha({})))).toEqual(['error attribute-removed']);
    expect(verdicts(lenient, file(v1(), alpha({})))).toEqual(['notice attribute-removed']);
    expect(verdicts(lenient, file(v1()))).toEqual(['notice api-version-removed']);
    expect(verdicts(lenient, file(version('v1', object({})), alpha({})))).toEqual(['error attribute-removed']);
  });

  it('can switch the dialect off', () => {
    expect(verdicts({ ...kiln(spec), [POLICY]: 'disabled-dialects: [kubernetes]\n' }, kiln(object({})))).toEqual([]);
  });
});
