import { quote } from '../../../../model/wording.js';
import type { BuiltinName } from '../../checker/builtins.js';
import { itemsOf } from '../values/access.js';
import { applyArithmetic } from '../values/arithmetic.js';
import { allocate, spend, VALUE_BYTES } from '../runtime/budget.js';
import { keyText } from '../interpreter/collections.js';
import { areEqual, order } from '../values/comparison.js';
import { fail } from '../runtime/failure.js';
import { charactersOf, joinTexts, textOf } from '../values/text.js';
import {
  bool,
  dictOf,
  float,
  int,
  isNothing,
  isTruthy,
  list,
  listOf,
  none,
  str,
  typeNameOf,
  undefinedAt,
  type Val,
} from '../values/values.js';
import { roundedTo, toFloat, toInt } from './conversions.js';
import type { Call, Native } from './native.js';
import { option } from './option.js';

export const BUILTINS: Readonly<Record<BuiltinName, Native>> = {
  abs: ['inval', absolute],
  all_true: ['inval', (call) => bool(valuesOf(call).every(isTruthy), call.at)],
  any_true: ['inval', (call) => bool(valuesOf(call).some(isTruthy), call.at)],
  bin: ['number', (call) => inRadix(call, '0b', 2)],
  bool: ['x', (call) => bool(call.flag('x'), call.at)],
  dict: ['x ...', toDict],
  float: ['number', (call) => toFloat(call)],
  hex: ['number', (call) => inRadix(call, '0x', 16)],
  int: ['number base', (call) => toInt(call)],
  isnullish: ['inval', (call) => bool(isNothing(call.value('inval')), call.at)],
  isunique: ['inval', isUnique],
  len: ['inval', lengthOf],
  list: ['x', (call) => list(call.written('x') ? itemsOf(call.value('x')) : [], call.at)],
  max: ['...', (call) => extreme(call, 1)],
  min: ['...', (call) => extreme(call, -1)],
  multiplyof: ['a b', isMultiple],
  oct: ['number', (call) => inRadix(call, '0o', 8)],
  option: ['key type required default help', (call) => option(call)],
  ord: ['c', codePoint],
  pow: ['x y z', power],
  print: ['...', print],
  range: ['start stop step', range],
  reduce: ['reducer list initial', reduce],
  round: ['number ndigits', round],
  sorted: ['inval reverse', sorted],
  str: ['x', (call) => str(call.written('x') ? textOf(call.value('x')) : '', call.at)],
  sum: ['iterable start', sum],
  typeof: ['x full_name', typeOf],
  zip: ['...', zip],
};

function print(call: Call): Val {
  const texts = call.given.positional.map((value) => textOf(value));
  const end = call.given.named.get('end');
  call.run.printed += joinTexts([joinTexts(texts, ' '), end ? textOf(end) : '\n'], '');
  return none(call.at);
}

function absolute(call: Call): Val {
  const value = call.value('inval');
  if (value.kind === 'int') return int(value.value < 0n ? -value.value : value.value, call.at);
  return value.kind === 'float' ? float(Math.abs(value.value), call.at) : undefinedAt(call.at);
}

function valuesOf(call: Call): readonly Val[] {
  const value = call.value('inval');
  const values =
    value.kind === 'dict' ? Array.from(value.entries.values(), (entry) => entry.value) : call.items('inval');
  spend(values.length);
  return values;
}

function inRadix(call: Call, prefix: string, radix: number): Val {
  const value = call.integer('number');
  return str(value < 0n ? `-${prefix}${(-value).toString(radix)}` : prefix + value.toString(radix), call.at);
}

function toDict(call: Call): Val {
  const source = call.given.positional[0];
  const pairOf = (item: Val): [string, Val] => {
    const [key, value, extra] = itemsOf(item);
    return key && value && !extra ? [keyText(key), value] : fail('value', '`dict` takes pairs of a key and a value.');
  };
  let pairs: [string, Val][] = [];
  if (source?.kind === 'dict') pairs = Array.from(source.entries, ([key, { value }]) => [key, value]);
  else if (source) pairs = itemsOf(source).map(pairOf);
  return dictOf([...pairs, ...call.given.named], call.at);
}

function isUnique(call: Call): Val {
  const value = call.value('inval');
  if (value.kind !== 'list') return bool(false, call.at);
  const seen = new Map<string, Val[]>();
  for (const item of value.items) {
    const key =
      item.kind === 'dict'
        ? Array.from(item.entries, ([name, entry]) => name + textOf(entry.value))
            .sort()
            .join()
        : textOf(item);
    const alike = seen.get(key) ?? [];
    if (alike.some((other) => areEqual(item, other))) return bool(false, call.at);
    seen.set(key, [...alike, item]);
  }
  return bool(true, call.at);
}

function lengthOf(call: Call): Val {
  const value = call.value('inval');
  if (value.kind === 'str') return int(Buffer.byteLength(call.text('inval')), call.at);
  if (value.kind === 'list') return int(value.items.length, call.at);
  return value.kind === 'dict' ? int(value.entries.size, call.at) : call.refuse('inval', 'a string, a list or a dict');
}

function extreme({ given: { positional } }: Call, sign: number): Val {
  const [only] = positional;
  const items = only && positional.length === 1 ? itemsOf(only) : positional;
  if (items.length === 0) fail('value', `There is no ${sign > 0 ? 'largest' : 'smallest'} of no items.`);
  return items.reduce((best, item) => (order(item, best) * sign > 0 ? item : best));
}

function isMultiple(call: Call): Val {
  const remainder = applyArithmetic('%', call.value('a'), call.value('b'), call.at);
  return bool(!isTruthy(remainder), call.at);
}

function codePoint(call: Call): Val {
  const text = call.text('c');
  if (charactersOf(text).length !== 1) fail('value', `\`ord\` takes one character, not ${quote(text)}.`);
  return int(text.codePointAt(0) ?? 0, call.at);
}

function power(call: Call): Val {
  if (!call.optional('z')) return applyArithmetic('**', call.value('x'), call.value('y'), call.at);
  const modulus = call.integer('z');
  let [base, exponent, result] = [call.integer('x'), call.integer('y'), 1n];
  if (modulus === 0n || exponent < 0n)
    fail('value', '`pow` takes a modulus that is not zero, and with it no negative power.');
  for (; exponent > 0n; exponent >>= 1n, base = (base * base) % modulus)
    if (exponent & 1n) result = (result * base) % modulus;
  return int(result, call.at);
}

function range(call: Call): Val {
  const [start, stop] = call.written('stop')
    ? [call.integer('start'), call.integer('stop')]
    : [0n, call.integer('start')];
  const step = call.optional('step') ? call.integer('step') : 1n;
  if (step === 0n) fail('value', 'The step of a range cannot be zero.');
  const length = Math.max(0, Math.ceil(Number(stop - start) / Number(step)));
  return listOf({ length }, (_, index) => int(start + BigInt(index) * step, call.at), call.at);
}

function reduce(call: Call): Val {
  const reducer = call.value('reducer');
  if (reducer.kind !== 'function') call.refuse('reducer', 'a function');
  const initial = call.written('initial');
  const [first, ...rest] = [...(initial ? [initial] : []), ...call.items('list')];
  if (first)
    return rest.reduce((sofar, item) => reducer.call({ positional: [sofar, item], named: new Map() }, call.at), first);
  const type = reducer.parameters?.[0]?.type;
  const members = type?.kind === 'union' ? type.members : type ? [type] : [];
  const takesNone = !type || members.some((member) => member.kind === 'basic' && ['None', 'any'].includes(member.name));
  return takesNone ? none(call.at) : fail('value', '`reduce` has neither items nor an initial value.');
}

function round(call: Call): Val {
  const value = call.number('number');
  if (call.optional('ndigits')) return float(roundedTo(value, call.count('ndigits', 0)), call.at);
  return call.value('number').kind === 'int'
    ? call.value('number')
    : int(Math.sign(value) * Math.round(Math.abs(value)), call.at);
}

function sorted(call: Call): Val {
  const sign = call.flag('reverse') ? -1 : 1;
  return list(
    itemsOf(call.value('inval')).toSorted((a, b) => sign * order(a, b)),
    call.at,
  );
}

function sum(call: Call): Val {
  const items = call.items('iterable');
  spend(items.length);
  return items.reduce(
    (total, item) => applyArithmetic('+', total, item, call.at),
    call.optional('start') ?? int(0, call.at),
  );
}

function typeOf(call: Call): Val {
  const value = call.value('x');
  const namespace = value.kind === 'dict' && call.flag('full_name') ? value.instance?.schema.site.namespace : undefined;
  const prefix = namespace && namespace !== call.run.program.main ? `${namespace.source.name}.` : '';
  return str(prefix + typeNameOf(value), call.at);
}

function zip({ given, at }: Call): Val {
  const columns = given.positional.map(itemsOf);
  const length = columns.reduce((least, column) => Math.min(least, column.length), columns[0]?.length ?? 0);
  allocate(length * VALUE_BYTES);
  return listOf(
    { length },
    (_, row) =>
      list(
        columns.flatMap((column) => column[row] ?? []),
        at,
      ),
    at,
  );
}
