// Rewrites a pattern in Go's RE2 syntax as an ECMAScript one with the same matches, which is the model's form.
// Flags are applied to each part as it is written out, because RE2 can switch them on and off within a pattern.
import { getOrAdd } from '../../../model/collections.js';
import type { Pattern } from '../../../model/schema.js';

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\\x00-\\x7f',
    blank: '\\t ',
    cntrl: '\\x00-\\x1f\\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-\\/:-@\\[-`\\{-~',
    space: '\\t-\\r ',
    upper: 'A-Z',
    word: '\\w',
    xdigit: '0-9A-Fa-f',
  }),
);
const CONTROLS = new Map(Object.entries({ a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 }));
const ASSERTIONS = new Map(Object.entries({ '\\A': '^', '\\z': '$', '\\b': '\\b', '\\B': '\\B' }));
const SPACE = '\\t\\n\\f\\r ';
const NOT_SPACE = '\\x00-\\x08\\x0b\\x0e-\\x1f!-\\u{10ffff}';
const MOST_REPEATS = 1000;

const ESCAPE = String.raw`\\(?:x\{[\da-fA-F]+\}|x[\da-fA-F]{2}|[pP]\{[^}]*\}|[pP]\w|0[0-7]{0,2}|[1-7][0-7]{1,2}|[^]|$)`;
const CLASS_PART = String.raw`\[:\^?[a-z]+:\]|${ESCAPE}`;
const TOKEN = new RegExp(
  String.raw`\\Q[^]*?(?:\\E|$)|${ESCAPE}|\[\^?\]?(?:\[:\^?[a-z]+:\]|\\[^]|[^\]\\])*\]?|\(\?P?<\w+>|\(\?[imsU]*(?:-[imsU]+)?[:)]|\{\d+(?:,\d*)?\}|[^]`,
  'gu',
);
const CLASS_TOKEN = new RegExp(`${CLASS_PART}|[^]`, 'gu');

function malformed(): never {
  throw new SyntaxError();
}

function literal(code: number): string {
  const character = code > 0x10ffff ? malformed() : String.fromCodePoint(code);
  if (/[$()*+./?[\\\]^{|}]/.test(character)) return `\\${character}`;
  return /[ -,.-~]/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

/** A character's code, or the members of a class such as `\d`. */
function meaningOf(token: string): number | string {
  if (token.startsWith('[:'))
    return POSIX_CLASSES.get(token.slice(2, -2)) ?? complementOf(POSIX_CLASSES.get(token.slice(3, -2)) ?? malformed());
  if (!token.startsWith('\\')) return token.codePointAt(0) ?? 0;
  const [letter, rest] = [token.charAt(1), token.slice(2).replace(/[{}]/g, '')];
  if (/[dDwW]/.test(letter)) return token;
  if (/[sS]/.test(letter)) return letter === 's' ? SPACE : NOT_SPACE;
  if (/[pP]/.test(letter)) {
    const name = rest.replace('^', '');
    return `\\${(letter === 'p') === (name === rest) ? 'p' : 'P'}{${name.length > 2 && name !== 'Any' ? 'Script=' : ''}${name}}`;
  }
  if (letter === 'x' && rest) return parseInt(rest, 16);
  if (letter === '0' || (/[1-7]/.test(letter) && rest)) return parseInt(letter + rest, 8);
  return CONTROLS.get(letter) ?? (/[ -/:-@[-`{-~]/.test(letter) ? letter.charCodeAt(0) : malformed());
}

/** For a class of ASCII characters. */
function complementOf(members: string): string {
  const pattern = new RegExp(`[${members}]`, 'u');
  const others = Array.from({ length: 128 }, (_, code) =>
    pattern.test(String.fromCharCode(code)) ? '' : literal(code),
  );
  return `${others.join('')}\\u{80}-\\u{10ffff}`;
}

/** Adds the other case of each Latin, Greek and Cyrillic letter. */
function withBothCases(members: string): string {
  const pattern = new RegExp(`[${members}]`, 'u');
  let added = '';
  for (let code = 0x41; code < 0x530; code++) {
    const letter = String.fromCharCode(code);
    const others = [letter.toLowerCase(), letter.toUpperCase()].filter((other) => other.length === 1);
    if (!pattern.test(letter) && others.some((other) => pattern.test(other))) added += literal(code);
  }
  return members + added;
}

function classOf(token: string, ignoresCase: boolean): string {
  const [, negation = '', body = ''] = /^\[(\^?)([^]+)\]$/.exec(token) ?? malformed();
  const parts = body.match(CLASS_TOKEN) ?? [];
  let members = '';
  for (let at = 0; at < parts.length; at++) {
    const [first, last] = [meaningOf(parts[at] ?? ''), parts[at + 1] === '-' ? parts[at + 2] : undefined];
    members += typeof first === 'string' ? first : literal(first);
    if (typeof first === 'string' || last === undefined) continue;
    const end = meaningOf(last);
    members += `-${typeof end === 'number' ? literal(end) : malformed()}`;
    at += 2;
  }
  return `[${negation}${ignoresCase ? withBothCases(members) : members}]`;
}

function atomOf(token: string, flags: string): string {
  const ignoresCase = flags.includes('i');
  if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
  if (token === '^') return flags.includes('m') ? '(?<![^\\n])' : token;
  if (token === '$') return flags.includes('m') ? '(?![^\\n])' : token;
  if (token.startsWith('[')) return classOf(token, ignoresCase);
  const meaning = meaningOf(token);
  if (typeof meaning === 'string') return `[${meaning}]`;
  return ignoresCase ? `[${withBothCases(literal(meaning))}]` : literal(meaning);
}

const REPEAT = /^(?:[*+?]|\{\d.*)$/;

/** ECMAScript repeats an assertion or a repetition only inside a group. */
function repeated(piece: string | undefined, repeat: string): string {
  if (piece === undefined || piece === '|' || repeat.match(/\d+/g)?.some((count) => Number(count) > MOST_REPEATS))
    malformed();
  return /^(?:[$^]|\\[bB]|\(\?<?!.*)$|[^\\][*+?}]$/.test(piece) ? `(?:${piece})${repeat}` : piece + repeat;
}

function rewrite(written: string): string {
  const outer: { flags: string; pieces: string[] }[] = [];
  let flags = '';
  let pieces: string[] = [];
  let previous = '';
  for (const token of written.match(TOKEN) ?? []) {
    if (token.startsWith('(')) {
      // A lookaround starts a plain group here, whose `?` has nothing to repeat. So it is refused, as in RE2.
      const [, on = '', off = '', end = ':'] = /^\(\?(\w*)-?(\w*)([:)])$/.exec(token) ?? [];
      if (end === ':') {
        outer.push({ flags, pieces });
        pieces = [];
      }
      flags = Array.from(flags + on)
        .filter((flag) => !off.includes(flag))
        .join('');
    } else if (token === ')') {
      const group = `(?:${pieces.join('')})`;
      ({ flags, pieces } = outer.pop() ?? malformed());
      pieces.push(group);
    } else if (REPEAT.test(token)) {
      const last = pieces.pop();
      pieces.push(!REPEAT.test(previous) ? repeated(last, token) : token === '?' ? `${last}?` : malformed());
    } else if (token.startsWith('\\Q')) {
      for (const character of token.slice(2).replace(/\\E$/, ''))
        pieces.push(atomOf(`\\x{${character.codePointAt(0)?.toString(16)}}`, flags));
    } else pieces.push(token === '|' ? token : (ASSERTIONS.get(token) ?? atomOf(token, flags)));
    previous = token;
  }
  return outer.length > 0 ? malformed() : pieces.join('');
}

const patterns = new Map<string, Pattern | null>();

/** `undefined` if RE2 refuses the pattern, as it does lookarounds and backreferences. */
export function readRe2(written: string): Pattern | undefined {
  const read = (): Pattern | null => {
    try {
      const source = rewrite(written);
      new RegExp(source, 'u');
      return { source, flags: 'u' };
    } catch (error) {
      if (error instanceof SyntaxError) return null;
      throw error;
    }
  };
  return getOrAdd(patterns, written, read) ?? undefined;
}
