import { quote } from '../../../../model/wording.js';
import { itemsOf } from '../values/access.js';
import { spend, spendOnText } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import type { Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { charactersOf, joinTexts } from '../values/text.js';
import { bool, int, kindNameOf, str, strings, type Str, type Val } from '../values/values.js';
import { formatText } from './format.js';
import { nativeFunction, type Call } from './native.js';

type Method = readonly [parameters: string, body: (text: string, call: Call) => Val];

const testing = (pattern: RegExp): Method => ['', (text, { at }) => bool(pattern.test(text), at)];
const mapping = (change: (text: string) => string): Method => ['', (text, { at }) => str(change(text), at)];
const capitalized = (text: string): string => text.toLowerCase().replace(/^./u, (first) => first.toUpperCase());
const titled = (text: string): string => text.replace(/\p{L}+/gu, capitalized);
const hasCase = (text: string): boolean => text.toLowerCase() !== text.toUpperCase();

const METHODS = new Map<string, Method>(
  Object.entries({
    capitalize: mapping(capitalized),
    chars: ['', (text, { at }) => strings(charactersOf(text), at)],
    count: ['sub start end', (text, call) => int(count(windowOf(text, call).part, call.text('sub')), call.at)],
    endswith: ['val start end', (text, call) => bool(windowOf(text, call).part.endsWith(call.text('val')), call.at)],
    find: ['sub start end', (text, call) => int(find(text, call, 'indexOf'), call.at)],
    format: ['...', (text, call) => str(formatText(text, call.given), call.at)],
    index: ['sub start end', (text, call) => found(find(text, call, 'indexOf'), call)],
    isalnum: testing(/^[\p{L}\p{N}]+$/u),
    isalpha: testing(/^\p{L}+$/u),
    isdigit: testing(/^\d+$/),
    islower: ['', (text, { at }) => bool(hasCase(text) && text === text.toLowerCase(), at)],
    isspace: testing(/^\s+$/),
    istitle: ['', (text, { at }) => bool(hasCase(text) && text === titled(text), at)],
    isupper: ['', (text, { at }) => bool(hasCase(text) && text === text.toUpperCase(), at)],
    join: ['iter', (text, call) => str(joinTexts(itemsOf(call.value('iter')).map(joinable), text), call.at)],
    lower: mapping((text) => text.toLowerCase()),
    lstrip: ['chars', (text, call) => strip(text, call, true, false)],
    removeprefix: [
      'prefix',
      (text, call) =>
        str(text.startsWith(call.text('prefix')) ? text.slice(call.text('prefix').length) : text, call.at),
    ],
    removesuffix: [
      'suffix',
      (text, call) =>
        str(
          text.endsWith(call.text('suffix')) ? text.slice(0, text.length - call.text('suffix').length) : text,
          call.at,
        ),
    ],
    replace: ['old new count', replace],
    rfind: ['sub start end', (text, call) => int(find(text, call, 'lastIndexOf'), call.at)],
    rindex: ['sub start end', (text, call) => found(find(text, call, 'lastIndexOf'), call)],
    rsplit: [
      'sep maxsplit',
      (text, call) => strings(split(reversed(text), call, reversed).map(reversed).reverse(), call.at),
    ],
    rstrip: ['chars', (text, call) => strip(text, call, false, true)],
    split: ['sep maxsplit', (text, call) => strings(split(text, call), call.at)],
    splitlines: ['keepends', splitLines],
    startswith: [
      'val start end',
      (text, call) => bool(windowOf(text, call).part.startsWith(call.text('val')), call.at),
    ],
    strip: ['chars', (text, call) => strip(text, call, true, true)],
    title: mapping(titled),
    upper: mapping((text) => text.toUpperCase()),
  } satisfies Record<string, Method>),
);

export function stringMethod(run: Run, { value }: Str, name: string, at: Place): Val | undefined {
  const [parameters, body] = METHODS.get(name) ?? [];
  if (parameters === undefined || !body) return undefined;
  const call = (given: Call): Val => {
    spendOnText(value);
    return body(value, given);
  };
  return nativeFunction(run, name, [parameters, call], at);
}

function reversed(text: string): string {
  spend(text.length >> 1);
  return Array.from(text).reverse().join('');
}

function joinable(item: Val): string {
  spend();
  return item.kind === 'str' ? item.value : fail('type', `\`join\` takes strings, not ${quote(kindNameOf(item))}.`);
}

/** The part between the arguments `start` and `end`. */
function windowOf(text: string, call: Call): { part: string; offset: number } {
  const start = call.count('start', 0);
  const offset = start < 0 ? Math.max(0, text.length + start) : start;
  return { part: text.slice(offset, call.count('end', text.length)), offset };
}

/** The pieces between separators, charged for before they are made. */
function piecesOf(text: string, separator: string): string[] {
  spend(count(text, separator));
  return separator === '' ? ['', ...text, ''] : text.split(separator);
}

function count(text: string, part: string): number {
  if (part === '') return charactersOf(text).length + 1;
  let total = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) total++;
  spend(total >> 2);
  return total;
}

function find(text: string, call: Call, search: 'indexOf' | 'lastIndexOf'): number {
  const { part, offset } = windowOf(text, call);
  const at = part[search](call.text('sub'));
  return at < 0 ? -1 : at + offset;
}

function found(position: number, call: Call): Val {
  return position < 0 ? fail('value', `The string does not hold ${quote(call.text('sub'))}.`) : int(position, call.at);
}

function strip(text: string, call: Call, left: boolean, right: boolean): Val {
  const characters = call.optional('chars') && new Set(call.text('chars').split(''));
  const isStripped = (at: number): boolean =>
    characters ? characters.has(text.charAt(at)) : /\s/.test(text.charAt(at));
  let [start, end] = [0, text.length];
  while (left && start < end && isStripped(start)) start++;
  while (right && start < end && isStripped(end - 1)) end--;
  spend(text.length - (end - start));
  return str(text.slice(start, end), call.at);
}

function replace(text: string, call: Call): Val {
  const old = call.text('old');
  const most = call.count('count', -1);
  return str(joinTexts(limited(piecesOf(text, old), old, most), call.text('new')), call.at);
}

/** The pieces of the first `most` cuts, and the rest in one. A negative `most` is no limit. */
function limited(pieces: string[], separator: string, most: number): string[] {
  return most < 0 || most >= pieces.length ? pieces : [...pieces.slice(0, most), pieces.slice(most).join(separator)];
}

function split(text: string, call: Call, orient = (separator: string): string => separator): string[] {
  const most = call.count('maxsplit', -1);
  if (call.optional('sep')) {
    const separator = orient(call.text('sep'));
    return limited(piecesOf(text, separator), separator, most);
  }
  const words: string[] = [];
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    spend();
    if (words.length === most) return [...words, text.slice(index)];
    words.push(word);
  }
  return words;
}

function splitLines(text: string, call: Call): Val {
  spend(count(text, '\n') + count(text, '\r'));
  const lines = text.match(/[^\r\n]*(?:\r\n|[\r\n])|[^\r\n]+/g) ?? [];
  return strings(call.flag('keepends') ? lines : lines.map((line) => line.replace(/\r?\n?$/, '')), call.at);
}
