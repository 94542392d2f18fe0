// Reads the YAML that programs write, and most that people write, several times faster than the library.
//
// It goes through the text line by line and knows block maps and lists, comments, `---`, scalars in every style, and
// flow collections that fit on one line. At anything else (an anchor, a tag, a tab, a repeated key, a fault) it gives
// up, and the library reads the whole file. So it reports no errors, and must only agree with the library on the files
// that it does read, positions included. A property test holds it to that.
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import type { Entry, ListValue, MapValue, ScalarValue, Value } from '../model/value.js';
import type { Source } from './parsed.js';
import { foldLines, plainScalar, unquote } from './plain-yaml-scalars.js';

/** No line or value takes more of the library's tokens, so a file that passes their limit is left to the library. */
const MOST_TOKENS_PER_PART = 8;
/** The indentation of a `---` and of the end of the text. */
const OUTSIDE = -1;

const UNUSUAL_CHARACTER = /[^\t\n -~\u00a0-\ufefe\uff00-\ufffd]/;
const KEY =
  /(?:[\w$/.(~\u00a1-\ufffd][^\s:#]{0,200}(?:[ :][^\s:#]{1,200}){0,3}|"[^"\\]{0,200}"|'[^']{0,200}'):(?= |$)/y;
const PLAIN_START = /[^\s\-?:,[\]{}#&*!|>'"%@`]|-[^\s]/y;
const FLOW_PLAIN = /-?[\w$/.(~+^\\<=](?:[^\s:#,[\]{}]|[ :](?=[^\s:#,[\]{}])){0,500}/y;
const QUOTED_REST = { '"': /(?:[^"\\]|\\.){0,5000}"/y, "'": /(?:[^']|''){0,5000}'(?!')/y };
const LINE_END = /(?: +#[^]*| *)$/y;

class Unsupported extends Error {}
const UNSUPPORTED = new Unsupported();

function giveUp(): never {
  throw UNSUPPORTED;
}

/** Where a sticky pattern that starts at `start` ends, or -1. */
function endOf(pattern: RegExp, line: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(line) ? pattern.lastIndex : -1;
}

const NOT_SPACE = /[^ ]|$/g;

function skipSpaces(line: string, start: number): number {
  NOT_SPACE.lastIndex = start;
  NOT_SPACE.test(line);
  const end = NOT_SPACE.lastIndex;
  return end > start && line.charCodeAt(end - 1) !== 0x20 ? end - 1 : end;
}

function isItemAt(line: string, column: number): boolean {
  return line[column] === '-' && (line.length === column + 1 || line[column + 1] === ' ');
}

class PlainReader {
  private readonly lines: readonly string[];
  private readonly file: string;
  private row = -1;
  private line = '';
  private indent = OUTSIDE;
  /** Within `line`, the end of the quoted scalar or flow value that was read last. */
  private end = 0;
  private parts: number;

  constructor({ path, text }: Source) {
    this.lines = text.split('\n');
    this.file = path;
    this.parts = this.lines.length;
  }

  read(): Value[] {
    const documents: Value[] = [];
    for (this.advance(); this.row < this.lines.length; this.advance()) {
      if (this.indent === OUTSIDE) continue;
      documents.push(this.collection(this.indent, 0) ?? giveUp());
      if (this.indent !== OUTSIDE) giveUp();
    }
    return this.parts * MOST_TOKENS_PER_PART > LIMITS.yamlTokens ? giveUp() : documents;
  }

  /** Moves to the next line that is neither blank nor a comment. */
  private advance(): void {
    for (let line = this.lines[++this.row]; line !== undefined; line = this.lines[++this.row]) {
      const indent = skipSpaces(line, 0);
      if (indent === line.length || line[indent] === '#') continue;
      this.line = line;
      this.indent = indent;
      if (indent === 0 && line.startsWith('...')) giveUp();
      if (indent === 0 && line.startsWith('---')) this.indent = endOf(LINE_END, line, 3) < 0 ? giveUp() : OUTSIDE;
      return;
    }
    this.indent = OUTSIDE;
  }

  private origin(start: number, end: number, row = this.row, endRow = row): Origin {
    return { file: this.file, line: row + 1, column: start + 1, endLine: endRow + 1, endColumn: end + 1 };
  }

  private collection(column: number, depth: number): Value | undefined {
    if (depth >= LIMITS.nesting / 2) giveUp();
    if (isItemAt(this.line, column)) return this.list(column, depth);
    return endOf(KEY, this.line, column) < 0 ? undefined : this.map(column, depth);
  }

  private map(column: number, depth: number): MapValue {
    const entries = new Map<string, Entry>();
    let origin: Origin | undefined;
    do {
      const { line } = this;
      const end = endOf(KEY, line, column);
      if (end < 0) giveUp();
      const quotes = Number(line[column] === '"' || line[column] === "'");
      const key = line.slice(column + quotes, end - 1 - quotes);
      if (entries.has(key)) giveUp();
      const keyOrigin = this.origin(column, end - 1);
      origin ??= keyOrigin;
      entries.set(key, { keyOrigin, value: this.member(end, column, depth, true) });
    } while (this.indent === column);
    return this.indent > column ? giveUp() : { kind: 'map', entries, origin };
  }

  private list(column: number, depth: number): ListValue {
    const origin = this.origin(column, column + 1);
    const items: Value[] = [];
    do items.push(this.member(column + 1, column, depth, false));
    while (this.indent === column && isItemAt(this.line, column));
    return this.indent > column ? giveUp() : { kind: 'list', items, origin };
  }

  /** The value after a `:` or a `-`. `outer` is the column of the map or list that holds it. */
  private member(after: number, outer: number, depth: number, isInMap: boolean): Value {
    const { line, row } = this;
    const start = skipSpaces(line, after);
    this.parts++;
    if (start < line.length && line[start] !== '#')
      return (isInMap ? undefined : this.collection(start, depth + 1)) ?? this.leaf(start, outer, depth);
    this.advance();
    if (this.indent > outer) return this.collection(this.indent, depth + 1) ?? giveUp();
    if (isInMap && this.indent === outer && isItemAt(this.line, outer)) return this.list(outer, depth + 1);
    return isInMap ? { kind: 'scalar', value: null, origin: this.origin(start, start, row) } : giveUp();
  }

  private leaf(start: number, outer: number, depth: number): Value {
    const first = this.line[start];
    if (first === '|' || first === '>') return this.blockScalar(start, outer);
    if (endOf(PLAIN_START, this.line, start) >= 0) return this.plain(start, outer);
    const value = first === '"' || first === "'" ? this.quoted(first, start, outer) : this.flow(start, depth + 1);
    if (endOf(LINE_END, this.line, this.end) < 0) giveUp();
    this.advance();
    return value;
  }

  private plainPart(start: number): string {
    const { line } = this;
    const comment = line.indexOf(' #', start);
    let end = comment < 0 ? line.length : comment;
    while (line[end - 1] === ' ') end--;
    const part = line.slice(start, end);
    this.end = comment < 0 ? end : -end;
    return /\t|:(?: |$)/.test(part) ? giveUp() : part;
  }

  private plain(start: number, outer: number): ScalarValue {
    const first = this.row;
    let last = first;
    let text = this.plainPart(start);
    for (this.advance(); this.indent > outer; this.advance()) {
      const between = this.lines.slice(last + 1, this.row);
      // A comment ends the scalar. `plainPart` marks one by a negative end.
      if (this.end < 0 || between.some((line) => line.includes('#'))) giveUp();
      text += ('\n'.repeat(between.length) || ' ') + this.plainPart(this.indent);
      last = this.row;
    }
    return plainScalar(text, this.origin(start, Math.abs(this.end), first, last));
  }

  /** With `outer` at infinity, it must end on its line. */
  private quoted(quote: '"' | "'", start: number, outer: number): ScalarValue {
    const first = this.row;
    const parts: string[] = [];
    let from = start + 1;
    while ((this.end = endOf(QUOTED_REST[quote], this.line, from)) < 0) {
      parts.push(this.line.slice(from));
      this.line = this.lines[++this.row] ?? giveUp();
      from = skipSpaces(this.line, 0);
      if (outer === Infinity || (from <= outer && from < this.line.length)) giveUp();
    }
    parts.push(this.line.slice(from, this.end - 1));
    const value = unquote(parts, quote) ?? giveUp();
    return { kind: 'scalar', value, origin: this.origin(start, this.end, first, this.row) };
  }

  private blockScalar(start: number, outer: number): ScalarValue {
    const { line: header, row: first, lines } = this;
    const strips = header[start + 1] === '-';
    if (endOf(LINE_END, header, start + 1 + Number(strips)) < 0) giveUp();
    const indent = skipSpaces(lines[first + 1] ?? '', 0);
    const parts: string[] = [];
    for (let row = first + 1, line = lines[row]; line !== undefined; line = lines[++row]) {
      const own = skipSpaces(line, 0);
      if (own === line.length ? own > indent : line[own] === '\t' && line.trim() === '') giveUp();
      if (own < line.length && own < indent) break;
      parts.push(line.slice(indent));
      if (own < line.length) this.row = row;
    }
    if (indent <= outer || !parts[0] || parts[0].startsWith('\t')) giveUp();
    parts.length = this.row - first;
    const text = header[start] === '|' ? parts.join('\n') : (foldLines(parts) ?? giveUp());
    const last = lines[this.row] ?? '';
    let end = last.length;
    while (last.charCodeAt(end - 1) <= 0x20) end--;
    const origin = this.origin(start, end, first, this.row);
    this.advance();
    return { kind: 'scalar', value: strips ? text : `${text}\n`, origin };
  }

  private flow(start: number, depth: number): Value {
    const { line } = this;
    const first = line[start];
    this.parts++;
    if (first === '"' || first === "'") return this.quoted(first, start, Infinity);
    if (first !== '[' && first !== '{') {
      this.end = endOf(FLOW_PLAIN, line, start);
      return this.end < 0 ? giveUp() : plainScalar(line.slice(start, this.end), this.origin(start, this.end));
    }
    if (depth >= LIMITS.nesting / 2) giveUp();
    const closer = first === '[' ? ']' : '}';
    const items: Value[] = [];
    const entries = new Map<string, Entry>();
    let at = skipSpaces(line, start + 1);
    while (line[at] !== closer) {
      const item = this.flow(at, depth + 1);
      if (first === '[') items.push(item);
      else {
        const key = item.kind === 'scalar' && typeof item.value === 'string' ? item.value : giveUp();
        if (!line.startsWith(': ', this.end) || entries.has(key) || key === '<<') giveUp();
        entries.set(key, { keyOrigin: item.origin, value: this.flow(skipSpaces(line, this.end + 1), depth + 1) });
      }
      at = skipSpaces(line, this.end);
      if (line[at] === ',') at = skipSpaces(line, at + 1);
      else if (line[at] !== closer) giveUp();
    }
    this.end = at + 1;
    const origin = this.origin(start, start + 1);
    return first === '[' ? { kind: 'list', items, origin } : { kind: 'map', entries, origin };
  }
}

/** The documents of a YAML stream, or `undefined` if the library has to read it. */
export function readPlainYaml(source: Source): Value[] | undefined {
  if (source.text.length > LIMITS.yamlBytes || UNUSUAL_CHARACTER.test(source.text)) return undefined;
  try {
    return new PlainReader(source).read();
  } catch (error) {
    if (error === UNSUPPORTED) return undefined;
    throw error;
  }
}
