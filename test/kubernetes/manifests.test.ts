import { describe, expect, it } from 'vitest';
import { checkChange, runCli, runForReport } from '../support/cli.js';
import { createRepository } from '../support/repository.js';
import { crd, FILE, integer, kiln, manifest, object, rules, text, verdicts, version, xrd, yaml } from './support.js';

const spec = (heat = {}, rest = {}) =>
  object({ heat: { ...integer, ...heat }, lit: { type: 'boolean' }, fuel: text }, rest);
const used = (fields) => ({ 'prod/kiln.yaml': yaml(manifest(fields)) });

describe('check', () => {
  it.each([
    ['a field that it sets goes', kiln(object({ fuel: text }))],
    ['a new rule rejects it', kiln(spec({}, rules('!has(self.heat) || self.heat % 2 == 0')))],
    ['its version goes', { [FILE]: yaml(crd([version('v2', spec(), { storage: true })])) }],
  ])('reports a manifest as broken when %s, at the cause', (_, head) => {
    const { findings } = checkChange({ ...kiln(spec()), ...used({ heat: 5 }) }, head);
    const [broken, ...others] = findings.filter(({ rule }) => rule === 'config-broken');
    expect(others).toEqual([]);
    expect(broken.affected.map(({ file }) => file)).toEqual(['prod/kiln.yaml']);
    expect(broken.location).toEqual(findings.find(({ impact }) => impact === 'breaking')!.location);
  });

  it('lists the manifests that a default moves', () => {
    const base = { ...kiln(spec({ default: 1 })), ...used({}), 'own.yaml': yaml(manifest({ heat: 1 })) };
    const { findings } = checkChange(base, kiln(spec({ default: 2 })));
    expect(findings).toMatchObject([
      { rule: 'default-changed', values: [{ file: 'prod/kiln.yaml', before: 1, after: 2 }] },
    ]);
  });

  it('validates an edited manifest, and is silent about a valid edit', () => {
    const base = { ...kiln(spec({ default: 1 })), ...used({ heat: 5 }) };
    expect(verdicts(base, used({ heat: 6, fuel: null }))).toEqual([]);
    expect(verdicts(base, used({}))).toEqual([]);
    const [typo] = checkChange(base, used({ haet: 5 })).findings;
    expect(typo).toMatchObject({
      level: 'error',
      message: expect.stringContaining('`heat`'),
      location: { line: 6, column: 3 },
    });
  });

  it('passes over what is not a whole resource', () => {
    const partial = yaml(manifest({ fuel: 'gas' }));
    const head = {
      'overlay/kustomization.yaml': 'patches:\n  - path: fuel.yaml\n',
      'overlay/fuel.yaml': partial,
      'chart/templates/kiln.yaml': partial.replace('gas', '{{ .Values.fuel }}'),
      'flux.yaml': yaml(manifest({ heat: '${HEAT}' })),
      'invalid-examples/kiln.yaml': partial,
    };
    expect(verdicts(kiln(spec({}, { required: ['heat'] })), head)).toEqual([]);
  });

  it('accepts a manifest that any copy of its definition accepts', () => {
    const base = { ...kiln(object({})), 'experimental/kiln.yaml': kiln(spec())[FILE] };
    expect(verdicts(base, used({ heat: 5 }))).toEqual([]);
  });

  it('accepts a claim with the fields that Crossplane adds', () => {
    const base = { [FILE]: yaml(xrd([version('v1', spec())], { claimNames: { kind: 'Firing', plural: 'firings' } })) };
    const claim = (heat) => ({
      'claim.yaml': yaml(manifest({ heat, compositionRef: { name: 'a' } }, { kind: 'Firing' })),
    });
    expect(verdicts(base, claim(1))).toEqual([]);
    expect(verdicts(base, claim('hot'))).toEqual(['error resolution-error']);
  });
});

it('validates data as the API server does', () => {
  const { directory } = createRepository({
    ...kiln(spec({ default: 7 }, { required: ['heat'], ...rules('self.heat > 5') }), { subresources: { status: {} } }),
    'good.yaml': `${yaml(manifest({ lit: true }, { status: { any: 1 } })).replace('true', 'yes')}---\napiVersion: v1\nkind: Namespace\n`,
    'cold.yaml': yaml(manifest({ heat: 1 })),
    'other.yaml': yaml(manifest({}, { kind: 'Oven' })),
  });
  expect(runCli(directory, 'validate', FILE, 'good.yaml').status).toBe(0);
  const cold = runCli(directory, 'validate', FILE, 'cold.yaml');
  expect(cold.status).toBe(1);
  expect(cold.stdout + cold.stderr).toMatch(/`spec` fails the rule `self.heat > 5`/);
  expect(runCli(directory, 'validate', FILE, 'other.yaml').status).toBe(1);
});

it('resolves a manifest with its defaults, and a definition to its schema', () => {
  const { directory } = createRepository({ ...kiln(spec({ default: 7 })), ...used({ fuel: 'gas' }) });
  const resolved = (file: string) => JSON.parse(runCli(directory, 'resolve', file, '--format', 'json').stdout);
  expect(resolved('prod/kiln.yaml')).toEqual(manifest({ fuel: 'gas', heat: 7 }));
  expect(resolved(FILE).properties.kind.enum).toEqual(['Kiln']);
});

it('audits manifests, and their use of deprecated versions', () => {
  const { directory } = createRepository({ ...kiln(spec(), { deprecated: true }), ...used({ heat: 'hot' }) });
  const { findings } = runForReport(directory, 'audit');
  expect(findings.map(({ rule, location }) => `${rule} ${location.file}`).sort()).toEqual([
    'deprecated-use prod/kiln.yaml',
    'resolution-error prod/kiln.yaml',
  ]);
});

describe('init', () => {
  const metadata = { annotations: { 'controller-gen.kubebuilder.io/version': 'v0.1.0' } };
  const generated = yaml({ ...crd([version('v1', spec())]), metadata });
  const proposal = (files) => runCli(createRepository(files).directory, 'init').stdout;

  it('marks generated CRDs as internal where their source is elsewhere', () => {
    expect(proposal({ 'chart/crds/kiln.yaml': generated })).toMatch(
      /Go types that are not in this repository[^]*audience: internal/,
    );
  });

  it.each([
    [
      "an operator's own CRDs and its chart's copy",
      { [FILE]: generated, 'chart/crds/kiln.yaml': generated, 'api/v1/doc.go': '// +groupName=pottery.example\n' },
    ],
    ['CRDs that are written by hand', kiln(spec())],
  ])('leaves %s published', (_, files) => {
    expect(proposal(files)).not.toMatch(/^[^#\n]*audience: internal/m);
  });
});
