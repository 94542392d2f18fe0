// Reading past a fault. Only the bad keyword is dropped. An `unresolved` constraint takes its place, and tells the
// comparer what it may have been, so that its repair is not taken for a new restriction.
import { closure } from '../../model/collections.js';
import { canonicalJson } from '../../model/json.js';
import type { Origin, Range } from '../../model/origin.js';
import type { Constraint, UnresolvedConstraint } from '../../model/schema.js';
import { textOf, toJson, type Value } from '../../model/value.js';
import { spanning } from '../../syntax/values.js';
import type { Resolver, SchemaNode } from './resolver.js';

const KINDS: readonly (readonly [RegExp, Constraint['kind']])[] = [
  [/^type$/, 'type'],
  [/^enum$/, 'enum'],
  [/^(?:(?:exclusiveM|m)(?:in|ax)imum|(?:min|max)(?:Length|Items|Properties))$/, 'range'],
  [/^multipleOf$/, 'multiple'],
  [/^pattern$/, 'pattern'],
  [/^format$/, 'format'],
  [/^uniqueItems$/, 'unique'],
  [/^required$/, 'required'],
  [/^(?:properties|patternProperties)$/, 'attributes'],
  [/^(?:items|prefixItems)$/, 'items'],
  [/^contains$/, 'contains'],
  [/^dependen(?:cies|tRequired|tSchemas)$/, 'conditional'],
];

/** `keyword` is left out where a whole schema is unread. That, like a reference or a union, may hide anything. */
export function unresolved(origin: Origin, value: Value, keyword = ''): UnresolvedConstraint {
  const kind = KINDS.find(([name]) => name.test(keyword))?.[1];
  const fingerprint = `${keyword} ${canonicalJson(toJson(value))}`;
  return { kind: 'unresolved', origin, fingerprint, hides: kind && [kind] };
}

function referencesIn(value: Value): string[] {
  if (value.kind !== 'map') return value.kind === 'list' ? value.items.flatMap(referencesIn) : [];
  return [...value.entries].flatMap(([key, entry]) =>
    key === '$ref' ? (textOf(entry.value) ?? []) : referencesIn(entry.value),
  );
}

/** The schemas that nothing but a dropped value refers to. An edit there cannot be compared either. */
export function usedOnlyBy(
  dropped: Value,
  holder: SchemaNode,
  resolver: Resolver,
  isCompared: (node: SchemaNode) => boolean,
): Range[] {
  const targetsOf = (value: Value, from: SchemaNode): SchemaNode[] =>
    referencesIn(value).flatMap((reference) => {
      const target = resolver.follow(from, '$ref', reference);
      return target.status === 'found' && !isCompared(target.node) ? [target.node] : [];
    });
  const targets = closure(targetsOf(dropped, holder), (node) => targetsOf(node.value, node));
  return Array.from(targets, ({ value }) => spanning(value.origin, value));
}
