import type { Finding, Level } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { jsonDocument } from './json.js';
import { describeFinding, isAlert } from './phrases.js';

const SEVERITIES: Readonly<Record<Level, string>> = { error: 'critical', warning: 'minor', notice: 'info' };

/** GitLab's code quality report, which is a subset of the Code Climate format. */
export function renderGitlab({ findings }: Report): string {
  return jsonDocument(findings.filter(isAlert).map(issueOf));
}

function issueOf(finding: Finding): object {
  const { rule, level, fingerprint, location } = finding;
  return {
    type: 'issue',
    check_name: rule,
    description: describeFinding(finding),
    categories: ['Compatibility'],
    severity: SEVERITIES[level],
    fingerprint,
    location: { path: location.file, lines: { begin: location.line, end: location.endLine ?? location.line } },
  };
}
