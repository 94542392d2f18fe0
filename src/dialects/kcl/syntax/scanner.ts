import { LIMITS } from '../../../model/limits.js';
import { quote } from '../../../model/wording.js';
import { KCL_LIMITS } from '../limits.js';
import type { Span } from './ast.js';

export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

/** Makes a tab differ from any run of spaces. */
const TAB_WIDTH = 1 << 20;

const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const DOLLAR = 36;
const SINGLE_QUOTE = 39;
const HYPHEN = 45;
const BACKSLASH = 92;

const WORD = /[\p{ID_Start}_]\p{ID_Continue}*/uy;
const NUMBER = /0[box]\w*|\d[\d_]*(?:\.(?![.a-zA-Z_])[\d_]*)?(?:[eE][+-]?\d+)?\w*/y;
/** KCL joins the two characters of an arrow across spaces. */
const SPACED_ARROW = /-[ \t]+>/y;

/** By first character, longest first. */
const SYMBOLS: (string[] | undefined)[] = [];
for (const symbol of '**= //= <<= >>= ... ** // << >> <= >= == != += -= *= /= %= &= |= ^= ->'
  .split(' ')
  .concat([...'+-*/%&|^~<>=()[]{},:.?@'])) {
  (SYMBOLS[symbol.charCodeAt(0)] ??= []).push(symbol);
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
const isQuote = (code: number): boolean => code === DOUBLE_QUOTE || code === SINGLE_QUOTE;

/** Holds one token at a time. Line breaks and indentation are properties of the token that follows them. */
export class Scanner {
  /** `name`, `string`, `number`, `end`, `invalid`, or the symbol itself. */
  kind = 'end';
  /** The name, without a leading `$`. */
  name = '';
  /** The name if it may be a keyword, which one written with `$` may not. */
  word = '';
  start = 0;
  end: number;
  previousEnd = 0;
  startsLine = true;
  /** Of the line that holds the token. */
  indent = 0;
  /** Brackets that are open around the token. */
  brackets = 0;
  /** Directly inside parentheses that only group, where a line break ends nothing. */
  isGrouped = false;
  /** A long string is never closed, so an earlier one may have taken code for text. */
  hasUnclosedLongString = false;
  /** Why an `invalid` token is none. It is thrown only when the token is needed, which spares the statement before. */
  private invalidity = '';
  private depth: number;
  private chain = 0;

  constructor(
    readonly text: string,
    from = 0,
    outer?: Scanner,
  ) {
    this.end = from;
    this.depth = outer?.depth ?? 0;
  }

  next(): void {
    this.previousEnd = this.end;
    const start = this.skipBlanks(this.end);
    const code = this.text.charCodeAt(start);
    this.start = start;
    this.word = '';
    if (start >= this.text.length) this.take('end', start);
    else if (isQuote(code)) this.scanString(start);
    else if ((code === 114 || code === 82) && isQuote(this.text.charCodeAt(start + 1))) this.scanString(start + 1);
    else if (isLetter(code) || code > 127) this.word = this.scanName(start);
    else if (code === DOLLAR) this.scanName(start + 1);
    else if (isDigit(code)) this.takeMatch('number', NUMBER, start);
    else this.scanSymbol(start, code);
  }

  /** Reads the token at an offset, outside all brackets and expressions. */
  restartAt(offset: number): void {
    const lineStart = this.text.lastIndexOf('\n', offset - 1) + 1;
    const startsLine = this.text.slice(lineStart, offset).trim() === '';
    this.end = startsLine ? Math.max(0, lineStart - 1) : offset;
    this.brackets = this.depth = this.chain = 0;
    this.isGrouped = false;
    this.next();
  }

  /** Whether the token is of this kind. Unlike a comparison, it does not narrow the type across `next`. */
  at(kind: string): boolean {
    return this.kind === kind;
  }

  /** Whether the token can go on with the expression before it. */
  get continues(): boolean {
    return !this.startsLine || this.isGrouped;
  }

  accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  /** Takes a keyword that goes on with the current line. */
  acceptWord(word: string): boolean {
    if (this.word !== word || !this.continues) return false;
    this.next();
    return true;
  }

  expect(kind: string): void {
    if (this.startsLine) this.refuseLineBreak(`\`${kind}\``);
    if (!this.accept(kind)) this.expected(`\`${kind}\``);
  }

  /** Outside brackets, a statement ends with its line. */
  refuseLineBreak(wanted: string): void {
    if (this.startsLine && this.brackets === 0) {
      this.fail(`Expected ${wanted}, but the line ends.`, { start: this.previousEnd, end: this.previousEnd });
    }
  }

  /** The first character after the token that is not a space. */
  peek(): string {
    let at = this.end;
    while (this.text.charCodeAt(at) === SPACE || this.text.charCodeAt(at) === TAB) at++;
    return this.text.charAt(at);
  }

  /** A scanner at the same token, to look further ahead with. */
  fork(): Scanner {
    const copy = new Scanner(this.text, this.start, this);
    copy.next();
    return copy;
  }

  /** Starts something nested. Pass the result to `leave`. */
  enter(): number {
    if (++this.depth > LIMITS.nesting) this.fail(`The nesting is deeper than the limit of ${LIMITS.nesting} levels.`);
    const outerChain = this.chain;
    this.chain = 0;
    return outerChain;
  }

  leave(outerChain: number): void {
    this.depth--;
    if (outerChain > this.chain) this.chain = outerChain;
  }

  /** Counts one more operator, call or selector. With the nesting limit, this bounds the height of every tree. */
  link(): void {
    if (++this.chain > KCL_LIMITS.operatorChain)
      this.fail(`The expression chains more than the limit of ${KCL_LIMITS.operatorChain} steps.`);
  }

  expected(wanted: string): never {
    if (this.kind === 'invalid') this.fail(this.invalidity);
    const found = this.kind === 'end' ? 'the text ends' : `found ${quote(this.text.slice(this.start, this.end))}`;
    this.fail(`Expected ${wanted}, but ${found}.`);
  }

  fail(message: string, span: Span = { start: this.start, end: this.end }): never {
    throw new SyntaxFault(message, span);
  }

  private take(kind: string, end: number): void {
    this.kind = kind;
    this.end = end;
  }

  private skipBlanks(from: number): number {
    const { text } = this;
    let startsLine = from === 0;
    let indent = 0;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE) indent++;
      else if (code === LINE_FEED) {
        startsLine = true;
        indent = 0;
      } else if (code === TAB) indent += TAB_WIDTH;
      else if (code === HASH) {
        const lineEnd = text.indexOf('\n', at);
        at = (lineEnd < 0 ? text.length : lineEnd) - 1;
      } else if (code === BACKSLASH && (text.charCodeAt(at + 1) === LINE_FEED || at + 1 === text.length)) at++;
      else if (code !== CARRIAGE_RETURN) break;
    }
    this.startsLine = startsLine;
    if (startsLine) this.indent = indent;
    return Math.min(at, text.length);
  }

  private scanName(from: number): string {
    const { text } = this;
    let end = from;
    let code = text.charCodeAt(end);
    while (isLetter(code) || (end > from && isDigit(code))) code = text.charCodeAt(++end);
    if (code > 127 || end === from) this.takeMatch('name', WORD, from);
    else this.take('name', end);
    return (this.name = text.slice(from, this.end));
  }

  private takeMatch(kind: string, pattern: RegExp, from: number): void {
    pattern.lastIndex = from;
    if (pattern.test(this.text)) this.take(kind, pattern.lastIndex);
    else this.strayCharacter();
  }

  private takeInvalid(reason: string, end: number): void {
    this.invalidity = reason;
    this.take('invalid', end);
  }

  private scanSymbol(start: number, code: number): void {
    SPACED_ARROW.lastIndex = start;
    if (code === HYPHEN && SPACED_ARROW.test(this.text)) return this.take('->', SPACED_ARROW.lastIndex);
    for (const symbol of SYMBOLS[code] ?? []) {
      if (symbol.length === 1 || this.text.startsWith(symbol, start)) return this.take(symbol, start + symbol.length);
    }
    this.strayCharacter();
  }

  private strayCharacter(): void {
    const code = this.text.codePointAt(this.start) ?? 0;
    const isVisible = code > SPACE && code < 127;
    const shown = isVisible
      ? quote(String.fromCharCode(code))
      : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    this.takeInvalid(`The character ${shown} cannot stand here.`, this.start + 1);
  }

  private scanString(from: number): void {
    const { text } = this;
    const mark = text.charCodeAt(from);
    const isLong = text.charCodeAt(from + 1) === mark && text.charCodeAt(from + 2) === mark;
    const end = isLong ? endOfLongString(text, from, mark) : endOfShortString(text, from, mark);
    if (end >= 0) return this.take('string', end);
    this.hasUnclosedLongString ||= isLong;
    this.takeInvalid('This string is never closed.', from + 1);
  }
}

function endOfShortString(text: string, from: number, mark: number): number {
  for (let at = from + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === mark) return at + 1;
    if (code === LINE_FEED) break;
    if (code === BACKSLASH) at++;
  }
  return -1;
}

function endOfLongString(text: string, from: number, mark: number): number {
  const character = mark === DOUBLE_QUOTE ? '"' : "'";
  for (let at = text.indexOf(character, from + 3); at >= 0; at = text.indexOf(character, at + 1)) {
    if (text.charCodeAt(at + 1) !== mark || text.charCodeAt(at + 2) !== mark) continue;
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at + 3;
  }
  return -1;
}
