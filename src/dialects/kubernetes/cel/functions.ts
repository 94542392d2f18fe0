// The functions that Kubernetes adds to CEL, as far as they take and give plain values.
import { isIP } from 'node:net';
import { guardRegex } from '../../../model/regex.js';
import { isCidr, isRequestUri } from '../schema/formats.js';
import { readRe2 } from '../schema/re2.js';
import { celFunc, celMethod, CelScalar, listType, type CelFunc, type CelValue } from './library.js';

const { BOOL, DYN, INT, STRING } = CelScalar;
const LIST = listType(DYN);
const QUANTITY = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[KMGTPE]i|[numkMGTPE]|[eE][+-]?\d+)?$/;

type Ordered = bigint | number | string;

/** Throws for other items, which leaves the rule undecided. */
function ordered(items: Iterable<CelValue>): Ordered[] {
  return Array.from(items, (item) => {
    if (typeof item === 'bigint' || typeof item === 'number' || typeof item === 'string') return item;
    throw new Error('only numbers and strings are supported');
  });
}

function sumOf(items: readonly Ordered[]): Ordered {
  if (items.every((item) => typeof item === 'bigint')) return items.reduce((sum, item) => sum + item, 0n);
  return items.reduce<number>((sum, item) => sum + Number(item), 0);
}

function findAll(text: string, written: string): string[] {
  const pattern = readRe2(written);
  if (!pattern) throw new Error('the pattern is malformed');
  const regex = new RegExp(pattern.source, `${pattern.flags}g`);
  return guardRegex(regex, text, () => text.match(regex) ?? []);
}

function includesAll(list: Iterable<CelValue>, items: Iterable<CelValue>): boolean {
  const members = new Set(ordered(list));
  return ordered(items).every((item) => members.has(item));
}

export const KUBERNETES_FUNCTIONS: CelFunc[] = [
  celFunc('isURL', [STRING], BOOL, isRequestUri),
  celFunc('isIP', [STRING], BOOL, (text) => isIP(text) !== 0 && !/%|^::ffff:.*\./i.test(text)),
  celFunc('isCIDR', [STRING], BOOL, isCidr),
  celFunc('isQuantity', [STRING], BOOL, (text) => QUANTITY.test(text)),
  celFunc('sets.contains', [LIST, LIST], BOOL, includesAll),
  celFunc('sets.equivalent', [LIST, LIST], BOOL, (a, b) => includesAll(a, b) && includesAll(b, a)),
  celFunc('sets.intersects', [LIST, LIST], BOOL, (a, b) => {
    const members = new Set(ordered(a));
    return ordered(b).some((item) => members.has(item));
  }),
  celMethod('find', STRING, [STRING], STRING, function (pattern) {
    return findAll(this, pattern)[0] ?? '';
  }),
  celMethod('findAll', STRING, [STRING], LIST, function (pattern) {
    return findAll(this, pattern);
  }),
  celMethod('isSorted', LIST, [], BOOL, function () {
    return ordered(this).every((item, index, items) => (items[index - 1] ?? item) <= item);
  }),
  celMethod('sum', LIST, [], DYN, function () {
    return sumOf(ordered(this));
  }),
  celMethod('min', LIST, [], DYN, function () {
    return ordered(this).reduce((least, item) => (item < least ? item : least));
  }),
  celMethod('max', LIST, [], DYN, function () {
    return ordered(this).reduce((most, item) => (item > most ? item : most));
  }),
  celMethod('indexOf', LIST, [DYN], INT, function (item) {
    return BigInt(ordered(this).indexOf(ordered([item])[0] ?? ''));
  }),
];
