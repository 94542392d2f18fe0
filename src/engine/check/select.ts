import { DIALECTS } from '../../dialects/registry.js';
import type { Edits } from '../../model/edits.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import { directoryOf, fileNameOf, isInside, resolvePath } from '../../model/paths.js';
import type { ConfigBinding, Policy } from '../../policy/policy.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Selection } from '../models.js';
import type { Workspaces } from '../workspaces.js';

function changedPaths(edits: Pick<Edits, 'files'>): string[] {
  return [...new Set(edits.files.flatMap(({ base, head }) => [base, head]))].filter((path) => path !== undefined);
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

/** The files to load at each commit: those that depend on a changed file at either commit, following renames. */
export async function selectForCheck(
  views: BothSides<Workspaces>,
  edits: Edits,
  policy: Policy,
): Promise<BothSides<Selection>> {
  const changed = changedPaths(edits);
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
