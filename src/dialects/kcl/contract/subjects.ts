import { kindOf, KINDS, type Json, type Kind } from '../../../model/json.js';
import type { Alternative, Types, WrittenType } from '../binder/types.js';
import type { BasicType } from '../syntax/ast.js';

/** The value that a check is about: an attribute, or a loop variable that runs over one. */
export interface Subject {
  readonly name: string;
  readonly kinds: readonly Kind[];
  /** Missing when it may be anything. */
  readonly alternatives?: readonly Alternative[];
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

function kindsOf(alternative: Alternative): readonly Kind[] {
  if (alternative.kind !== 'plain') return alternative.kind === 'schema' ? ['object'] : PRESENT_KINDS;
  const { node } = alternative;
  if (node.kind === 'basic') return BASIC_KINDS[node.name];
  if (node.kind === 'literal') return [kindOf(node.literal.value)];
  return node.kind === 'function' ? [] : [node.kind === 'list' ? 'array' : 'object'];
}

export function subjectOf(types: Types, name: string, written: readonly WrittenType[] | undefined): Subject {
  const alternatives = written?.flatMap((type) => types.alternativesOf(type));
  const kinds = new Set(alternatives?.flatMap(kindsOf) ?? PRESENT_KINDS);
  return { name, alternatives, kinds: PRESENT_KINDS.filter((kind) => kinds.has(kind)) };
}

/** The items of a list or the values of a dict, under a loop variable's name. */
export function contentOf(types: Types, { alternatives }: Subject, name: string): Subject {
  const parts = (alternatives ?? []).map((alternative) => {
    if (alternative.kind !== 'plain') return undefined;
    const { node, site } = alternative;
    const part = node.kind === 'list' ? node.item : node.kind === 'dict' ? node.value : undefined;
    return part && { node: part, site };
  });
  const known = parts.filter((part) => part !== undefined);
  return subjectOf(types, name, known.length > 0 && known.length === parts.length ? known : undefined);
}

/** An instance has attributes that its config does not show, so its keys cannot be counted. */
export function mayBeInstance({ alternatives }: Subject): boolean {
  return alternatives?.some(({ kind }) => kind === 'schema') ?? false;
}

export function falsyValuesOf({ kinds }: Subject): Json[] {
  return FALSY.filter((value) => kinds.includes(kindOf(value)));
}
