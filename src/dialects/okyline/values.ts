import { isNumeric, type Numeric, type Scalar } from '../../model/json.js';
import type { Value } from '../../model/value.js';
import type { Allowed } from './effective.js';
import { Exact, isInteger } from './expression/datum.js';
import type { Count } from './syntax/key.js';
import type { Alternative, ItemGuard, Limit, Span } from './syntax/value-set.js';

function isBefore<T extends Numeric | string>(low?: Limit<T>, high?: Limit<T>): boolean {
  if (!low || !high) return true;
  return low.exclusive || high.exclusive ? low.value < high.value : low.value <= high.value;
}

function spanHolds<T extends Numeric | string>({ min, max }: Span<T>, value: T): boolean {
  const point = { value, exclusive: false };
  return isBefore(min, point) && isBefore(point, max);
}

export function countHolds({ min, max = Infinity }: Count, count: number): boolean {
  return count >= min && count <= max;
}

export function hasType(value: Value, type: ItemGuard): boolean {
  if (value.kind !== 'scalar') return type === 'Object' && value.kind === 'map';
  if (isNumeric(value.value)) return type === 'Number' || (type === 'Integer' && isInteger(value));
  return type === (value.value === null ? 'Null' : typeof value.value === 'string' ? 'String' : 'Boolean');
}

export function roundedTo(places: number, value: Numeric): Numeric {
  return typeof value === 'bigint' || Number.isInteger(value)
    ? value
    : new Exact(value).toDecimalPlaces(places).toNumber();
}

function numbersHold({ min, max, precision }: Allowed & { kind: 'numbers' }, value: Numeric): boolean {
  if (!precision) return spanHolds({ min, max }, value);
  const [low, high] = [min, max].map((limit) => limit && { ...limit, value: roundedTo(precision.places, limit.value) });
  return spanHolds({ min: low, max: high }, roundedTo(precision.places, value));
}

export function admits(alternative: Allowed, value: Value): boolean {
  if (alternative.kind === 'guard') return hasType(value, alternative.type);
  if (alternative.kind === 'list-guard') {
    const { type } = alternative;
    if (value.kind !== 'list' || !type) return value.kind === 'list' && value.items.length === 0;
    const { items } = value;
    return (
      items.some((item) => hasType(item, type)) && items.every((item) => hasType(item, type) || hasType(item, 'Null'))
    );
  }
  if (value.kind !== 'scalar') return false;
  const actual = value.value;
  if (alternative.kind === 'strings') return typeof actual === 'string' && spanHolds(alternative, actual);
  if (alternative.kind === 'numbers') return isNumeric(actual) && numbersHold(alternative, actual);
  const wanted = alternative.value;
  return isNumeric(wanted) && isNumeric(actual) ? wanted <= actual && wanted >= actual : wanted === actual;
}

type Ordered = Span<Numeric | string> & { readonly kind: 'numbers' | 'strings' };

/** A number or string literal is a span of one value. */
export function spanOf(alternative: Alternative): Ordered | undefined {
  if (alternative.kind === 'numbers' || alternative.kind === 'strings') return alternative;
  if (alternative.kind !== 'literal') return undefined;
  const { value } = alternative;
  if (value === null || typeof value === 'boolean') return undefined;
  const point = { value, exclusive: false };
  return { kind: typeof value === 'string' ? 'strings' : 'numbers', min: point, max: point };
}

/** False only if no value meets both. */
export function mayOverlap(one: Alternative, other: Alternative): boolean {
  const [a, b] = [spanOf(one), spanOf(other)];
  if (a && b) return a.kind === b.kind && isBefore(a.min, b.max) && isBefore(b.min, a.max);
  if (one.kind === 'literal' && other.kind === 'literal') return one.value === other.value;
  if (!('type' in one && 'type' in other)) return true;
  const family = (type?: ItemGuard): string | undefined => type?.replace('Integer', 'Number');
  return one.kind === other.kind && family(one.type) === family(other.type);
}

/** True only if every value that meets `inner` meets `outer`. */
export function covers(outer: Alternative, inner: Alternative): boolean {
  const [a, b] = [spanOf(outer), spanOf(inner)];
  if (!a || !b) return outer.kind === 'literal' && inner.kind === 'literal' && outer.value === inner.value;
  const reaches = (wide: Ordered['min'], narrow: Ordered['min'], isLower: boolean): boolean => {
    if (!wide || !narrow) return !wide;
    const [low, high] = isLower ? [wide.value, narrow.value] : [narrow.value, wide.value];
    return wide.exclusive && !narrow.exclusive ? low < high : low <= high;
  };
  return a.kind === b.kind && reaches(a.min, b.min, true) && reaches(a.max, b.max, false);
}

const literalText = (value: Scalar): string => (typeof value === 'string' ? `'${value}'` : String(value));

export function alternativeText(alternative: Alternative): string {
  if (alternative.kind === 'literal') return literalText(alternative.value);
  if (alternative.kind === 'guard') return `_${alternative.type}_`;
  if (alternative.kind === 'list-guard') return alternative.type ? `_ListOf${alternative.type}_` : '_EmptyList_';
  const { min, max } = alternative;
  if (min && max) return `${literalText(min.value)}..${literalText(max.value)}`;
  const limit = min ?? max;
  return `${min ? '>' : '<'}${limit?.exclusive ? '' : '='}${literalText(limit?.value ?? '')}`;
}
