import { compareModels } from '../../blame/changes.js';
import { pairDefinitions } from '../../compare/pairing.js';
import type { Dialect, DialectSettings, Purpose } from '../../dialects/dialect.js';
import { groupBy } from '../../model/collections.js';
import type { Edits, FileChange } from '../../model/edits.js';
import { EMPTY_MODEL, type Definition, type EffectiveModel } from '../../model/effective.js';
import type { Change } from '../../model/finding.js';
import type { BothSides, Side } from '../../model/origin.js';
import { ancestorsOf, directoryOf } from '../../model/paths.js';
import { contractOf } from '../../policy/contracts.js';
import type { PathTest, Policy } from '../../policy/policy.js';
import { pairUnits, versionsByFile, type Unit } from '../../policy/units.js';
import { needsMajorBump } from '../../policy/verdict.js';
import { coverOf } from '../../policy/version-rules.js';
import { Listing } from '../../snapshot/listing.js';
import { Tree } from '../../snapshot/tree.js';
import { loadModel } from '../models.js';
import { Workspaces } from '../workspaces.js';
import type { Group } from './job.js';

/** How the versioned units of a group have changed since the last release. */
export interface Drift {
  readonly units: readonly Unit[];
  /** Enough of the changes to tell what bump each unit needs. */
  readonly changes: readonly Change[];
}

type DriftFinder = (
  dialect: Dialect,
  group: Group,
  audited: EffectiveModel,
  trees: BothSides<Tree>,
  view: Workspaces,
) => Promise<Drift | undefined>;

const EVERY_LINE = { start: 1, end: Infinity };
const FIRST_BATCH = 16;
/** A larger group skips units that had a major bump. A smaller one compares them, so that the report lists them. */
const FILES_WORTH_SKIPPING = 50;

function withDefinitions(
  models: BothSides<EffectiveModel>,
  of: (side: Side) => readonly Definition[],
): BothSides<EffectiveModel> {
  const part = (side: Side): EffectiveModel => ({
    ...EMPTY_MODEL,
    unreadable: models[side].unreadable,
    definitions: of(side),
  });
  return { base: part('base'), head: part('head') };
}

/** One breaking change is enough to require a major bump, so a unit is compared only until the first is found. */
async function decisiveChanges(models: BothSides<EffectiveModel>, edits: Edits, policy: Policy): Promise<Change[]> {
  const { pairs, only } = pairDefinitions(models, edits);
  const compareUnpaired = (side: Side, wanted: readonly Definition[]): Promise<Change[]> =>
    compareModels(
      withDefinitions(models, (each) => (each === side ? wanted : [])),
      edits,
    );
  const isBreaking = needsMajorBump(policy);
  const removals = await compareUnpaired(
    'base',
    only.base.filter(({ versionFile }) => versionFile !== undefined),
  );
  const settled = new Set(
    removals.filter(isBreaking).flatMap(({ altered }) => altered.map(({ versionFile }) => versionFile)),
  );
  // A few additions are enough to require a minor bump.
  const published = only.head.filter(({ origin }) => contractOf(policy, origin).kind === 'per-change');
  const additions = Array.from(groupBy(published, ({ versionFile }) => versionFile)).flatMap(([versionFile, added]) =>
    versionFile === undefined || settled.has(versionFile) ? [] : added.slice(0, FIRST_BATCH),
  );
  const changes = [...removals, ...(await compareUnpaired('head', additions))];
  for (const [versionFile, members] of groupBy(pairs, ({ head }) => head.versionFile)) {
    let isSettled = versionFile === undefined || settled.has(versionFile);
    for (let start = 0, size = FIRST_BATCH; start < members.length && !isSettled; start += size, size *= 2) {
      const batch = members.slice(start, start + size);
      const compare = (as: (definition: Definition) => Definition): Promise<Change[]> =>
        compareModels(
          withDefinitions(models, (side) => batch.map((pair) => as(pair[side]))),
          edits,
        );
      // An audit shows no witnesses. It searches for one only where that could prove an undecided change to be breaking.
      const unproven = await compare((definition) => ({ ...definition, loadJudge: undefined }));
      const isOpen = !unproven.some(isBreaking) && unproven.some(({ observation }) => observation.effect === 'unknown');
      const found = isOpen ? await compare((definition) => definition) : unproven;
      for (const change of found) changes.push(change);
      isSettled = found.some(isBreaking);
    }
  }
  return changes.filter(({ altered }) => altered.length > 0);
}

/**
 * Tests whether a file's version has had a major bump since the release, which covers any change. An audit's model
 * may hold no definitions. A file then takes the version of the nearest folder above it that has one.
 */
function coveredFinder(before: EffectiveModel, audited: EffectiveModel): PathTest {
  const earlier = versionsByFile(before);
  const units = audited.versions.map((head) => ({ base: earlier.get(head.origin.file), head }));
  const covered = new Set(units.filter((unit) => coverOf(unit) !== undefined).map(({ head }) => head.origin.file));
  const versionFileOf = new Map(audited.definitions.map(({ origin, versionFile }) => [origin.file, versionFile ?? '']));
  const byDirectory = new Map(audited.versions.map(({ origin }) => [directoryOf(origin.file), origin.file]));
  const nearest = (file: string): string | undefined =>
    versionFileOf.size > 0 ? undefined : ancestorsOf(file).flatMap((directory) => byDirectory.get(directory) ?? [])[0];
  return (file) => covered.has(versionFileOf.get(file) ?? nearest(file) ?? '');
}

/** Call the result right after a group is audited, while its files are still parsed. */
export function driftFinder(changes: readonly FileChange[], policy: Policy, settings: DialectSettings): DriftFinder {
  const byHead = new Map(changes.map((change) => [change.head, change]));
  const byBase = new Map(changes.map((change) => [change.base, change]));
  const changeOf: Edits['changeOf'] = (side, file) => (side === 'head' ? byHead : byBase).get(file);
  // An audit does not show causes, so it skips the text diff and treats every line of a changed file as edited.
  const edits: Edits = {
    files: changes,
    changeOf,
    hunksOf: (side, file) => (changeOf(side, file) ? [{ base: EVERY_LINE, head: EVERY_LINE }] : []),
    lineText: () => undefined,
  };
  const atBase = (path: string): string[] => (byHead.has(path) ? [byHead.get(path)?.base ?? []].flat() : [path]);

  return async (dialect, { files, deleted }, audited, trees, view) => {
    if (deleted.length === 0 && files.flatMap(atBase).length === 0) return undefined;
    const read = new Set([...files, ...trees.head.store.pathsRead()]);
    const changed = [...[...read].filter((path) => byHead.has(path)), ...deleted];
    if (changed.length === 0) return undefined;

    // A snapshot of only the files that were read stops the dialect from searching the whole repository for dependents.
    const near = new Tree(
      trees.head.store,
      Listing.of([...read].flatMap((path) => trees.head.listing.file(path) ?? [])),
    );
    const reached = new Set(await new Workspaces(near, settings).reach(dialect, changed));
    const views = { base: new Workspaces(trees.base, settings), head: view };
    const load = (side: Side, paths: readonly string[], purpose: Purpose): Promise<EffectiveModel> => {
      const selection = { sources: [{ dialect, files: paths }], data: [], versionsOf: paths };
      return loadModel(views[side], policy, selection, purpose);
    };
    const versionFiles = audited.versions.map(({ origin }) => origin.file).filter((file) => byHead.has(file));
    const mayNarrow = policy.versionFiles.length === 0 && files.length > FILES_WORTH_SKIPPING;
    const isCovered = coveredFinder(mayNarrow ? await load('base', versionFiles, 'audit') : EMPTY_MODEL, audited);
    const atHead = files.filter((path) => reached.has(path) && !isCovered(path));
    const gone = deleted.filter((path) => !isCovered(path));
    const before = [...atHead.flatMap(atBase), ...gone];
    if (before.length === 0) return undefined;
    const [base, head] = await Promise.all([
      load('base', before, 'contract'),
      load('head', [...atHead, ...gone], 'contract'),
    ]);
    return { units: pairUnits({ base, head }, edits), changes: await decisiveChanges({ base, head }, edits, policy) };
  };
}
