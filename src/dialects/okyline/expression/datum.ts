import { Decimal } from 'decimal.js';
import { isNumeric } from '../../../model/json.js';
import type { MapValue, ScalarValue, Value } from '../../../model/value.js';
import { counted, quote } from '../../../model/wording.js';
import { OKYLINE_LIMITS } from '../limits.js';

/** The places that division and equality keep, unless `$decimalScale` says otherwise. */
export const SCALE = 6;
export const DAY_MS = 86_400_000;

export const Exact = Decimal.clone({ precision: 100, rounding: Decimal.ROUND_HALF_UP, maxE: 1000, minE: -1000 });

/** The expression has no result for this data, so its constraint fails. */
export class ComputeError extends Error {}

/** Validation cannot finish within its limits, so the data is neither valid nor invalid. */
export class LimitError extends Error {}

export class Amount {
  constructor(
    readonly value: Decimal,
    /** The language tells `3` from `3.0`. */
    readonly isInteger: boolean,
  ) {
    if (!value.isFinite()) throw new ComputeError('a number is out of range');
  }
}

export class Day {
  constructor(readonly date: Date) {
    if (Number.isNaN(date.getTime())) throw new ComputeError('a date is out of range');
  }
}

/** An object of the document, with the nearest object that holds it. */
export class Place {
  constructor(
    readonly object: MapValue,
    readonly parent?: Place,
  ) {}

  get root(): Place {
    return this.parent?.root ?? this;
  }
}

export type Datum = null | boolean | string | Amount | Day | Place | readonly Datum[];

/** `3.0` is a Number in Okyline, never an Integer. */
export function isInteger({ value, spelling }: ScalarValue): boolean {
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  return isWhole && !/^[-+]?\d*[.e]/i.test(spelling ?? '');
}

export function isList(datum: Datum | undefined): datum is readonly Datum[] {
  return Array.isArray(datum);
}

export function integer(value: number): Amount {
  return new Amount(new Exact(value), true);
}

/** The result of an operation that is not exact. */
export function rounded(value: Decimal, places: number): Amount {
  return new Amount(value.toDecimalPlaces(places), false);
}

/** `undefined` unless the text is a decimal number. */
export function parseAmount(text: string): Amount | undefined {
  if (!/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text)) return undefined;
  return new Amount(new Exact(text).toSignificantDigits(), !/[.e]/i.test(text));
}

export function datumOf(value: Value | undefined, holder: Place): Datum {
  if (!value) return null;
  if (value.kind === 'map') return new Place(value, holder);
  if (value.kind === 'list') return value.items.map((item) => datumOf(item, holder));
  if (!isNumeric(value.value)) return value.value;
  return parseAmount(value.spelling ?? '') ?? new Amount(new Exact(String(value.value)), isInteger(value));
}

export function describe(datum: Datum): string {
  if (datum instanceof Place) return 'an object';
  if (isList(datum)) return 'a list';
  return quote(typeof datum === 'string' ? JSON.stringify(datum) : datum === null ? 'null' : textOf(datum));
}

/** Null is the empty string. */
export function textOf(datum: Datum): string {
  if (datum === null) return '';
  if (datum instanceof Amount)
    return datum.value.toFixed(datum.isInteger ? 0 : Math.max(1, datum.value.decimalPlaces()));
  if (datum instanceof Day) return datum.date.toISOString().slice(0, -14);
  if (typeof datum === 'object') throw new ComputeError(`expected text, but got ${describe(datum)}`);
  return String(datum);
}

export function amountOf(datum: Datum): Amount {
  if (datum instanceof Amount) return datum;
  throw new ComputeError(`expected a number, but got ${describe(datum)}`);
}

/** An index, a count or a scale. Null is zero. */
export function wholeOf(datum: Datum): number {
  return datum === null ? 0 : amountOf(datum).value.truncated().toNumber();
}

/** Call it before building a string whose length the schema chooses. */
export function reserveText(length: number): void {
  if (length > OKYLINE_LIMITS.computedStringLength)
    throw new LimitError(
      `a compute builds a string of over ${counted(OKYLINE_LIMITS.computedStringLength, 'character')}`,
    );
}
