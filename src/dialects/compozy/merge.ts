// The ways in which Compozy joins maps and lists.
import { canonicalJson } from '../../model/json.js';
import { uniqueBy } from '../../model/collections.js';
import { didYouMean } from '../../model/near-miss.js';
import { childOf, textOf, toJson, type MapValue, type Value } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import { itemsOf } from '../../syntax/values.js';
import { describe } from './gjson/explain.js';
import { isHole } from './holes.js';

const MAP_STRATEGIES = ['deep', 'shallow', 'replace'];
const LIST_STRATEGIES = ['concat', 'append', 'prepend', 'unique', 'union', 'replace'];
export const STRATEGIES = ['default', ...MAP_STRATEGIES, ...LIST_STRATEGIES];
/** `last` is the earlier name of `replace`. */
export const KEY_CONFLICTS = ['replace', 'last', 'first', 'error'];
const MERGE_KEYS = ['sources', 'strategy', 'key_conflict'];

export interface MergeOptions {
  readonly strategy: string;
  readonly keyConflict: string;
}

export const DEFAULT_MERGE: MergeOptions = { strategy: 'default', keyConflict: 'replace' };

/** The values cannot be merged. The message is a sentence for the user. */
export class MergeError extends Error {}

export function isNull(value: Value): boolean {
  return value.kind === 'scalar' && value.value === null;
}

/** In a deep merge, maps merge at every depth. Anything else, a list too, takes the place of what it meets. */
export function mergeMaps(first: MapValue, later: readonly MapValue[], options: MergeOptions): MapValue {
  const { strategy, keyConflict } = options;
  requireChoice('strategy for maps', strategy, MAP_STRATEGIES);
  if (strategy === 'replace') return later.at(-1) ?? first;
  requireChoice('`key_conflict`', keyConflict, KEY_CONFLICTS);
  const entries = new Map(first.entries);
  for (const [key, entry] of later.flatMap((map) => [...map.entries])) {
    const earlier = entries.get(key)?.value;
    if (earlier && keyConflict === 'first') continue;
    if (earlier && keyConflict === 'error' && key !== '$ref')
      throw new MergeError(`The key ${quote(key)} is set twice, which the key conflict rule \`error\` forbids.`);
    const isDeep = strategy !== 'shallow' && earlier?.kind === 'map' && entry.value.kind === 'map';
    entries.set(key, isDeep ? { ...entry, value: mergeMaps(earlier, [entry.value], DEFAULT_MERGE) } : entry);
  }
  return { ...first, entries };
}

/** The result of a `$merge`, given its value with all references applied. */
export function applyMerge(written: Value): Value {
  if (isHole(written)) return written;
  const { sources, options } = readMerge(written);
  const present = sources.filter((source) => !isNull(source));
  const scalar = present.find(({ kind }) => kind === 'scalar');
  if (scalar) throw new MergeError(`A source of \`$merge\` must be a map or a list, not ${describe(scalar)}.`);
  const maps = present.filter((source) => source.kind === 'map');
  const [first = { kind: 'map', entries: new Map(), origin: written.origin }, ...later] = maps;
  if (maps.length === present.length) return mergeMaps(first, later, options);
  if (!maps.every(isHole)) throw new MergeError('The sources of `$merge` must be all maps or all lists.');
  // A source that failed stays as one item, which marks the list as incomplete.
  const lists = present.map((source) => (source.kind === 'list' ? source.items : [source]));
  return { kind: 'list', items: mergeLists(lists, options.strategy), origin: written.origin };
}

function mergeLists(lists: readonly (readonly Value[])[], strategy: string): readonly Value[] {
  requireChoice('strategy for lists', strategy, LIST_STRATEGIES);
  if (strategy === 'replace') return lists.at(-1) ?? [];
  const items = (strategy === 'prepend' ? lists.toReversed() : lists).flat();
  const isSet = strategy === 'unique' || strategy === 'union';
  return isSet ? uniqueBy(items, (item) => canonicalJson(toJson(item))) : items;
}

function readMerge(written: Value): { sources: readonly Value[]; options: MergeOptions } {
  const unknown =
    written.kind === 'map' ? [...written.entries.keys()].find((key) => !MERGE_KEYS.includes(key)) : undefined;
  if (unknown !== undefined)
    throw new MergeError(`\`$merge\` has no option ${quote(unknown)}.${didYouMean(unknown, MERGE_KEYS)}`);
  const list = childOf(written, 'sources') ?? written;
  const sources = isHole(list) ? [list] : itemsOf(list);
  if (sources.length === 0) throw new MergeError('`$merge` needs a list of at least one source.');
  const options = {
    strategy: textOf(childOf(written, 'strategy')) ?? DEFAULT_MERGE.strategy,
    keyConflict: textOf(childOf(written, 'key_conflict')) ?? DEFAULT_MERGE.keyConflict,
  };
  return { sources, options };
}

function requireChoice(noun: string, word: string, choices: readonly string[]): void {
  if (word !== 'default' && !choices.includes(word))
    throw new MergeError(
      `The ${noun} must be ${listed(choices.map(quote), choices.length, 'or')}, not ${quote(word)}.`,
    );
}
