import { KCL_LIMITS } from '../limits.js';
import type { Skipped } from './ast.js';
import { SyntaxFault, type Scanner } from './scanner.js';

// After a syntax error the parser skips the smallest part that holds it: a check, a statement of a schema's body, the
// header of a schema, or a top-level statement. The part ends at the next line that is indented like its first line,
// or less, and that lies outside its brackets.

const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);

/** Whether a token that starts a line starts the next part. */
type StartsPart = (indent: number) => boolean;

export class Recovery {
  firstFault: SyntaxFault | undefined;
  readonly skipped: Skipped[] = [];

  constructor(private readonly scanner: Scanner) {}

  /**
   * Parses the items of a block that is indented by `indent`, inside one that is indented by `outer`.
   * `parseItem` adds nothing itself, but returns the function that does, since the line may yet go on.
   */
  block(part: Skipped['part'], indent: number, outer: number, parseItem: () => () => void): void {
    const { scanner } = this;
    const parseLine = (): void => {
      if (scanner.indent !== indent) scanner.fail('The indentation of this line matches no block around it.');
      const keep = parseItem();
      this.endLine();
      keep();
    };
    while (scanner.kind !== 'end' && scanner.indent > outer)
      this.attempt(part, parseLine, (next) => next === indent || next <= outer);
  }

  endLine(): void {
    if (!this.scanner.startsLine && this.scanner.kind !== 'end') this.scanner.expected('the end of the line');
  }

  /** Runs `parse`. If it fails, skips from the token at which it began. */
  attempt(part: Skipped['part'], parse: () => void, startsPart: StartsPart): void {
    const { scanner } = this;
    const { start } = scanner;
    try {
      parse();
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      this.firstFault ??= fault;
      const isLast = this.skipped.length >= KCL_LIMITS.errors;
      const { end, next } = this.findEnd(start, fault.span.start, isLast ? () => false : startsPart);
      this.skipped.push({ part, start, end });
      scanner.restartAt(next);
      scanner.previousEnd = end;
    }
  }

  private findEnd(start: number, faultAt: number, startsPart: StartsPart): { end: number; next: number } {
    const { scanner } = this;
    // Where the part ends if one of its brackets is never closed.
    let fallback: { end: number; next: number } | undefined;
    let depth = 0;
    let isDecorator = scanner.text[start] === '@';
    for (scanner.restartAt(start); scanner.kind !== 'end'; scanner.next()) {
      const { kind, word, indent } = scanner;
      const goesOn = scanner.start === start || CLOSERS.has(kind) || word === 'elif' || word === 'else';
      if (scanner.startsLine && !goesOn && startsPart(indent)) {
        const here = { end: scanner.previousEnd, next: scanner.start };
        // A decorator goes with the declaration below it.
        if (isDecorator) isDecorator = kind === '@';
        else if (depth <= 0) return here;
        else fallback ??= here;
        if (fallback && word === 'schema' && indent === 0 && scanner.start >= faultAt) break;
      }
      depth += OPENERS.has(kind) ? 1 : CLOSERS.has(kind) ? -1 : 0;
    }
    return fallback ?? { end: scanner.previousEnd, next: scanner.text.length };
  }
}
