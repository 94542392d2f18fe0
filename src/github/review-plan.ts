// Decides what to post and what to edit, from the findings and the comments that are already there.
import { getOrAdd } from '../model/collections.js';
import type { Finding } from '../model/finding.js';
import type { Anchor, FindAnchor } from './anchors.js';
import { byUrgency, type Page } from './bodies/page.js';
import { commentText, fixedText } from './bodies/review-comment.js';
import { isAccepted } from './bodies/summary.js';
import { idOf, marked, saysTheSame, type Marker, type MarkerKind } from './markers.js';

/** Findings past this many on one line find their comment by the line instead. */
const MOST_IDS = 50;

export interface PostedComment {
  readonly id: number;
  readonly body: string;
  readonly marker: Marker;
  readonly path: string;
  /** Where it sits in the head; missing once it is outdated, or on the left. */
  readonly headLine?: number;
}

export interface NewComment extends Anchor {
  readonly body: string;
  readonly findings: readonly Finding[];
}

interface Edit {
  readonly id: number;
  readonly body: string;
  /** Set when the comment goes from open to fixed, or back. */
  readonly isNowFixed?: boolean;
}

interface ReviewPlan {
  readonly additions: readonly NewComment[];
  readonly edits: readonly Edit[];
  /** The findings that have a comment already. */
  readonly kept: readonly Finding[];
}

interface ReviewInput {
  readonly page: Page;
  readonly scope: string;
  readonly posted: readonly PostedComment[];
  readonly findAnchor: FindAnchor;
  readonly maxComments: number;
}

export function deservesComment(finding: Finding): boolean {
  return finding.level !== 'notice' || isAccepted(finding);
}

function isUnresolved({ rule }: Finding): boolean {
  return rule === 'resolution-error';
}

function kindOf(findings: readonly Finding[]): MarkerKind {
  return findings.every(isUnresolved) ? 'unresolved' : 'open';
}

export function planReview(input: ReviewInput): ReviewPlan {
  const { page, scope, posted, maxComments } = input;
  const groups = groupByComment(input);
  // The cap counts old comments too, or each re-run would post the next batch.
  const additions = [...groups].slice(0, maxComments).flatMap(([target, findings]) => {
    if ('marker' in target) return [];
    const text = commentText({ findings, fixed: 0, place: target.side === 'RIGHT' ? target : undefined }, page);
    return [
      { ...target, findings, body: marked(scope, kindOf(findings), findings.slice(0, MOST_IDS).map(idOf), text) },
    ];
  });
  return {
    additions,
    edits: posted.flatMap((comment) => editOf(comment, groups.get(comment) ?? [], input) ?? []),
    kept: posted.flatMap((comment) => groups.get(comment) ?? []),
  };
}

/** Worst first. A finding goes to the comment that names it, else to the one on its line, else to a new one. */
function groupByComment({ page, posted, findAnchor }: ReviewInput): Map<PostedComment | Anchor, Finding[]> {
  const byId = new Map(
    posted.toReversed().flatMap((comment) => comment.marker.ids.map((id) => [id, comment] as const)),
  );
  const findings = byUrgency(page.report.findings).map((finding) => {
    const anchor = findAnchor(finding.location);
    const line = anchor ? `${anchor.side} ${anchor.line} ${anchor.path}` : undefined;
    return { finding, anchor, line, comment: byId.get(idOf(finding)) };
  });
  const byLine = new Map<string, PostedComment | Anchor>();
  for (const { line, comment } of findings) if (line && comment) getOrAdd(byLine, line, () => comment);
  const groups = new Map<PostedComment | Anchor, Finding[]>();
  for (const { finding, anchor, line, comment } of findings) {
    const target = comment ?? (anchor && line && deservesComment(finding) && getOrAdd(byLine, line, () => anchor));
    if (target) getOrAdd(groups, target, (): Finding[] => []).push(finding);
  }
  return groups;
}

function editOf(comment: PostedComment, findings: readonly Finding[], { page, scope }: ReviewInput): Edit | undefined {
  const { id, marker, path, headLine } = comment;
  const wasFixed = marker.kind === 'fixed';
  if (findings.length === 0) {
    if (wasFixed || mayBeHidden(comment, page)) return undefined;
    return { id, body: marked(scope, 'fixed', marker.ids, fixedText(marker.text, page)), isNowFixed: true };
  }
  const current = findings.map(idOf);
  const gone = marker.ids.filter((old) => !current.includes(old)).slice(0, MOST_IDS);
  const place = headLine === undefined ? undefined : { path, line: headLine };
  const isUncertain = gone.length > 0 && mayBeHidden(comment, page);
  const text = commentText({ findings, fixed: isUncertain ? 0 : gone.length, place }, page);
  const body = marked(scope, isUncertain ? 'open' : kindOf(findings), [...current.slice(0, MOST_IDS), ...gone], text);
  return saysTheSame(comment.body, body) ? undefined : { id, body, isNowFixed: wasFixed ? false : undefined };
}

/** A file that does not resolve hides the findings in it, and in whatever depends on it, such as a version. */
function mayBeHidden({ marker }: PostedComment, { report }: Page): boolean {
  return (
    marker.kind === 'open' && report.findings.some((finding) => isUnresolved(finding) && finding.level === 'error')
  );
}
