import { childOf, textOf, type Value } from '../../model/value.js';

const TYPE_NAMES = new Set(['object', 'array', 'string', 'number', 'integer', 'boolean', 'null']);

/** Keywords that mark a schema, with the kind of value that each takes. */
const STRUCTURE: Readonly<Record<string, Value['kind']>> = {
  $ref: 'scalar',
  $schema: 'scalar',
  properties: 'map',
  patternProperties: 'map',
  required: 'list',
  enum: 'list',
  allOf: 'list',
  anyOf: 'list',
  oneOf: 'list',
};

/** Tells a JSON Schema from settings that happen to stand under the same key, such as `output: {type: file}`. */
export function looksLikeSchema(value: Value): boolean {
  const type = childOf(value, 'type');
  const types = type?.kind === 'list' ? type.items : [type];
  if (types.some((name) => TYPE_NAMES.has(textOf(name) ?? ''))) return true;
  return Object.entries(STRUCTURE).some(([keyword, kind]) => childOf(value, keyword)?.kind === kind);
}
