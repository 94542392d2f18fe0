import type { Span } from './ast.js';

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))/g;
const SIMPLE_ESCAPES = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));

export interface StringBody {
  /** What stands between the quotes, and its offset. */
  readonly raw: string;
  readonly offset: number;
  readonly isRaw: boolean;
  readonly isLong: boolean;
}

export function stringBodyAt(text: string, { start, end }: Span): StringBody {
  const isRaw = text[start] === 'r' || text[start] === 'R';
  const from = isRaw ? start + 1 : start;
  const isLong = end - from >= 6 && text[from + 1] === text[from];
  const marks = isLong ? 3 : 1;
  return { raw: text.slice(from + marks, end - marks), offset: from + marks, isRaw, isLong };
}

export function decodeString({ raw, isRaw, isLong }: StringBody): string {
  const text = isRaw || !raw.includes('\\') ? raw : raw.replace(ESCAPE, decodeEscape);
  return isLong ? dedent(text) : text;
}

/** The value of the string literal at a span, with any `${...}` left as written. */
export function stringAt(text: string, span: Span): string {
  return decodeString(stringBodyAt(text, span));
}

function decodeEscape(whole: string, ...[octal, byte, short, long, other]: (string | undefined)[]): string {
  if (other === '\n') return '';
  if (other !== undefined) return SIMPLE_ESCAPES.get(other) ?? ('\\\'"'.includes(other) ? other : whole);
  const code = octal === undefined ? parseInt(byte ?? short ?? long ?? '', 16) : parseInt(octal, 8);
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? '\ufffd' : String.fromCodePoint(code);
}

/** A long string loses its first line break and the indentation that all of its lines share. */
function dedent(text: string): string {
  const lines = text.split('\n');
  let shared = Infinity;
  lines.forEach((line, index) => {
    const counts = line.trim() !== '' || (index === lines.length - 1 && line !== '');
    if (counts) shared = Math.min(shared, line.search(/[^ \t]|$/));
  });
  if (lines.length > 1 && lines[0] === '') lines.shift();
  if (shared === 0 || shared === Infinity) return lines.join('\n');
  return lines.map((line) => line.slice(Math.min(shared, line.search(/[^ \t]|$/)))).join('\n');
}
