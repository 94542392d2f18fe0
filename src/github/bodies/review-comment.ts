import type { Finding } from '../../model/finding.js';
import { counted } from '../../model/wording.js';
import { code, folded, paragraphs, prose, verbatimBlock } from '../../report/gfm.js';
import { exactEdit, findingEvidence } from '../../report/markdown-finding.js';
import { countByLevel, countByRule, describeExcuse, ruleOf, shortCommit } from '../../report/phrases.js';
import { nextSteps, waiverToPaste } from './next-steps.js';
import { BODY_BYTES, ICONS, productName, Room, type Page } from './page.js';

const MOST_FINDINGS = 8;
const LONGEST_SUGGESTION = 2000;
const MARKER_AND_NOTES_BYTES = 3000;

interface CommentContent {
  readonly findings: readonly Finding[];
  /** How many findings the comment once had that are gone. */
  readonly fixed: number;
  /** The line of the head that the comment sits on, which is the one that a suggestion replaces. */
  readonly place?: { readonly path: string; readonly line: number };
}

export function commentText({ findings, fixed, place }: CommentContent, page: Page): string {
  const suggested = findings.find(
    ({ suggestion, location: { file, line, side } }) =>
      suggestion !== undefined &&
      suggestion.length <= LONGEST_SUGGESTION &&
      side === 'head' &&
      file === place?.path &&
      line === place.line,
  );
  const room = new Room(BODY_BYTES - MARKER_AND_NOTES_BYTES);
  const shown = room.take(findings, MOST_FINDINGS, (finding) => findingText(finding, finding === suggested, page));
  const rest = findings.slice(shown.length);
  return paragraphs(
    shown.join('\n\n---\n\n'),
    rest.length > 0 && `Also on this line: ${prose(countByRule(rest))}. The JSON report has them all.`,
    fixed > 0 && `✅ Fixed since: ${counted(fixed, 'other finding')} on this line.`,
    page.label !== undefined && `<sub>${productName(page)}</sub>`,
  );
}

function titleOf({ impact, level }: Finding): string {
  if (impact === 'breaking') return level === 'notice' ? 'Accepted breaking change' : 'Breaking change';
  if (impact !== null) return impact === 'risky' ? 'Risky change' : 'Change';
  return { error: 'Error', warning: 'Warning', notice: 'Notice' }[level];
}

function findingText(finding: Finding, canSuggest: boolean, { report, locate }: Page): string {
  const { suggestion, level, message } = finding;
  const excuse = describeExcuse(finding);
  return paragraphs(
    `${ICONS[level]} **${titleOf(finding)}** · ${code(ruleOf(finding))}`,
    prose(message),
    excuse !== undefined && prose(excuse),
    findingEvidence(finding, locate),
    canSuggest ? verbatimBlock('suggestion', suggestion ?? '') : (exactEdit(finding) ?? nextSteps(finding, report)),
    waiverToPaste(finding, report),
  );
}

/** The comment keeps its old text, as replies refer to it, but no longer offers to commit anything. */
function withOldText(status: string, oldText: string): string {
  const inert = oldText.replace(/^(`{3,})suggestion$/gm, '$1text').replace(/^✅ (?:\*\*Fixed\*\*|Fixed since).*/gm, '');
  return paragraphs(status, folded('What this comment said', inert.trim()));
}

export function fixedText(oldText: string, { report }: Page): string {
  return withOldText(`✅ **Fixed** as of ${shortCommit(report.head ?? '')}.`, oldText);
}

export function supersededText(oldText: string): string {
  return withOldText('**Superseded.** The summary comment lists what still stands.', oldText);
}

/** Whether the text of a comment reports a finding of this rule. */
export function mentionsRule(text: string, rule: string): boolean {
  return text.includes(` · \`${rule}\``) || text.includes(` · \`${rule}: `);
}

export function reviewText(findings: readonly Finding[], page: Page): string {
  return `**${productName(page)}** found ${countByLevel(findings)} on these lines. Its summary comment has the verdict.`;
}
