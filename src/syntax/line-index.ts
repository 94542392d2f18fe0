import type { Inclusion, Origin } from '../model/origin.js';
import type { Source } from './parsed.js';

/** Turns offsets in one source into origins. */
export class LineIndex {
  private readonly starts = [0];

  constructor(private readonly source: Source) {
    const { text } = source;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  origin(start: number, end: number, via?: readonly Inclusion[]): Origin {
    const line = this.lineAt(start);
    const endLine = end < (this.starts[line] ?? Infinity) ? line : this.lineAt(end);
    const column = start - (this.starts[line - 1] ?? 0) + 1;
    const endColumn = end - (this.starts[endLine - 1] ?? 0) + 1;
    const file = this.source.path;
    return via ? { file, line, column, endLine, endColumn, via } : { file, line, column, endLine, endColumn };
  }

  private lineAt(offset: number): number {
    let low = 1;
    for (let high = this.starts.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((this.starts[middle] ?? Infinity) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
