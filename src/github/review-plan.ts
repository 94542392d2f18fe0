// Decides what to post and what to edit, from the findings and the comments that are already there.
// Each finding has one comment. GitHub folds a thread away once its line is edited, so a finding that still stands gets a
// new comment, and the old one gives way: it is deleted, or marked as superseded if somebody has replied.
import { getOrAdd } from '../model/collections.js';
import type { Finding } from '../model/finding.js';
import type { Anchor, FindAnchor } from './anchors.js';
import { byUrgency, type Page } from './bodies/page.js';
import { commentText, fixedText, mentionsRule, supersededText } from './bodies/review-comment.js';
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
  /** The head at the time it was posted. */
  readonly commit: string;
  readonly isOutdated: boolean;
  readonly hasReplies: boolean;
}

export interface NewComment extends Anchor {
  readonly body: string;
  readonly findings: readonly Finding[];
}

interface Edit {
  readonly id: number;
  /** Missing if the comment is to be deleted. */
  readonly body?: string;
  /** Set when its thread is to be resolved, or opened again. */
  readonly resolves?: boolean;
}

interface EditPlan {
  readonly edits: readonly Edit[];
  /** The findings that have a comment already. */
  readonly kept: readonly Finding[];
}

interface ReviewInput {
  readonly page: Page;
  readonly scope: string;
  readonly posted: readonly PostedComment[];
  readonly findAnchor: FindAnchor;
}

/** A break that is already covered needs nobody's answer, so it opens no thread. */
export function deservesComment(finding: Finding): boolean {
  return finding.excuse === undefined && (finding.level !== 'notice' || isAccepted(finding));
}

function isUnresolved({ rule }: Finding): boolean {
  return rule === 'resolution-error';
}

function kindOf(findings: readonly Finding[]): MarkerKind {
  return findings.every(isUnresolved) ? 'unresolved' : 'open';
}

export function planAdditions(input: ReviewInput, maxComments: number): NewComment[] {
  const { page, scope, findAnchor } = input;
  const groups = groupByComment(input, (comment, finding) => {
    const anchor = deservesComment(finding) ? findAnchor(finding.location) : undefined;
    return anchor === undefined || !(comment.isOutdated || comment.path !== anchor.path);
  });
  // The cap counts old comments too, or each re-run would post the next batch.
  return [...groups].slice(0, maxComments).flatMap(([target, findings]) => {
    if ('marker' in target) return [];
    const text = commentText({ findings, fixed: 0, place: target.side === 'RIGHT' ? target : undefined }, page);
    return [
      { ...target, findings, body: marked(scope, kindOf(findings), findings.slice(0, MOST_IDS).map(idOf), text) },
    ];
  });
}

/** `absentFiles` are the paths of comments that the head no longer has. */
export function planEdits(input: ReviewInput, absentFiles: readonly string[]): EditPlan {
  const { posted, page } = input;
  const groups = groupByComment(input, () => true);
  const standing = new Set(page.report.findings.map(idOf));
  const known = new Set(posted.flatMap(({ commit, marker }) => (commit === page.report.head ? [] : marker.ids)));
  const fresh = page.report.findings.filter((finding) => finding.impact !== 'safe' && !known.has(idOf(finding)));
  const rules = [...new Set(fresh.map(({ rule }) => rule))];
  // A fingerprint holds the file's name, so after a rename the same fault stands under another.
  const mayHaveMoved = ({ path, marker }: PostedComment): boolean =>
    marker.kind !== 'fixed' && absentFiles.includes(path) && rules.some((rule) => mentionsRule(marker.text, rule));
  const edits = posted.flatMap((comment) => {
    const findings = groups.get(comment);
    if (findings) return updated(comment, findings, standing, input) ?? [];
    const isSuperseded = comment.marker.ids.some((id) => standing.has(id)) || mayHaveMoved(comment);
    return (isSuperseded ? superseded(comment, input) : fixed(comment, input)) ?? [];
  });
  return { edits, kept: posted.flatMap((comment) => groups.get(comment) ?? []) };
}

/** Worst first. A finding goes to the comment that names it if that `fits`, else to the one on its line, else to a new one. */
function groupByComment(
  { page, posted, findAnchor }: ReviewInput,
  fits: (comment: PostedComment, finding: Finding) => boolean,
): Map<PostedComment | Anchor, Finding[]> {
  const byId = new Map<string, PostedComment[]>();
  // Runs at once must choose alike, so the oldest of the comments that still have a line counts.
  for (const comment of posted.toSorted((a, b) => Number(a.isOutdated) - Number(b.isOutdated) || a.id - b.id)) {
    for (const id of comment.marker.ids) getOrAdd(byId, id, (): PostedComment[] => []).push(comment);
  }
  const findings = byUrgency(page.report.findings).map((finding) => {
    const anchor = findAnchor(finding.location);
    const line = anchor ? `${anchor.side} ${anchor.line} ${anchor.path}` : undefined;
    const fitting = byId.get(idOf(finding))?.filter((comment) => fits(comment, finding)) ?? [];
    const comment = fitting.find(({ path, isOutdated }) => !isOutdated && path === anchor?.path) ?? fitting[0];
    return { finding, anchor, line, comment };
  });
  const byLine = new Map<string, PostedComment | Anchor>();
  for (const { line, comment } of findings)
    if (line && comment && !comment.isOutdated) getOrAdd(byLine, line, () => comment);
  const groups = new Map<PostedComment | Anchor, Finding[]>();
  for (const { finding, anchor, line, comment } of findings) {
    const onLine = anchor && line && deservesComment(finding) ? getOrAdd(byLine, line, () => anchor) : undefined;
    const target = comment?.isOutdated && onLine && 'marker' in onLine ? onLine : (comment ?? onLine);
    if (target) getOrAdd(groups, target, (): Finding[] => []).push(finding);
  }
  return groups;
}

function superseded({ id, marker, hasReplies }: PostedComment, { scope }: ReviewInput): Edit {
  if (!hasReplies) return { id };
  return { id, body: marked(scope, 'superseded', marker.ids, supersededText(marker.text)), resolves: true };
}

function fixed(comment: PostedComment, { page, scope }: ReviewInput): Edit | undefined {
  const { id, marker } = comment;
  if (marker.kind === 'fixed' || mayBeHidden(comment, page)) return undefined;
  return { id, body: marked(scope, 'fixed', marker.ids, fixedText(marker.text, page)), resolves: true };
}

function updated(
  comment: PostedComment,
  findings: readonly Finding[],
  standing: ReadonlySet<string>,
  { page, scope }: ReviewInput,
): Edit | undefined {
  const { id, marker, path, headLine } = comment;
  const gone = marker.ids.filter((old) => !standing.has(old)).slice(0, MOST_IDS);
  const place = headLine === undefined ? undefined : { path, line: headLine };
  const isUncertain = gone.length > 0 && mayBeHidden(comment, page);
  const text = commentText({ findings, fixed: isUncertain ? 0 : gone.length, place }, page);
  const ids = [...findings.slice(0, MOST_IDS).map(idOf), ...gone];
  const body = marked(scope, isUncertain ? 'open' : kindOf(findings), ids, text);
  return saysTheSame(comment.body, body)
    ? undefined
    : { id, body, resolves: marker.kind === 'fixed' ? false : undefined };
}

/**
 * A file that does not resolve hides the findings in it, and in whatever depends on it, such as a version.
 * One that can no longer be evaluated hides its own.
 */
function mayBeHidden({ marker, path }: PostedComment, { report }: Page): boolean {
  const hides = (finding: Finding): boolean =>
    finding.rule === 'not-evaluated'
      ? !finding.excuse && finding.location.file === path && !mentionsRule(marker.text, finding.rule)
      : isUnresolved(finding) && finding.level === 'error';
  return marker.kind === 'open' && report.findings.some(hides);
}
