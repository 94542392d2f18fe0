import type { Dialect } from '../../dialects/dialect.js';
import { getOrAdd } from '../../model/collections.js';
import { ancestorsOf } from '../../model/paths.js';
import type { Policy } from '../../policy/policy.js';
import { ON_DISK, type Listing } from '../../snapshot/listing.js';
import type { Workspaces } from '../workspaces.js';
import type { AuditJob, Group } from './job.js';

/** Each job starts git once, which is slow from a large process. This many files still fit in memory. */
const BLOBS_IN_A_JOB = 750;

/** Gives each deleted file to the group with the nearest folder, since that group holds the rest of its package. */
function withDeleted(partition: readonly (readonly string[])[], deleted: readonly string[]): Group[] {
  const groups = partition.map((files) => ({ files, deleted: [] as string[] }));
  if (deleted.length === 0) return groups;
  const nearest = new Map<string, { group: (typeof groups)[number]; distance: number }>();
  for (const group of groups) {
    for (const file of group.files) {
      ancestorsOf(file).forEach((directory, distance) => {
        if (distance < getOrAdd(nearest, directory, () => ({ group, distance })).distance)
          nearest.set(directory, { group, distance });
      });
    }
  }
  for (const file of deleted) {
    nearest.get(ancestorsOf(file).find((directory) => nearest.has(directory)) ?? '')?.group.deleted.push(file);
  }
  return groups;
}

/** Copies of a file, as in several versions of one module, are read once and so count once. */
function batchesOf(groups: readonly Group[], listing: Listing): Group[][] {
  const blobOf = (path: string): string => {
    const id = listing.file(path)?.id ?? ON_DISK;
    return id === ON_DISK ? path : id;
  };
  const batches: { groups: Group[]; blobs: Set<string> }[] = [];
  for (const group of groups) {
    const blobs = new Set(group.files.map(blobOf));
    const last = batches.at(-1);
    const fresh = [...blobs].filter((blob) => !last?.blobs.has(blob));
    if (last && last.blobs.size + fresh.length <= BLOBS_IN_A_JOB) {
      last.groups.push(group);
      for (const blob of fresh) last.blobs.add(blob);
    } else batches.push({ groups: [group], blobs });
  }
  return batches.map((batch) => batch.groups);
}

export function sizeOf({ groups }: AuditJob): number {
  return groups.reduce((sum, { files }) => sum + files.length, 0);
}

/** The largest jobs come first, so that the threads finish at about the same time. */
export async function planJobs(
  dialect: Dialect,
  view: Workspaces,
  listing: Listing,
  policy: Policy,
  deleted: readonly string[],
): Promise<AuditJob[]> {
  const partition = (await view.partition(dialect)).map((files) => files.filter(policy.covers));
  const itsDeleted = deleted.filter(
    (path) => dialect.sources.test(path) || view.settings.assignedDialect(path) === dialect.id,
  );
  const groups = withDeleted(
    partition.filter((files) => files.length > 0),
    itsDeleted.filter(policy.covers),
  );
  return batchesOf(groups, listing)
    .map((batch) => ({ dialect: dialect.id, groups: batch }))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
}
