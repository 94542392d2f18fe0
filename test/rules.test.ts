import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RULE_IDS, type RuleId } from '../src/model/rules.js';
import { checkChange, runForReport } from './support/cli.js';
import { createRepository, type Files } from './support/repository.js';

const FIXTURES = join(import.meta.dirname, 'fixtures/rules');
const AUDIT_RULES: RuleId[] = ['deprecated-use', 'unused-definition', 'waiver-expired'];

/** For each rule's fixture, the level, side and position of its finding. */
const EXPECTED: Record<RuleId, string> = {
  'definition-removed': 'error base queue.k:4:8',
  'attribute-removed': 'error base queue.k:3:5',
  'required-attribute-added': 'error head queue.k:3:5',
  'attribute-made-required': 'error head queue.k:3:5',
  'attribute-made-optional': 'error head queue.k:3:5',
  'type-changed': 'error head queue.k:3:12',
  'type-narrowed': 'error head queue.k:3:12',
  'type-widened': 'error head queue.k:3:12',
  'enum-value-removed': 'error head queue.k:2:12',
  'constraint-tightened': 'error head queue.k:4:9',
  'default-removed': 'error head queue.k:2:5',
  'parameter-added': 'error head queue.k:1:20',
  'parameter-removed': 'error head queue.k:1:14',
  'parameter-moved': 'error head queue.k:1:20',
  'api-version-removed': 'error base queue.yaml:15:7',
  'resource-identity-changed': 'error head queue.yaml:6:3',
  'resource-feature-removed': 'error base queue.yaml:13:9',
  'resource-behaviour-changed': 'warning head queue.yaml:13:9',
  'resource-feature-added': 'notice head queue.yaml:7:54',
  'enum-value-added': 'warning head queue.k:2:21',
  'constraint-loosened': 'warning head queue.k:4:9',
  'default-changed': 'warning head queue.k:2:18',
  'constraint-changed': 'warning head queue.k:5:9',
  'value-changed': 'warning head crates.yaml:5:13',
  'definition-added': 'notice head queue.k:4:8',
  'attribute-added': 'notice head queue.k:3:5',
  'deprecation-added': 'notice head queue.k:3:5',
  'deprecation-removed': 'notice base queue.k:3:5',
  'documentation-changed': 'notice head queue.k:2:5',
  'resolution-error': 'error head queue.k:3:12',
  'config-broken': 'error base lib/queue.k:3:5',
  'dependency-unavailable': 'notice head kcl.mod:6:1',
  'not-evaluated': 'notice head main.k:1:8',
  'suspicious-construct': 'warning head compozy.yaml:5:3',
  'version-bump-missing': 'warning head kcl.mod:3:12',
  'version-decreased': 'error head kcl.mod:3:12',
  'version-invalid': 'error head kcl.mod:3:12',
  'version-taken': 'error head kcl.mod:3:12',
  'deprecation-missing': 'error base queue.k:3:5',
  'frozen-path-changed': 'error head v1/queue.k:3:5',
  'deprecated-use': 'warning head main.k:6:30',
  'unused-definition': 'notice head crates.yaml:6:3',
  'waiver-expired': 'warning head .github/schema-warden.yml:5:14',
};

function fixture(rule: RuleId, state: string): Files {
  const directory = join(FIXTURES, rule, state);
  if (!existsSync(directory)) return {};
  const files = readdirSync(directory, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(directory, path), readFileSync(path, 'utf8')]));
}

describe.each(RULE_IDS)('%s', (rule) => {
  it('is found at its cause', () => {
    const { directory, git, commit } = createRepository(fixture(rule, 'before'));
    git('switch', '-q', '-c', 'change');
    commit(fixture(rule, 'after'));
    git('switch', '-q', 'main');
    commit(fixture(rule, 'meanwhile'));
    const command = AUDIT_RULES.includes(rule)
      ? ['audit', '--rev', 'change']
      : ['check', '--base', 'main', '--head', 'change'];
    const found = runForReport(directory, ...command).findings.filter((finding) => finding.rule === rule);
    expect(found.map(({ level, location: at }) => `${level} ${at.side} ${at.file}:${at.line}:${at.column}`)).toEqual([
      EXPECTED[rule],
    ]);
  });

  it('is silent when only a comment is added', () => {
    const files = fixture(rule, 'after');
    const commented = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, `# A note.\n${text}`]));
    const { status, findings } = checkChange(files, commented);
    expect(findings.filter(({ impact, level }) => impact !== null || level === 'error')).toEqual([]);
    expect(status).toBe(0);
  });
});
