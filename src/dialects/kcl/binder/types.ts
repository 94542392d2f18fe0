import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { quote } from '../../../model/wording.js';
import { KCL_LIMITS } from '../limits.js';
import type { NumberLiteral, Parameter, TypeNode } from '../syntax/ast.js';
import {
  lookUpType,
  type AliasDeclaration,
  type Binding,
  type Namespace,
  type SchemaDeclaration,
  type Site,
} from './names.js';

type Primitive = 'bool' | 'int' | 'float' | 'str' | 'unit';

export type Type =
  /** `isUnknown` marks a name that could not be resolved. `obstacle` says why, unless another error does. */
  | { readonly kind: 'any'; readonly isUnknown?: true; readonly obstacle?: Pick<Diagnostic, 'kind' | 'message'> }
  | { readonly kind: 'none' }
  /** With `literal`, only that value: the text of a string, or how any other value is printed. */
  | { readonly kind: Primitive; readonly literal?: string }
  | { readonly kind: 'list'; readonly item: Type }
  | { readonly kind: 'dict'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'union'; readonly members: readonly Type[] }
  | { readonly kind: 'instance'; readonly schema: SchemaDeclaration }
  /** The schema itself, as a value. */
  | { readonly kind: 'schema'; readonly schema: SchemaDeclaration }
  | { readonly kind: 'function'; readonly parameters?: readonly TypedParameter[]; readonly result: Type }
  | { readonly kind: 'package'; readonly namespace: Namespace };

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

const UNKNOWN = { kind: 'any', isUnknown: true } as const;
const BASIC_TYPES = { any: ANY, bool: BOOL, int: INT, float: FLOAT, str: STR, None: NONE };

const endlessAliases = new WeakMap<AliasDeclaration, 'cycle' | 'depth'>();

/** The type that an annotation means. `open` holds the aliases that are being resolved. */
export function typeOf(
  node: TypeNode | undefined,
  { namespace, file }: Site,
  open: readonly AliasDeclaration[] = [],
): Type {
  if (!node) return ANY;
  if (node.kind === 'basic') return BASIC_TYPES[node.name];
  return getOrAdd(namespace.types, node, () => resolve(node, { namespace, file }, open));
}

/** The parts of a list or a dict are resolved when they are read, so that an alias can refer to itself in them. */
function resolve(node: Exclude<TypeNode, { kind: 'basic' }>, site: Site, open: readonly AliasDeclaration[]): Type {
  switch (node.kind) {
    case 'literal':
      if (node.literal.kind === 'number') return numberType(node.literal);
      if (node.literal.kind === 'string') return { kind: 'str', literal: node.literal.value };
      return { kind: 'bool', literal: node.literal.value ? 'True' : 'False' };
    case 'list':
      return {
        kind: 'list',
        get item() {
          return typeOf(node.item, site);
        },
      };
    case 'dict':
      return {
        kind: 'dict',
        get key() {
          return typeOf(node.key, site);
        },
        get value() {
          return typeOf(node.value, site);
        },
      };
    case 'function':
      return {
        kind: 'function',
        get result() {
          return typeOf(node.result, site);
        },
      };
    case 'union':
      return unionOf(node.members.map((member) => typeOf(member, site, open)));
    case 'named':
      return typeNamedBy(lookUpType(site, node.path), open);
  }
}

export function typeNamedBy(binding: Binding, open: readonly AliasDeclaration[] = []): Type {
  if (binding.kind === 'external') {
    const { name, unavailable: message } = binding;
    if (message !== undefined) return { ...UNKNOWN, obstacle: { kind: 'dependency-unavailable', message } };
    return name === 'units.NumberMultiplier' ? { kind: 'unit' } : UNKNOWN;
  }
  if (binding.kind !== 'declared') return UNKNOWN;
  const { declaration } = binding;
  if (declaration.kind === 'schema') return declaration.instanceType;
  if (declaration.kind === 'variable') {
    const message = `The variable ${quote(declaration.name)} is used as a type, but does not plainly name one.`;
    return { ...UNKNOWN, obstacle: { kind: 'not-evaluated', message } };
  }
  if (open.includes(declaration)) endlessAliases.set(declaration, 'cycle');
  else if (open[0] && open.length >= KCL_LIMITS.declarationChain) endlessAliases.set(open[0], 'depth');
  else return typeOf(declaration.node.type, declaration.site, [...open, declaration]);
  return UNKNOWN;
}

/** Whether an alias stands for itself, or leads through more aliases than the limit. */
export function aliasFaultOf(alias: AliasDeclaration): 'cycle' | 'depth' | undefined {
  typeOf(alias.node.type, alias.site, [alias]);
  return endlessAliases.get(alias);
}

/** The schema that a type names, directly or through aliases and variables. */
export function schemaNamedBy(node: TypeNode, site: Site): SchemaDeclaration | undefined {
  const type = typeOf(node, site);
  return type.kind === 'instance' ? type.schema : undefined;
}

/** The type of a list's items or a dict's values. */
export function elementTypeOf(type: Type): Type | undefined {
  return type.kind === 'list' ? type.item : type.kind === 'dict' ? type.value : undefined;
}
