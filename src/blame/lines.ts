// Finds edited lines in the diff.
import { distance } from 'fastest-levenshtein';
import { counterpartOf, hunkTouching, type Edits } from '../model/edits.js';
import type { Location } from '../model/finding.js';
import { LIMITS } from '../model/limits.js';
import { locationOf, otherSide, type Range, type Side } from '../model/origin.js';

/** Two lines that differ in this share of their characters, or more, are not versions of one line. */
const LARGEST_DIFFERENCE = 0.6;
export const BLANK_OR_COMMENT = /^\s*(?:#|\/\/|$)/;

export function rangeOf(location: Location): Range {
  return { endLine: location.line, endColumn: location.column, ...location };
}

export function wholeLine(edits: Edits, side: Side, file: string, line: number): Location {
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
  const { file, line } = location;
  const hunk = hunkTouching(edits, 'base', { ...rangeOf(location), endLine: line });
  const headFile = edits.changeOf('base', file)?.head;
  if (!hunk || headFile === undefined || hunk.head.end - hunk.head.start > LIMITS.hunkLinesSearched) return location;
  const comparable = (side: Side, path: string, at: number): string =>
    (edits.lineText(side, path, at) ?? '').trim().slice(0, 400);
  const before = comparable('base', file, line);
  const isOneForOne = hunk.base.end - hunk.base.start === 1 && hunk.head.end - hunk.head.start === 1;
  if (isOneForOne && comparable('head', headFile, hunk.head.start) !== '')
    return wholeLine(edits, 'head', headFile, hunk.head.start);
  let best = location;
  let bestDifference = LARGEST_DIFFERENCE;
  for (let candidate = hunk.head.start; candidate < hunk.head.end; candidate += 1) {
    const after = comparable('head', headFile, candidate);
    const difference = distance(before, after) / Math.max(before.length, after.length, 1);
    if (difference >= bestDifference) continue;
    best = wholeLine(edits, 'head', headFile, candidate);
    bestDifference = difference;
  }
  return best;
}

/** Indentation is no edit in the diff, but can change what a line means. */
export function isReindented(edits: Edits, side: Side, range: Range): boolean {
  const there = edits.changeOf(side, range.file) && counterpartOf(edits, side, range);
  const indentAt = (at: Side, { file, line }: Pick<Range, 'file' | 'line'>): number | undefined =>
    edits.lineText(at, file, line)?.search(/\S/);
  return there !== undefined && indentAt(side, range) !== indentAt(otherSide(side), there);
}

/** The lines of one side that the hunks of these head files add or delete, without blank lines and comments. */
export function* editedCode(edits: Edits, side: Side, files: readonly string[]): Generator<Location> {
  for (const file of files) {
    const path = edits.changeOf('head', file)?.[side] ?? file;
    for (const { [side]: span } of edits.hunksOf('head', file))
      for (let line = span.start; line < span.end; line += 1)
        if (!BLANK_OR_COMMENT.test(edits.lineText(side, path, line) ?? '')) yield wholeLine(edits, side, path, line);
  }
}

/** The first line of the first hunk in these head files. */
export function firstEditIn(edits: Edits, files: readonly string[]): Location | undefined {
  for (const file of files) {
    const [hunk] = edits.hunksOf('head', file);
    if (!hunk) continue;
    const side = hunk.head.end > hunk.head.start ? 'head' : 'base';
    return wholeLine(edits, side, edits.changeOf('head', file)?.[side] ?? file, hunk[side].start);
  }
  return undefined;
}

/** The start of the first of these base files that was deleted or renamed. */
export function deletedAmong(edits: Edits, files: Iterable<string>): Location | undefined {
  for (const file of files) {
    const change = edits.changeOf('base', file);
    if (!change || change.head === file) continue;
    return { file: change.head ?? file, line: 1, column: 1, side: change.head === undefined ? 'base' : 'head' };
  }
  return undefined;
}
