import type { Branches } from './ast.js';
import { parseValue } from './parse-expressions.js';
import type { Scanner } from './scanner.js';

/**
 * `if`, `elif` and `else`, each with a body that `parseBody` reads after the colon. An `elif` or `else`
 * indented less than `floor` belongs to an outer `if`.
 */
export function parseBranches<T>(
  scanner: Scanner,
  floor: number,
  parseBody: (headerIndent: number) => T[],
): Branches<T> {
  const { start } = scanner;
  const outer = scanner.enter();
  const branches: Branches<T>['branches'][number][] = [];
  for (let isLast = false; !isLast;) {
    const { indent } = scanner;
    isLast = scanner.word === 'else';
    scanner.next();
    if (isLast && scanner.word === 'if') scanner.fail('Write `elif` in place of `else if`.');
    const condition = isLast ? undefined : parseValue(scanner);
    scanner.expect(':');
    branches.push({ condition, body: parseBody(indent) });
    isLast ||= !continuesBranches(scanner) || (scanner.startsLine && scanner.indent < floor);
  }
  scanner.leave(outer);
  return { kind: 'if', start, end: scanner.previousEnd, branches };
}

export function continuesBranches(scanner: Scanner): boolean {
  return scanner.word === 'elif' || scanner.word === 'else';
}

export function isCloser({ kind }: Scanner): boolean {
  return kind === '}' || kind === ']' || kind === ')' || kind === 'end';
}

/** The indentation of the block that starts at the current token. */
export function expectBlock(scanner: Scanner, headerIndent: number): number {
  if (!scanner.startsLine || scanner.indent <= headerIndent || isCloser(scanner)) {
    const colon = { start: scanner.previousEnd - 1, end: scanner.previousEnd };
    scanner.fail('Expected an indented block after this colon.', colon);
  }
  return scanner.indent;
}
