// What a document declares under an id: itself, if it is a resource, and the items of `schemas`, `tools` and so on.
import { childOf, textOf, type Value } from '../../model/value.js';
import { directiveOf, type Directive } from './directives.js';
import { COMPOZY_LIMITS } from './limits.js';
import type { Document } from './target.js';

export interface Declaration {
  readonly id: string;
  /** Where the id is written. */
  readonly name: Pick<Value, 'origin'>;
  readonly value: Value;
  readonly document: Document;
}

/** Gives the target of a directive, if it has one. */
export type Follow = (directive: Directive, document: Document) => { value: Value; document: Document } | undefined;

/** Compozy ignores case, and spaces at the ends, in the type and id of an autoloaded file. */
export function normalised(text: string): string {
  return text.trim().toLowerCase();
}

export function resourceIn(document: Document, kind: string): Declaration[] {
  const { root } = document;
  const name = childOf(root, 'id');
  const id = textOf(name);
  const isWanted = normalised(textOf(childOf(root, 'resource')) ?? '') === normalised(kind);
  return isWanted && name && id !== undefined ? [{ id, name, value: root, document }] : [];
}

/** `follow` finds the items, and the ids, that directives bring in. */
export function listedIn(document: Document, kind: string, follow: Follow = () => undefined): Declaration[] {
  const seen = new Set<Directive>();
  const search = (value: Value | undefined, holder: Document, isItem: boolean, depth: number): Declaration[] => {
    if (!value || value.kind === 'scalar' || depth > COMPOZY_LIMITS.referenceChain) return [];
    if (value.kind === 'list') return value.items.flatMap((item) => search(item, holder, true, depth));
    const name = childOf(value, 'id');
    if (isItem && name?.kind === 'scalar') return [{ id: String(name.value), name, value, document: holder }];
    const directive = directiveOf(value);
    if (!directive) return isItem || kind !== 'schema' ? [] : namedByKeys(value, holder);
    if (seen.has(directive)) return [];
    seen.add(directive);
    const target = follow(directive, holder);
    const inner = directive.key === '$merge' ? (childOf(target?.value, 'sources') ?? target?.value) : target?.value;
    const found = search(inner, target?.document ?? holder, isItem, depth + 1);
    // An item keeps the keys beside its reference. The parts of a merged list are lists themselves.
    const isOneItem = isItem && inner?.kind !== 'list';
    return isOneItem ? found.map((each) => ({ ...each, value, document: holder })) : found;
  };
  return search(childOf(document.root, `${kind}s`), document, false, 0);
}

function namedByKeys(schemas: Value, document: Document): Declaration[] {
  if (schemas.kind !== 'map') return [];
  return Array.from(schemas.entries, ([id, { keyOrigin, value }]) => ({
    id,
    name: { origin: keyOrigin },
    value,
    document,
  }));
}

/** Whether the directive is a plain id of something that its own document spells out. */
export function declaresItself(root: Value, { reference }: Directive): boolean {
  if (reference.type !== 'id' || !reference.resource) return false;
  const { kind, id } = reference.resource;
  return listedIn({ name: '', root }, kind).some((declared) => declared.id === id);
}
