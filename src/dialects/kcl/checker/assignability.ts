import { ANY, membersOf, type Type } from '../binder/types.js';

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

/** Only string literals among the types of a key rule a name out. */
export function mayBeKey(key: string, type: Type): boolean {
  return membersOf(type).some(
    (member) => member.kind !== 'str' || member.literal === undefined || member.literal === key,
  );
}
