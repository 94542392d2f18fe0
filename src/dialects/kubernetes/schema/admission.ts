// What the API server does to an object before it validates it: it prunes unknown fields, drops the nulls that fields
// do not allow, and applies defaults. A default keeps its place in the definition as its origin.
import { Budget } from '../../../model/budget.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import { didYouMean } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { childOf, type Entry, type ListValue, type MapValue, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { booleanOf, entriesOf, isNull, isSet, textAt, textsAt } from '../fields.js';
import { KUBERNETES_LIMITS } from '../limits.js';
import {
  EMBEDDED,
  hasType,
  IDENTITY_FIELDS,
  keepsUnknown,
  LIST_KEYS,
  LIST_TYPE,
  memberOf,
  PRESERVE,
} from './structure.js';

export interface Admitted {
  readonly value: Value;
  /** The pruned fields are errors, because `kubectl` refuses them and other clients lose them. */
  readonly diagnostics: readonly Diagnostic[];
}

export const pathTo = (path: string, key: string): string => (path ? `${path}.${key}` : key);

function lacksValue(value: Value, schema: Value | undefined): boolean {
  return schema !== undefined && isNull(value) && !isSet(schema, 'nullable');
}

class Admission {
  readonly diagnostics: Diagnostic[] = [];
  readonly budget = new Budget(KUBERNETES_LIMITS.defaultedValues);
  private defaultsOpen = 0;

  constructor(private readonly prunes: boolean) {}

  /** `isOpen`: a list above keeps unknown fields, which holds for its items. */
  admit(value: Value, schema: Value | undefined, path: string, isOpen = false): Value {
    if (!schema || (this.defaultsOpen > 0 && !this.budget.spend())) return value;
    if (value.kind === 'list') return this.list(value, schema, path, isOpen || isSet(schema, PRESERVE));
    if (value.kind === 'map')
      return hasType(schema, 'object') || childOf(schema, 'properties') ? this.map(value, schema, path, isOpen) : value;
    const flag = typeof value.value === 'string' && hasType(schema, 'boolean') ? booleanOf(value) : undefined;
    return flag === undefined ? value : { ...value, value: flag };
  }

  private defaultOf(schema: Value | undefined, path: string): Value | undefined {
    const written = childOf(schema, 'default');
    if (!written || isNull(written)) return undefined;
    this.defaultsOpen++;
    const value = this.admit(written, schema, path);
    this.defaultsOpen--;
    return value;
  }

  private list(list: ListValue, schema: Value, path: string, isOpen: boolean): ListValue {
    const inner = childOf(schema, 'items');
    const items = list.items.map((item, index) => {
      const place = `${path}[${index}]`;
      return (
        (lacksValue(item, inner) ? this.defaultOf(inner, place) : undefined) ?? this.admit(item, inner, place, isOpen)
      );
    });
    const type = textAt(schema, LIST_TYPE);
    if (type === 'map') return { ...list, items, order: 'keyed', identityKeys: textsAt(schema, LIST_KEYS) };
    return { ...list, items, order: type === 'set' ? 'set' : 'ordered' };
  }

  private map(map: MapValue, schema: Value, path: string, isOpen: boolean): MapValue {
    const entries = new Map<string, Entry>();
    const isEmbedded = isSet(schema, EMBEDDED);
    map.entries.forEach(({ keyOrigin, value }, key) => {
      const [inner, place] = [memberOf(schema, key), pathTo(path, key)];
      if (isEmbedded && IDENTITY_FIELDS.includes(key)) entries.set(key, { keyOrigin, value });
      else if (!inner && this.prunes && !isOpen && !keepsUnknown(schema)) this.prune(key, keyOrigin, schema, place);
      else {
        const admitted = lacksValue(value, inner) ? this.defaultOf(inner, place) : this.admit(value, inner, place);
        if (admitted) entries.set(key, { keyOrigin, value: admitted });
      }
    });
    entriesOf(childOf(schema, 'properties')).forEach(({ keyOrigin, value: inner }, key) => {
      const value = entries.has(key) ? undefined : this.defaultOf(inner, pathTo(path, key));
      if (value) entries.set(key, { keyOrigin, value });
    });
    for (const key of isEmbedded ? ['apiVersion', 'kind'].filter((name) => !entries.has(name)) : []) {
      const message = `${quote(path)} is an embedded resource, and lacks ${quote(key)}.`;
      this.diagnostics.push({ ...errorAt(map.origin, message), subject: key, suspects: [schema.origin] });
    }
    return { ...map, entries };
  }

  private prune(key: string, origin: Origin, schema: Value, path: string): void {
    if (this.defaultsOpen > 0) return;
    const hint = didYouMean(key, entriesOf(childOf(schema, 'properties')).keys());
    const message = `${quote(path)} is an unknown field, which \`kubectl\` refuses and the API server drops.${hint}`;
    this.diagnostics.push({ ...errorAt(origin, message), subject: key, suspects: [schema.origin] });
  }
}

export function admit(object: Value, schema: Value, prunes: boolean): Admitted {
  const admission = new Admission(prunes);
  const value = admission.admit(object, schema, '');
  if (!admission.budget.isSpent) return { value, diagnostics: admission.diagnostics };
  const message = 'The object was not validated: its defaults add more values than the limit.';
  return { value: object, diagnostics: [{ kind: 'not-evaluated', message, origin: object.origin }] };
}
