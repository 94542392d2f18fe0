import type { MapValue } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Section, Setting } from '../effective.js';
import type { DataPath, Fault } from './faults.js';

/** `$sequence`: the fields of each section stand in the order in which it declares them. */
export function checkOrder(
  object: MapValue,
  sections: readonly Section[],
  { origin: rule }: Setting,
  before: DataPath,
  faults: Fault[],
): void {
  const outer = new Set<string>();
  for (const { fields } of sections) {
    const names = [...fields.keys()].filter((name) => !outer.has(name));
    const ranks = new Map(names.map((name, rank) => [name, rank]));
    let highest = 0;
    for (const [step, { keyOrigin: origin }] of object.entries) {
      const rank = ranks.get(step) ?? highest;
      const later = names[highest] ?? '';
      const say = (): string => `stands after ${quote(later)}, but \`$sequence\` asks for it before.`;
      if (rank < highest) faults.push({ trail: { before, step }, origin, rule, say });
      else highest = rank;
    }
    if (fields === sections[0]?.fields) for (const name of names) outer.add(name);
  }
}
