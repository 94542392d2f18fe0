import type { SchemaDeclaration } from '../../binder/names.js';
import type { EntryOperator, Parameter } from '../../syntax/ast.js';
import { allocate, REFERENCE_BYTES, VALUE_BYTES } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import type { Place } from './places.js';

// The values of a running program. Each knows where it comes from (`places.ts`), and is counted against the memory
// limit when it is made. Values never change, so KCL's assignment by value needs no copies.

type Of<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; at: Place } & Fields>;

export type Int = Of<'int', { value: bigint }>;
export type Str = Of<'str', { value: string }>;
export type List = Of<'list', { items: readonly Val[] }>;
/** An instance is a dict that knows its schema. */
export type Dict = Of<'dict', { entries: Entries; instance?: InstanceInfo }>;
type Callable = Of<'function', { call: (given: Arguments, at: Place) => Val; parameters?: readonly Parameter[] }>;

export type Val =
  | Of<'none'>
  | Of<'undefined'>
  | Of<'bool', { value: boolean }>
  | Int
  | Of<'float', { value: number }>
  | Of<'unit', { value: number; spelling: string }>
  | Str
  | List
  | Dict
  | Callable
  | Of<'schema', { schema: SchemaDeclaration }>
  | Of<'module', { name: string; member: (name: string, at: Place) => Val | undefined }>;

export type Entries = ReadonlyMap<string, Entry>;

/** An entry keeps its operator, which says how it acts on the default or the dict that it later meets. */
export interface Entry {
  readonly value: Val;
  readonly operator: EntryOperator;
  /** Of the key. */
  readonly at: Place;
  /** Set for `key[index]` until the entry is applied to a list. */
  readonly index?: number;
  /** The later entries for the same key, to apply after this indexed one. */
  readonly later?: readonly Entry[];
}

export interface InstanceInfo {
  readonly schema: SchemaDeclaration;
  /** The keys that its config set. The others are worked out afresh when it is merged with something. */
  readonly configured: readonly string[];
  readonly given: Arguments;
}

export interface Arguments {
  readonly positional: readonly Val[];
  readonly named: ReadonlyMap<string, Val>;
}

export const NO_ARGUMENTS: Arguments = { positional: [], named: new Map() };

export const none = (at: Place): Val => ({ kind: 'none', at });
export const undefinedAt = (at: Place): Val => ({ kind: 'undefined', at });
export const bool = (value: boolean, at: Place): Val => ({ kind: 'bool', at, value });
export const float = (value: number, at: Place): Val => ({ kind: 'float', at, value });

export function int(value: bigint | number, at: Place): Int {
  if (typeof value === 'number' && !Number.isFinite(value)) fail('value', `${value} is not an integer.`);
  const whole = typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
  if (BigInt.asIntN(64, whole) !== whole) fail('value', 'The result does not fit in a 64-bit integer.');
  return { kind: 'int', at, value: whole };
}

export function str(value: string, at: Place): Str {
  allocate(value.length);
  return { kind: 'str', at, value };
}

export function list(items: readonly Val[], at: Place): List {
  allocate(items.length * REFERENCE_BYTES);
  return { kind: 'list', at, items };
}

/** A list whose items are all new. The memory is charged before they are made. */
export function listOf<T>(sources: ArrayLike<T>, make: (source: T, index: number) => Val, at: Place): List {
  allocate(sources.length * VALUE_BYTES);
  return list(Array.from(sources, make), at);
}

export function strings(texts: ArrayLike<string>, at: Place): List {
  return listOf(texts, (text) => str(text, at), at);
}

export function dict(entries: Entries, at: Place): Dict {
  allocate(VALUE_BYTES + entries.size * 5 * REFERENCE_BYTES);
  return { kind: 'dict', at, entries };
}

export function dictOf(pairs: Iterable<readonly [string, Val]>, at: Place): Dict {
  const entries = new Map<string, Entry>();
  for (const [key, value] of pairs) entries.set(key, { value, operator: ':', at });
  return dict(entries, at);
}

export function isNothing(value: Val): value is Of<'none'> | Of<'undefined'> {
  return value.kind === 'none' || value.kind === 'undefined';
}

export function isTruthy(value: Val): boolean {
  switch (value.kind) {
    case 'none':
    case 'undefined':
      return false;
    case 'list':
      return value.items.length > 0;
    case 'dict':
      return value.entries.size > 0;
    default:
      return 'value' in value ? Boolean(value.value) : true;
  }
}

/** As `typeof` gives it. */
export function typeNameOf(value: Val): string {
  switch (value.kind) {
    case 'none':
      return 'None';
    case 'undefined':
      return 'UndefinedType';
    case 'unit':
      return `number_multiplier(${value.spelling})`;
    case 'dict':
      return value.instance?.schema.name ?? 'dict';
    case 'schema':
      return 'type';
    default:
      return value.kind;
  }
}

/** As messages name it. */
export function kindNameOf(value: Val): string {
  return value.kind === 'undefined' ? 'Undefined' : typeNameOf(value);
}
