import { kindOf, KINDS, type Json, type Kind } from '../../../model/json.js';
import { ANY, elementTypeOf, membersOf, unionOf, type Type } from '../binder/types.js';
import type { BasicType } from '../syntax/ast.js';

/** The value that a check is about: an attribute, or a loop variable that runs over one. */
export interface Subject {
  readonly name: string;
  readonly kinds: readonly Kind[];
  readonly type: Type;
}

/** KCL has no type for null: `None` stands for a missing value of any type. */
export const PRESENT_KINDS = KINDS.filter((kind) => kind !== 'null');

export const BASIC_KINDS: Record<BasicType['name'], readonly Kind[]> = {
  any: PRESENT_KINDS,
  bool: ['boolean'],
  int: ['integer'],
  float: ['integer', 'fraction'],
  str: ['string'],
  None: [],
};

const FALSY: readonly Json[] = [false, 0, '', [], {}];

function kindsOf(type: Type): readonly Kind[] {
  switch (type.kind) {
    case 'any':
    case 'bool':
    case 'int':
    case 'str':
      return BASIC_KINDS[type.kind];
    case 'float':
      return type.literal === undefined ? BASIC_KINDS.float : [kindOf(Number(type.literal))];
    case 'unit':
      return type.literal === undefined ? PRESENT_KINDS : BASIC_KINDS.float;
    case 'list':
      return ['array'];
    default:
      return type.kind === 'dict' || type.kind === 'instance' ? ['object'] : [];
  }
}

export function subjectOf(name: string, type = ANY): Subject {
  const kinds = new Set(membersOf(type).flatMap(kindsOf));
  return { name, type, kinds: PRESENT_KINDS.filter((kind) => kinds.has(kind)) };
}

/** The items of a list or the values of a dict, under a loop variable's name. */
export function contentOf({ type }: Subject, name: string): Subject {
  return subjectOf(name, unionOf(membersOf(type).map((member) => elementTypeOf(member) ?? ANY)));
}

/** An instance has attributes that its config does not show, so its keys cannot be counted. */
export function mayBeInstance({ type }: Subject): boolean {
  return membersOf(type).some(({ kind }) => kind === 'instance');
}

export function falsyValuesOf({ kinds }: Subject): Json[] {
  return FALSY.filter((value) => kinds.includes(kindOf(value)));
}
