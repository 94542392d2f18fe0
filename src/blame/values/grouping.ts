import { getOrAdd, groupBy } from '../../model/collections.js';
import { headPathOf, type Edits } from '../../model/edits.js';
import type { Location } from '../../model/finding.js';
import { LIMITS } from '../../model/limits.js';
import { nearMiss } from '../../model/near-miss.js';
import { inclusionKey, onSameLine } from '../../model/origin.js';
import { followToHead } from '../lines.js';
import type { BlamedDifference } from './locate.js';
import {
  factOf,
  isListItem,
  isOneSided,
  keyOf,
  sideWithValue,
  type ValueDifference,
  type ValuePair,
} from '../../compare/values/differences.js';
import { digestOf } from '../../compare/values/digest.js';

/** One edit, and the differences that it causes. */
export interface Cause {
  readonly location: Location;
  readonly blamed: readonly BlamedDifference[];
  /** The new name of each key that seems renamed. */
  readonly renames: ReadonlyMap<ValueDifference, string>;
  /** Set when it sums up several edits. */
  readonly editCount?: number;
}

function lineKey({ side, file, line }: Location): string {
  return `${side}:${line}:${file}`;
}

/** Groups by edited line. All lines that add or remove items of one list count as one, as do the two of a renamed key. */
export function groupByCause(blamed: readonly BlamedDifference[], edits: Edits): Cause[] {
  const lines = new JoinedLines();
  const renames = new Map<ValueDifference, string>();
  const oneSided = blamed.filter(({ difference }) => isOneSided(difference));
  for (const siblings of groupBy(oneSided, ({ difference }): ValuePair | undefined => difference.parent).values()) {
    if (isListItem(siblings[0].difference)) {
      for (const [first, ...others] of groupBy(siblings, (each) => writtenListOf(each, edits)).values())
        for (const { cause } of others) lines.join(first.cause, cause);
      continue;
    }
    for (const [removed, added] of renamesAmong(siblings, edits)) {
      renames.set(removed.difference, keyOf(added.difference));
      lines.join(removed.cause, added.cause);
    }
  }
  return Array.from(groupBy(blamed, ({ cause }) => lines.find(lineKey(cause))).values(), (group) => ({
    location: group.find(({ difference }) => renames.has(difference))?.cause ?? firstCauseOf(group),
    blamed: group,
    renames,
  }));
}

/** The first of the edits, at the head if one is there. */
export function firstCauseOf(blamed: readonly BlamedDifference[]): Location {
  return blamed.reduce(earlier).cause;
}

/** The differences in definitions, starting with those in the edited definition. */
export function nearestFirst(blamed: readonly BlamedDifference[]): BlamedDifference[] {
  return blamed.filter((each) => each.definition).sort((a, b) => distanceOf(a) - distanceOf(b));
}

/** How many inclusions lie between a definition and the edit. The edited definition has the fewest. */
function distanceOf({ difference, cause }: BlamedDifference): number {
  const via = (difference[cause.side] ?? difference.head ?? difference.base)?.origin.via ?? [];
  return via.length - 1 - via.findLastIndex(({ file, line }) => file === cause.file && line === cause.line);
}

function earlier(a: BlamedDifference, b: BlamedDifference): BlamedDifference {
  if (a.cause.side !== b.cause.side) return a.cause.side === 'head' ? a : b;
  return (a.cause.line - b.cause.line || a.cause.column - b.cause.column) <= 0 ? a : b;
}

/** Names the list in which an item is written. Several written lists can feed one effective list. */
function writtenListOf({ difference, cause }: BlamedDifference, edits: Edits): string {
  const via = factOf(difference, sideWithValue(difference))?.via ?? [];
  const holderDepth = difference.parent?.[sideWithValue(difference)]?.origin.via?.length ?? 0;
  const isSpliced = (difference.head ?? difference.base)?.kind === 'map';
  const route = isSpliced ? via.slice(0, via.length - holderDepth).map(inclusionKey) : [];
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

function renamesAmong(siblings: readonly BlamedDifference[], edits: Edits): [BlamedDifference, BlamedDifference][] {
  if (siblings.length > LIMITS.renameCandidates) return [];
  const added = new Set(siblings.filter(({ difference }) => difference.head));
  return siblings.flatMap((removed): [BlamedDifference, BlamedDifference][] => {
    const { base } = removed.difference;
    if (!base) return [];
    const equal = [...added].filter(({ difference: { head } }) => head && digestOf(head) === digestOf(base));
    if (equal.length === 0) return [];
    const alike = nearMiss(
      keyOf(removed.difference),
      equal.map(({ difference }) => keyOf(difference)),
    );
    const match =
      equal.find(({ difference }) => keyOf(difference) === alike) ??
      (siblings.length === 2 ? equal.find(({ cause }) => takesPlaceOf(cause, removed.cause, edits)) : undefined);
    if (!match) return [];
    added.delete(match);
    return [[removed, match]];
  });
}

/** A union-find structure over lines. */
class JoinedLines {
  private readonly parents = new Map<string, string>();

  join(a: Location, b: Location): void {
    this.parents.set(this.find(lineKey(b)), this.find(lineKey(a)));
  }

  find(line: string): string {
    const path = [];
    let root = line;
    for (let parent; (parent = getOrAdd(this.parents, root, () => root)) !== root; root = parent) path.push(root);
    for (const visited of path) this.parents.set(visited, root);
    return root;
  }
}
