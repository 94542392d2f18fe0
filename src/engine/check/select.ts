import { DIALECTS } from '../../dialects/registry.js';
import type { Edits, FileChange } from '../../model/edits.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import { directoryOf, fileNameOf, isInside, resolvePath } from '../../model/paths.js';
import type { ConfigBinding, Policy } from '../../policy/policy.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Selection } from '../models.js';
import type { Workspaces } from '../workspaces.js';

function changedPaths(files: readonly FileChange[]): string[] {
  return [...new Set(files.flatMap(({ base, head }) => [base, head]))].filter((path) => path !== undefined);
}

export function dataFilesOf({ matches, schema }: ConfigBinding, policy: Policy, paths: readonly string[]): string[] {
  return paths.filter((path) => matches(path) && path !== schema && policy.covers(path));
}

/** For each version file of the policy's that changed, a file that it governs. */
function governedByChanged(policy: Policy, changed: readonly string[], snapshot: Snapshot): string[] {
  return policy.versionFiles.flatMap(({ file, matches }) =>
    changed.flatMap((path) => {
      const isNamed = file.includes('/') ? path === resolvePath('', file) : fileNameOf(path) === file;
      const candidates = isNamed ? snapshot.filesUnder(file.includes('/') ? '' : directoryOf(path)) : [];
      return candidates.find((candidate) => matches(candidate) && policy.covers(candidate)) ?? [];
    }),
  );
}

/** The files whose edit changes only comments. Regenerating a module often does no more to most of its files. */
export async function commentOnlyEdits(
  views: BothSides<Workspaces>,
  files: readonly FileChange[],
): Promise<Set<string>> {
  const edited = files.flatMap(({ base, head }) => (base !== undefined && base === head ? [base] : []));
  const found = new Set<string>();
  for (const dialect of DIALECTS.filter((each) => 'differsOnlyInComments' in each)) {
    const isOwn = (path: string): boolean =>
      dialect.sources.test(path) && views.head.settings.assignedDialect(path) === undefined;
    const paths = views.head.settings.disabled?.includes(dialect.id) ? [] : edited.filter(isOwn);
    await Promise.all([views.base.snapshot.load(paths), views.head.snapshot.load(paths)]);
    for (const path of paths) {
      const [base, head] = [views.base.snapshot.read(path), views.head.snapshot.read(path)];
      if (base && head && !base.problem && !head.problem && dialect.differsOnlyInComments?.(base, head))
        found.add(path);
    }
  }
  return found;
}

/** The files to load at each commit: those that depend on a changed file at either commit, following renames. */
export async function selectForCheck(
  views: BothSides<Workspaces>,
  edits: Edits,
  files: readonly FileChange[],
  policy: Policy,
): Promise<BothSides<Selection>> {
  const changed = changedPaths(files);
  const reached = await Promise.all(
    DIALECTS.map(async (dialect) => {
      const [base, head] = await Promise.all([views.base.reach(dialect, changed), views.head.reach(dialect, changed)]);
      return { dialect, files: { base, head } };
    }),
  );
  const touched = [...changed, ...reached.flatMap(({ files }) => [...files.base, ...files.head])];
  const governed = governedByChanged(policy, changed, views.head.snapshot);

  const selection = async (side: Side): Promise<Selection> => {
    const other = otherSide(side);
    const here = (path: string): string => edits.changeOf(other, path)?.[side] ?? path;
    const there = (path: string): string => edits.changeOf(side, path)?.[other] ?? path;
    const sources = await Promise.all(
      reached.map(async ({ dialect, files }) => {
        const own = new Set(files[side]);
        const elsewhere = [...new Set(files[other].map(here))].filter((path) => !own.has(path));
        const union = [...own, ...(await views[side].unclaimed(dialect, elsewhere))];
        return { dialect, files: union.filter((path) => policy.covers(path) || policy.covers(there(path))).sort() };
      }),
    );
    const data = policy.configs.map((binding) => {
      const candidates = touched.some((path) => isInside(path, binding.schema))
        ? views[side].snapshot.filesUnder('')
        : changed;
      const schema = side === 'head' ? here(binding.schema) : binding.schema;
      return { binding: { ...binding, schema }, files: dataFilesOf(binding, policy, candidates) };
    });
    const isNeeded = ({ files }: { readonly files: readonly string[] }): boolean => files.length > 0;
    return { sources: sources.filter(isNeeded), data: data.filter(isNeeded), versionsOf: [...governed, ...changed] };
  };
  const [base, head] = await Promise.all([selection('base'), selection('head')]);
  return { base, head };
}
