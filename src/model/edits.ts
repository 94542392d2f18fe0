import type { Side } from './origin.js';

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

/** The text difference between the two commits, which tells the cause of a change from its effects. */
export interface Edits {
  readonly files: readonly FileChange[];
  /** Nothing for an untouched file. */
  changeOf(side: Side, file: string): FileChange | undefined;
  /**
   * In order, without context. Line endings, indentation and a trailing comma do not count as edits.
   * An added or deleted file is one hunk, and an untouched or merely renamed one has none.
   */
  hunksOf(side: Side, file: string): readonly Hunk[];
  lineText(side: Side, file: string, line: number): string | undefined;
}
