// Turns the contract of each file into a short list of entries, by naming a folder where all that is in it agrees.
import { groupBy } from '../../model/collections.js';
import { ancestorsOf, isInside } from '../../model/paths.js';
import type { Classified } from './classify.js';

export interface Entry extends Pick<Classified, 'internal' | 'bump' | 'protectsWriters'> {
  readonly paths: readonly string[];
  /** The files that it stands for. */
  readonly members: readonly Classified[];
}

/** More entries than this are joined into one, whose comment gives an example of their evidence. */
const MOST_ENTRIES_OF_A_KIND = 4;

/** Files of one kind can share an entry. Those with their own series of tags cannot, since the entry's folder names it. */
function kindOf({ internal, bump, protectsWriters, style }: Classified): string {
  return internal ?? JSON.stringify([bump, protectsWriters, bump && style?.namesTags ? style.unit : null]);
}

/** The order of entries in the policy. An entry may name a folder that holds files of earlier ones. */
function rankOf({ internal, bump, protectsWriters, style }: Classified): number {
  if (internal) return 0;
  if (bump && style?.namesTags) return protectsWriters ? 1 : 2;
  return protectsWriters ? (bump ? 3 : 4) : bump ? 5 : Infinity;
}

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
  const listed = all.filter((each) => rankOf(each) < Infinity).sort((a, b) => rankOf(a) - rankOf(b));
  return Array.from(groupBy(listed, kindOf)).flatMap(([kind, members]): Entry[] => {
    const [first] = members;
    const { internal, bump, protectsWriters } = first;
    const others = all.filter((each) => !each.internal && rankOf(each) >= rankOf(first) && kindOf(each) !== kind);
    const mixed = new Set(others.flatMap(({ file }) => ancestorsOf(file)));
    const named = [...new Set(members.map(({ path, file }) => (mixed.has(path) ? file : path)))].sort();
    // A folder that was found by its name says nothing about the folder around it.
    const isByName = internal !== 'application' && internal && members.some(({ path, file }) => path !== file);
    const paths = isByName ? named : widened(named, others, internal !== undefined);
    const membersIn = (path: string): Classified[] => members.filter(({ file }) => isInside(file, path));
    // Paths with the same evidence share an entry.
    const byEvidence = groupBy(paths, (path) => [...new Set(membersIn(path).map(({ evidence }) => evidence))].join());
    return Array.from(byEvidence.size > MOST_ENTRIES_OF_A_KIND ? [paths] : byEvidence.values(), (group) => ({
      paths: group,
      internal,
      bump,
      protectsWriters,
      members: group.flatMap(membersIn),
    }));
  });
}
