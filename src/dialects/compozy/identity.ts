import { childOf, type ListValue, type Value } from '../../model/value.js';

const IDENTITY_KEYS = ['id', 'source'];

export function idOf(item: Value, key = 'id'): string | undefined {
  const id = childOf(item, key);
  return id?.kind === 'scalar' && id.value !== null && id.value !== '' ? String(id.value) : undefined;
}

export function withIdentity(list: ListValue): ListValue {
  const key = IDENTITY_KEYS.find((name) => list.items.every((item) => idOf(item, name) !== undefined));
  return key === undefined || list.items.length === 0 ? list : { ...list, identityKeys: [key] };
}
