import type { Finding } from '../../model/finding.js';
import { counted, shorten } from '../../model/wording.js';
import { listItem, paragraphs } from '../../report/gfm.js';
import { findingSynopsis } from '../../report/markdown-finding.js';
import { atLevel, countByLevel } from '../../report/phrases.js';
import { visible } from '../../report/printable.js';
import { BODY_BYTES, byUrgency, footer, ICONS, productName, Room, type Page } from './page.js';
import { renderSections, type Layout, type Section } from './sections.js';

const MOST_ANNOUNCED = 10;

export interface AuditNews {
  readonly added: ReadonlySet<Finding>;
  readonly fixed: number;
  /** There were too many findings to remember them all, so both figures may be too low. */
  readonly isPartial: boolean;
}

/** What keeps the issue open. A dependency that is out of reach, say, is nothing to fix. */
export function needsWork({ level, rule, excuse }: Finding): boolean {
  return level !== 'notice' || (rule === 'unused-definition' && excuse === undefined);
}

export function issueTitle({ label }: Page): string {
  return label === undefined ? 'Schema audit' : `Schema audit: ${visible(shorten(label, 100))}`;
}

/** For the tracking issue and the job summary of an audit. `news` is missing when there is no earlier audit. */
export function auditText(page: Page, layout: Layout, news?: AuditNews): string {
  const { findings, passed } = page.report;
  const open = findings.filter(needsWork);
  const known = open.filter((finding) => !news?.added.has(finding));
  const sections: Section[] = [
    { title: 'New since the last audit', findings: [...(news?.added ?? [])], showsLevels: true },
    { title: news?.added.size ? 'Earlier errors' : 'Errors', findings: atLevel(known, 'error') },
    { title: news?.added.size ? 'Earlier warnings' : 'Warnings', findings: atLevel(known, 'warning') },
    {
      title: 'Unused definitions',
      findings: atLevel(known, 'notice'),
      isFolded: open.some(({ level }) => level !== 'notice'),
    },
    { title: 'Other notices', findings: findings.filter((finding) => !needsWork(finding)), isFolded: true },
  ];
  const icon = open.length === 0 ? '✅' : ICONS[passed ? 'warning' : 'error'];
  return paragraphs(
    `### ${icon} ${productName(page)}: the audit ${open.length === 0 ? 'is clean' : `found ${countByLevel(open)}`}`,
    news && describeNews(news),
    renderSections(sections, page, layout),
    footer(page),
  );
}

/** For the comment that notifies subscribers, who may read no more than the email. */
export function newsText(news: AuditNews, { locate }: Page): string {
  const items = new Room(BODY_BYTES / 2).take(byUrgency([...news.added]), MOST_ANNOUNCED, (finding) =>
    listItem(`${ICONS[finding.level]} ${findingSynopsis(finding, locate)}`),
  );
  const rest = news.added.size - items.length;
  return paragraphs(describeNews(news), ...items, rest > 0 && `And ${counted(rest, 'more finding')}.`);
}

function describeNews({ added, fixed, isPartial }: AuditNews): string {
  const about = isPartial ? 'at least ' : '';
  const fresh =
    added.size > 0 ? `**${about}${counted(added.size, 'new finding')}**` : `nothing new${isPartial ? ' seen' : ''}`;
  return `Since the last audit: ${fresh}${fixed > 0 ? `, ${about}${fixed.toLocaleString('en')} fixed` : ''}.`;
}
