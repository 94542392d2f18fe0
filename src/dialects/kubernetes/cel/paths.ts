import { childOf, type Value } from '../../../model/value.js';
import { memberOf, propertyOf } from '../schema/structure.js';
import type { Expression } from './expression.js';
import { unescapeName } from './names.js';

const LARGEST_INDEX = 8;

/** The variable that a condition is about: `self`, or that of a macro. */
export interface Subject {
  readonly name: string;
  readonly schema: Value | undefined;
}

export interface Path {
  readonly steps: readonly { readonly key: string | number; readonly schema: Value | undefined }[];
  /** Of the value at its end. */
  readonly schema: Value | undefined;
}

/** The key that `a.b` reads. Only the names of declared fields are escaped. */
export function keyOf(name: string, holder: Value | undefined): string {
  return !holder || propertyOf(holder, unescapeName(name)) ? unescapeName(name) : name;
}

/** Where an expression such as `self.ports[0].name` leads from the subject; `undefined` if it is no such path. */
export function pathOf(expression: Expression, subject: Subject): Path | undefined {
  if (expression.kind === 'name')
    return expression.name === subject.name ? { steps: [], schema: subject.schema } : undefined;
  if (expression.kind !== 'field' && !(expression.kind === 'call' && expression.name === '_[_]')) return undefined;
  const [holder, index] = expression.parts;
  const outer = holder && pathOf(holder, subject);
  const key =
    expression.kind === 'field' ? keyOf(expression.name, outer?.schema) : index?.kind === 'literal' && index.value;
  if (
    !outer ||
    !(typeof key === 'string' || (typeof key === 'number' && Number.isInteger(key) && key >= 0 && key <= LARGEST_INDEX))
  )
    return undefined;
  const schema = typeof key === 'string' ? memberOf(outer.schema, key) : childOf(outer.schema, 'items');
  return { steps: [...outer.steps, { key, schema }], schema };
}
