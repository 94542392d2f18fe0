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
import { useOf } from './expand.js';
import { asIncomplete } from './holes.js';
import { idOf, withIdentity } from './identity.js';
import { kindOfDocument, wrappedSchema } from './plain-ids.js';
import { looksLikeSchema } from './schema-shape.js';
import { UsedComponents } from './used-components.js';

/** These hold values and templates, whatever their keys are called. */
const VALUE_KEYS = new Set(['with', 'outputs', 'env']);
/** Here Compozy takes any map under `input` or `output` as a schema. Elsewhere it has to look like one. */
const COMPONENT_KEYS = new Set(['', 'config', 'tools', 'tasks', 'actions']);
const EXECUTOR = 'executor';

export interface PublicSchema {
  /** The `id` of a `schemas` item, or else the place, such as `tools.save.input`. */
  readonly name: string;
  readonly origin: Origin;
  readonly value: Value;
  /** An item of `schemas`, as against an `input` or `output`. */
  readonly isListed: boolean;
  /** It belongs to a tool or agent that a task calls. */
  readonly isCalled: boolean;
  /** The call is an id or a scoped reference. The file that declares the component then answers for its removal. */
  readonly isCopy: boolean;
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
    value: value && mapValue(value, (part, key) => withOrder(asIncomplete(part), key)),
    diagnostics: splitter.diagnostics,
  };
}

/** Compozy finds the items of a list by `id` or `source`, but runs tasks in the order in which they are listed. */
function withOrder(part: Value, key: string): Value {
  if (part.kind !== 'list') return part;
  if (!part.identityKeys) return withConventionalKeys(part);
  return key === 'tasks' ? part : { ...part, order: 'keyed' };
}

function isSchemaAt(section: string, key: string, value: Value): boolean {
  if (key === 'schema' && (section === 'triggers' || section === 'events')) return value.kind === 'map';
  if ((key !== 'input' && key !== 'output') || value.kind !== 'map') return false;
  const isComponent =
    COMPONENT_KEYS.has(section) && (value.entries.size === 0 || textOf(childOf(value, 'type')) !== undefined);
  return isComponent || looksLikeSchema(value) || (useOf(value) !== undefined && childOf(value, 'id') !== undefined);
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
  private components?: UsedComponents;
  private copyDepth = 0;

  document(root: Value, path: readonly string[]): Value {
    const id = childOf(root, 'id');
    if (root.kind === 'map' && id && kindOfDocument(root) === 'schema') {
      this.add([...path, idOf(root) ?? ''], { origin: id.origin, value: root, isListed: true });
      return { ...root, entries: new Map() };
    }
    // A file that is one schema is compared where it is used.
    if (root.kind === 'map' && childOf(root, 'properties') && childOf(root, 'type') && looksLikeSchema(root))
      return { ...root, entries: new Map() };
    this.components = new UsedComponents(root, path, (...component) => this.restOfCopy(...component));
    return this.components.addedTo(this.rest(root, path, ''));
  }

  private restOfCopy(component: Value, path: readonly string[], list: string): Value {
    this.copyDepth += 1;
    const rest = this.rest(component, path, list);
    this.copyDepth -= 1;
    return rest;
  }

  /** The value without its schemas. `section` is the key that holds it, or holds its list. */
  private rest(value: Value, path: readonly string[], section: string): Value {
    if (value.kind === 'scalar') return value;
    const name = this.components?.use(value, path, section);
    if (name) return name;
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
    const wrapped = wrappedSchema(value);
    if (wrapped && value.kind === 'map' && isSchemaAt(section, key, wrapped.value)) {
      this.add([...path, key], { origin: keyOrigin, value: wrapped.value, isListed: false });
      const entries = new Map([...value.entries].filter(([name]) => name !== 'schema'));
      return entries.size > 0 ? { ...value, entries } : undefined;
    }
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

  private add(path: readonly string[], schema: Omit<PublicSchema, 'name' | 'isCalled' | 'isCopy'>): void {
    const name = path.join('.');
    const isCopy = this.copyDepth > 0;
    if (!this.schemas.has(name))
      this.schemas.set(name, { name, isCalled: isCopy || path.includes(EXECUTOR), isCopy, ...schema });
    else {
      const message = `There is an earlier schema ${quote(name)}. A query by \`id\` finds that one, and this one is not compared.`;
      this.diagnostics.push({ kind: 'suspicious', message, origin: schema.origin });
    }
  }
}
