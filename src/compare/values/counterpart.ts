import type { Edits } from '../../model/edits.js';
import { otherSide, type Range, type Side } from '../../model/origin.js';

type Position = Pick<Range, 'file' | 'line' | 'column'>;

/** Where an unedited place is in the other commit; nothing for an edited one. */
export function counterpartOf(edits: Edits, side: Side, { file, line, column }: Position): Position | undefined {
  const other = otherSide(side);
  const hunks = edits.hunksOf(side, file);
  let low = 0;
  for (let high = hunks.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((hunks[middle]?.[side].end ?? 0) <= line) low = middle + 1;
    else high = middle;
  }
  if ((hunks[low]?.[side].start ?? Infinity) <= line) return undefined;
  const above = hunks[low - 1];
  const shift = above ? above[other].end - above[side].end : 0;
  return { file: edits.changeOf(side, file)?.[other] ?? file, line: line + shift, column };
}
