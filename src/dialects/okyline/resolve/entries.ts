import type { Origin } from '../../../model/origin.js';
import { textOf, type Entry, type MapValue, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import type { Setting } from '../effective.js';
import { isComment } from '../syntax/key.js';

export function uncommented(map: MapValue): [string, Entry][] {
  return [...map.entries].filter(([key]) => !isComment(key));
}

export function settingOf(key: string, { keyOrigin, value }: Entry): Setting {
  if (value.kind === 'scalar' && typeof value.value === 'boolean') return { value: value.value, origin: keyOrigin };
  return refuse(value.origin, `${quote(key)} must be \`true\` or \`false\`.`);
}

export function namesIn(key: string, list: Value): { name: string; origin: Origin }[] {
  const problem = `${quote(key)} must be a list of field names.`;
  if (list.kind !== 'list') refuse(list.origin, problem);
  return list.items.map((item) => ({ name: textOf(item) ?? refuse(item.origin, problem), origin: item.origin }));
}
