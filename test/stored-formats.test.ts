// What users keep from one release to the next. These literals may be added to, but never edited.
import { expect, it } from 'vitest';
import { idOf, readMarker, scopeOf } from '../src/github/markers.js';
import type { Settings } from '../src/github/settings.js';
import { renderMarkdown, renderSarif, renderText } from '../src/index.js';
import { checkChange } from './support/cli.js';
import { lines } from './support/repository.js';

const base = { 'pool.k': lines('schema Pool:', '    size: int') };
const head = { 'pool.k': lines('schema Pool:', '    size?: int') };

it('recognises the comment that version 1 posted for a finding', () => {
  const [finding] = checkChange(base, head).findings;
  expect(finding.fingerprint).toBe('d84aa85e18a9b46a9f4b');
  expect(readMarker('<!-- schema-warden:1 07043643a1 open eab79280ad -->\n\nText')).toMatchObject({
    scope: scopeOf({ folders: [] } as unknown as Settings),
    kind: 'open',
    ids: [idOf(finding)],
  });
});

it('renders a report of format 1', () => {
  const finding = {
    rule: 'attribute-made-optional',
    effect: 'widens',
    impact: 'breaking',
    level: 'error',
    message: 'It is now optional.',
    location: { file: 'pool.k', line: 2, column: 5, side: 'head' },
    affected: [{ file: 'pool.k', name: 'Pool', path: 'size' }],
    fingerprint: 'd84aa85e18a9b46a9f4b',
  } as const;
  const report = {
    formatVersion: 1,
    command: 'check',
    base: 'a'.repeat(40),
    head: null,
    passed: false,
    findings: [finding],
    versions: [],
    waivers: [],
    policyFile: '.github/schema-warden.yml',
    waiversFrom: 'head',
    approvalLabel: null,
    filesChecked: 1,
  } as const;
  for (const text of [renderText(report, { colour: false }), renderMarkdown(report), renderSarif(report)])
    expect(text).toContain('It is now optional');
});

it('reads a policy with every key of the first release', () => {
  const policy = lines(
    'include: ["**"]',
    'exclude: [vendor]',
    'protect: [writers, readers]',
    'rules: { default-changed: error }',
    'configs: [{ files: ["env/*.yaml"], schema: pool.k, name: Pool }]',
    'dialects: [{ files: ["*.oky"], dialect: okyline }]',
    'version-files: [{ files: [api], file: package.json, key: version }]',
    'remote-hosts: []',
    'entity-keys: { items: [id] }',
    'kcl-dependencies: { k8s: vendor/k8s }',
    'compare-versions-with: release',
    'release-tags: ["v*"]',
    'require-deprecation: true',
    'frozen: [v1]',
    'approval-label: approved',
    'waivers-from: base',
    'waivers: [{ rule: attribute-made-optional, file: pool.k, subject: Pool.size, reason: Agreed., expires: 2999-01-01 }]',
  );
  const named = {
    'vendor/a.txt': '',
    'env/a.yaml': 'size: 1',
    'a.oky': '{ "$oky": {} }',
    'api/a.txt': '',
    'v1/a.txt': '',
  };
  const { status, findings, approvalLabel } = checkChange(
    { ...base, ...named, '.github/schema-warden.yml': policy },
    head,
  );
  expect({ status, approvalLabel, findings }).toMatchObject({
    status: 0,
    approvalLabel: 'approved',
    findings: [{ excuse: { by: 'waiver' } }],
  });
});
