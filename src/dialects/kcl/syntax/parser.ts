import { errorAt } from '../../../model/diagnostic.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import type { Fault } from '../fault.js';
import type { ImportStatement, KclFile, Statement } from './ast.js';
import { parseSchema, startsSchema } from './parse-schemas.js';
import { continuesBlock, parseImport, parseStatement } from './parse-statements.js';
import { rangeOf } from './positions.js';
import { Scanner, SyntaxFault } from './scanner.js';
import { stringBodyAt } from './strings.js';

// A recursive-descent parser for KCL, with one `parse-*.ts` module for each part of the grammar. It reads one token at
// a time from `scanner.ts`, and stops at the first error. The statements before that error are kept.

const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

export function parseKcl({ path, text, problem }: Pick<SourceFile, 'path' | 'text' | 'problem'>): KclFile {
  const statements: Statement[] = [];
  let error: Fault | undefined;
  if (problem) {
    const { line, column, message } = problem;
    error = errorAt({ file: path, line, column, endLine: line, endColumn: column }, message);
  } else {
    try {
      parseTopLevel(new Scanner(text), statements);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      const { span, message } = unclosedBracketBefore(text, fault) ?? fault;
      error = { ...errorAt(rangeOf({ path, text }, span), message), fault: 'syntax' };
    }
  }
  const imports = statements.filter((statement): statement is ImportStatement => statement.kind === 'import');
  return { path, text, statements, imports, error };
}

function parseTopLevel(scanner: Scanner, statements: Statement[]): void {
  scanner.next();
  const isDocumented =
    scanner.kind === 'string' && stringBodyAt(scanner.text, scanner).isLong && /^[\n#]?$/.test(scanner.peek());
  if (isDocumented) scanner.next();
  while (continuesBlock(scanner, 0)) {
    if (scanner.word === 'import') statements.push(parseImport(scanner));
    else statements.push(startsSchema(scanner) ? parseSchema(scanner) : parseStatement(scanner, 0));
  }
}

/** A missing bracket shows only lines later, so a fault that lies inside an unclosed one is blamed on it. */
function unclosedBracketBefore(text: string, fault: SyntaxFault): SyntaxFault | undefined {
  if (fault.message.includes('the limit of')) return undefined;
  const start = findUnclosedBracket(text);
  if (start === undefined || start > fault.span.start) return undefined;
  return new SyntaxFault(`This \`${text.charAt(start)}\` is never closed.`, { start, end: start + 1 });
}

function findUnclosedBracket(text: string): number | undefined {
  const scanner = new Scanner(text);
  const open: { start: number; indent: number; closer: string }[] = [];
  let outdented: number | undefined;
  try {
    for (scanner.next(); scanner.kind !== 'end'; scanner.next()) {
      const { kind, start, indent } = scanner;
      const closer = CLOSERS.get(kind);
      if (closer) open.push({ start, indent, closer });
      else if (kind === ')' || kind === ']' || kind === '}') {
        const opener = open.pop();
        if (opener?.closer !== kind) return opener && (outdented ?? opener.start);
        // A closer that is indented less than its opener was probably meant for an outer bracket.
        if (indent < opener.indent) outdented ??= opener.start;
        if (open.length === 0) outdented = undefined;
      }
    }
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  }
  return outdented ?? open.at(-1)?.start;
}
