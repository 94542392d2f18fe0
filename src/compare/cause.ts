import { distance } from 'fastest-levenshtein';
import type { Edits, Hunk } from '../model/edits.js';
import type { Location } from '../model/finding.js';
import { onSameLine, otherSide, trailOf, type Range, type Side } from '../model/origin.js';
import type { Evidence } from './evidence.js';

type Position = Pick<Range, 'file' | 'line' | 'column'>;

const LARGEST_HUNK_SEARCHED = 50;

export function locationOf(side: Side, range: Range): Location {
  const { file, line, column, endLine, endColumn } = range;
  return { file, line, column, side, endLine, endColumn };
}

export function locationKey({ side, file, line, column }: Location): string {
  return `${side}:${line}:${column}:${file}`;
}

/** The index of the first hunk that does not end above the line. */
function firstHunkFrom(hunks: readonly Hunk[], side: Side, line: number): number {
  let low = 0;
  for (let high = hunks.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((hunks[middle]?.[side].end ?? 0) <= line) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where an unedited place is in the other commit; nothing for an edited one. */
export function counterpartOf(edits: Edits, side: Side, { file, line, column }: Position): Position | undefined {
  const other = otherSide(side);
  const hunks = edits.hunksOf(side, file);
  const index = firstHunkFrom(hunks, side, line);
  if ((hunks[index]?.[side].start ?? Infinity) <= line) return undefined;
  const above = hunks[index - 1];
  const shift = above ? above[other].end - above[side].end : 0;
  return { file: edits.changeOf(side, file)?.[other] ?? file, line: line + shift, column };
}

function hunkTouching(edits: Edits, side: Side, range: Range): Hunk | undefined {
  const hunks = edits.hunksOf(side, range.file);
  let index = firstHunkFrom(hunks, side, range.line);
  for (let hunk = hunks[index]; hunk && hunk[side].start <= range.endLine; hunk = hunks[(index += 1)]) {
    if (hunk[side].end > hunk[side].start) return hunk;
  }
  return undefined;
}

export function isEdited(edits: Edits, side: Side, range: Range): boolean {
  return hunkTouching(edits, side, range) !== undefined;
}

function wholeLine(edits: Edits, side: Side, file: string, line: number): Location {
  const text = edits.lineText(side, file, line) ?? '';
  const column = Math.max(0, text.search(/\S/)) + 1;
  return { file, line, column, side, endLine: line, endColumn: Math.max(column, text.trimEnd().length + 1) };
}

/** The first of these places that is edited, narrowed to its first edited line. */
export function firstEdited(edits: Edits, side: Side, ranges: readonly Range[]): Location | undefined {
  for (const range of ranges) {
    const start = hunkTouching(edits, side, range)?.[side].start;
    if (start === undefined) continue;
    return start > range.line ? wholeLine(edits, side, range.file, start) : locationOf(side, range);
  }
  return undefined;
}

/** The head line that an edited base line became, or the base line itself if it was deleted. */
export function followToHead(edits: Edits, location: Location): Location {
  if (location.side === 'head') return location;
  const { file, line, column } = location;
  const hunk = hunkTouching(edits, 'base', { file, line, column, endLine: line, endColumn: column });
  const headFile = edits.changeOf('base', file)?.head;
  if (!hunk || headFile === undefined || hunk.head.end - hunk.head.start > LARGEST_HUNK_SEARCHED) return location;
  const comparable = (side: Side, path: string, at: number): string =>
    (edits.lineText(side, path, at) ?? '').trim().slice(0, 400);
  const before = comparable('base', file, line);
  const isOneForOne = hunk.base.end - hunk.base.start === 1 && hunk.head.end - hunk.head.start === 1;
  if (isOneForOne && comparable('head', headFile, hunk.head.start) !== '')
    return wholeLine(edits, 'head', headFile, hunk.head.start);
  let best = location;
  let bestDifference = 0.6;
  for (let candidate = hunk.head.start; candidate < hunk.head.end; candidate += 1) {
    const after = comparable('head', headFile, candidate);
    const difference = distance(before, after) / Math.max(before.length, after.length, 1);
    if (difference >= bestDifference) continue;
    best = wholeLine(edits, 'head', headFile, candidate);
    bestDifference = difference;
  }
  return best;
}

/** The first edit in any of these head files, for a change that no origin explains. */
export function firstEditIn(edits: Edits, files: Iterable<string>): Location | undefined {
  for (const file of files) {
    const [hunk] = edits.hunksOf('head', file);
    if (!hunk) continue;
    if (hunk.head.end > hunk.head.start) return wholeLine(edits, 'head', file, hunk.head.start);
    return wholeLine(edits, 'base', edits.changeOf('head', file)?.base ?? file, hunk.base.start);
  }
  return undefined;
}

/** The text difference can call a line deleted that the head still has, where the same lines repeat. */
function hasOnlyMoved(edits: Edits, gone: Location, fact: Range | undefined): boolean {
  if (fact === undefined || fact.file !== edits.changeOf('base', gone.file)?.head) return false;
  return edits.lineText('head', fact.file, fact.line)?.trim() === edits.lineText('base', gone.file, gone.line)?.trim();
}

/** The edited head holder that a base fact was cut out of, if its line was not simply deleted. */
function survivingHolder(edits: Edits, gone: Location, holders: Evidence['holders']): Location | undefined {
  const headFile = edits.changeOf('base', gone.file)?.head;
  const span = hunkTouching(edits, 'base', { ...gone, endLine: gone.line, endColumn: gone.column })?.head;
  const atHead = holders?.head ?? [];
  const inHunk = atHead
    .flatMap(trailOf)
    .filter(({ file, line }) => span && file === headFile && line >= span.start && line < span.end);
  const sharedLine = holders?.base?.some((holder) => onSameLine(holder, gone));
  return firstEdited(edits, 'head', inHunk) ?? (sharedLine ? firstEdited(edits, 'head', atHead) : undefined);
}

/**
 * The edit that caused a difference: the fact's own line, else an inclusion that brought it.
 * Nothing when none of the evidence is edited.
 */
export function locateCause(edits: Edits, { facts, holders }: Evidence): Location | undefined {
  const written = firstEdited(edits, 'head', facts.head ?? []);
  if (written) return written;

  const editedInclusion = (side: Side): Location | undefined =>
    firstEdited(
      edits,
      side,
      [...(facts[side] ?? []), ...(holders?.[side] ?? [])].flatMap((origin) => origin.via ?? []),
    );
  const gone = firstEdited(edits, 'base', facts.base ?? []);
  if (gone && !hasOnlyMoved(edits, gone, facts.head?.[0])) {
    const holder = survivingHolder(edits, gone, holders);
    if (holder) return holder;
    // An inclusion may point elsewhere now, and its old target be deleted along with the fact.
    const hasOtherSource = facts.head?.length || firstEdited(edits, 'base', holders?.base ?? []);
    const retargeted = hasOtherSource && !firstEdited(edits, 'head', holders?.head ?? []) && editedInclusion('base');
    return (retargeted ? editedInclusion('head') : undefined) ?? gone;
  }

  const included = firstEdited(
    edits,
    'head',
    (facts.head ?? []).flatMap((origin) => origin.via ?? []),
  );
  const dropped = firstEdited(
    edits,
    'base',
    (facts.base ?? []).flatMap((origin) => origin.via ?? []),
  );
  const inclusion = included ?? dropped ?? editedInclusion('head') ?? editedInclusion('base');
  if (inclusion?.side === 'base') return survivingHolder(edits, inclusion, holders) ?? followToHead(edits, inclusion);
  return inclusion ?? firstEdited(edits, 'head', holders?.head ?? []);
}
