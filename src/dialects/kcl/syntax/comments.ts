import { Scanner } from './scanner.js';

/** These change how the parser sees the end of a line. */
const UNUSUAL_BLANK = /[\\\r]/;

/** Whether two texts hold the same tokens in the same layout, apart from comments and blank lines. */
export function differOnlyInComments(before: string, after: string): boolean {
  const a = new Scanner(before);
  const b = new Scanner(after);
  for (;;) {
    a.next();
    b.next();
    if (a.kind !== b.kind || a.kind === 'invalid') return false;
    if (a.kind === 'end') return true;
    if (a.startsLine !== b.startsLine || a.indent !== b.indent) return false;
    const blanks = [before.slice(a.previousEnd, a.start), after.slice(b.previousEnd, b.start)];
    if (blanks[0] !== blanks[1]) {
      if (!a.startsLine || blanks.some((blank) => UNUSUAL_BLANK.test(blank.replace(/#.*/g, '')))) return false;
      // After a new header, the rest of a large file need not be scanned.
      if (before.slice(a.start) === after.slice(b.start)) return true;
    }
    if (before.slice(a.start, a.end) !== after.slice(b.start, b.end)) return false;
  }
}
