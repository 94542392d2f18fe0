import type { Finding } from '../../model/finding.js';
import { counted, listed } from '../../model/wording.js';
import { paragraphs, prose } from '../../report/gfm.js';
import { atLevel, countByLevel, countMovedValues, isQuiet } from '../../report/phrases.js';
import { countUncheckedFiles, isUnchecked } from '../../report/unchecked.js';
import { footer, ICONS, productName, type Page } from './page.js';
import { renderSections, type Layout, type Section } from './sections.js';

/** For the summary comment and the job summary of a check. */
export function summaryText(page: Page, layout: Layout): string {
  const { findings } = page.report;
  const notices = atLevel(findings, 'notice');
  const sections: Section[] = [
    { title: 'Errors', findings: atLevel(findings, 'error') },
    { title: 'Warnings', findings: atLevel(findings, 'warning') },
    { title: 'Accepted', findings: notices.filter(isAccepted) },
    { title: 'Where checks stopped', findings: notices.filter(isUnchecked), isFolded: true },
    { title: 'Safe changes', findings: notices.filter(isQuiet), isFolded: true },
    {
      title: 'Other notices',
      findings: notices.filter((finding) => !isAccepted(finding) && !isUnchecked(finding) && !isQuiet(finding)),
      isFolded: true,
    },
  ];
  return paragraphs(`### ${headline(page)}`, tally(findings), renderSections(sections, page, layout), footer(page));
}

export function isAccepted({ level, impact, excuse }: Finding): boolean {
  return level === 'notice' && impact !== 'safe' && (impact !== null || (excuse !== undefined && excuse.by !== 'base'));
}

function headline(page: Page): string {
  const { passed, findings } = page.report;
  const name = productName(page);
  if (!passed)
    return `${ICONS.error} ${name}: failed with ${countByLevel(findings.filter(({ level }) => level !== 'notice'))}`;
  const warnings = atLevel(findings, 'warning');
  return `✅ ${name}: passed${warnings.length > 0 ? ` with ${countByLevel(warnings)}` : ''}`;
}

function tally(findings: readonly Finding[]): string {
  const counts = (['breaking', 'risky', 'safe'] as const).flatMap((impact) => {
    const { length } = findings.filter((finding) => finding.impact === impact);
    return length === 0 ? [] : [counted(length, `${impact} change`)];
  });
  const broken = new Set(
    findings.flatMap(({ rule, affected, excuse }) =>
      rule === 'config-broken' && !excuse ? affected.map(({ file }) => file) : [],
    ),
  );
  if (broken.size > 0) counts.unshift(counted(broken.size, 'broken config'));
  const notable = findings.filter((finding) => finding.impact !== 'safe');
  const reached = notable.flatMap(({ affected }) => affected);
  const moved = countMovedValues(notable);
  const files = new Set(reached.map(({ file }) => file)).size;
  const unchecked = countUncheckedFiles(findings);
  return [
    counts.length > 0 && `${listed(counts)}${files > 1 ? `, reaching ${counted(files, 'file')}` : ''}.`,
    moved !== '' && prose(`Effective values move: ${moved}.`),
    findings.length === 0 && 'No effective schema changes.',
    unchecked > 0 && `**${counted(unchecked, 'file')} could not be fully checked.**`,
  ]
    .filter(Boolean)
    .join(' ');
}
