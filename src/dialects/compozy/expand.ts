import { includedVia, type Inclusion } from '../../model/origin.js';
import { fromJson, type Entry, type MapValue, type Value } from '../../model/value.js';
import { formatReference } from './reference.js';
import { REF, siteOf, type Site } from './sites.js';
import { appliedSiblings, type ReferenceWalk } from './reference-walk.js';

type Via = readonly Inclusion[];

const failedReferences = new WeakSet<Value>();

/** Whether a reference failed somewhere in an expanded value. */
export function hasHole(value: Value): boolean {
  if (value.kind === 'scalar') return failedReferences.has(value);
  if (value.kind === 'list') return value.items.some(hasHole);
  return Array.from(value.entries.values()).some((entry) => hasHole(entry.value));
}

/** Applies the references that the walk followed. The others stay, in their string form. */
export function expand(value: Value, walk: ReferenceWalk, via: Via = [], key?: string): Value {
  const origin = includedVia(value.origin, via);
  if (value.kind === 'scalar') return via.length === 0 ? value : { ...value, origin };
  if (value.kind === 'list') return { ...value, items: value.items.map((item) => expand(item, walk, via)), origin };
  const site = siteOf(value, key);
  const entries = new Map<string, Entry>();
  for (const [name, entry] of site ? appliedSiblings(site) : value.entries)
    entries.set(name, { keyOrigin: includedVia(entry.keyOrigin, via), value: expand(entry.value, walk, via, name) });
  const inline: MapValue = { kind: 'map', entries, origin };
  if (!site) return inline;
  const target = walk.targets.get(site);
  const steps = [...(target?.item ? [target.item] : []), site.inclusion, ...(site.origin.via ?? []), ...via];
  const inherited = target ? expand(target.value, walk, steps) : unapplied(site, walk, via);
  return entries.size === 0 ? inherited : merge(inherited, inline);
}

function unapplied(site: Site, walk: ReferenceWalk, via: Via): MapValue {
  const origin = includedVia(site.origin, via);
  const value = fromJson(site.reference.type === 'malformed' ? '' : formatReference(site.reference), origin);
  if (!walk.unavailable.has(site)) failedReferences.add(value);
  return { kind: 'map', entries: new Map([[REF, { keyOrigin: origin, value }]]), origin };
}

/** Maps merge at every depth. Anything else that is written inline, a list too, takes the place of what it meets. */
function merge(inherited: Value, inline: Value): Value {
  if (inherited.kind !== 'map' || inline.kind !== 'map') return inline;
  const entries = new Map(inherited.entries);
  for (const [key, entry] of inline.entries) {
    const below = entries.get(key);
    entries.set(key, below ? { ...entry, value: merge(below.value, entry.value) } : entry);
  }
  return { ...inherited, entries };
}
