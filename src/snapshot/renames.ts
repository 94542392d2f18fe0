import { groupBy } from '../model/collections.js';
import type { FileChange } from '../model/edits.js';
import { LIMITS } from '../model/limits.js';
import type { BothSides, Side } from '../model/origin.js';
import { fileNameOf } from '../model/paths.js';
import { ON_DISK } from './listing.js';
import type { Tree } from './tree.js';

/** As in git. */
const LEAST_SIMILARITY = 0.5;

function linesIn(tree: Tree, path: string): Set<string> {
  return new Set((tree.read(path)?.text ?? '').split('\n').map((line) => line.trim()));
}

function similarity(before: ReadonlySet<string>, after: ReadonlySet<string>): number {
  const size = (lines: Iterable<string>): number => Array.from(lines).reduce((sum, line) => sum + line.length, 0);
  return size([...before].filter((line) => after.has(line))) / Math.max(size(before), size(after), 1);
}

const withoutFormat = (path: string): string => path.replace(/\.(?:jsonc?|ya?ml)$/i, '');

function candidatePairs(deleted: readonly string[], added: readonly string[], head: Tree): BothSides<string>[] {
  const byName = groupBy(added, fileNameOf);
  const byStem = groupBy(added, withoutFormat);
  const untracked = added.filter((path) => head.listing.file(path)?.id === ON_DISK);
  const others = deleted.length * untracked.length > LIMITS.renamePairs ? [] : untracked;
  return deleted.flatMap((base) => {
    const namesakes = byName.get(fileNameOf(base)) ?? [];
    const candidates = namesakes.length * deleted.length > LIMITS.renamePairs && namesakes.length > 1 ? [] : namesakes;
    return [...new Set([...candidates, ...others, ...(byStem.get(withoutFormat(base)) ?? [])])].map((path) => ({
      base,
      head: path,
    }));
  });
}

/**
 * Adds the renames that git does not see: to a file that is not yet tracked, and of a file that was
 * also indented or encoded anew, or converted between JSON and YAML. Only files that `matter` are read.
 */
export async function withHiddenRenames(
  changes: readonly FileChange[],
  trees: BothSides<Tree>,
  matters: (path: string) => boolean,
): Promise<readonly FileChange[]> {
  const deleted = changes.flatMap(({ base, head }) => (head === undefined && base && matters(base) ? [base] : []));
  const added = changes.flatMap(({ base, head }) => (base === undefined && head && matters(head) ? [head] : []));
  const pairs = candidatePairs(deleted, added, trees.head);
  if (pairs.length === 0) return changes;
  const linesAt = async (side: Side): Promise<Map<string, Set<string>>> => {
    const paths = new Set(pairs.map((pair) => pair[side]));
    await trees[side].load(paths);
    return new Map(Array.from(paths, (path) => [path, linesIn(trees[side], path)]));
  };
  const [before, after] = await Promise.all([linesAt('base'), linesAt('head')]);
  const scoreOf = ({ base, head }: BothSides<string>): number =>
    withoutFormat(base) === withoutFormat(head)
      ? 1
      : similarity(before.get(base) ?? new Set(), after.get(head) ?? new Set());
  const ranked = pairs
    .map((pair) => ({ pair, score: scoreOf(pair) }))
    .filter(({ score }) => score >= LEAST_SIMILARITY)
    .sort((a, b) => b.score - a.score);
  const taken = new Set<string | undefined>();
  const renames: FileChange[] = [];
  for (const { pair } of ranked) {
    if (taken.has(pair.base) || taken.has(pair.head)) continue;
    taken.add(pair.base).add(pair.head);
    renames.push(pair);
  }
  return [...changes.filter(({ base, head }) => !taken.has(base ?? head)), ...renames];
}
