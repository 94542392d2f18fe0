import type { Origin } from '../../../model/origin.js';
import type { Constraint } from '../../../model/schema.js';
import { stringifyJson } from '../../../model/json.js';
import { textOf, toJson, type Entry, type MapValue, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { spanning } from '../../../syntax/values.js';
import type { Gap, Setting } from '../effective.js';
import { isComment } from '../syntax/key.js';

export function uncommented(map: MapValue): [string, Entry][] {
  return [...map.entries].filter(([key]) => !isComment(key));
}

export function membersOf(key: string, { value }: Entry): [string, Entry][] {
  return value.kind === 'map' ? uncommented(value) : refuse(value.origin, `${quote(key)} must be an object.`);
}

/** From the key to the end of its value. */
export function extentOf({ keyOrigin, value }: Entry): Origin {
  return spanning(keyOrigin, value);
}

/** Stands for a whole entry that could not be read. */
export function gapOf(key: string, entry: Entry, hides?: readonly Constraint['kind'][]): Gap {
  return { origin: entry.keyOrigin, fingerprint: `${key} ${stringifyJson(toJson(entry.value))}`, hides };
}

export function settingOf(key: string, { keyOrigin, value }: Entry): Setting {
  if (value.kind === 'scalar' && typeof value.value === 'boolean') return { value: value.value, origin: keyOrigin };
  return refuse(value.origin, `${quote(key)} must be \`true\` or \`false\`.`);
}

export function namesIn(key: string, list: Value, what = 'field names'): { name: string; origin: Origin }[] {
  const problem = `${quote(key)} must be a list of ${what}.`;
  if (list.kind !== 'list') refuse(list.origin, problem);
  return list.items.map((item) => ({ name: textOf(item) ?? refuse(item.origin, problem), origin: item.origin }));
}
