import { Budget } from '../../model/budget.js';
import { errorAt } from '../../model/diagnostic.js';
import { LIMITS } from '../../model/limits.js';
import { inclusionAt, includedVia, type Inclusion } from '../../model/origin.js';
import { textOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import { counted } from '../../model/wording.js';
import { itemsOf } from '../../syntax/values.js';
import type { Resolution } from '../dialect.js';
import type { SchemaDocument } from './document.js';
import { assertionOf, DEFINITION_KEYWORDS, REFERENCE_KEYWORDS } from './drafts.js';
import { JSON_SCHEMA_LIMITS } from './limits.js';
import type { Resolver, SchemaNode } from './resolver.js';
import { definitionInForce } from './vocabulary.js';

/** They name or hold a schema where it is written, and would mislead in a copy. */
const NOT_COPIED = new Set([
  ...DEFINITION_KEYWORDS,
  ...['$schema', '$id', 'id', '$anchor', '$dynamicAnchor', '$recursiveAnchor', 'version'],
]);

class TooLarge extends Error {}

/** A place in the printed document. */
interface Position {
  readonly step?: { readonly from: Position; readonly key: string | number };
  readonly depth: number;
  readonly via: readonly Inclusion[];
}

function below(from: Position, key: string | number): Position {
  return { step: { from, key }, depth: from.depth + 1, via: from.via };
}

function pointerTo({ step }: Position): string {
  if (!step) return '#';
  const key = String(step.key).replaceAll('~', '~0').replaceAll('/', '~1');
  return `${pointerTo(step.from)}/${key.replace(/[%#\s]/g, encodeURIComponent)}`;
}

class Inliner {
  /** The schemas that are being printed, with their places. A reference to one of them stays a reference. */
  private readonly open = new Map<SchemaNode, Position>();
  private readonly values = new Budget(JSON_SCHEMA_LIMITS.resolvedValues, () => {
    throw new TooLarge(`hold more than ${counted(JSON_SCHEMA_LIMITS.resolvedValues, 'value')}`);
  });

  constructor(private readonly resolver: Resolver) {}

  schema(node: SchemaNode, position: Position): Value {
    const { value } = node;
    if (value.kind !== 'map') return this.data(value, position);
    if (this.open.size > LIMITS.nesting * 2 || position.depth > LIMITS.nesting) {
      throw new TooLarge(`be nested more than ${LIMITS.nesting} levels deep`);
    }
    this.values.spend();
    const wasOpen = this.open.has(node);
    if (!wasOpen) this.open.set(node, position);
    const entries = new Map<string, Entry>();
    const references: [string, Entry][] = [];
    for (const [name, entry] of value.entries) {
      const isIgnored = assertionOf(name, node.resource.draft) && !definitionInForce(name, node);
      if (isIgnored || (NOT_COPIED.has(name) && position.via.length > 0)) continue;
      if (REFERENCE_KEYWORDS.includes(name)) references.push([name, entry]);
      else entries.set(name, this.entry(entry, position, this.operand(node, name, entry.value, below(position, name))));
    }
    for (const [name, entry] of references) this.addReference(entries, node, name, entry, position);
    if (!wasOpen) this.open.delete(node);
    return { kind: 'map', entries, origin: includedVia(value.origin, position.via) };
  }

  /** A lone reference is replaced by its target. Beside other assertions, the target joins `allOf`. */
  private addReference(
    entries: Map<string, Entry>,
    node: SchemaNode,
    name: string,
    entry: Entry,
    position: Position,
  ): void {
    const reference = textOf(entry.value) ?? '';
    const target = this.resolver.follow(node, name, reference);
    const printed = target.status === 'found' ? this.open.get(target.node) : undefined;
    const pointer = printed && pointerTo(printed);
    if (target.status !== 'found' || pointer !== undefined) {
      const value = pointer ?? (target.status === 'external' ? target.name : reference);
      const keyword = pointer === undefined || entries.has('$ref') ? name : '$ref';
      entries.set(keyword, this.entry(entry, position, this.data({ ...entry.value, kind: 'scalar', value }, position)));
      return;
    }
    const via = [inclusionAt(entry.keyOrigin, 'reference', reference, name), ...position.via];
    if (
      target.node.value.kind === 'map' &&
      ![...entries.keys()].some((keyword) => assertionOf(keyword, node.resource.draft))
    ) {
      const inlined = this.schema(target.node, { ...position, via }) as MapValue;
      for (const [keyword, inherited] of inlined.entries) if (!entries.has(keyword)) entries.set(keyword, inherited);
      return;
    }
    const members = itemsOf(entries.get('allOf')?.value);
    const member = this.schema(target.node, below(below({ ...position, via }, 'allOf'), members.length));
    entries.set(
      'allOf',
      this.entry(entry, position, { kind: 'list', items: [...members, member], origin: member.origin }),
    );
  }

  private operand(node: SchemaNode, name: string, value: Value, position: Position): Value {
    const holds = DEFINITION_KEYWORDS.includes(name) ? 'map' : assertionOf(name, node.resource.draft)?.holds;
    if (holds === undefined) return this.data(value, position);
    const inline = (member: Value, at: Position): Value => this.schema(this.resolver.child(node, member), at);
    return holds === 'map' || value.kind === 'list' ? this.copy(value, position, inline) : inline(value, position);
  }

  private data(value: Value, position: Position): Value {
    return this.copy(value, position, (member) => this.data(member, position));
  }

  private copy(value: Value, position: Position, copyMember: (member: Value, at: Position) => Value): Value {
    this.values.spend();
    const origin = includedVia(value.origin, position.via);
    if (value.kind === 'scalar') return { ...value, origin };
    if (value.kind === 'list') {
      return {
        kind: 'list',
        items: value.items.map((item, index) => copyMember(item, below(position, index))),
        origin,
      };
    }
    const entries = new Map<string, Entry>();
    for (const [key, entry] of value.entries) {
      entries.set(key, this.entry(entry, position, copyMember(entry.value, below(position, key))));
    }
    return { kind: 'map', entries, origin };
  }

  private entry({ keyOrigin }: Entry, { via }: Position, value: Value): Entry {
    return { keyOrigin: includedVia(keyOrigin, via), value };
  }
}

/** The document with each reference replaced by its target, except those that close a cycle or leave the repository. */
export function inlineReferences(resolver: Resolver, document: SchemaDocument): Resolution {
  try {
    const root = new Inliner(resolver).schema(resolver.rootOf(document), { depth: 0, via: [] });
    return { documents: [root], diagnostics: [] };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const message = `With its references written out, the schema would ${error.message}, which is the limit.`;
    return { documents: [], diagnostics: [errorAt(document.root.origin, message)] };
  }
}
