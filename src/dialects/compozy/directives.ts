import { inclusionAt, type Inclusion, type Origin } from '../../model/origin.js';
import { childOf, mapValue, textOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import { shorten } from '../../model/wording.js';
import {
  formatReference,
  isReferenceType,
  isSchemaReference,
  parseReference,
  type Malformed,
  type Reference,
} from './reference.js';
import { plainIdsIn } from './plain-ids.js';
import { COMPONENT, malformed } from './scoped-reference.js';
import { spanning } from '../../syntax/values.js';

export const REF = '$ref';
const KEYS = [REF, '$use', '$merge'];

/** A `$ref`, `$use` or `$merge` with the keys beside it, or a plain id. */
export interface Directive {
  /** What the result replaces: the map that holds the directive, or the id. */
  readonly holder: Value;
  /** For an id, what it names, such as `schema`. */
  readonly key: string;
  /** The directive's value. */
  readonly written: Value;
  readonly reference: Reference | Malformed;
  /** From the key to the end of its value. */
  readonly origin: Origin;
  readonly inclusion: Inclusion;
}

const directives = new WeakMap<Value, Directive>();
const inert = new WeakSet<Entry>();

/** `parentKey` tells a reference from a schema that describes a property named `$ref`. */
export function directiveOf(value: Value, parentKey?: string): Directive | undefined {
  if (value.kind !== 'map') return directives.get(value);
  const [key, other] = KEYS.filter((name) => isDirective(name, value.entries.get(name), parentKey));
  const entry = key === undefined ? undefined : value.entries.get(key);
  if (key === undefined || !entry) return undefined;
  return directives.get(value) ?? addDirective(value, key, entry, referenceOf(value, key, entry.value, other));
}

/** Makes the plain ids of a document known to `directiveOf`, since only their place tells them from other text. */
export function markPlainIds(root: Value): void {
  for (const { kind, id, value, entry } of plainIdsIn(root)) {
    const reference: Reference = { type: 'id', file: '', path: '', mode: 'merge', resource: { kind, id } };
    addDirective(value, entry ? kind : `${kind}s`, entry ?? { keyOrigin: value.origin, value }, reference);
  }
}

/** Every directive in a document as it is written. */
export function directivesIn(value: Value, parentKey?: string, into: Directive[] = []): Directive[] {
  const directive = directiveOf(value, parentKey);
  if (directive) into.push(directive);
  if (value.kind === 'list') for (const item of value.items) directivesIn(item, undefined, into);
  if (value.kind === 'map')
    for (const [key, entry] of value.entries) if (!directive || key !== REF) directivesIn(entry.value, key, into);
  return into;
}

export function siblingsOf({ holder, key }: Directive): [string, Entry][] {
  return holder.kind === 'map' ? [...holder.entries].filter(([name]) => name !== key) : [];
}

/** The keys beside a directive that take part in its result. */
export function appliedSiblings(directive: Directive): [string, Entry][] {
  const { reference } = directive;
  if (reference.type === 'malformed') return siblingsOf(directive).filter(([key]) => !KEYS.includes(key));
  return reference.mode === 'replace' ? [] : siblingsOf(directive);
}

export function isRootReference(reference: Reference | Malformed | undefined): boolean {
  return reference?.type === 'property' && reference.path === '';
}

/** What a reference to the root of its own document yields: the document, with such references left as written. */
export function withoutRootReferences(value: Value): Value {
  return mapValue(value, (part) => {
    if (part.kind !== 'map') return part;
    const entry = part.entries.get(REF);
    if (!entry || !isRootReference(directiveOf(part)?.reference)) return part;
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

function isDirective(key: string, entry: Entry | undefined, parentKey: string | undefined): boolean {
  if (!entry) return false;
  const { value } = entry;
  if (key === REF) return !inert.has(entry) && !isData(value, parentKey);
  if (key === '$use') return COMPONENT.test(textOf(value) ?? '') || (textOf(value) ?? '').includes('::');
  return value.kind === 'list' || childOf(value, 'sources') !== undefined || directiveOf(value) !== undefined;
}

function referenceOf(map: MapValue, key: string, written: Value, otherKey?: string): Reference | Malformed {
  if (otherKey) return malformed(`A map may hold one directive, but this one has \`${key}\` and \`${otherKey}\`.`);
  if (key !== '$merge') return parseReference(written, key);
  if (map.entries.size > 1) return malformed('A `$merge` may have no keys beside it. Make them its last source.');
  return { type: 'merge', file: '', path: key, mode: 'merge' };
}

function addDirective(holder: Value, key: string, entry: Entry, reference: Reference | Malformed): Directive {
  const { keyOrigin, value: written } = entry;
  const last = (written.kind === 'map' ? [...written.entries.values()].at(-1)?.value : undefined) ?? written;
  // A value that comes through a YAML alias is written elsewhere, so the range is the key alone.
  const end = last.origin.via?.length === keyOrigin.via?.length && key !== '$merge' ? last.origin : keyOrigin;
  const origin = { ...keyOrigin, endLine: end.endLine, endColumn: end.endColumn };
  const directive = {
    holder,
    key,
    written,
    reference,
    origin,
    inclusion: inclusionOf(key, written, reference, origin),
  };
  directives.set(holder, directive);
  return directive;
}

function inclusionOf(key: string, written: Value, reference: Reference | Malformed, origin: Origin): Inclusion {
  if (reference.type === 'malformed' || reference.type === 'merge') return inclusionAt(origin, 'reference', key);
  const inclusion = inclusionAt(origin, 'reference', shorten(formatReference(reference) || '""', 200), key);
  return reference.options ? { ...inclusion, label: `${key} ${shorten(textOf(written) ?? '', 200)}` } : inclusion;
}

/** The lines that are not compared when the directive fails. */
export function linesOf({ origin, written, holder, reference }: Directive): Origin[] {
  const dropsSiblings =
    reference.type === 'malformed'
      ? holder.kind === 'map' && holder.entries.has('$merge')
      : reference.mode === 'replace';
  return dropsSiblings ? [origin, spanning(holder.origin, holder)] : [origin, spanning(origin, written)];
}
