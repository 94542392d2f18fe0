// What a resource promises besides its schemas, and what each edit to that means.
import type { Impact } from '../../model/finding.js';
import type { Origin } from '../../model/origin.js';
import type { Trait, TraitVerdict } from '../../model/traits.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import { fromTo, listed, quote } from '../../model/wording.js';
import { itemsOf } from '../../syntax/values.js';
import { entriesOf, isNull, originOf, textAt, textsAt } from './fields.js';
import { storageKeyOf, type Resource, type Version } from './resource.js';

const STORED_OBJECTS = 'A cluster that ever stored objects in it refuses the update until they are migrated.';

const gained = (message: string): TraitVerdict => ({ rule: 'resource-feature-added', effect: 'none', message });
const lost = (message: string, impact?: Impact): TraitVerdict => ({
  rule: 'resource-feature-removed',
  effect: 'none',
  impact,
  message,
});
const altered = (message: string): TraitVerdict => ({ rule: 'resource-behaviour-changed', effect: 'none', message });
const renamed = (message: string): TraitVerdict => ({ rule: 'resource-identity-changed', effect: 'none', message });

/** A field that has a value even where it is not written. */
function setting(
  name: string,
  holder: Value,
  key: string,
  fallback: string,
  verdict: (change: string) => TraitVerdict,
): Trait {
  const value = textAt(holder, key) ?? fallback;
  const origin = originOf(holder, key) ?? holder.origin;
  return { name, value, origin, ifChanged: (before) => verdict(fromTo(before, value)) };
}

/** Something that is either there or not. `consequence` says who misses it. */
function feature(
  name: string,
  owner: string,
  what: string,
  origin: Origin,
  consequence: string,
  impact?: Impact,
): Trait {
  return {
    name,
    origin,
    ifAdded: gained(`${owner} now has ${what}.`),
    ifRemoved: lost(`${owner} no longer has ${what}. ${consequence}`, impact),
  };
}

function nameTraits(key: string, names: Value | undefined): Trait[] {
  const kind = textAt(names, 'kind');
  if (!names || kind === undefined) return [];
  const owner = quote(kind);
  const aliases = (list: string, noun: string): Trait[] =>
    itemsOf(childOf(names, list)).map((item) => {
      const text = textOf(item) ?? '';
      const consequence = 'Commands that use it stop finding the resource.';
      return feature(`${key}.${list}.${text}`, owner, `the ${noun} ${quote(text)}`, item.origin, consequence, 'risky');
    });
  return [
    setting(`${key}.plural`, names, 'plural', '', (change) =>
      renamed(
        `The plural of ${owner} changed ${change}. It is part of every URL and RBAC rule, and a cluster cannot change it.`,
      ),
    ),
    setting(`${key}.listKind`, names, 'listKind', `${kind}List`, (change) =>
      renamed(`The kind of a list of ${owner} changed ${change}. Typed clients fail to decode such lists.`),
    ),
    setting(`${key}.singular`, names, 'singular', kind.toLowerCase(), (change) =>
      lost(
        `The singular of ${owner} changed ${change}. Commands that use the old one stop finding the resource.`,
        'risky',
      ),
    ),
    ...aliases('shortNames', 'short name'),
    ...aliases('categories', 'category'),
  ];
}

function claimTraits({ spec, kind, claimKind }: Resource): Trait[] {
  const names = childOf(spec, 'claimNames');
  if (claimKind === undefined || !names) return [];
  const origin = originOf(names, 'kind') ?? names.origin;
  const claim: Trait = {
    ...feature('claimNames', quote(kind), `the claim ${quote(claimKind)}`, origin, 'Existing claims stop working.'),
    value: claimKind,
    ifChanged: (before) =>
      renamed(`The claim of ${quote(kind)} changed ${fromTo(before, claimKind)}. Existing claims stop working.`),
  };
  // Only the plural is kept, under the claim's kind, so that a claim that comes, goes or is renamed is one finding.
  const plural = nameTraits(`claimNames.${claimKind}`, names).filter(({ ifChanged }) => ifChanged);
  return [claim, ...plural];
}

/** Without a list, Crossplane publishes every key. */
function secretKeysTrait({ spec, kind, origin }: Resource): Trait {
  const keys = textsAt(spec, 'connectionSecretKeys').sort();
  const secret = `The connection secret of ${quote(kind)}`;
  const ifChanged = (before: string): TraitVerdict => {
    if (before === '')
      return lost(`${secret} now holds only ${listed(keys.map(quote))}, where it held every key.`, 'risky');
    const gone = keys.length === 0 ? [] : before.split('\n').filter((key) => !keys.includes(key));
    if (gone.length === 0) return gained(`${secret} holds more keys.`);
    return {
      ...lost(`${secret} no longer holds ${listed(gone.map(quote))}. Code that reads it finds nothing there.`),
      hurts: ['readers'],
    };
  };
  return {
    name: 'connectionSecretKeys',
    value: keys.join('\n'),
    origin: originOf(spec, 'connectionSecretKeys') ?? origin,
    ifChanged,
  };
}

function servingTraits(resource: Resource, version: Version): Trait[] {
  const { name, origin, entry, isServed, isStored, isDeprecated } = version;
  const title = `The version ${quote(name)} of ${quote(resource.kind)}`;
  const withdrawn = (message: string, impact?: Impact): TraitVerdict => ({
    rule: 'api-version-removed',
    effect: isServed || impact === undefined ? 'narrows' : 'none',
    impact,
    message,
    unannounced: impact === undefined && !isDeprecated,
  });
  const added = (message: string): TraitVerdict => ({ rule: 'definition-added', effect: 'widens', message });
  const flag = (key: string, isOn: boolean, verdict: TraitVerdict | undefined): Trait => ({
    name: `${name}.${key}`,
    value: String(isOn),
    origin: originOf(entry, key) ?? origin,
    ifChanged: () => verdict,
  });
  const storing = resource.isComposite
    ? 'Compositions that name the old one in `compositeTypeRef` must move to it.'
    : 'Once objects are stored in it, a release that lacks it cannot be rolled back to.';
  const role = resource.isComposite ? 'referenceable' : 'stored';
  const hasObjects = isStored || textsAt(childOf(resource.document, 'status'), 'storedVersions').includes(name);
  const ifRemoved = isServed
    ? withdrawn(`${title} was removed. Manifests and clients that use it fail.`)
    : withdrawn(`${title}, which was not served, was removed. ${STORED_OBJECTS}`, hasObjects ? 'breaking' : 'risky');
  const ifAdded = isStored
    ? altered(`${title} is new, and is at once the ${role} one. ${storing}`)
    : added(`${title} is new.`);
  return [
    { name, origin, ifAdded, ifRemoved },
    flag(
      'served',
      isServed,
      isServed
        ? added(`${title} is now served.`)
        : withdrawn(`${title} is no longer served. Manifests and clients that use it fail.`),
    ),
    flag(
      storageKeyOf(resource),
      isStored,
      isStored ? altered(`${title} is now the ${role} one. ${storing}`) : undefined,
    ),
    flag('deprecated', isDeprecated, {
      rule: isDeprecated ? 'deprecation-added' : 'deprecation-removed',
      effect: 'none',
      message: `${title} is ${isDeprecated ? 'now' : 'no longer'} deprecated.`,
    }),
  ];
}

function defaultScopeOf({ document, isComposite }: Resource): string {
  return isComposite && textAt(document, 'apiVersion')?.endsWith('/v1') ? 'LegacyCluster' : 'Namespaced';
}

/** Its names, its scope, and which versions it has. */
export function resourceTraits(resource: Resource, isDraft: (version: Version) => boolean): Trait[] {
  const { spec, kind, versions, isComposite } = resource;
  const owner = quote(kind);
  return [
    setting('scope', spec, 'scope', defaultScopeOf(resource), (change) =>
      renamed(
        `The scope of ${owner} changed ${change}. Every URL of its objects changes, and a cluster refuses the update.`,
      ),
    ),
    setting('conversion', childOf(spec, 'conversion') ?? spec, 'strategy', 'None', (change) =>
      altered(
        `The conversion of ${owner} changed ${change}. Objects may read differently in the versions that are not stored.`,
      ),
    ),
    ...nameTraits('names', childOf(spec, 'names')),
    ...(isComposite ? [...claimTraits(resource), secretKeysTrait(resource)] : []),
    ...versions.flatMap((version) =>
      servingTraits(resource, version).map((trait) => ({ ...trait, isDraft: isDraft(version) })),
    ),
  ];
}

/** The subresources and selectable fields of one version. */
export function versionTraits({ kind }: Resource, { entry, subresources }: Version): Trait[] {
  const owner = quote(kind);
  const endpoints = [...entriesOf(subresources)].flatMap(([name, { keyOrigin, value }]): Trait[] => {
    if (isNull(value)) return [];
    const what = `the ${quote(name)} subresource`;
    const trait = feature(`subresources.${name}`, owner, what, keyOrigin, 'Clients that call it fail.');
    if (name === 'status')
      return [{ ...trait, ifAdded: altered(`${owner} now has ${what}, so ordinary writes no longer set \`status\`.`) }];
    const paths = ['specReplicasPath', 'statusReplicasPath', 'labelSelectorPath'].map((key) =>
      setting(`subresources.${name}.${key}`, value, key, 'none', (change) =>
        altered(`${quote(key)} of ${owner} changed ${change}.`),
      ),
    );
    return [trait, ...paths];
  });
  const selectable = itemsOf(childOf(entry, 'selectableFields')).map((field) => {
    const path = textAt(field, 'jsonPath') ?? '';
    return feature(
      `selectableFields${path}`,
      owner,
      `the selectable field ${quote(path)}`,
      field.origin,
      'Requests that select by it fail.',
    );
  });
  return [...endpoints, ...selectable];
}
