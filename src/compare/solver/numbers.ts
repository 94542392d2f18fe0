// Numbers are scaled to big integers, so that bounds and multiples are computed without rounding.
import { Budget } from '../../model/budget.js';
import { canonicalJson, exactInteger, type Numeric } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { EMPTY, found, UNKNOWN, type Answer } from './answer.js';
import { atomsOf, type Atom } from './formula.js';

/** More decimal places than the atoms use, so that there is a number between any two of their bounds. */
const EXTRA_PLACES = 6;

function decimalOf(value: Numeric): { digits: bigint; places: number } {
  if (typeof value === 'bigint' || Number.isInteger(value)) return { digits: BigInt(value), places: 0 };
  const [mantissa = '', exponent = '0'] = String(value).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), places: fraction.length - Number(exponent) };
}

function scale(value: Numeric, places: number): bigint {
  const decimal = decimalOf(value);
  return decimal.digits * 10n ** BigInt(places - decimal.places);
}

function isFiniteNumber(value: Numeric): boolean {
  return typeof value === 'bigint' || Number.isFinite(value);
}

export function isMultiple(value: Numeric, divisor: Numeric): boolean {
  if (!isFiniteNumber(value) || !isFiniteNumber(divisor) || Number(divisor) === 0) return false;
  const places = Math.max(decimalOf(value).places, decimalOf(divisor).places);
  return scale(value, places) % scale(divisor, places) === 0n;
}

function leastCommonMultiple(a: bigint, b: bigint): bigint {
  let [divisor, rest] = [a, b];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return (a / divisor) * b;
}

interface Interval {
  low?: bigint;
  high?: bigint;
}

/** The multiples of `step` in the interval: upwards from zero, then downwards. */
function* multiplesIn({ low, high }: Interval, step: bigint): Generator<bigint> {
  const lowest = low !== undefined && low > 0n ? ((low + step - 1n) / step) * step : 0n;
  for (let units = lowest; high === undefined || units <= high; units += step) yield units;
  const highest = high !== undefined && high < 0n ? ((high - step + 1n) / step) * step : -step;
  for (let units = highest; low === undefined || units >= low; units -= step) yield units;
}

/** `undefined` for a fraction with more digits than a double holds. */
function unscale(units: bigint, places: number): Numeric | undefined {
  const one = 10n ** BigInt(places);
  if (units % one === 0n) return exactInteger(units / one);
  const value = Number(`${units}e-${places}`);
  return Number.isFinite(value) && decimalOf(value).places <= places && scale(value, places) === units
    ? value
    : undefined;
}

function intervalOf(atoms: readonly Atom[], places: number): Interval {
  const interval: Interval = {};
  for (const { end, bound } of atomsOf(atoms, 'bound')) {
    const units = scale(bound.value, places) + (!bound.exclusive ? 0n : end === 'min' ? 1n : -1n);
    if (end === 'min' && (interval.low === undefined || units > interval.low)) interval.low = units;
    if (end === 'max' && (interval.high === undefined || units < interval.high)) interval.high = units;
  }
  return interval;
}

/** Halves, then tenths, hundredths and so on. */
function finerSteps(one: bigint): bigint[] {
  const steps = [one / 2n];
  for (let step = one / 10n; step > 0n; step /= 10n) steps.push(step);
  return steps;
}

export function solveNumber(atoms: readonly Atom[], isWhole: boolean, budget: Budget): Answer {
  budget.spend(atoms.length / 2);
  const multiples = atomsOf(atoms, 'multiple');
  const numbers = [
    ...atomsOf(atoms, 'bound').map(({ bound }) => bound.value),
    ...multiples.map(({ divisor }) => divisor),
  ];
  if (!numbers.every(isFiniteNumber) || multiples.some(({ divisor }) => divisor <= 0)) return UNKNOWN;
  const places = numbers.reduce((most: number, value) => Math.max(most, decimalOf(value).places), 0) + EXTRA_PLACES;
  const one = 10n ** BigInt(places);
  const divisors = (positive: boolean): bigint[] => [
    ...multiples.filter((atom) => atom.positive === positive).map(({ divisor }) => scale(divisor, places)),
    ...(isWhole === positive ? [one] : []),
  ];
  const [wanted, avoided] = [divisors(true), divisors(false)];
  const interval = intervalOf(atoms, places);
  const excluded = atomsOf(atoms, 'members');
  const isNarrow = interval.low !== undefined && interval.high !== undefined && interval.low >= interval.high;
  let isExhaustive = wanted.length > 0 || isNarrow;
  for (const step of wanted.length > 0 ? [wanted.reduce(leastCommonMultiple)] : finerSteps(one)) {
    if (avoided.some((divisor) => step % divisor === 0n)) continue;
    const misses = new Budget(LIMITS.solverLongNumbers);
    for (const units of multiplesIn(interval, step)) {
      if (!budget.spend(0.1)) return UNKNOWN;
      if (avoided.some((divisor) => units % divisor === 0n)) continue;
      const value = unscale(units, places);
      if (value !== undefined && !excluded.some(({ members }) => members.has(canonicalJson(value))))
        return found(value);
      if (value !== undefined) continue;
      isExhaustive = false;
      if (!misses.spend()) return UNKNOWN;
    }
  }
  return isExhaustive ? EMPTY : UNKNOWN;
}
