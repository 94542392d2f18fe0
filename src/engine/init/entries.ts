// Turns the contract of each file into a short list of entries, by naming a folder where all that is in it agrees.
import { groupBy, uniqueBy } from '../../model/collections.js';
import { ancestorsOf, isInside } from '../../model/paths.js';
import type { Classified } from './classify.js';

export interface Entry extends Pick<Classified, 'internal' | 'bump' | 'protectsWriters'> {
  readonly paths: readonly string[];
  /** The files that it stands for. */
  readonly members: readonly Classified[];
}

const kindOf = ({ internal, bump, protectsWriters }: Classified): string =>
  internal ?? [bump, protectsWriters ? 'writers' : undefined].filter(Boolean).join();

/** Replaces paths by the widest folder that holds several of them, and none of the `others`. */
export function widened(paths: readonly string[], others: readonly Classified[], avoidsRoot: boolean): string[] {
  const blocked = new Set(others.flatMap(({ file }) => ancestorsOf(file)));
  if (avoidsRoot) blocked.add('');
  const branches = new Map<string, Set<string>>();
  for (const path of paths) {
    const steps = [path, ...ancestorsOf(path)];
    steps
      .slice(1)
      .forEach((folder, index) =>
        branches.set(folder, (branches.get(folder) ?? new Set<string>()).add(steps[index] ?? '')),
      );
  }
  const lifted = paths.map(
    (path) =>
      ancestorsOf(path).findLast((folder) => !blocked.has(folder) && (branches.get(folder)?.size ?? 0) > 1) ?? path,
  );
  const unique = [...new Set(lifted)];
  return unique.filter((path) => !ancestorsOf(path).some((folder) => unique.includes(folder))).sort();
}

export function entriesFor(all: readonly Classified[]): Entry[] {
  const entries = Array.from(groupBy(all, kindOf)).flatMap(([kind, members]): Entry[] => {
    const [{ internal, bump, protectsWriters }] = members;
    if (kind === '') return [];
    // Internal entries come first in the policy, so any folder may hold internal files.
    const others = all.filter((each) => kindOf(each) !== kind && !each.internal);
    const stricter = new Set(others.flatMap(({ file }) => ancestorsOf(file)));
    const named = uniqueBy(
      members.map(({ path, file }) => (stricter.has(path) ? file : path)),
      (path) => path,
    );
    const paths = widened(named, others, internal !== undefined);
    const membersIn = (path: string): Classified[] => members.filter(({ file }) => isInside(file, path));
    // Paths with the same evidence share an entry.
    const byEvidence = groupBy(paths, (path) => [...new Set(membersIn(path).map(({ evidence }) => evidence))].join());
    return Array.from(byEvidence.values(), (group) => ({
      paths: group,
      internal,
      bump,
      protectsWriters,
      members: group.flatMap(membersIn),
    }));
  });
  const depthOf = ({ paths }: Entry): number => Math.max(...paths.map((path) => ancestorsOf(path).length));
  return entries.sort(
    (a, b) => Number(!a.internal) - Number(!b.internal) || (a.internal ? 0 : depthOf(b) - depthOf(a)),
  );
}
