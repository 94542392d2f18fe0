import { inclusionAt, type Inclusion, type Origin } from '../../model/origin.js';
import { childOf, mapValue, textOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import { shorten } from '../../model/wording.js';
import {
  formatReference,
  isReferenceType,
  isSchemaReference,
  laterSyntax,
  parseReference,
  type Malformed,
  type Reference,
} from './reference.js';

export const REF = '$ref';

/** A map that holds a Compozy directive. */
export interface Site {
  readonly map: MapValue;
  /** The directive's value. */
  readonly written: Value;
  readonly reference: Reference | Malformed;
  /** From the key to the end of its value. */
  readonly origin: Origin;
  readonly inclusion: Inclusion;
}

const sites = new WeakMap<MapValue, Site>();
const inert = new WeakSet<Entry>();

/** `parentKey` tells a reference from a schema that describes a property named `$ref`. */
export function siteOf(value: Value, parentKey?: string): Site | undefined {
  if (value.kind !== 'map') return undefined;
  const entry = value.entries.get(REF);
  if (!entry) return laterSite(value);
  if (inert.has(entry) || isData(entry.value, parentKey)) return undefined;
  return sites.get(value) ?? addSite(value, entry, parseReference(entry.value));
}

/** Every site in a document as it is written. */
export function sitesIn(value: Value, parentKey?: string, into: Site[] = []): Site[] {
  const site = siteOf(value, parentKey);
  if (site) into.push(site);
  if (value.kind === 'list') for (const item of value.items) sitesIn(item, undefined, into);
  if (value.kind === 'map')
    for (const [key, entry] of value.entries) if (!site || key !== REF) sitesIn(entry.value, key, into);
  return into;
}

export function siblingsOf({ map }: Site): [string, Entry][] {
  return [...map.entries].filter(([key]) => key !== REF);
}

export function isRootReference(reference: Reference | Malformed | undefined): boolean {
  return reference?.type === 'property' && reference.path === '';
}

/** What a reference to the root of its own document yields: the document, with such references left as written. */
export function withoutRootReferences(value: Value): Value {
  return mapValue(value, (part) => {
    if (part.kind !== 'map') return part;
    const entry = part.entries.get(REF);
    if (!entry || !isRootReference(siteOf(part)?.reference)) return part;
    const copy = { ...entry };
    inert.add(copy);
    return { ...part, entries: new Map(part.entries).set(REF, copy) };
  });
}

function isData(written: Value, parentKey: string | undefined): boolean {
  const text = textOf(written);
  if (text !== undefined) return isSchemaReference(text);
  return parentKey === 'properties' && !isReferenceType(textOf(childOf(written, 'type'))) && !childOf(written, 'path');
}

function laterSite(map: MapValue): Site | undefined {
  const use = map.entries.get('$use');
  if (use && /^(?:agent|tool|task|mcp)\(/.test(textOf(use.value) ?? ''))
    return sites.get(map) ?? addSite(map, use, laterSyntax('$use'));
  const merge = map.entries.get('$merge');
  if (merge && (merge.value.kind === 'list' || childOf(merge.value, 'sources')))
    return sites.get(map) ?? addSite(map, merge, laterSyntax('$merge'));
  return undefined;
}

function addSite(map: MapValue, { keyOrigin, value: written }: Entry, reference: Reference | Malformed): Site {
  const last = (written.kind === 'map' ? [...written.entries.values()].at(-1)?.value : undefined) ?? written;
  // A value that comes through a YAML alias is written elsewhere, so the range is the key alone.
  const end = last.origin.via?.length === keyOrigin.via?.length ? last.origin : keyOrigin;
  const origin = { ...keyOrigin, endLine: end.endLine, endColumn: end.endColumn };
  const inclusion =
    reference.type === 'malformed'
      ? inclusionAt(origin, 'reference', REF)
      : inclusionAt(origin, 'reference', shorten(formatReference(reference) || '""', 200), REF);
  const site = { map, written, reference, origin, inclusion };
  sites.set(map, site);
  return site;
}
