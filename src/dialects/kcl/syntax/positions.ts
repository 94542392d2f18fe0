import { getOrAdd } from '../../../model/collections.js';
import type { Range } from '../../../model/origin.js';
import type { KclFile, Span } from './ast.js';

type SourceText = Pick<KclFile, 'path' | 'text'>;

const lineStarts = new WeakMap<SourceText, readonly number[]>();

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}

function lineIndexAt(starts: readonly number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function rangeOf(file: SourceText, { start, end }: Span): Range {
  const starts = getOrAdd(lineStarts, file, () => findLineStarts(file.text));
  const first = lineIndexAt(starts, start);
  const last = end < (starts[first + 1] ?? Infinity) ? first : lineIndexAt(starts, end);
  return {
    file: file.path,
    line: first + 1,
    column: start - (starts[first] ?? 0) + 1,
    endLine: last + 1,
    endColumn: end - (starts[last] ?? 0) + 1,
  };
}
