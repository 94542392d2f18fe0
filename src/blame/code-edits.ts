// Tells edits to code from edits to comments and blank lines, where no model can: in lines that were not read.
import { counterpartOf, type Edits, type Hunk } from '../model/edits.js';
import type { Location } from '../model/finding.js';
import { otherSide, type BothSides, type Range, type Side } from '../model/origin.js';
import { BLANK_OR_COMMENT, followToHead, isReindented, wholeLine } from './lines.js';

interface CodeLine {
  readonly line: number;
  readonly code: string;
}

/** A line with a quote after its `#` is kept whole, because that `#` may be in a string. */
function withoutComment(text: string): string {
  const start = text.search(/\s#/);
  return (start < 0 || /["']/.test(text.slice(start)) ? text : text.slice(0, start)).trimEnd();
}

function codeOf(edits: Edits, side: Side, file: string, hunk: Hunk): CodeLine[] {
  const lines: CodeLine[] = [];
  for (let line = hunk[side].start; line < hunk[side].end; line += 1) {
    const text = edits.lineText(side, file, line);
    if (text === undefined) break;
    if (!BLANK_OR_COMMENT.test(text)) lines.push({ line, code: withoutComment(text) });
  }
  return lines;
}

function editInHunk(
  edits: Edits,
  files: BothSides<string>,
  hunk: Hunk,
  side: Side,
  range: Range,
): Location | undefined {
  const other = otherSide(side);
  const { start, end } = hunk[side];
  if (start > range.endLine || end <= range.line) return undefined;
  const [here, there] = [codeOf(edits, side, files[side], hunk), codeOf(edits, other, files[other], hunk)];
  const differs = (lines: CodeLine[], others: CodeLine[]): CodeLine[] =>
    lines.filter(({ code }, index) => code !== others[index]?.code);
  const own = differs(here, there).find(({ line }) => line >= range.line && line <= range.endLine);
  if (own) return followToHead(edits, wholeLine(edits, side, files[side], own.line));
  const isInside = start >= range.line && end - 1 <= range.endLine;
  const [inserted] = isInside ? differs(there, here) : [];
  return inserted && wholeLine(edits, other, files[other], inserted.line);
}

function firstReindented(edits: Edits, side: Side, range: Range): Location | undefined {
  for (let line = range.line; line <= range.endLine; line += 1) {
    const text = edits.lineText(side, range.file, line);
    if (text === undefined) break;
    if (BLANK_OR_COMMENT.test(text) || !isReindented(edits, side, { ...range, line })) continue;
    const atHead = side === 'head' ? { ...range, line } : counterpartOf(edits, side, { ...range, line });
    return atHead && wholeLine(edits, 'head', atHead.file, atHead.line);
  }
  return undefined;
}

/** The first edit to the code of a range. A new file has none, because there is nothing to compare it with. */
export function codeEditIn(edits: Edits, side: Side, range: Range): Location | undefined {
  const { base, head } = edits.changeOf(side, range.file) ?? {};
  if (base === undefined) return undefined;
  const files = { base, head: head ?? base };
  // A file that cannot be decoded has no lines to tell what changed.
  if (edits.lineText(side, range.file, 1) === undefined)
    return { file: files.head, line: 1, column: 1, side: head === undefined ? 'base' : 'head' };
  for (const hunk of edits.hunksOf(side, range.file)) {
    const location = editInHunk(edits, files, hunk, side, range);
    if (location) return location;
  }
  return firstReindented(edits, side, range);
}
