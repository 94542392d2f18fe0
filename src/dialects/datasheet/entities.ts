import type { Budget } from '../../model/budget.js';
import type { Entry, ListValue, MapValue, Value } from '../../model/value.js';
import { spendValues } from './size.js';

type KeyTable = ReadonlyMap<string, readonly string[]>;

/** The families whose key is neither `id` nor named after the family. */
const KNOWN_KEYS: KeyTable = new Map([
  ['balanceProfiles', ['name']],
  ['cCompensations', ['huntingZoneId', 'npcTemplateId']],
  ['eCompensations', ['huntingZoneId', 'npcTemplateId']],
  ['evolutionPaths', ['targetTemplateId']],
  ['evolutions', ['targetTemplateId']],
  ['exchanges', ['itemId', 'medalItemId']],
  ['gachaItems', ['itemTemplateId']],
  ['npcLocStrings', ['huntingZoneId', 'templateId']],
  ['questDialogs', ['huntingZoneId', 'id']],
  ['territories', ['huntingZoneId', 'groupId', 'territoryId']],
  ['territoryGroups', ['huntingZoneId', 'groupId']],
  ['territorySpawns', ['huntingZoneId', 'groupId', 'territoryId', 'npcInstanceId']],
]);

const USUAL_KEYS = ['npcTemplateId', 'itemTemplateId', 'templateId'];

/** Gives each family's lists their identity keys, and turns an entry with a list of IDs into one entry for each. */
export function withEntities(body: MapValue, policyKeys: KeyTable, budget: Budget): MapValue {
  return mapValues(body, (family, value) => {
    const expand = (list: ListValue): ListValue => expandList(list, keysOf(family, list, policyKeys), budget);
    if (value.kind !== 'map') return value.kind === 'list' ? expand(value) : value;
    return mapValues(value, (operation, entries) => {
      if (entries.kind !== 'list') return entries;
      return operation === 'updateWhere' ? { ...entries, identityKeys: ['filter'] } : expand(entries);
    });
  });
}

function mapValues(map: MapValue, change: (key: string, value: Value) => Value): MapValue {
  const entries = Array.from(map.entries, ([key, { keyOrigin, value }]): [string, Entry] => [
    key,
    { keyOrigin, value: change(key, value) },
  ]);
  return { ...map, entries: new Map(entries) };
}

function keysOf(family: string, list: ListValue, policyKeys: KeyTable): readonly string[] | undefined {
  const isUsed = (key: string): boolean => list.items.some((item) => item.kind === 'map' && item.entries.has(key));
  const chosen = policyKeys.get(family);
  if (chosen) return chosen;
  const known = KNOWN_KEYS.get(family);
  if (known?.slice(-1).every(isUsed)) return known.filter(isUsed);
  const singular = family.replace(/ies$/, 'y').replace(/(?<=x)es$|s$/, '');
  const key = ['id', `${singular}Id`, ...USUAL_KEYS].find(isUsed);
  if (key === undefined) return undefined;
  return isUsed('huntingZoneId') ? ['huntingZoneId', key] : [key];
}

function expandList(list: ListValue, identityKeys: readonly string[] | undefined, budget: Budget): ListValue {
  if (!identityKeys) return list;
  const items = identityKeys.reduce(
    (entries, key) => entries.flatMap((entry) => fanOut(entry, key, budget)),
    list.items,
  );
  return { ...list, items, identityKeys };
}

function fanOut(entity: Value, key: string, budget: Budget): readonly Value[] {
  const entry = entity.kind === 'map' ? entity.entries.get(key) : undefined;
  if (entity.kind !== 'map' || entry?.value.kind !== 'list') return [entity];
  const ids = entry.value.items;
  if (ids.some(({ kind }) => kind !== 'scalar')) return [entity];
  spendValues(budget, ids.length * (sizeOf(entity) - ids.length), entry.keyOrigin);
  // Such an entity exists because its ID is listed, so that is its origin.
  return ids.map((id) => ({
    ...entity,
    entries: new Map(entity.entries).set(key, { keyOrigin: entry.keyOrigin, value: id }),
    origin: id.origin,
  }));
}

function sizeOf(value: Value): number {
  if (value.kind === 'scalar') return 1;
  const parts = value.kind === 'list' ? value.items : Array.from(value.entries.values(), (entry) => entry.value);
  return parts.reduce((size, part) => size + sizeOf(part), 1);
}
