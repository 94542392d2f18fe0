import type { Diagnostic } from '../../model/diagnostic.js';
import { canonicalJson, type Json } from '../../model/json.js';
import type { Origin } from '../../model/origin.js';
import type { Constraint, Deprecation, Documentation, Schema } from '../../model/schema.js';
import { childOf, textOf, toJson, type MapValue, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { isTrue } from './document.js';
import { isInForce, type Draft } from './drafts.js';
import { FORMAT_EXAMPLES } from './formats.js';
import { spanning } from './keyword.js';
import type { Site } from './resolver.js';

const DESCRIBING_KEYWORDS = [
  'description',
  'title',
  'format',
  'readOnly',
  'writeOnly',
  'contentEncoding',
  'contentMediaType',
];

/** Its constraints are still to be added. */
export type OpenSchema = Schema & { readonly constraints: Constraint[] };

export function annotatedSchema({ value, resource }: Site): OpenSchema {
  const named = resource.document.named.get(value);
  if (value.kind !== 'map') return { origin: value.origin, constraints: [], name: named?.name };
  const fallback = value.entries.get('default');
  return {
    origin: named?.origin ?? value.origin,
    constraints: [],
    name: named?.name,
    documentation: documentationOf(value, resource.draft),
    default: fallback && {
      text: canonicalJson(toJson(fallback.value)),
      origin: spanning(fallback.keyOrigin, fallback.value),
    },
    deprecation: deprecationOf(value),
    examples: examplesOf(value),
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
function documentationOf(schema: MapValue, draft: Draft): Documentation | undefined {
  let origin: Origin | undefined;
  let text = '';
  DESCRIBING_KEYWORDS.forEach((name) => {
    const entry = schema.entries.get(name);
    if (entry?.value.kind !== 'scalar') return;
    const written = String(entry.value.value);
    if (name === 'format' && isInForce(name, schema, draft) && FORMAT_EXAMPLES.has(written)) return;
    text += (origin ? '\n' : '') + (name === 'description' ? written : `${name}: ${written}`);
    origin ??= spanning(entry.keyOrigin, entry.value);
  });
  return origin && { text, origin };
}

function examplesOf(schema: MapValue): readonly Json[] | undefined {
  const written = childOf(schema, 'examples');
  const formatted = FORMAT_EXAMPLES.get(textOf(childOf(schema, 'format')) ?? '');
  return written?.kind === 'list' ? [...(formatted ?? []), ...written.items.map(toJson)] : formatted;
}
