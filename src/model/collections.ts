interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function getOrAdd<K, V>(store: Store<K, V>, key: K, create: () => V): V {
  let value = store.get(key);
  if (value === undefined) {
    value = create();
    store.set(key, value);
  }
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** An iterable that computes its items each time it is iterated. */
export function lazily<T>(items: () => Iterable<T>): Iterable<T> {
  return { [Symbol.iterator]: () => items()[Symbol.iterator]() };
}

/** The first item for each key, in order. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return Array.from(groupBy(items, keyOf).values(), ([first]) => first);
}

/** The start, and everything that `next` leads to. */
export function closure<T>(start: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const reached = new Set(start);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** The same as `closure`, with `next` called once for each level, so that files can be read in batches. */
export async function closureByLevel<T>(
  start: Iterable<T>,
  next: (level: T[]) => Promise<Iterable<T>>,
): Promise<Set<T>> {
  const reached = new Set(start);
  for (let level = [...reached]; level.length > 0;) {
    level = [...new Set(await next(level))].filter((item) => !reached.has(item));
    for (const item of level) reached.add(item);
  }
  return reached;
}
