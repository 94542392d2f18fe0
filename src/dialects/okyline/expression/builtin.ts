import type { Datum } from './datum.js';

/** What a function needs of the evaluator besides its arguments. */
export interface Caller {
  /** Evaluates one of the call's arguments for one element of the collection. */
  visit(argument: number, items: readonly Datum[], index: number): Datum;
  /** The keys of the nomenclature that text such as `$STATUS` names, with their values. */
  nomenclature(reference: Datum): ReadonlyMap<string, string | undefined> | undefined;
  /** Counts work towards the limit. */
  spend(steps: number): void;
  readonly argumentCount: number;
  /** The decimal places that division and equality keep. */
  readonly places: number;
}

export interface Builtin {
  readonly fewest: number;
  readonly most: number;
  /** Only the first argument is evaluated beforehand; the others are evaluated for each of its elements. */
  readonly iterates?: boolean;
  apply(values: readonly Datum[], caller: Caller): Datum;
}

export type Builtins = Readonly<Record<string, Builtin>>;

/** A function of up to three values. Those that are left out are null. */
export function plain(fewest: number, most: number, apply: (a: Datum, b: Datum, c: Datum) => Datum): Builtin {
  return { fewest, most, apply: ([a = null, b = null, c = null]) => apply(a, b, c) };
}

/** Like `plain`, but the result is null if a required argument is null. */
export function strict(fewest: number, most: number, apply: (a: Datum, b: Datum, c: Datum) => Datum): Builtin {
  return plain(fewest, most, (...values) => (values.slice(0, fewest).includes(null) ? null : apply(...values)));
}
