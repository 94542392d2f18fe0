import { counted, quote } from '../../../../model/wording.js';
import { spend } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import type { Place } from './places.js';
import { charactersOf } from './text.js';
import { int, isNothing, kindNameOf, list, str, strings, undefinedAt, type Val } from './values.js';

/** The position that an index means, counting a negative one from the end. */
export function positionIn(length: number, index: number, allowsEnd = false): number {
  const position = index < 0 ? index + length : index;
  if (position < 0 || position > (allowsEnd ? length : length - 1)) {
    fail('index', `The index ${index} is outside a sequence of ${counted(length, 'item')}.`);
  }
  return position;
}

export function itemAt(container: Val, index: Val, at: Place): Val {
  if (container.kind === 'dict') {
    return (index.kind === 'str' ? container.entries.get(index.value)?.value : undefined) ?? undefinedAt(at);
  }
  if (container.kind === 'list' && index.kind === 'int') {
    return container.items[positionIn(container.items.length, Number(index.value))] ?? undefinedAt(at);
  }
  if (container.kind === 'str' && index.kind === 'int') {
    const characters = charactersOf(container.value);
    return str(characters[positionIn(characters.length, Number(index.value))] ?? '', at);
  }
  return fail('type', `${quote(kindNameOf(container))} cannot be indexed with ${quote(kindNameOf(index))}.`);
}

function boundOf(value: Val | undefined): number | undefined {
  if (!value || isNothing(value)) return undefined;
  return value.kind === 'int'
    ? Number(value.value)
    : fail('type', `A slice takes integers, not ${quote(kindNameOf(value))}.`);
}

function sliceOf<T>(items: ArrayLike<T>, [lower, upper, step = 1]: readonly (number | undefined)[]): T[] {
  if (step === 0) fail('value', 'The step of a slice cannot be zero.');
  const { length } = items;
  const [least, most] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: number): number => Math.min(most, Math.max(least, bound < 0 ? bound + length : bound));
  const from = lower === undefined ? (step > 0 ? least : most) : clamp(lower);
  const to = upper === undefined ? (step > 0 ? most : least) : clamp(upper);
  const count = Math.max(0, Math.ceil((to - from) / step));
  spend(count >> 2);
  return Array.from({ length: count }, (_, index) => items[from + index * step] as T);
}

export function slice(container: Val, bounds: readonly (Val | undefined)[], at: Place): Val {
  if (container.kind === 'list') return list(sliceOf(container.items, bounds.map(boundOf)), at);
  if (container.kind === 'str') return str(sliceOf(charactersOf(container.value), bounds.map(boundOf)).join(''), at);
  return fail('type', `${quote(kindNameOf(container))} cannot be sliced.`);
}

/** What a loop with one variable goes through: items, characters or keys. */
export function itemsOf(iterable: Val): readonly Val[] {
  if (iterable.kind === 'list') return iterable.items;
  if (iterable.kind === 'str') return strings(charactersOf(iterable.value), iterable.at).items;
  if (iterable.kind !== 'dict') fail('type', `A loop cannot go through ${quote(kindNameOf(iterable))}.`);
  spend(iterable.entries.size);
  return Array.from(iterable.entries, ([key, { at }]) => str(key, at));
}

/** The values of a loop's two variables at one of `itemsOf`. */
export function pairAt(iterable: Val, item: Val, position: number): [Val, Val] {
  return iterable.kind === 'dict' ? [item, itemAt(iterable, item, item.at)] : [int(position, item.at), item];
}
