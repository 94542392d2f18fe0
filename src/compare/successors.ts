// Guesses what a removed definition has become.
import { groupBy } from '../model/collections.js';
import { headPathOf, type Edits } from '../model/edits.js';
import type { Definition } from '../model/effective.js';
import { canonicalJson } from '../model/json.js';
import { LIMITS } from '../model/limits.js';
import { nearMiss } from '../model/near-miss.js';
import { fileNameOf } from '../model/paths.js';
import { toJson } from '../model/value.js';
import { displayName, type Pairing } from './pairing.js';
import { StructuralEquality } from './schemas/equality.js';

/** Fewer attribute names than this are often equal by chance. */
const FEWEST_TELLING_NAMES = 3;

function attributeNamesOf({ schema }: Definition): string[] {
  const constraints = schema?.constraints ?? [];
  return constraints.flatMap((each) => (each.kind === 'attributes' ? [...each.attributes.keys()] : [])).sort();
}

/** Equal for definitions with the same attribute names or the same value. */
function shapeOf(definition: Definition): string {
  return definition.value ? canonicalJson(toJson(definition.value)) : attributeNamesOf(definition).join();
}

/** Pairs the removed and the added definitions that are alone in having one key. */
function pairUnique(
  only: Pairing['only'],
  keyOf: (definition: Definition, file: string) => string,
  edits: Edits,
): [Definition, Definition][] {
  const added = groupBy(only.head, (each) => keyOf(each, each.origin.file));
  const removed = groupBy(only.base, (each) => keyOf(each, headPathOf(edits, each.origin.file)));
  return [...removed].flatMap(([key, [base, another]]): [Definition, Definition][] => {
    const [head, rival] = added.get(key) ?? [];
    return head && !rival && !another ? [[base, head]] : [];
  });
}

function renamesAmong(removed: readonly Definition[], added: readonly Definition[]): [Definition, Definition][] {
  if (Math.max(removed.length, added.length) > LIMITS.renameCandidates) return [];
  const equality = new StructuralEquality();
  const isNear = (base: Definition, head: Definition): boolean => nearMiss(base.name, [head.name]) !== undefined;
  const agree = (base: Definition, head: Definition): boolean => {
    if (!base.schema || !head.schema) return base.value !== undefined && head.value !== undefined;
    const { length } = attributeNamesOf(base);
    if (length >= FEWEST_TELLING_NAMES || (length > 0 && isNear(base, head))) return true;
    return equality.same({ ...base.schema, nominal: undefined }, { ...head.schema, nominal: undefined });
  };
  const likeliest = (own: Definition, others: readonly Definition[]): Definition | undefined => {
    const name = others.length > 1 ? nearMiss(displayName(own), others.map(displayName)) : undefined;
    return others.length > 1 ? others.find((other) => displayName(other) === name) : others[0];
  };
  return removed.flatMap((base): [Definition, Definition][] => {
    const head = likeliest(
      base,
      added.filter((each) => agree(base, each)),
    );
    const rivals = head ? removed.filter((each) => agree(each, head)) : [];
    return head && likeliest(head, rivals) === base ? [[base, head]] : [];
  });
}

/**
 * One to one. A definition has moved if a new one has its name, and is renamed if a new one in its scope has its shape.
 */
export function successorsOf(only: Pairing['only'], edits: Edits): Map<Definition, Definition> {
  const successors = new Map<Definition, Definition>();
  let left = only;
  const accept = (pairs: readonly [Definition, Definition][]): void => {
    for (const [base, head] of pairs) successors.set(base, head);
    const taken = new Set(successors.values());
    left = {
      base: left.base.filter((each) => !successors.has(each)),
      head: left.head.filter((each) => !taken.has(each)),
    };
  };
  if (only.base.length === 0 || only.head.length === 0) return successors;
  for (const placeOf of [(file: string): string => file, fileNameOf, (): string => ''])
    accept(pairUnique(left, (each, file) => `${each.dialect}\0${displayName(each)}\0${placeOf(file)}`, edits));

  const keyOf = (each: Definition, scope: string): string => `${each.dialect}\0${scope}\0${shapeOf(each)}`;
  const added = groupBy(left.head, (each) => keyOf(each, each.scope));
  const removed = groupBy(left.base, (each) => keyOf(each, headPathOf(edits, each.scope)));
  accept([...removed].flatMap(([key, alike]) => renamesAmong(alike, added.get(key) ?? [])));
  return successors;
}
