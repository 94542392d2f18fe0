// What a schema says of its fields that changes how they are stored or merged, but not which documents are accepted.
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Trait, TraitVerdict } from '../../../model/traits.js';
import { childOf } from '../../../model/value.js';
import { fromTo, quote } from '../../../model/wording.js';
import { entriesOf, isSet, originOf, textAt, textsAt } from '../fields.js';
import { KUBERNETES_LIMITS } from '../limits.js';
import type { Resource, Version } from '../resource.js';
import { hasType, keepsUnknown, LIST_KEYS, LIST_TYPE, MAP_TYPE, type Field } from './structure.js';

function mergeTrait(kind: string, { path, schema }: Field): Trait | undefined {
  const isList = hasType(schema, 'array');
  if (!isList && !hasType(schema, 'object')) return undefined;
  const keyword = isList ? LIST_TYPE : MAP_TYPE;
  const type = textAt(schema, keyword) ?? (isList ? 'atomic' : 'granular');
  const value = type === 'map' ? `map by ${textsAt(schema, LIST_KEYS).sort().join(', ')}` : type;
  const ifChanged = (before: string): TraitVerdict | undefined => {
    // Items that must now be unique are a constraint, which has its own finding.
    if (isList && before === 'atomic') return undefined;
    const message = `The ${isList ? 'list' : 'map'} type of ${quote(path)} in ${quote(kind)} changed ${fromTo(before, value)}. Server-side apply merges it differently, so those who share it may overwrite each other.`;
    return { rule: 'resource-behaviour-changed', effect: 'none', message };
  };
  const origin =
    (type === 'map' ? originOf(schema, LIST_KEYS) : undefined) ?? originOf(schema, keyword) ?? schema.origin;
  return { name: `${path}(${keyword})`, value, path, origin, holder: originOf(schema, keyword), ifChanged };
}

/** The API server drops a null that a field does not allow, so only a required field without a default rejects one. */
function nullVerdict(kind: string, { path, schema, declaration }: Field): TraitVerdict {
  const subject = `${quote(path)} in ${quote(kind)}`;
  if (isSet(schema, 'nullable')) {
    const message = `${subject} may now be null. Code that reads it may meet a value that it does not handle.`;
    return { rule: 'type-widened', effect: 'widens', message };
  }
  const hasDefault = childOf(schema, 'default') !== undefined;
  if (!hasDefault && textsAt(declaration?.holder.schema, 'required').includes(declaration?.name ?? ''))
    return {
      rule: 'type-narrowed',
      effect: 'narrows',
      message: `${subject} may no longer be null. It is required, so a null is rejected.`,
    };
  const message = `${subject} is no longer nullable. A null is now ${hasDefault ? 'replaced by the default' : 'dropped'}.`;
  return { rule: 'resource-behaviour-changed', effect: 'none', message };
}

export function fieldTraits({ kind }: Resource, fields: readonly Field[]): Trait[] {
  const traits: Trait[] = [];
  for (const field of fields) {
    const { path, schema, declaration } = field;
    const merging = mergeTrait(kind, field);
    if (merging) traits.push(merging);
    if (!declaration) continue;
    const origin = originOf(schema, 'nullable') ?? schema.origin;
    const value = String(isSet(schema, 'nullable'));
    traits.push({ name: `${path}(nullable)`, value, path, origin, ifChanged: () => nullVerdict(kind, field) });
  }
  return traits;
}

/** Without a webhook, conversion only rewrites `apiVersion`, and the stored version's schema prunes the result. */
export function fieldsLostInStorage(
  resource: Resource,
  fieldsAt: (version: Version) => readonly Field[],
): Diagnostic[] {
  const stored = resource.versions.find(({ isStored }) => isStored);
  const others = resource.versions.filter((version) => version.isServed && version !== stored);
  const isConverted = textAt(resource.spec, 'conversion', 'strategy') === 'Webhook';
  if (!stored || others.length === 0 || isConverted || !resource.pruning.isOn) return [];
  const kept = new Map(fieldsAt(stored).map(({ path, schema }) => [path, schema]));
  return others.flatMap((version) => {
    const diagnostics = fieldsAt(version).flatMap(({ path, declaration }): Diagnostic[] => {
      const holder = declaration && kept.get(declaration.holder.path);
      if (!holder || kept.has(path) || keepsUnknown(holder) || childOf(holder, 'additionalProperties')) return [];
      const origin =
        entriesOf(childOf(declaration.holder.schema, 'properties')).get(declaration.name)?.keyOrigin ?? version.origin;
      const message = `${quote(path)} of ${quote(`${resource.kind}.${version.name}`)} is not in the stored version ${quote(stored.name)}. Without a conversion webhook, its value is lost.`;
      return [{ kind: 'suspicious', message, origin, subject: declaration.name }];
    });
    return diagnostics.slice(0, KUBERNETES_LIMITS.lostFields);
  });
}
