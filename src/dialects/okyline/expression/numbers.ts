import type { Decimal } from 'decimal.js';
import { quote } from '../../../model/wording.js';
import { OKYLINE_LIMITS } from '../limits.js';
import { strict, type Builtin, type Builtins } from './builtin.js';
import { Amount, amountOf, ComputeError, Exact, parseAmount, rounded, textOf, wholeOf, type Datum } from './datum.js';

/** The cost of a root, power or logarithm, in steps of the evaluator. */
const SERIES_STEPS = 2000;

const MODES = new Map<string, Decimal.Rounding>([
  ['HALF_UP', Exact.ROUND_HALF_UP],
  ['HALF_DOWN', Exact.ROUND_HALF_DOWN],
  ['HALF_EVEN', Exact.ROUND_HALF_EVEN],
  ['UP', Exact.ROUND_UP],
  ['DOWN', Exact.ROUND_DOWN],
  ['CEILING', Exact.ROUND_CEIL],
  ['FLOOR', Exact.ROUND_FLOOR],
]);

function round(number: Datum, scale: Datum, modeName: string): Amount {
  const mode = MODES.get(modeName);
  if (mode === undefined) throw new ComputeError(`${quote(modeName)} is no rounding mode`);
  const places = Math.max(-OKYLINE_LIMITS.roundingScale, Math.min(OKYLINE_LIMITS.roundingScale, wholeOf(scale)));
  const { value, isInteger } = amountOf(number);
  return new Amount(value.toNearest(`1e${-places}`, mode), isInteger);
}

/** Gives null where the function is not defined, as division does. */
function approximate(count: number, apply: (a: Decimal, b: Decimal) => Decimal): Builtin {
  return {
    fewest: count,
    most: count,
    apply(values, caller) {
      caller.spend(SERIES_STEPS);
      if (values.includes(null)) return null;
      const [a = null, b = a] = values;
      const result = apply(amountOf(a).value, amountOf(b).value);
      return result.isFinite() ? rounded(result, caller.places) : null;
    },
  };
}

function converted(isInteger: boolean): Builtin {
  return strict(1, 1, (datum) => {
    const amount = typeof datum === 'string' ? parseAmount(datum.trim()) : amountOf(datum);
    return amount ? new Amount(isInteger ? amount.value.round() : amount.value, isInteger) : null;
  });
}

export const NUMBER_FUNCTIONS: Builtins = {
  abs: strict(1, 1, (number) => new Amount(amountOf(number).value.abs(), amountOf(number).isInteger)),
  floor: strict(1, 2, (number, scale) => round(number, scale, 'FLOOR')),
  ceil: strict(1, 2, (number, scale) => round(number, scale, 'CEILING')),
  round: strict(1, 3, (number, scale, mode) => round(number, scale, textOf(mode ?? 'HALF_UP'))),
  mod: strict(2, 2, (left, right) => {
    const [a, b] = [amountOf(left), amountOf(right)];
    return b.value.isZero() ? null : new Amount(a.value.modulo(b.value), a.isInteger && b.isInteger);
  }),
  sqrt: approximate(1, (value) => value.squareRoot()),
  pow: approximate(2, (base, exponent) => base.toPower(exponent)),
  log: approximate(1, (value) => value.naturalLogarithm()),
  log10: approximate(1, (value) => value.logarithm()),
  toInt: converted(true),
  toNum: converted(false),
  toStr: strict(1, 1, textOf),
};
