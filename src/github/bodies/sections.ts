// The lists that the summary and the audit issue are made of, cut to the room that there is.
import type { Finding } from '../../model/finding.js';
import { counted } from '../../model/wording.js';
import { folded, listItem, paragraphs, prose } from '../../report/gfm.js';
import { exactEdit, findingEvidence, findingSynopsis } from '../../report/markdown-finding.js';
import { versionRow, versionTable, waiverItem } from '../../report/markdown.js';
import { countByRule, isQuiet } from '../../report/phrases.js';
import { nextSteps, waiverToPaste } from './next-steps.js';
import { byUrgency, ICONS, Room, type Page } from './page.js';

const MOST_OPEN_ITEMS = 5;
/** Enough for the headings, counts and footer around the lists. */
const FRAME_BYTES = 6000;

export interface Section {
  readonly title: string;
  readonly findings: readonly Finding[];
  readonly isFolded?: boolean;
  /** For a section that mixes levels. */
  readonly showsLevels?: boolean;
}

export interface Layout {
  readonly bytes: number;
  readonly mostPerSection: number;
  /** The fingerprints of findings whose details are in a review comment. */
  readonly commented?: ReadonlySet<string>;
}

export function renderSections(sections: readonly Section[], page: Page, layout: Layout): string {
  // Versions and waivers come last on the page, but no number of findings may crowd them out.
  const ending = paragraphs(versions(page, new Room(layout.bytes / 8)), waivers(page, new Room(layout.bytes / 4)));
  const room = new Room(layout.bytes - FRAME_BYTES - Buffer.byteLength(ending));
  const lists = sections.map((section) => section.findings.length > 0 && renderSection(section, page, layout, room));
  return paragraphs(...lists, ending);
}

function renderSection(section: Section, page: Page, layout: Layout, room: Room): string {
  const { title, findings, isFolded, showsLevels } = section;
  const sorted = byUrgency(findings);
  const items = room.take(sorted, layout.mostPerSection, (finding) => {
    const text = findingText(finding, page, !isQuiet(finding) && !layout.commented?.has(finding.fingerprint));
    return listItem(showsLevels ? `${ICONS[finding.level]} ${text}` : text);
  });
  const unlisted = sorted.length - items.length;
  const overflow = unlisted > 0 && `The JSON report has the other ${unlisted.toLocaleString('en')}.`;
  const heading = `${title} (${findings.length.toLocaleString('en')})`;
  const isMixed = findings.some(({ rule }) => rule !== findings[0]?.rule);
  const breakdown = isMixed && findings.length > MOST_OPEN_ITEMS && prose(`${countByRule(findings)}.`);
  if (isFolded) return folded(heading, paragraphs(breakdown, ...items, overflow));
  const later = items.length > MOST_OPEN_ITEMS + 1 ? items.splice(MOST_OPEN_ITEMS) : [];
  const rest = later.length > 0 && folded(`${later.length} more`, paragraphs(...later));
  return paragraphs(`#### ${heading}`, breakdown, ...items, rest, overflow);
}

function findingText(finding: Finding, { report, locate }: Page, withDetails: boolean): string {
  const evidence = withDetails && findingEvidence(finding, locate);
  const waiver = withDetails && waiverToPaste(finding, report);
  const details = evidence ? folded('Details', paragraphs(evidence, nextSteps(finding, report), waiver)) : waiver;
  return paragraphs(findingSynopsis(finding, locate), exactEdit(finding), details);
}

function versions({ report, locate }: Page, room: Room): string | false {
  const all = report.versions.toSorted((a, b) => Number(a.ok) - Number(b.ok));
  const rows = room.take(all, Infinity, (row) => versionRow(row, locate));
  const rest = all.length - rows.length;
  const body = paragraphs(versionTable(rows), rest > 0 && `The JSON report has ${counted(rest, 'more version')}.`);
  return all.length > 0 && (all.length > MOST_OPEN_ITEMS ? folded(`Versions (${all.length})`, body) : body);
}

function waivers({ report }: Page, room: Room): string | false {
  const items = room.take(report.waivers, Infinity, waiverItem);
  const rest = report.waivers.length - items.length;
  const overflow = rest > 0 && `The JSON report has ${counted(rest, 'more waiver')}.`;
  return report.waivers.length > 0 && paragraphs('#### Waivers used', items.join('\n'), overflow);
}
