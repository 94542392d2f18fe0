import type { Finding } from '../model/finding.js';
import type { Report, UsedWaiver, VersionRow } from '../model/report.js';
import { code, link, listItem, paragraphs, prose, table, tableRow } from './gfm.js';
import { exactEdit, findingSynopsis, type Locate } from './markdown-finding.js';
import { describeWaiver, shortCommit, verdictOf } from './phrases.js';
import { describeBump, standingOf } from './versions.js';

const SECTIONS: readonly (readonly [title: string, holds: (finding: Finding) => boolean])[] = [
  ['Breaking changes', ({ impact }) => impact === 'breaking'],
  ['Risky changes', ({ impact }) => impact === 'risky'],
  ['Safe changes', ({ impact }) => impact === 'safe'],
  ['Errors', ({ impact, level }) => impact === null && level === 'error'],
  ['Warnings', ({ impact, level }) => impact === null && level === 'warning'],
  ['Notices', ({ impact, level }) => impact === null && level === 'notice'],
];

const nowhere: Locate = () => undefined;

/** A changelog: changes go by their impact, so a break that a version bump covers still comes first. */
export function renderMarkdown(report: Report): string {
  const { command, base, head, findings, versions, waivers } = report;
  const end = head === null ? 'the working tree' : code(shortCommit(head));
  const range = command === 'check' && base !== null ? `From ${code(shortCommit(base))} to ${end}.` : `At ${end}.`;
  const sections = SECTIONS.map(([title, holds]) => {
    const items = findings
      .filter(holds)
      .map((finding) => listItem(paragraphs(findingSynopsis(finding, nowhere), exactEdit(finding))));
    return items.length > 0 && paragraphs(`## ${title}`, items.join('\n\n'));
  });
  return `${paragraphs(
    command === 'check' ? '# Schema changes' : '# Schema audit',
    `${range} ${verdictOf(report)}`,
    ...sections,
    versions.length > 0 &&
      paragraphs('## Versions', versionTable(versions.map((row) => versionRow(row, report, nowhere)))),
    waivers.length > 0 && paragraphs('## Waivers used', waivers.map(waiverItem).join('\n')),
  )}\n`;
}

export function versionRow(row: VersionRow, report: Report, locate: Locate): string {
  const { level, text } = standingOf(row, report);
  return tableRow([
    link(code(row.file), locate(row.head === null ? 'base' : 'head', row.file)),
    prose(describeBump(row)),
    `${{ good: '✅', warning: '⚠️', error: '❌' }[level]} ${prose(text)}`,
  ]);
}

export function versionTable(rows: readonly string[]): string {
  return table(['Versioned by', 'Version', 'Verdict'], rows);
}

export function waiverItem(waiver: UsedWaiver): string {
  return listItem(prose(describeWaiver(waiver)));
}
