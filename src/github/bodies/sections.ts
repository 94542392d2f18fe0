// The lists that the summary and the audit issue are made of, cut to the room that there is.
import type { Finding } from '../../model/finding.js';
import type { Report } from '../../model/report.js';
import { counted } from '../../model/wording.js';
import { initHint } from '../../report/advice.js';
import { code, codeBlock, folded, listItem, paragraphs, prose } from '../../report/gfm.js';
import { exactEdit, findingEvidence, findingSynopsis } from '../../report/markdown-finding.js';
import { versionRow, versionTable, waiverItem } from '../../report/markdown.js';
import { atLevel, countByRule, isQuiet } from '../../report/phrases.js';
import { uncheckedByCause } from '../../report/unchecked.js';
import { faultOf } from '../../report/versions.js';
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
  const hint = initHint(page.report);
  // These come last on the page, but no number of findings may crowd them out.
  const ending = paragraphs(
    unchecked(page, new Room(layout.bytes / 8)),
    versions(page, new Room(layout.bytes / 8)),
    waivers(page, new Room(layout.bytes / 4)),
    hint && prose(hint),
  );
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
  const details = evidence
    ? folded('Details', paragraphs(evidence, nextSteps(finding, report, { namesVersions: false }), waiver))
    : waiver;
  return paragraphs(findingSynopsis(finding, locate), exactEdit(finding), errorsCleared(finding, report), details);
}

/** Says so if one version's bump is all that several errors need. */
function errorsCleared({ rule, level, location: { file } }: Finding, { findings }: Report): string | false {
  if (rule !== 'version-bump-missing' || level !== 'error') return false;
  const errors = atLevel(findings, 'error');
  const others = errors.filter(({ versionFiles }) => versionFiles?.length === 1 && versionFiles[0] === file).length;
  const share = others + 1 === errors.length ? 'every error' : counted(others + 1, 'error');
  return others > 0 && `**This clears ${share}.**`;
}

function unchecked({ report }: Page, room: Room): string | false {
  const causes = uncheckedByCause(report.findings);
  const items = room.take(causes, MOST_OPEN_ITEMS, ({ description, policyFix }) => {
    const fix =
      policyFix && paragraphs(`To mend it, add to ${code(report.policyFile)}:`, codeBlock('yaml', [policyFix]));
    return listItem(paragraphs(prose(description), fix));
  });
  const rest = causes.length - items.length;
  return (
    causes.length > 0 && paragraphs('#### Not checked', ...items, rest > 0 && `And ${counted(rest, 'more cause')}.`)
  );
}

function versions({ report, locate }: Page, room: Room): string | false {
  const isFew = report.versions.length <= MOST_OPEN_ITEMS;
  // A version that is listed as an error or a warning needs no row that says the same.
  const all = report.versions
    .filter((row) => !isFew || (faultOf(row, report)?.level ?? 'notice') === 'notice')
    .toSorted((a, b) => Number(a.ok) - Number(b.ok));
  const rows = room.take(all, Infinity, (row) => versionRow(row, report, locate));
  const rest = all.length - rows.length;
  const body = paragraphs(versionTable(rows), rest > 0 && `The JSON report has ${counted(rest, 'more version')}.`);
  return all.length > 0 && (isFew ? body : folded(`Versions (${all.length})`, body));
}

function waivers({ report }: Page, room: Room): string | false {
  const items = room.take(report.waivers, Infinity, waiverItem);
  const rest = report.waivers.length - items.length;
  const overflow = rest > 0 && `The JSON report has ${counted(rest, 'more waiver')}.`;
  return report.waivers.length > 0 && paragraphs('#### Waivers used', items.join('\n'), overflow);
}
