// Finds the last release of each `at-release` unit that a run concerns, and what has changed since.
import type { Change } from '../../model/finding.js';
import type { Release } from '../../policy/release-rules.js';
import { unitsByFile, type Unit } from '../../policy/units.js';
import { readTags } from '../../snapshot/releases.js';
import { settingsOf } from '../settings.js';
import { Workspaces } from '../workspaces.js';
import { releaseOf } from './last-release.js';
import { allReleaseUnits, governedBy, releaseUnitsOf, type ReleaseScope } from './release-units.js';

export interface Releases {
  readonly releases: readonly Release[];
  /** The versions of those units that the run had not loaded. */
  readonly units: readonly Unit[];
}

/** A check judges the units that it changes, and those whose tag is on its head. An audit has no `found`, and judges all. */
export async function releasesOf(
  scope: ReleaseScope,
  found?: { readonly changes: readonly Change[]; readonly units: readonly Unit[] },
): Promise<Releases> {
  const { repository, policy, environment, head } = scope;
  const { changes = [], units = [] } = found ?? {};
  const bumped = units.flatMap(({ base, head }) =>
    base && head && !head.inName && base.text !== head.text ? [head.origin.file] : [],
  );
  const definitions = [
    ...changes.flatMap(({ altered }) => altered),
    ...bumped.flatMap((file) => governedBy(file, policy, head.tree)),
  ];
  const touched = releaseUnitsOf(policy, definitions, units);
  const tags = await readTags(repository);
  const needsAll = !found || [...tags.commits.values()].includes(head.commit ?? '');
  const all = needsAll ? await allReleaseUnits(new Workspaces(head.tree, settingsOf(policy, environment)), policy) : [];
  const others = all.filter(({ name }) => !touched.some((each) => each.name === name));

  const releases: Release[] = [];
  for (const each of [...touched, ...others]) {
    const release = await releaseOf(each, tags, scope);
    if (!found || release.tagged || touched.includes(each)) releases.push(release);
  }
  const loaded = unitsByFile(units);
  return { releases, units: others.flatMap(({ name, unit }) => (unit && !loaded.has(name) ? [unit] : [])) };
}
