import type { Origin } from '../../../model/origin.js';
import type { Precision } from '../effective.js';
import type { Matcher } from '../formats.js';
import type { Builtin } from './builtin.js';
import { COLLECTION_FUNCTIONS } from './collections.js';
import { DATE_FUNCTIONS } from './dates.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import type { Expression, FormulaCall } from './parser.js';
import { STRING_FUNCTIONS } from './strings.js';

export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({ ...COLLECTION_FUNCTIONS, ...DATE_FUNCTIONS, ...NUMBER_FUNCTIONS, ...STRING_FUNCTIONS }),
);

/** Names that mean something else than a field unless `this.` precedes them. */
export const VARIABLES = ['it', 'origin', 'prev', 'next', 'first', 'last', 'isOrigin', 'isFirst', 'isLast'];

/** Variables inside an aggregation, and ordinary fields where the data has them. */
export const COUNTERS = ['index', 'size'];

/** One entry of `$compute`. */
export interface Formula {
  readonly parameters: readonly string[];
  readonly body: Expression;
  readonly text: string;
  readonly origin: Origin;
  /** Where the names in its body are looked up. */
  readonly library: Library;
}

/** A call, with the library of the file in which it is written. */
export type BoundCall = FormulaCall & { readonly library: Library };

export interface Nomenclature {
  /** The allowed values, each with what it stands for in the `key:value` form. */
  readonly entries: ReadonlyMap<string, string | undefined>;
  readonly origin: Origin;
}

/** What the keys and expressions of one file can name. No formula in it has an error, nor has any that it calls. */
export interface Library {
  readonly formulas: ReadonlyMap<string, Formula>;
  readonly nomenclatures: ReadonlyMap<string, Nomenclature>;
  readonly formats: ReadonlyMap<string, Matcher>;
  /** The file's `$decimalScale`. Without one, its computes take that of their caller (Annex E.8.9). */
  readonly precision?: Precision;
}

/** The nomenclature that an argument of `in` or `lookup` names. */
export function nomenclatureNameOf(argument: unknown): string | undefined {
  return typeof argument === 'string' ? /^\$([\p{L}_][\p{L}\p{M}\p{N}_.-]*)$/u.exec(argument)?.[1] : undefined;
}

/** The arguments of a call that may name a nomenclature, with the names. */
export function nomenclatureArguments(expression: Expression): Map<Expression, string> {
  const names = new Map<Expression, string>();
  if (expression.kind !== 'call' || (expression.name !== 'in' && expression.name !== 'lookup')) return names;
  for (const operand of expression.operands.slice(1)) {
    const name = operand.kind === 'literal' ? nomenclatureNameOf(operand.value) : undefined;
    if (name !== undefined) names.set(operand, name);
  }
  return names;
}
