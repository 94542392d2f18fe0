import { plain, type Builtin, type Builtins } from './builtin.js';
import { integer, isList, reserveText, textOf, wholeOf, type Datum } from './datum.js';

type Find = (text: string, part: string) => number;

const first: Find = (text, part) => text.indexOf(part);
const last: Find = (text, part) => text.lastIndexOf(part);

/** A function of strings alone. */
function textual(count: number, apply: (a: string, b: string, c: string) => Datum): Builtin {
  return plain(count, count, (a, b, c) => apply(textOf(a), textOf(b), textOf(c)));
}

/** A function of a string's code points, a start and a length, which are clamped and never out of bounds. */
function ranged(fewest: number, apply: (points: string[], start: number, end: number) => string[]): Builtin {
  return plain(fewest, 3, (text, start, length) => {
    const from = Math.max(0, wholeOf(start));
    return apply([...textOf(text)], from, length === null ? Infinity : from + Math.max(0, wholeOf(length))).join('');
  });
}

function repeated(text: string, times: number): string {
  if (text === '' || times <= 0) return '';
  reserveText(text.length * times);
  return text.repeat(times);
}

function padding(join: (text: string, fill: string) => string): Builtin {
  return plain(2, 3, (value, length, filler) => {
    const text = textOf(value);
    const [character = ' '] = textOf(filler);
    return join(text, repeated(character, wholeOf(length) - [...text].length));
  });
}

const before = (find: Find): Builtin =>
  textual(2, (text, part) => (text.includes(part) ? text.slice(0, find(text, part)) : text));
const after = (find: Find): Builtin =>
  textual(2, (text, part) => (text.includes(part) ? text.slice(find(text, part) + part.length) : ''));
const position = (find: Find): Builtin =>
  textual(2, (text, part) => integer(text.includes(part) ? [...text.slice(0, find(text, part))].length : -1));
const initial = (change: (letter: string) => string): Builtin => textual(1, (text) => text.replace(/^./su, change));

function replacing(find: Find): Builtin {
  return textual(3, (text, target, replacement) => {
    const at = find(text, target);
    return at < 0 || target === '' ? text : joined([text.slice(0, at), text.slice(at + target.length)], replacement);
  });
}

export function joined(parts: readonly string[], separator: string): string {
  reserveText(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

const lengthOf = (datum: Datum): number => (isList(datum) ? datum.length : [...textOf(datum)].length);

export const STRING_FUNCTIONS: Builtins = {
  isNull: plain(1, 1, (value) => value === null),
  hasValue: plain(1, 1, (value) => value !== null),
  isNullOrEmpty: plain(1, 1, (value) => lengthOf(value) === 0),
  isEmpty: plain(1, 1, (value) => lengthOf(value) === 0),
  length: plain(1, 1, (value) => integer(lengthOf(value))),
  substring: ranged(2, (points, start, end) => points.slice(start, end)),
  removeRange: ranged(3, (points, start, end) => [...points.slice(0, start), ...points.slice(end)]),
  substringBefore: before(first),
  substringBeforeLast: before(last),
  substringAfter: after(first),
  substringAfterLast: after(last),
  replace: textual(3, (text, target, replacement) => (target === '' ? text : joined(text.split(target), replacement))),
  replaceFirst: replacing(first),
  replaceLast: replacing(last),
  trim: textual(1, (text) => text.trim()),
  ltrim: textual(1, (text) => text.trimStart()),
  rtrim: textual(1, (text) => text.trimEnd()),
  startsWith: textual(2, (text, part) => text.startsWith(part)),
  endsWith: textual(2, (text, part) => text.endsWith(part)),
  contains: textual(2, (text, part) => text.includes(part)),
  removePrefix: textual(2, (text, part) => (text.startsWith(part) ? text.slice(part.length) : text)),
  removeSuffix: textual(2, (text, part) => (text.endsWith(part) ? text.slice(0, text.length - part.length) : text)),
  toUpperCase: textual(1, (text) => text.toUpperCase()),
  toLowerCase: textual(1, (text) => text.toLowerCase()),
  capitalize: initial((letter) => letter.toUpperCase()),
  decapitalize: initial((letter) => letter.toLowerCase()),
  padStart: padding((text, fill) => fill + text),
  padEnd: padding((text, fill) => text + fill),
  repeat: plain(2, 2, (times, text) => repeated(textOf(text), wholeOf(times))),
  indexOf: position(first),
  indexOfFirst: position(first),
  indexOfLast: position(last),
  chars: textual(1, (text) => [...text]),
  split: plain(2, 2, (text, separator) =>
    text === null ? [] : textOf(separator) === '' ? [textOf(text)] : textOf(text).split(textOf(separator)),
  ),
};
