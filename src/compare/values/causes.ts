import { getOrAdd, groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import type { Config, Definition } from '../../model/effective.js';
import type { Location } from '../../model/finding.js';
import { nearMiss } from '../../model/near-miss.js';
import { followToHead } from '../cause.js';
import { onSameLine } from '../../model/origin.js';
import { factOf, isListItem, isLone, keyOf, sideWithValue, type Difference, type Pair } from './differences.js';
import { digestOf } from './digest.js';

const MOST_KEYS_SEARCHED = 50;

/** One difference in one definition or config, as it is at the head, with the edit behind it. */
export interface Hit {
  readonly difference: Difference;
  readonly definition?: Definition;
  readonly config?: Config;
  readonly cause: Location;
  readonly isGuess: boolean;
}

/** One edit, and all that it moves. */
export interface Cause {
  readonly location: Location;
  readonly hits: readonly Hit[];
  /** The new name of each key that seems renamed. */
  readonly renames: ReadonlyMap<Difference, string>;
  /** Set when it stands for several edits. */
  readonly editCount?: number;
}

function lineKey({ side, file, line }: Location): string {
  return `${side}:${line}:${file}`;
}

/** Groups by line. The lines that add to and take from one list are one cause, as are the two of a renamed key. */
export function groupByCause(hits: readonly Hit[], edits: Edits): Cause[] {
  const lines = new JoinedLines();
  const renames = new Map<Difference, string>();
  const lone = hits.filter(({ difference }) => isLone(difference));
  for (const siblings of groupBy(lone, ({ difference }): Pair | undefined => difference.parent).values()) {
    if (isListItem(siblings[0].difference)) {
      for (const [first, ...others] of groupBy(siblings, (hit) => writtenListOf(hit, edits)).values())
        for (const { cause } of others) lines.join(first.cause, cause);
      continue;
    }
    for (const [removed, added] of renamesAmong(siblings, edits)) {
      renames.set(removed.difference, keyOf(added.difference));
      lines.join(removed.cause, added.cause);
    }
  }
  return Array.from(groupBy(hits, ({ cause }) => lines.find(lineKey(cause))).values(), (group) => ({
    location: group.find(({ difference }) => renames.has(difference))?.cause ?? firstCauseOf(group),
    hits: group,
    renames,
  }));
}

/** The first of the edits, at the head if one is there. */
export function firstCauseOf(hits: readonly Hit[]): Location {
  return hits.reduce(earlier).cause;
}

/** The hits in definitions, starting with the edited one. */
export function nearestFirst(hits: readonly Hit[]): Hit[] {
  return hits.filter((hit) => hit.definition).sort((a, b) => distanceOf(a) - distanceOf(b));
}

/** How many inclusions lie between a definition and the edit. The edited definition has the fewest. */
function distanceOf({ difference, cause }: Hit): number {
  const via = (difference[cause.side] ?? difference.head ?? difference.base)?.origin.via ?? [];
  return via.length - 1 - via.findLastIndex(({ file, line }) => file === cause.file && line === cause.line);
}

function earlier(a: Hit, b: Hit): Hit {
  if (a.cause.side !== b.cause.side) return a.cause.side === 'head' ? a : b;
  return (a.cause.line - b.cause.line || a.cause.column - b.cause.column) <= 0 ? a : b;
}

/** Tells apart the variables whose items land in one effective list. */
function writtenListOf({ difference, cause }: Hit, edits: Edits): string {
  const via = factOf(difference, sideWithValue(difference))?.via ?? [];
  const holderDepth = difference.parent?.[sideWithValue(difference)]?.origin.via?.length ?? 0;
  const isSpliced = (difference.head ?? difference.base)?.kind === 'map';
  const route = isSpliced ? via.slice(0, via.length - holderDepth).map(({ label }) => label) : [];
  return [edits.changeOf(cause.side, cause.file)?.head ?? cause.file, ...route].join('\n');
}

/** Whether a line is what another became, or the only one written where that one was. */
function takesPlaceOf(line: Location, gone: Location, edits: Edits): boolean {
  const successor = followToHead(edits, gone);
  if (line.side === successor.side) return onSameLine(line, successor);
  if (line.side !== 'head' || edits.changeOf('base', gone.file)?.head !== line.file) return false;
  return edits
    .hunksOf('base', gone.file)
    .some(({ base, head }) => base.start === gone.line && head.start === line.line && head.end === line.line + 1);
}

function renamesAmong(siblings: readonly Hit[], edits: Edits): [Hit, Hit][] {
  if (siblings.length > MOST_KEYS_SEARCHED) return [];
  const added = new Set(siblings.filter(({ difference }) => difference.head));
  return siblings.flatMap((removed): [Hit, Hit][] => {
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

/** Disjoint sets of lines. */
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
