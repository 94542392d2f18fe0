// The syntax of a CEL rule, with its macros unexpanded.
import type { Scalar } from '../../../model/json.js';

export type Expression = Literal | Name | Selection | Call | Macro | Collection;

export interface Literal {
  readonly kind: 'literal';
  /** As CEL writes it. */
  readonly text: string;
  /** Left out for bytes. */
  readonly value?: Scalar;
}

export interface Name {
  readonly kind: 'name';
  readonly name: string;
}

/** `a.b`, or `has(a.b)`. */
export interface Selection {
  readonly kind: 'field' | 'has';
  readonly name: string;
  readonly parts: readonly [Expression];
}

/** A function, or an operator such as `_&&_`. A `method`'s first part is its receiver. */
export interface Call {
  readonly kind: 'call' | 'method';
  readonly name: string;
  readonly parts: readonly Expression[];
}

/** The parts are the list or map, and then the expressions in which `variable` is bound. */
export interface Macro {
  readonly kind: 'macro';
  readonly name: 'all' | 'exists' | 'exists_one' | 'filter' | 'map';
  readonly variable: string;
  readonly parts: readonly [Expression, Expression, ...Expression[]];
}

/** The parts of a map are its keys and values in turn. */
export interface Collection {
  readonly kind: 'list' | 'map';
  readonly parts: readonly Expression[];
}

export const call = (name: string, ...parts: Expression[]): Call => ({ kind: 'call', name, parts });

export function partsOf(expression: Expression): readonly Expression[] {
  return 'parts' in expression ? expression.parts : [];
}

export function descendantsOf(expression: Expression): Expression[] {
  const all = [expression];
  for (const next of all) for (const part of partsOf(next)) all.push(part);
  return all;
}

/** The names that it reads and does not bind, types such as `string` included. */
export function freeNamesOf(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  const bound = expression.kind === 'macro' ? expression.variable : undefined;
  return partsOf(expression).flatMap((part, index) =>
    freeNamesOf(part).filter((name) => index === 0 || name !== bound),
  );
}

/** Writes one expression as CEL, given the text of its parts. */
export function printWith(expression: Expression, parts: readonly string[]): string {
  const [first = '', ...rest] = parts;
  switch (expression.kind) {
    case 'literal':
      return expression.text;
    case 'name':
      return expression.name;
    case 'field':
      return `${first}.${expression.name}`;
    case 'has':
      return `has(${first}.${expression.name})`;
    case 'list':
      return `[${parts.join(', ')}]`;
    case 'map':
      return `{${parts.map((part, index) => (index % 2 === 0 ? `${index > 0 ? ', ' : ''}${part}: ` : part)).join('')}}`;
    case 'macro':
      return `${first}.${expression.name}(${expression.variable}, ${rest.join(', ')})`;
    case 'method':
      return `${first}.${expression.name}(${rest.join(', ')})`;
    case 'call':
      return printCall(expression.name, parts);
  }
}

function printCall(name: string, parts: readonly string[]): string {
  const [first, second, third] = parts;
  if (name === '_[_]') return `${first}[${second}]`;
  if (name === '_?_:_') return `(${first} ? ${second} : ${third})`;
  if (name === '!_' || name === '-_') return `(${name.charAt(0)}${first})`;
  const operator = name === '@in' ? 'in' : /^_(\W+)_$/.exec(name)?.[1];
  return operator ? `(${parts.join(` ${operator} `)})` : `${name}(${parts.join(', ')})`;
}

const SYMMETRIC = ['_&&_', '_||_', '_==_', '_!=_'];
const MIRRORED = new Map(Object.entries({ '_>_': '_<_', '_>=_': '_<=_' }));

/** Equal for rules that differ only in spacing, quotes, the names of variables, or the order of symmetric operands. */
export function fingerprintOf(expression: Expression, variables: readonly string[]): string {
  if (expression.kind === 'name' && variables.includes(expression.name))
    return `$${variables.lastIndexOf(expression.name)}`;
  const inner = expression.kind === 'macro' ? [...variables, expression.variable] : variables;
  const parts = partsOf(expression).map((part, index) => fingerprintOf(part, index === 0 ? variables : inner));
  if (expression.kind === 'macro') return printWith({ ...expression, variable: '' }, parts);
  if (expression.kind !== 'call') return printWith(expression, parts);
  const mirrored = MIRRORED.get(expression.name);
  if (mirrored) return printCall(mirrored, parts.reverse());
  return printCall(expression.name, SYMMETRIC.includes(expression.name) ? parts.sort() : parts);
}
