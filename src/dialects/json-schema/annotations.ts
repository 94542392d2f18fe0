import { canonicalJson, type Json } from '../../model/json.js';
import type { Origin } from '../../model/origin.js';
import type { Documentation, Schema } from '../../model/schema.js';
import { childOf, textOf, toJson, type MapValue } from '../../model/value.js';
import { isTrue } from './document.js';
import { isInForce, type Draft } from './drafts.js';
import { FORMAT_EXAMPLES } from './formats.js';
import { spanning } from './keyword.js';

type Annotations = Pick<Schema, 'documentation' | 'default' | 'deprecation' | 'examples'>;

const DESCRIBING_KEYWORDS = [
  'description',
  'title',
  'format',
  'readOnly',
  'writeOnly',
  'contentEncoding',
  'contentMediaType',
];

export function annotationsOf(schema: MapValue, draft: Draft): Annotations {
  const fallback = schema.entries.get('default');
  const flag = schema.entries.get('deprecated');
  const reason = textOf(childOf(schema, 'deprecationMessage'));
  return {
    documentation: documentationOf(schema, draft),
    default: fallback && {
      text: canonicalJson(toJson(fallback.value)),
      origin: spanning(fallback.keyOrigin, fallback.value),
    },
    deprecation:
      flag && isTrue(flag.value)
        ? { reason, rejectsUse: false, origin: spanning(flag.keyOrigin, flag.value) }
        : undefined,
    examples: examplesOf(schema),
  };
}

/** The prose, and the keywords that describe a value without testing it. */
function documentationOf(schema: MapValue, draft: Draft): Documentation | undefined {
  let origin: Origin | undefined;
  const lines: string[] = [];
  for (const name of DESCRIBING_KEYWORDS) {
    const entry = schema.entries.get(name);
    if (entry?.value.kind !== 'scalar') continue;
    const text = String(entry.value.value);
    if (isInForce(name, schema, draft) && FORMAT_EXAMPLES.has(text)) continue;
    lines.push(name === 'description' ? text : `${name}: ${text}`);
    origin ??= spanning(entry.keyOrigin, entry.value);
  }
  return origin && { text: lines.join('\n'), origin };
}

function examplesOf(schema: MapValue): readonly Json[] | undefined {
  const written = childOf(schema, 'examples');
  const formatted = FORMAT_EXAMPLES.get(textOf(childOf(schema, 'format')) ?? '');
  return written?.kind === 'list' ? [...(formatted ?? []), ...written.items.map(toJson)] : formatted;
}
