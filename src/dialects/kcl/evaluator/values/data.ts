import type { Value } from '../../../../model/value.js';
import { allocate, VALUE_BYTES } from '../runtime/budget.js';
import type { Place } from './places.js';
import { bool, dict, float, int, list, none, str, type Entry, type Val } from './values.js';

/** Parsed JSON or YAML as a KCL value. Without `at`, each part keeps its origin and its path. */
export function fromData(data: Value, at?: Place, path = ''): Val {
  allocate(VALUE_BYTES / 2);
  const place = at ?? { site: { origin: data.origin, path }, via: [] };
  if (data.kind === 'list') {
    return list(
      data.items.map((item, index) => fromData(item, at, at ? '' : `${path}[${index}]`)),
      place,
    );
  }
  if (data.kind === 'map') {
    const entries = new Map<string, Entry>();
    for (const [key, { keyOrigin, value }] of data.entries) {
      const inner = at || path === '' ? key : `${path}.${key}`;
      entries.set(key, {
        value: fromData(value, at, inner),
        operator: ':',
        at: at ?? { site: { origin: keyOrigin, path: inner }, via: [] },
      });
    }
    return dict(entries, place);
  }
  const { value, spelling = '' } = data;
  if (value === null) return none(place);
  if (typeof value === 'boolean') return bool(value, place);
  if (typeof value === 'string') return str(value, place);
  const isWhole = (typeof value === 'bigint' || Number.isInteger(value)) && !/^[-+]?[\d_]*[.eE]/.test(spelling);
  return isWhole && value >= -(2n ** 63n) && value < 2n ** 63n ? int(value, place) : float(Number(value), place);
}
