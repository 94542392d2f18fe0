import type { NumberLiteral, Parameter } from '../syntax/ast.js';
import type { PackageSymbols } from './symbols.js';
import type { SchemaInfo } from './schema-info.js';

type Primitive = 'bool' | 'int' | 'float' | 'str' | 'unit';

export type Type =
  /** `unavailable` says why a named type could not be read. */
  | { readonly kind: 'any'; readonly unavailable?: string }
  | { readonly kind: 'none' }
  /** With `literal`, only that value: the text of a string, or how any other value is printed. */
  | { readonly kind: Primitive; readonly literal?: string }
  | { readonly kind: 'list'; readonly item: Type }
  | { readonly kind: 'dict'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'union'; readonly members: readonly Type[] }
  | { readonly kind: 'instance'; readonly schema: SchemaInfo }
  /** The schema itself, as a value. */
  | { readonly kind: 'schema'; readonly schema: SchemaInfo }
  | { readonly kind: 'function'; readonly parameters?: readonly TypedParameter[]; readonly result: Type }
  | { readonly kind: 'package'; readonly symbols: PackageSymbols };

export interface TypedParameter {
  readonly node: Parameter;
  readonly type: Type;
}

export const ANY: Type = { kind: 'any' };
export const NONE: Type = { kind: 'none' };
export const BOOL: Type = { kind: 'bool' };
export const INT: Type = { kind: 'int' };
export const FLOAT: Type = { kind: 'float' };
export const STR: Type = { kind: 'str' };
export const ANY_LIST: Type = { kind: 'list', item: ANY };
export const ANY_DICT: Type = { kind: 'dict', key: ANY, value: ANY };

export function numberType({ value, isFloat, unit }: NumberLiteral): Type {
  if (unit) return { kind: 'unit', literal: `${unit.count}${unit.suffix}` };
  return { kind: isFloat ? 'float' : 'int', literal: String(value) };
}

export function membersOf(type: Type): readonly Type[] {
  return type.kind === 'union' ? type.members : [type];
}

export function unionOf(types: readonly Type[]): Type {
  const members = [...new Set(types.flatMap(membersOf))];
  const [first = ANY] = members;
  return members.length > 1 ? { kind: 'union', members } : first;
}

/** The type of a variable that was first given a value of this type. */
export function widened(type: Type): Type {
  switch (type.kind) {
    case 'bool':
    case 'int':
    case 'float':
    case 'str':
    case 'unit':
      return { kind: type.kind };
    case 'none':
    case 'union':
      return ANY;
    default:
      return type;
  }
}

/** As it would be written, cut short where it nests deeply. */
export function describeType(type: Type, depth = 0): string {
  if (depth > 4) return '...';
  const inner = (part: Type): string => (part.kind === 'any' ? '' : describeType(part, depth + 1));
  switch (type.kind) {
    case 'any':
    case 'function':
    case 'package':
      return type.kind;
    case 'none':
      return 'None';
    case 'list':
      return `[${inner(type.item)}]`;
    case 'dict':
      return `{${inner(type.key)}:${inner(type.value)}}`;
    case 'union':
      return type.members
        .slice(0, 12)
        .map((member) => describeType(member, depth + 1))
        .join(' | ');
    case 'instance':
    case 'schema':
      return type.schema.name;
    default:
      if (type.literal === undefined) return type.kind === 'unit' ? 'units.NumberMultiplier' : type.kind;
      if (type.kind === 'float' && /^-?\d+$/.test(type.literal)) return `${type.literal}.0`;
      return type.kind === 'str' ? JSON.stringify(type.literal) : type.literal;
  }
}

/** False only when no value of `actual` can be an `expected`, so that doubt never becomes an error. */
export function mayAssign(actual: Type, expected: Type, depth = 0): boolean {
  if (actual === expected || actual.kind === 'any' || actual.kind === 'none' || expected.kind === 'any') return true;
  if (depth > 6) return true;
  if (actual.kind === 'union') return actual.members.some((member) => mayAssign(member, expected, depth + 1));
  if (expected.kind === 'union') return expected.members.some((member) => mayAssign(actual, member, depth + 1));
  switch (actual.kind) {
    case 'list':
      return expected.kind === 'list' && mayAssign(actual.item, expected.item, depth + 1);
    case 'dict':
      if (expected.kind === 'instance') return true;
      return expected.kind === 'dict' && mayAssign(actual.value, expected.value, depth + 1);
    case 'instance':
      return expected.kind === 'instance' && actual.schema.mayDescendFrom(expected.schema);
    case 'schema':
    case 'package':
      return true;
    case 'function':
      return expected.kind === 'function';
    default:
      if (actual.kind === 'int' && expected.kind === 'float') return expected.literal === undefined || !actual.literal;
      if (expected.kind !== actual.kind) return false;
      return actual.literal === undefined || expected.literal === undefined || actual.literal === expected.literal;
  }
}
