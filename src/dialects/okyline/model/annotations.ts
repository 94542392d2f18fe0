import { canonicalJson, type Json } from '../../../model/json.js';
import { includedVia, inclusionAt } from '../../../model/origin.js';
import type { Schema } from '../../../model/schema.js';
import { childOf, textOf, toJson, type MapValue, type Value } from '../../../model/value.js';
import { spanning } from '../../../syntax/values.js';
import type { Field, Type } from '../effective.js';
import { uncommented } from '../resolve/entries.js';
import { directiveOf } from '../syntax/directive.js';
import { nameIn } from '../syntax/key.js';

/** An example as data: with bare field names, and a decimal string as the number that it stands for. */
export function dataOf(example: Value, { shape }: Type): Json {
  const isNumber = shape.kind === 'scalar' && shape.scalar === 'Number';
  if (example.kind === 'scalar')
    return isNumber && typeof example.value === 'string' ? Number(example.value) : example.value;
  if (!('element' in shape)) return withBareNames(example);
  if (example.kind === 'list') return example.items.map((item) => dataOf(item, shape.element));
  return Object.fromEntries(uncommented(example).map(([key, { value }]) => [key, dataOf(value, shape.element)]));
}

function withBareNames(example: Value): Json {
  if (example.kind !== 'map') return example.kind === 'list' ? example.items.map(withBareNames) : toJson(example);
  const fields = uncommented(example).filter(([key]) => !directiveOf(key));
  return Object.fromEntries(fields.map(([key, { value }]) => [nameIn(key), withBareNames(value)]));
}

export function annotationsOf({ label, isDefault, type }: Field): Pick<Schema, 'documentation' | 'default'> {
  const [example] = type.examples;
  const origin = isDefault && includedVia(spanning(example.origin, example), [inclusionAt(isDefault, 'context', '%')]);
  return { documentation: label, default: origin && { text: canonicalJson(dataOf(example, type)), origin } };
}

export function documentationOf(source: MapValue): Schema['documentation'] {
  const [first, second] = ['$title', '$description'].flatMap((key) => childOf(source, key) ?? []);
  if (!first) return undefined;
  const origin = includedVia(first.origin, second ? [inclusionAt(second.origin, 'context', '$description')] : []);
  return { text: [first, second].map(textOf).join('\n').trim(), origin };
}
