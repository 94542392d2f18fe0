import type { Finding } from '../../src/model/finding.js';
import type { Report } from '../../src/model/report.js';

export function finding(fields: Partial<Finding> = {}): Finding {
  return {
    rule: 'constraint-tightened',
    effect: 'narrows',
    impact: 'breaking',
    level: 'error',
    message: '`Job.retries` may now be at most `5`.',
    location: { file: 'job.k', line: 12, column: 9, endLine: 12, endColumn: 21, side: 'head' },
    excerpt: '        retries <= 5',
    affected: [
      { file: 'job.k', name: 'Job', path: 'retries' },
      { file: 'cron.k', name: 'CronJob', path: 'retries' },
    ],
    before: 'retries <= 10',
    after: 'retries <= 5',
    witness: { file: 'job.k', name: 'Job', value: { retries: 6 }, validAt: 'base' },
    fingerprint: 'f1',
    ...fields,
  };
}

export function report(findings: Finding[], fields: Partial<Report> = {}): Report {
  return {
    formatVersion: 1,
    command: 'check',
    base: 'a'.repeat(40),
    head: 'b'.repeat(40),
    passed: findings.every(({ level }) => level !== 'error'),
    findings,
    versions: [],
    waivers: [],
    policyFile: '.github/schema-warden.yml',
    waiversFrom: 'head',
    approvalLabel: 'breaking-change-approved',
    filesChecked: 2,
    ...fields,
  };
}

/** A report with this text in every field that a repository controls. */
export function reportFullOf(text: string): Report {
  const names = Array.from({ length: 6 }, (_, index) => ({ file: text + index, name: text, path: text }));
  const shared = {
    message: `${text} and \`${text}\``,
    location: { file: text, line: 1, column: 1, side: 'head' },
    excerpt: text,
    affected: names,
    before: text,
    after: `${text}\n${text}`,
    witness: { file: text, name: text, value: { [text]: text }, validAt: 'base' },
    code: text,
    waiver: `- file: ${JSON.stringify(text)}`,
  } as const;
  const findings = [
    finding({ ...shared, suggestion: text }),
    finding({ ...shared, versionFiles: [text], values: [{ file: text, path: text, before: text, after: [text] }] }),
    finding({ ...shared, level: 'notice', excuse: { by: 'waiver', reason: text } }),
    finding({ ...shared, level: 'notice', impact: 'safe' }),
    finding({ ...shared, rule: 'not-evaluated', level: 'notice', impact: null, policyFix: text }),
  ];
  return report(findings, {
    versions: [{ file: text, base: text, head: `${text}1`, required: 'major', ok: false, suggested: text }],
    waivers: [{ rule: text, file: text, reason: text, expires: text, uses: 1 }],
    policyFile: text,
    approvalLabel: text,
  });
}
