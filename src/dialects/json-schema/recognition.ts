// Which documents are schemas. A name such as `*.schema.json` or a draft in `$schema` settles it. Weaker signs, which
// data has too, count only together with the shape of a schema.
import { isNumeric } from '../../model/json.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath } from '../../syntax/data.js';
import type { Source } from '../../syntax/parsed.js';
import { itemsOf } from '../../syntax/values.js';
import { declaredDraft, DEFAULT_DRAFT, DEFINITION_KEYWORDS } from './drafts.js';
import { isSchemaValue } from './keyword.js';
import { hasSchemaOutline, isBarePath, mayBeBareSchema, SCHEMA_KEYWORD, startsAsJson } from './names.js';

const DECLARATION = /\$schema["']?\s*:\s*["']?(?:https?:\\?\/\\?\/)?(?:www\.)?(?:json-?schemas?\.org|iglucentral\.com)/;
const TOP_YAML_DECLARATION = new RegExp(`^["']?${DECLARATION.source}`, 'm');
const FIRST_JSON_DECLARATION = new RegExp(`^[^{[]*\\{[^{[]*${DECLARATION.source}`);
const OUTWARD_REFERENCE = /\$(?:ref|dynamicRef)["']?\s*:\s*["']?[^#"'\s]/;
const TYPE_NAME = /^(?:null|boolean|integer|number|string|array|object)$/i;
const LIMIT = /^(?:min|max)(?:imum|Length|Items|Properties)$/;
const ANNOTATION = /^(?:\$.*|x-.*|id|title|description|default|examples|definitions|deprecated|version|self)$/;

const hasSchemaName = (path: string): boolean => /\.(?:schema\.json|jsonschema)$/i.test(path);
/** Other tools use these names too, such as Drupal and LDAP. */
const hasSharedName = (path: string): boolean => /\.schema(?:\.ya?ml|\.jsonc)?$/i.test(path);

/** A test on the text alone, which spares most files from being parsed. */
export function mayBeSchema(source: SourceFile): boolean {
  const { path, text } = source;
  if (hasSchemaName(path) || hasSharedName(path)) return true;
  if (!text.includes('$schema')) return false;
  if (DECLARATION.test(text) && (!isBarePath(path) || startsAsJson(text))) return true;
  return isBarePath(path) ? mayBeBareSchema(source) : /\$schema["']?\s*:/.test(text) && SCHEMA_KEYWORD.test(text);
}

export function mayReferToOtherFiles({ text }: SourceFile): boolean {
  return OUTWARD_REFERENCE.test(text);
}

/** For a file that does not parse. */
export function looksLikeSchema(source: Source): boolean {
  const { path, text } = source;
  if (hasSchemaName(path) || (hasSharedName(path) && hasSchemaOutline(source))) return true;
  return (isJsonPath(path) || startsAsJson(text) ? FIRST_JSON_DECLARATION : TOP_YAML_DECLARATION).test(text);
}

const membersOf = (value?: Value): Value[] =>
  value?.kind === 'map' ? Array.from(value.entries.values(), (entry) => entry.value) : [...itemsOf(value)];

/** Whether a value says something that only a schema would, or holds a subschema that does. */
export function assertsSomething(value: Value): boolean {
  if (value.kind !== 'map') return false;
  const type = childOf(value, 'type');
  if (type && [type, ...itemsOf(type)].some((name) => TYPE_NAME.test(textOf(name) ?? ''))) return true;
  if (textOf(childOf(value, '$ref')) !== undefined || value.entries.has('const')) return true;
  if (['enum', 'required'].some((name) => childOf(value, name)?.kind === 'list')) return true;
  if (textOf(childOf(value, 'pattern')) !== undefined) return true;
  return [...value.entries].some(([name, { value: operand }]) => {
    if (LIMIT.test(name)) return operand.kind === 'scalar' && isNumeric(operand.value);
    const holds = DEFINITION_KEYWORDS.includes(name) ? 'map' : DEFAULT_DRAFT.keywords.get(name)?.holds;
    if (!holds) return false;
    if (name === 'additionalProperties' && operand.kind === 'scalar') return isSchemaValue(operand);
    return (holds === 'map' || operand.kind === 'list' ? membersOf(operand) : [operand]).some(assertsSomething);
  });
}

/** For a document whose meta-schema is unknown. Data may have a `type` or a `pattern`, but has mostly other keys. */
function hasSchemaShape(root: Value): boolean {
  if (root.kind !== 'map' || !assertsSomething(root)) return false;
  const type = textOf(childOf(root, 'type'));
  if (type !== undefined && !TYPE_NAME.test(type)) return false;
  const keys = [...root.entries.keys()];
  const foreign = keys.filter((key) => !DEFAULT_DRAFT.keywords.has(key) && !ANNOTATION.test(key));
  const holdsSchemas = ['properties', 'allOf', 'anyOf', 'oneOf', '$defs'].some((name) =>
    membersOf(childOf(root, name)).some(assertsSomething),
  );
  if (holdsSchemas) return type === 'object' || foreign.length * 2 < keys.length;
  return foreign.length === 0 && (type !== undefined || membersOf(childOf(root, 'definitions')).some(assertsSomething));
}

/** What a `$schema` that is no draft leads to: a meta-schema, a schema of data, or nothing that is at hand. */
export type Declared = 'meta-schema' | 'data-schema' | 'unknown';

export function isSchemaDocument(path: string, root: Value, declared?: Declared): boolean {
  if (hasSchemaName(path) || declaredDraft(root) !== undefined || declared === 'meta-schema') return true;
  if (declared === 'data-schema') return false;
  return hasSharedName(path) ? assertsSomething(root) : declared === 'unknown' && hasSchemaShape(root);
}
