import { otherSide, type Range, type Side } from './origin.js';

type Position = Pick<Range, 'file' | 'line' | 'column'>;

export interface FileChange {
  /** Missing when the file was added. */
  readonly base?: string;
  /** Missing when the file was deleted; another path when it was renamed. */
  readonly head?: string;
}

/** Lines from `start` up to, but not including, `end`. Empty on the side that has none. */
export interface LineSpan {
  readonly start: number;
  readonly end: number;
}

/** A run of base lines that a run of head lines replaces. */
export interface Hunk {
  readonly base: LineSpan;
  readonly head: LineSpan;
}

/** The line-by-line diff of the two commits. */
export interface Edits {
  readonly files: readonly FileChange[];
  /** `undefined` for an untouched file. */
  changeOf(side: Side, file: string): FileChange | undefined;
  /**
   * In order, without context. Line endings, indentation and a trailing comma do not count as edits.
   * An added or deleted file is one hunk, and an untouched or merely renamed one has none.
   */
  hunksOf(side: Side, file: string): readonly Hunk[];
  /** Whether the commit has any file under this folder. Left out where only files need to be told apart. */
  hasFolder?(side: Side, folder: string): boolean;
  /** For `blame/` and for reports. `compare/` does not read source text. */
  lineText(side: Side, file: string, line: number): string | undefined;
}

/** The path that a file has at the head: its new one if it was renamed. */
export function headPathOf(edits: Edits, path: string, side: Side = 'base'): string {
  return edits.changeOf(side, path)?.head ?? path;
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

/** Where an unedited place is in the other commit; `undefined` for an edited one. */
export function counterpartOf(edits: Edits, side: Side, { file, line, column }: Position): Position | undefined {
  const other = otherSide(side);
  const hunks = edits.hunksOf(side, file);
  const index = firstHunkFrom(hunks, side, line);
  if ((hunks[index]?.[side].start ?? Infinity) <= line) return undefined;
  const above = hunks[index - 1];
  const shift = above ? above[other].end - above[side].end : 0;
  return { file: edits.changeOf(side, file)?.[other] ?? file, line: line + shift, column };
}

/** The first hunk that adds, deletes or changes a line of the range. */
export function hunkTouching(edits: Edits, side: Side, range: Range): Hunk | undefined {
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
