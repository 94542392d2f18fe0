import { digestOf } from '../../compare/values/digest.js';
import { closure, getOrAdd, groupBy } from '../../model/collections.js';
import { headPathOf, type Edits } from '../../model/edits.js';
import type { Location } from '../../model/finding.js';
import { LIMITS } from '../../model/limits.js';
import { nearMiss } from '../../model/near-miss.js';
import { inclusionKey, onSameLine } from '../../model/origin.js';
import { followToHead } from '../lines.js';
import type { Blamed } from './locate.js';

/** One edit, and the differences that it causes. */
export interface Cause {
  readonly location: Location;
  readonly differences: readonly Blamed[];
  /** The new name of each removed key that seems renamed. */
  readonly renames: ReadonlyMap<Blamed, string>;
  /** Set when it sums up several edits. */
  readonly editCount?: number;
}

const lineOf = ({ cause: { side, file, line } }: Blamed): string => `${side}:${line}:${file}`;

/** Groups by edited line. All lines that add or remove items of one list count as one, as do the two of a renamed key. */
export function groupByCause(all: readonly Blamed[], edits: Edits): Cause[] {
  const joined = new Map<string, string[]>();
  const join = (a: Blamed, b: Blamed): void => {
    getOrAdd(joined, lineOf(a), () => []).push(lineOf(b));
    getOrAdd(joined, lineOf(b), () => []).push(lineOf(a));
  };
  const renames = new Map<Blamed, string>();
  const oneSided = all.filter(({ base, head }) => !base || !head);
  for (const siblings of groupBy(oneSided, ({ parent }) => parent).values()) {
    const lists = siblings[0].item ? groupBy(siblings, (each) => writtenListOf(each, edits)).values() : [];
    for (const [first, ...others] of lists) for (const other of others) join(first, other);
    for (const [removed, added] of renamesAmong(siblings, edits)) {
      renames.set(removed, added.key);
      join(removed, added);
    }
  }
  const groupOf = new Map<string, string>();
  for (const start of joined.keys())
    if (!groupOf.has(start))
      for (const line of closure([start], (at) => joined.get(at) ?? [])) groupOf.set(line, start);
  return Array.from(groupBy(all, (each) => groupOf.get(lineOf(each)) ?? lineOf(each)).values(), (differences) => {
    const location = differences.find((each) => renames.has(each))?.cause ?? firstCauseOf(differences);
    return { location, differences, renames };
  });
}

/** The first of the edits, at the head if one is there. */
export function firstCauseOf(differences: readonly Blamed[]): Location {
  const isBefore = (a: Location, b: Location): boolean =>
    a.side === b.side ? (a.line - b.line || a.column - b.column) <= 0 : a.side === 'head';
  return differences.map(({ cause }) => cause).reduce((a, b) => (isBefore(a, b) ? a : b));
}

/** The differences in definitions. The edited definition comes first: it has the fewest inclusions up to the edit. */
export function nearestFirst(differences: readonly Blamed[]): Blamed[] {
  const distanceOf = (each: Blamed): number => {
    const via = (each[each.cause.side] ?? each[each.side])?.origin.via ?? [];
    return via.length - 1 - via.findLastIndex((step) => onSameLine(step, each.cause));
  };
  return differences.filter(({ definition }) => definition).sort((a, b) => distanceOf(a) - distanceOf(b));
}

/** Names the list in which an item is written. Several written lists can feed one effective list. */
function writtenListOf({ base, head, side, facts, parent, cause }: Blamed, edits: Edits): string {
  const via = (head ?? base)?.kind === 'map' ? (facts[side]?.via ?? []) : [];
  const route = via.slice(0, via.length - (parent?.[side]?.origin.via?.length ?? 0)).map(inclusionKey);
  return [headPathOf(edits, cause.file, cause.side), ...route].join('\n');
}

/** Whether `line` is an edited version of the line `gone`, or the only line that replaces it. */
function takesPlaceOf(line: Location, gone: Location, edits: Edits): boolean {
  const successor = followToHead(edits, gone);
  if (line.side === successor.side) return onSameLine(line, successor);
  if (line.side !== 'head' || edits.changeOf('base', gone.file)?.head !== line.file) return false;
  return edits
    .hunksOf('base', gone.file)
    .some(({ base, head }) => base.start === gone.line && head.start === line.line && head.end === line.line + 1);
}

/** Pairs a removed key with an added one that has the same value, and a similar name or the same place. */
function* renamesAmong(siblings: readonly Blamed[], edits: Edits): Generator<[Blamed, Blamed]> {
  if (siblings.length > LIMITS.renameCandidates) return;
  const added = new Set(siblings.filter(({ kind }) => kind === 'key-added'));
  for (const removed of siblings.filter(({ kind }) => kind === 'key-removed')) {
    const equal = [...added].filter(({ head }) => digestOf(head) === digestOf(removed.base));
    const keys = equal.map(({ key }) => key);
    const match =
      equal[keys.indexOf(nearMiss(removed.key, keys) ?? removed.key)] ??
      equal.find(({ cause }) => siblings.length === 2 && takesPlaceOf(cause, removed.cause, edits));
    if (match && added.delete(match)) yield [removed, match];
  }
}
