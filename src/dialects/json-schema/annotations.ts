import type { Diagnostic } from '../../model/diagnostic.js';
import { canonicalJson, type Json } from '../../model/json.js';
import type { Origin } from '../../model/origin.js';
import type { Constraint, Deprecation, Documentation, Schema } from '../../model/schema.js';
import { childOf, textOf, toJson, type MapValue, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { spanning } from '../../syntax/values.js';
import { isTrue } from './keyword.js';
import type { SchemaNode } from './resolver.js';
import { definitionInForce, type Draft } from './vocabulary.js';

const DESCRIBING_KEYWORDS = [
  'description',
  'title',
  'format',
  'readOnly',
  'writeOnly',
  'contentEncoding',
  'contentMediaType',
];

/** A schema whose constraints the translator has yet to add. */
export type OpenSchema = Schema & { readonly constraints: Constraint[] };

export function annotatedSchema(node: SchemaNode): OpenSchema {
  const { value, resource } = node;
  const named = resource.document.named.get(value);
  if (value.kind !== 'map') return { origin: value.origin, constraints: [], name: named?.name };
  const origin = named?.origin ?? value.origin;
  if (value.entries.size === 1 && value.entries.has('$ref')) return { origin, constraints: [], name: named?.name };
  const fallback = value.entries.get('default');
  return {
    origin,
    constraints: [],
    name: named?.name,
    documentation: documentationOf(value, node),
    default: fallback && {
      text: canonicalJson(toJson(fallback.value)),
      origin: spanning(fallback.keyOrigin, fallback.value),
    },
    deprecation: deprecationOf(value),
    examples: examplesOf(value, resource.draft),
  };
}

export function deprecationOf(schema: Value): Deprecation | undefined {
  const flag = schema.kind === 'map' ? schema.entries.get('deprecated') : undefined;
  if (!flag || !isTrue(flag.value)) return undefined;
  const reason = textOf(childOf(schema, 'deprecationMessage'));
  return { reason, rejectsUse: false, origin: spanning(flag.keyOrigin, flag.value) };
}

export function deprecatedUse(what: string, { reason, origin: suspect }: Deprecation, origin: Origin): Diagnostic {
  const message = `${what} is deprecated${reason ? `: ${quote(reason)}` : ''}.`;
  return { kind: 'deprecated-use', message, origin, suspects: [suspect] };
}

/** The prose, and the keywords that describe a value without testing it. */
function documentationOf(schema: MapValue, node: SchemaNode): Documentation | undefined {
  let origin: Origin | undefined;
  let text = '';
  DESCRIBING_KEYWORDS.forEach((name) => {
    const entry = schema.entries.get(name);
    if (entry?.value.kind !== 'scalar') return;
    const written = String(entry.value.value);
    if (name === 'format' && definitionInForce(name, node) && node.resource.draft.formats.has(written)) return;
    text += (origin ? '\n' : '') + (name === 'description' ? written : `${name}: ${written}`);
    origin ??= spanning(entry.keyOrigin, entry.value);
  });
  return origin && { text, origin };
}

function examplesOf(schema: MapValue, { formats }: Draft): readonly Json[] | undefined {
  const written = childOf(schema, 'examples');
  const formatted = formats.get(textOf(childOf(schema, 'format')) ?? '')?.examples;
  return written?.kind === 'list' ? [...(formatted ?? []), ...written.items.map(toJson)] : formatted;
}
