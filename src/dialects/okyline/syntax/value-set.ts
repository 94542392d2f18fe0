import { exactInteger, type Numeric, type Scalar } from '../../../model/json.js';
import { didYouMean } from '../../../model/near-miss.js';
import { quote } from '../../../model/wording.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { NAME, type Scanner } from './scanner.js';

const ITEM_GUARDS = ['Null', 'Boolean', 'String', 'Integer', 'Number', 'Object'] as const;

export type ItemGuard = (typeof ITEM_GUARDS)[number];

export interface Limit<T> {
  readonly value: T;
  readonly exclusive: boolean;
}

export interface Span<T> {
  readonly min?: Limit<T>;
  readonly max?: Limit<T>;
}

/** One of the comma-separated parts of `(...)`. A value passes if it meets any of them. */
export type Alternative =
  | { readonly kind: 'literal'; readonly value: Scalar }
  | ({ readonly kind: 'numbers' } & Span<Numeric>)
  | ({ readonly kind: 'strings' } & Span<string>)
  | { readonly kind: 'guard'; readonly type: ItemGuard }
  | { readonly kind: 'list-guard'; readonly type?: ItemGuard };

export type WrittenAlternative = Alternative | { readonly kind: 'nomenclature'; readonly name: string };

const NUMBER = /[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/iy;
const COMPARISON = /[<>]=?/y;
const ENTRY_NAME = /[\p{L}\p{M}\p{N}_.-]+/uy;

const WORDS = new Map<string, Alternative>([
  ['true', { kind: 'literal', value: true }],
  ['false', { kind: 'literal', value: false }],
  ['null', { kind: 'literal', value: null }],
  ['_EmptyList_', { kind: 'list-guard' }],
  ...ITEM_GUARDS.flatMap((type): [string, Alternative][] => [
    [`_${type}_`, { kind: 'guard', type }],
    [`_ListOf${type}_`, { kind: 'list-guard', type }],
  ]),
]);

export function isGuard({ kind }: WrittenAlternative): boolean {
  return kind === 'guard' || kind === 'list-guard';
}

export function parseNumber(text: string): Numeric | undefined {
  if (/^[-+]?\d+$/.test(text)) return exactInteger(BigInt(text));
  const value = /^[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Reads up to and including the closing parenthesis. */
export function readAlternatives(scanner: Scanner): WrittenAlternative[] {
  const start = scanner.position;
  const alternatives = scanner.separated(() => readAlternative(scanner), ')');
  if (alternatives.some(isGuard) && !alternatives.every(isGuard))
    scanner.fail('type guards cannot be mixed with values. To allow null among values, write `null`.', start);
  return alternatives;
}

function readAlternative(scanner: Scanner): WrittenAlternative {
  if (scanner.take('$'))
    return { kind: 'nomenclature', name: scanner.match(ENTRY_NAME) ?? scanner.expected('the name of a nomenclature') };
  const start = scanner.position;
  const word = scanner.match(NAME);
  if (word !== undefined) return WORDS.get(word) ?? refuseWord(scanner, word, start);
  const comparison = scanner.match(COMPARISON);
  const first = readOperand(scanner);
  if (comparison !== undefined) {
    const limit = { value: first, exclusive: !comparison.endsWith('=') };
    return spanOf(scanner, comparison.startsWith('>') ? { min: limit } : { max: limit }, start);
  }
  if (!scanner.take('..')) return { kind: 'literal', value: first };
  const last = readOperand(scanner);
  return spanOf(scanner, { min: { value: first, exclusive: false }, max: { value: last, exclusive: false } }, start);
}

function refuseWord(scanner: Scanner, word: string, start: number): never {
  if (word.startsWith('_')) scanner.fail(`${quote(word)} is no type guard.${didYouMean(word, WORDS.keys())}`, start);
  return scanner.fail(
    `${quote(word)} needs quotes (${quote(`'${word}'`)}), or a \`$\` if it is a nomenclature.`,
    start,
  );
}

function readOperand(scanner: Scanner): string | Numeric {
  const text = scanner.quoted();
  if (text !== undefined) return text;
  const isOpen = scanner.text.includes('..') && ['.', ')', '*'].includes(scanner.peek());
  const advice = isOpen ? ' A range has two ends; for one end, write a comparison such as `>=0`.' : '';
  const digits = scanner.match(NUMBER) ?? scanner.expected('a number or a quoted value', advice);
  return parseNumber(digits) ?? scanner.fail(`the number ${quote(digits)} is too large.`);
}

function spanOf(scanner: Scanner, span: Span<string | Numeric>, start: number): Alternative {
  const ends = [span.min?.value, span.max?.value].filter((end) => end !== undefined);
  const strings = ends.filter((end) => typeof end === 'string');
  const refuse = (problem: string): never =>
    scanner.fail(`the range ${quote(scanner.since(start))} ${problem}.`, start);
  if (strings.length > 0 && strings.length < ends.length) refuse('mixes a string and a number');
  if (strings.some((end) => end.length > OKYLINE_LIMITS.rangeEndLength))
    refuse(`has an end of over ${OKYLINE_LIMITS.rangeEndLength} characters`);
  if (span.min && span.max && span.min.value > span.max.value) refuse('is empty: its start is above its end');
  return strings.length > 0
    ? { kind: 'strings', ...(span as Span<string>) }
    : { kind: 'numbers', ...(span as Span<Numeric>) };
}
