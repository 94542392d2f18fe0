import type { Diagnostic } from '../../model/diagnostic.js';
import type { Origin } from '../../model/origin.js';
import {
  childOf,
  mapValue,
  textOf,
  withConventionalKeys,
  type Entry,
  type ListValue,
  type MapValue,
  type Value,
} from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { looksLikeSchema } from './schema-shape.js';

/** These hold values and templates, whatever their keys are called. */
const VALUE_KEYS = new Set(['with', 'outputs', 'env']);
/** Here Compozy takes any map under `input` or `output` as a schema. Elsewhere it has to look like one. */
const COMPONENT_KEYS = new Set(['', 'config', 'tools', 'tasks', 'actions']);
const EXECUTOR = 'executor';
const IDENTITY_KEYS = ['id', 'source'];

export interface PublicSchema {
  /** The `id` of a `schemas` item, or else the place, such as `tools.save.input`. */
  readonly name: string;
  readonly origin: Origin;
  readonly value: Value;
  /** An item of `schemas`, as against an `input` or `output`. */
  readonly isListed: boolean;
  /** It belongs to a tool or agent that a task calls. */
  readonly isCalled: boolean;
}

/** A resolved file, split so that each edit is compared once: as a schema, or as a value. */
export interface Contract {
  readonly schemas: readonly PublicSchema[];
  readonly value: Value | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function contractOf(documents: readonly Value[]): Contract {
  const splitter = new Splitter();
  const values = documents.map((root, index) => {
    const prefix = index === 0 ? [] : [idOf(root) ?? `document ${index + 1}`];
    return splitter.document(root, prefix);
  });
  const [first] = values;
  const value =
    first && values.length > 1 ? withIdentity({ kind: 'list', items: values, origin: first.origin }) : first;
  return {
    schemas: [...splitter.schemas.values()],
    value: value && mapValue(value, withOrder),
    diagnostics: splitter.diagnostics,
  };
}

function idOf(item: Value, key = 'id'): string | undefined {
  const id = childOf(item, key);
  return id?.kind === 'scalar' && id.value !== null && id.value !== '' ? String(id.value) : undefined;
}

function withIdentity(list: ListValue): ListValue {
  const key = IDENTITY_KEYS.find((name) => list.items.every((item) => idOf(item, name) !== undefined));
  return key === undefined || list.items.length === 0 ? list : { ...list, identityKeys: [key] };
}

/** Compozy finds the items of a list by `id` or `source`, but runs tasks in the order in which they are listed. */
function withOrder(part: Value, key: string): Value {
  if (part.kind !== 'list') return part;
  if (!part.identityKeys) return withConventionalKeys(part);
  return key === 'tasks' ? part : { ...part, order: 'keyed' };
}

function isSchemaAt(section: string, key: string, value: Value): boolean {
  if ((key !== 'input' && key !== 'output') || value.kind !== 'map') return false;
  const isComponent =
    COMPONENT_KEYS.has(section) && (value.entries.size === 0 || textOf(childOf(value, 'type')) !== undefined);
  return isComponent || looksLikeSchema(value);
}

/** A task that calls a tool or agent of its own file holds a copy of it, which is compared where it is declared. */
function withoutOwnComponent(executor: ListValue | MapValue): Value {
  if (executor.kind === 'list') return executor;
  const isCopied = ({ keyOrigin }: Entry): boolean => /^(?:tools|agents)[.|]/.test(keyOrigin.via?.at(-1)?.name ?? '');
  return { ...executor, entries: new Map([...executor.entries].filter(([, entry]) => !isCopied(entry))) };
}

/** The top-level `version` of a tool or agent file. Raising it must not count as a change in the files that use it. */
function isReleaseNumber({ keyOrigin }: Entry, holder: MapValue): boolean {
  return keyOrigin.column === 1 && holder.entries.has('id');
}

class Splitter {
  readonly schemas = new Map<string, PublicSchema>();
  readonly diagnostics: Diagnostic[] = [];

  document(root: Value, path: readonly string[]): Value {
    // A file that is one schema is compared where it is used.
    if (root.kind === 'map' && childOf(root, 'properties') && childOf(root, 'type') && looksLikeSchema(root))
      return { ...root, entries: new Map() };
    return this.rest(root, path, '');
  }

  /** The value without its schemas. `section` is the key that holds it, or holds its list. */
  private rest(value: Value, path: readonly string[], section: string): Value {
    if (value.kind === 'scalar') return value;
    if (value.kind === 'list') {
      const items = value.items.map((item, index) =>
        this.rest(item, [...path, idOf(item) ?? idOf(item, 'name') ?? String(index)], section),
      );
      return withIdentity({ ...value, items });
    }
    const entries = new Map<string, Entry>();
    for (const [key, entry] of value.entries) {
      if (key === 'version' && isReleaseNumber(entry, value)) continue;
      const kept = this.member(key, entry, path, section);
      if (kept) entries.set(key, kept === entry.value ? entry : { ...entry, value: kept });
    }
    return { ...value, entries };
  }

  private member(
    key: string,
    { keyOrigin, value }: Entry,
    path: readonly string[],
    section: string,
  ): Value | undefined {
    if (value.kind === 'scalar' || VALUE_KEYS.has(key)) return value;
    if (key === 'schemas' && section === '') return this.library(value, path);
    if (key === EXECUTOR) return this.rest(withoutOwnComponent(value), [...path, key], key);
    if (!isSchemaAt(section, key, value)) return this.rest(value, [...path, key], key);
    this.add([...path, key], { origin: keyOrigin, value, isListed: false });
    return undefined;
  }

  /** Returns the items that cannot be named, which stay values. */
  private library(schemas: ListValue | MapValue, path: readonly string[]): Value | undefined {
    if (schemas.kind === 'map') {
      const others = [...schemas.entries].filter(([name, { keyOrigin, value }]) => {
        if (value.kind === 'map') this.add([...path, name], { origin: keyOrigin, value, isListed: true });
        return value.kind !== 'map';
      });
      return others.length > 0 ? { ...schemas, entries: new Map(others) } : undefined;
    }
    const items = schemas.items.filter((item) => {
      const id = idOf(item);
      const { origin } = childOf(item, 'id') ?? item;
      if (id !== undefined) this.add([...path, id], { origin, value: item, isListed: true });
      return id === undefined;
    });
    return items.length > 0 ? { ...schemas, items } : undefined;
  }

  private add(path: readonly string[], schema: Omit<PublicSchema, 'name' | 'isCalled'>): void {
    const name = path.join('.');
    if (!this.schemas.has(name)) this.schemas.set(name, { name, isCalled: path.includes(EXECUTOR), ...schema });
    else {
      const message = `There is an earlier schema ${quote(name)}. A query by \`id\` finds that one, and this one is not compared.`;
      this.diagnostics.push({ kind: 'suspicious', message, origin: schema.origin });
    }
  }
}
