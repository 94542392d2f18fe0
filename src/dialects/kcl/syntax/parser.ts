import { errorAt } from '../../../model/diagnostic.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import type { Fault } from '../fault.js';
import type { ImportStatement, KclFile, Statement } from './ast.js';
import { parseSchema, startsSchema } from './parse-schemas.js';
import { parseImport, parseStatement } from './parse-statements.js';
import { rangeOf } from './positions.js';
import { Recovery } from './recovery.js';
import { Scanner, SyntaxFault } from './scanner.js';
import { stringBodyAt } from './strings.js';

// A recursive-descent parser for KCL, with one `parse-*.ts` module for each part of the grammar. It reads one token at
// a time from `scanner.ts`. `recovery.ts` skips what does not parse, so that the rest of the file is still compared.

const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

export function parseKcl({ path, text, problem }: Pick<SourceFile, 'path' | 'text' | 'problem'>): KclFile {
  const unreadable = (error: Fault): KclFile => {
    const skipped = [{ part: 'statement', start: 0, end: text.length } as const];
    return { path, text, statements: [], imports: [], error: { ...error, unread: 'file' }, skipped };
  };
  if (problem) {
    const { line, column, message } = problem;
    return unreadable(errorAt({ file: path, line, column, endLine: line, endColumn: column }, message));
  }
  const scanner = new Scanner(text);
  const recovery = new Recovery(scanner);
  const statements = parseTopLevel(scanner, recovery);
  const imports = statements.filter((statement): statement is ImportStatement => statement.kind === 'import');
  const { firstFault, skipped } = recovery;
  if (!firstFault) return { path, text, statements, imports, skipped };

  const source = { path, text };
  const { span, message } = unclosedBracketBefore(text, firstFault) ?? firstFault;
  const unread = skipped.map((part) => rangeOf(source, part));
  const error: Fault = { ...errorAt(rangeOf(source, span), message), fault: 'syntax', unread };
  return scanner.hasUnclosedLongString ? unreadable(error) : { path, text, statements, imports, error, skipped };
}

function parseTopLevel(scanner: Scanner, recovery: Recovery): Statement[] {
  const statements: Statement[] = [];
  scanner.next();
  const isDocumented =
    scanner.kind === 'string' && stringBodyAt(scanner.text, scanner).isLong && /^[\n#]?$/.test(scanner.peek());
  if (isDocumented) scanner.next();
  recovery.block('statement', 0, -1, () => {
    const statement =
      scanner.word === 'import'
        ? parseImport(scanner)
        : startsSchema(scanner)
          ? parseSchema(scanner, recovery)
          : parseStatement(scanner, 0);
    return () => statements.push(statement);
  });
  return statements;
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
  for (scanner.next(); scanner.kind !== 'end'; scanner.next()) {
    const { kind, start, indent } = scanner;
    if (kind === 'invalid') return undefined;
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
  return outdented ?? open.at(-1)?.start;
}
