import { createScanner, type JSONScanner } from 'jsonc-parser';
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import type { Entry, ListValue, MapValue, Value } from '../model/value.js';
import { quote } from '../model/wording.js';
import {
  cachedParser,
  numberValue,
  refuse,
  refuseNesting,
  type DuplicateKey,
  type FeatureUse,
  type JsonExtension,
  type Parse,
  type Parsed,
  type Source,
} from './parsed.js';

// The scanner declares its tokens and faults as `const enum`s, which cannot be imported.
const OPEN_BRACE = 1;
const CLOSE_BRACE = 2;
const OPEN_BRACKET = 3;
const CLOSE_BRACKET = 4;
const COMMA = 5;
const COLON = 6;
const NULL = 7;
const TRUE = 8;
const FALSE = 9;
const STRING = 10;
const NUMBER = 11;
const LINE_COMMENT = 12;
const BLOCK_COMMENT = 13;
const END = 17;

const PUNCTUATION: Readonly<Partial<Record<string, number>>> = {
  '{': OPEN_BRACE,
  '}': CLOSE_BRACE,
  '[': OPEN_BRACKET,
  ']': CLOSE_BRACKET,
  ',': COMMA,
  ':': COLON,
};

/** A string without escapes or control characters. */
const PLAIN_STRING = /"[ !#-[\]-\uffff]*"/y;

const SCAN_FAULTS = [
  undefined,
  'this comment is never closed with `*/`',
  'this string has no closing quote on its line',
  'this number is incomplete',
  'this string has a `\\u` without four hexadecimal digits',
  'this string has an unknown escape (write a backslash as `\\\\`)',
  'this string holds a raw tab or control character (write a tab as `\\t`)',
];

/** Reads JSON, with or without comments and trailing commas. */
export const parseJson: Parse = cachedParser((source) => new JsonReader(source).read());

/** Which objects of a file get their entries only when these are first read. */
export interface Deferral<Summary> {
  /** The top-level keys whose members may be deferred. */
  readonly holders: readonly string[];
  /** `text` is strict JSON. Gives `undefined` to have it read at once, and must if it repeats a key or nests too deep. */
  summarise(json: unknown, text: string): Summary | undefined;
  onDeferred(value: MapValue, summary: Summary): void;
}

interface Block {
  readonly text: string;
  readonly lineBreaks: number;
  readonly summary: unknown;
}

/** The deferred objects of one file, by their key. */
type Blocks = Map<string, Block>;

/** Gives the same values and faults as `parseJson`. What another version of the file had too is not summarised again. */
export function deferringJsonParser<Summary>(deferral: Deferral<Summary>): Parse {
  const byPath = new Map<string, WeakRef<Blocks>>();
  // A source keeps its blocks alive, and nothing else does.
  const bySource = new WeakMap<Source, Blocks>();
  return cachedParser((source) => {
    const blocks = byPath.get(source.path)?.deref() ?? new Map<string, Block>();
    byPath.set(source.path, new WeakRef(blocks));
    bySource.set(source, blocks);
    return new JsonReader(source, deferral, blocks).read();
  });
}

/** A shorter object is as quick to read as to defer. */
const SHORTEST_DEFERRED = 100;
const OPENS_BLOCK = /\{\r?\n/y;
const INDENTATION = /[ \t]*/y;

interface DeferredMap {
  readonly readEntries: () => MapValue['entries'];
}

/** An own property, so that a spread copies it. */
const DEFERRED_ENTRIES = {
  enumerable: true,
  get(this: DeferredMap): MapValue['entries'] {
    return this.readEntries();
  },
};

class JsonReader {
  private readonly text: string;
  private readonly file: string;
  private readonly scanner: JSONScanner;
  private readonly path: (string | number)[] = [];
  private readonly duplicateKeys: DuplicateKey[] = [];
  private readonly jsonExtensions: FeatureUse<JsonExtension>[] = [];
  private token = END;
  private tokenValue = '';
  private start = 0;
  private end = 0;
  private line = 1;
  private lineStart = 0;

  constructor(
    private readonly source: Source,
    private deferral?: Deferral<unknown>,
    private readonly blocks?: Blocks,
  ) {
    this.text = source.text;
    this.file = source.path;
    this.scanner = createScanner(source.text);
  }

  read(): Partial<Parsed> {
    if (this.advance() === END) refuse(this.origin(), 'Invalid JSON: the file is empty.');
    const document = this.value();
    if (this.advance() !== END) this.expected('the end of the file');
    return { documents: [document], duplicateKeys: this.duplicateKeys, jsonExtensions: this.jsonExtensions };
  }

  /** Moves to the next token that is not a comment. */
  private advance(): number {
    for (;;) {
      this.skipSpace();
      if (this.scanPlainToken()) return this.token;
      this.scanner.setPosition(this.start);
      this.token = this.scanner.scan();
      this.tokenValue = this.scanner.getTokenValue();
      this.end = this.scanner.getPosition();
      const fault = SCAN_FAULTS[this.scanner.getTokenError()];
      if (fault !== undefined) refuse(this.origin(1), `Invalid JSON: ${fault}.`);
      if (this.token !== LINE_COMMENT && this.token !== BLOCK_COMMENT) return this.token;
      this.note('comment', this.origin(2));
      for (let at = this.start; at < this.end; at++) if (this.text[at] === '\n') this.startLine(at + 1);
    }
  }

  /** Nearly all of a file is such tokens, and the scanner would go through a long description one character at a time. */
  private scanPlainToken(): boolean {
    const { text, start } = this;
    const first = text.charAt(start);
    if (first === '"') {
      PLAIN_STRING.lastIndex = start;
      if (!PLAIN_STRING.test(text)) return false;
      this.token = STRING;
      this.end = PLAIN_STRING.lastIndex;
      this.tokenValue = text.slice(start + 1, this.end - 1);
      return true;
    }
    const token = PUNCTUATION[first];
    if (token === undefined) return false;
    this.token = token;
    this.end = start + 1;
    return true;
  }

  /** The scanner would build a string of each indentation, which doubles the time. */
  private skipSpace(): void {
    const { text } = this;
    let at = this.end;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x0a) this.startLine(at + 1);
      else if (code !== 0x20 && code !== 0x09 && code !== 0x0d) break;
    }
    this.start = at;
  }

  private startLine(offset: number): void {
    this.line++;
    this.lineStart = offset;
  }

  private origin(length = this.end - this.start): Origin {
    const column = this.start - this.lineStart + 1;
    return { file: this.file, line: this.line, column, endLine: this.line, endColumn: column + length };
  }

  private note(feature: JsonExtension, origin: Origin): void {
    if (!this.jsonExtensions.some((use) => use.feature === feature)) this.jsonExtensions.push({ feature, origin });
  }

  private expected(what: string): never {
    const found =
      this.token === END ? 'the file ends' : `found ${describeToken(this.text.slice(this.start, this.end))}`;
    refuse(this.origin(), `Invalid JSON: expected ${what}, but ${found}.`);
  }

  private value(): Value {
    const origin = this.origin();
    switch (this.token) {
      case STRING:
        return { kind: 'scalar', value: this.tokenValue, origin };
      case OPEN_BRACE:
        return (this.path.length === 2 && this.deferredMap(origin)) || this.map(origin);
      case OPEN_BRACKET:
        return this.list(origin);
      case NUMBER:
        return numberValue(this.tokenValue, Number(this.tokenValue), origin);
      case TRUE:
      case FALSE:
        return { kind: 'scalar', value: this.token === TRUE, origin };
      case NULL:
        return { kind: 'scalar', value: null, origin };
      default:
        return this.expected('a value');
    }
  }

  private map(origin: Origin): MapValue {
    if (this.path.length >= LIMITS.nesting) refuseNesting(origin);
    const entries = new Map<string, Entry>();
    for (let more = this.advance() !== CLOSE_BRACE; more; more = this.hasAnother(CLOSE_BRACE)) {
      if (this.token !== STRING) this.expected('a key in double quotes');
      const key = this.tokenValue;
      const keyOrigin = this.origin();
      if (this.advance() !== COLON) this.expected(`\`:\` after the key ${quote(key)}`);
      if (entries.has(key)) this.duplicateKeys.push({ key, origin: keyOrigin, path: this.path.map(String) });
      this.advance();
      entries.set(key, { keyOrigin, value: this.member(key) });
    }
    return { kind: 'map', entries, origin };
  }

  private deferredMap(origin: Origin): MapValue | undefined {
    const { text, start, deferral } = this;
    if (!deferral?.holders.includes(String(this.path[0]))) return undefined;
    const key = this.path.join('/');
    const known = this.blocks?.get(key);
    const block = known && text.slice(start, start + known.text.length) === known.text ? known : this.block(deferral);
    if (!block) return undefined;
    this.blocks?.set(key, block);
    const value = JsonReader.mapReadLater(this.source, start, origin);
    deferral.onDeferred(value, block.summary);
    this.line += block.lineBreaks;
    this.lineStart = start + block.text.lastIndexOf('\n') + 1;
    this.end = start + block.text.length;
    return value;
  }

  /** Takes the object to end at the next brace that is indented like its first line. `JSON.parse` proves that right. */
  private block(deferral: Deferral<unknown>): Block | undefined {
    OPENS_BLOCK.lastIndex = this.start;
    if (!OPENS_BLOCK.test(this.text)) return undefined;
    INDENTATION.lastIndex = this.lineStart;
    const closer = `\n${INDENTATION.exec(this.text)?.[0] ?? ''}}`;
    const lastBreak = this.text.indexOf(closer, this.start);
    const text = lastBreak < 0 ? '' : this.text.slice(this.start, lastBreak + closer.length);
    if (text !== '' && text.length < SHORTEST_DEFERRED) return undefined;
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch {
      // With another layout, each search for a closing brace could run to the end of the file.
      this.deferral = undefined;
      return undefined;
    }
    const summary = deferral.summarise(json, text);
    if (summary === undefined) return undefined;
    let lineBreaks = 0;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lineBreaks++;
    return { text, lineBreaks, summary };
  }

  private static mapReadLater(source: Source, start: number, origin: Origin): MapValue {
    let entries: MapValue['entries'] | undefined;
    const read = (): MapValue => {
      const reader = new JsonReader(source);
      reader.end = start + 1;
      reader.line = origin.line;
      reader.lineStart = start + 1 - origin.column;
      return reader.map(origin);
    };
    const value = Object.defineProperty({ kind: 'map', origin }, 'readEntries', {
      value: () => (entries ??= read().entries),
    });
    return Object.defineProperty(value, 'entries', DEFERRED_ENTRIES) as MapValue;
  }

  private list(origin: Origin): ListValue {
    if (this.path.length >= LIMITS.nesting) refuseNesting(origin);
    const items: Value[] = [];
    for (let more = this.advance() !== CLOSE_BRACKET; more; more = this.hasAnother(CLOSE_BRACKET))
      items.push(this.member(items.length));
    return { kind: 'list', items, origin };
  }

  private member(step: string | number): Value {
    this.path.push(step);
    const value = this.value();
    this.path.pop();
    return value;
  }

  /** After a member: moves to the start of the next one, or to the closing bracket. */
  private hasAnother(closer: number): boolean {
    if (this.advance() === closer) return false;
    if (this.token !== COMMA) this.expected(closer === CLOSE_BRACE ? '`,` or `}`' : '`,` or `]`');
    const { line } = this;
    const column = this.start - this.lineStart + 1;
    if (this.advance() !== closer) return true;
    this.note('trailing-comma', { file: this.file, line, column, endLine: line, endColumn: column + 1 });
    return false;
  }
}

function describeToken(text: string): string {
  if (/^(?:<{7}|={7}|>{7})/.test(text)) return 'a merge conflict marker';
  if (text.startsWith('```')) return 'a Markdown code fence';
  if (/^['‘“„]/.test(text)) return `${quote(text)} (strings take straight double quotes)`;
  if (!/^[\p{C}\p{Z}]/u.test(text)) return quote(text);
  return `the invisible character U+${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
