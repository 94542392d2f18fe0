import { fail } from '../runtime/failure.js';
import { bool, float, int, list, type Val } from '../values/values.js';
import type { Call, Native, Natives } from './native.js';

const real = (apply: (x: number) => number): Native => ['x', (call) => float(apply(call.number('x')), call.at)];
const test = (apply: (x: number) => boolean): Native => ['x', (call) => bool(apply(call.number('x')), call.at)];
const whole = (apply: (x: number) => number): Native => [
  'x',
  (call) => int(call.value('x').kind === 'int' ? call.integer('x') : apply(call.number('x')), call.at),
];

export const MATH: Natives = {
  ceil: whole(Math.ceil),
  exp: real(Math.exp),
  expm1: real(Math.expm1),
  factorial: ['x', factorial],
  floor: whole(Math.floor),
  gcd: ['a b', greatestCommonDivisor],
  isfinite: test(Number.isFinite),
  isinf: test((x) => Math.abs(x) === Infinity),
  isnan: test(Number.isNaN),
  log: [
    'x e',
    (call) => likeArgument(call, Math.log(call.number('x')) / (call.optional('e') ? Math.log(call.number('e')) : 1)),
  ],
  log10: real(Math.log10),
  log1p: real(Math.log1p),
  log2: ['x', (call) => likeArgument(call, Math.log2(call.number('x')))],
  modf: [
    'x',
    (call) => list([float(call.number('x') % 1, call.at), float(Math.trunc(call.number('x')), call.at)], call.at),
  ],
  pow: ['x y', power],
  sqrt: real(Math.sqrt),
};

/** KCL cuts these results to an integer when `x` is one. */
function likeArgument(call: Call, result: number): Val {
  return call.value('x').kind === 'int' && Number.isFinite(result) ? int(result, call.at) : float(result, call.at);
}

function power(call: Call): Val {
  const result = call.number('x') ** call.number('y');
  return call.value('y').kind === 'int' && call.number('y') >= 0 ? likeArgument(call, result) : float(result, call.at);
}

function factorial(call: Call): Val {
  const count = call.number('x');
  if (!Number.isInteger(count) || count < 0 || count > 20)
    fail('value', '`factorial` takes a whole number from 0 to 20.');
  let product = 1n;
  for (let factor = 2; factor <= count; factor++) product *= BigInt(factor);
  return call.value('x').kind === 'int' ? int(product, call.at) : float(Number(product), call.at);
}

function greatestCommonDivisor(call: Call): Val {
  let [a, b] = [call.integer('a'), call.integer('b')];
  while (b !== 0n) [a, b] = [b, a % b];
  return int(a < 0n ? -a : a, call.at);
}
