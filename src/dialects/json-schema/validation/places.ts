import { getOrAdd } from '../../../model/collections.js';
import type { Json } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Value } from '../../../model/value.js';
import type { SchemaNode } from '../resolver.js';

/** A value of the document, with its path. */
export interface Place {
  readonly value: Value;
  readonly json: Json;
  readonly path: string;
  readonly key?: string;
  readonly keyOrigin?: Origin;
}

export interface Task {
  readonly node: SchemaNode;
  readonly place: Place;
}

export function memberAt(place: Place, key: string): Place {
  const { value, path } = place;
  const json = Reflect.get(Object(place.json) as object, key) as Json;
  if (value.kind === 'list') return { value: value.items[Number(key)] ?? value, json, path: `${path}[${key}]` };
  const entry = value.kind === 'map' ? value.entries.get(key) : undefined;
  return { value: entry?.value ?? value, json, path: path ? `${path}.${key}` : key, key, keyOrigin: entry?.keyOrigin };
}

/** A queue that takes each pair of a subschema and a place once. */
export class Tasks {
  readonly all: Task[] = [];
  private readonly seen = new Map<SchemaNode, Set<string>>();

  constructor(first: Task) {
    this.add(first);
  }

  add(task: Task): boolean {
    const paths = getOrAdd(this.seen, task.node, () => new Set<string>());
    if (paths.has(task.place.path)) return false;
    paths.add(task.place.path);
    this.all.push(task);
    return true;
  }
}
