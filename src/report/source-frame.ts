import type { Location } from '../model/finding.js';
import { printable } from './printable.js';

const LONGEST_LINE = 140;
const CONTEXT_BEFORE = 40;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

function cellsOf(text: string): number {
  let cells = 0;
  for (const character of printable(text)) cells += ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return cells;
}

/** The source line, cut to the part that matters when it is long, and the carets that go under it. */
export function frameSource(excerpt: string, location: Location): { source: string; carets: string } {
  const text = excerpt.trimEnd();
  const start = Math.min(Math.max(location.column - 1, 0), text.length);
  const endsOnLine = (location.endLine ?? location.line) === location.line;
  const end = endsOnLine ? (location.endColumn ?? location.column) - 1 : text.length;
  const from = text.length > LONGEST_LINE ? Math.max(0, start - CONTEXT_BEFORE) : 0;
  const to = from + LONGEST_LINE;
  const lead = `${from > 0 ? '…' : ''}${text.slice(from, start)}`;
  return {
    source: printable(`${lead}${text.slice(start, to)}${to < text.length ? '…' : ''}`),
    carets: ' '.repeat(cellsOf(lead)) + '^'.repeat(Math.max(1, cellsOf(text.slice(start, Math.min(end, to))))),
  };
}
