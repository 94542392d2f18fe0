// The steps from two snapshots to their changes: select the files, load both models, and compare them.
import { compareModels } from '../../blame/changes.js';
import { uniqueBy } from '../../model/collections.js';
import { ownerOf } from '../../model/diagnostic.js';
import { headPathOf, type FileChange } from '../../model/edits.js';
import type { Config, EffectiveModel } from '../../model/effective.js';
import type { AlteredDefinition, Change } from '../../model/finding.js';
import type { BothSides, Side } from '../../model/origin.js';
import { reopenedFinals } from '../../policy/governance.js';
import { isFileSchema, withPathVersions, withVersionRenames } from '../../policy/path-versions.js';
import type { Policy } from '../../policy/policy.js';
import { pairUnits, type Unit } from '../../policy/units.js';
import { TreeEdits } from '../../snapshot/edits.js';
import { withHiddenRenames } from '../../snapshot/renames.js';
import { Tree } from '../../snapshot/tree.js';
import { withoutRepeats } from '../conclude.js';
import { filesOf, loadModel, type Selection } from '../models.js';
import { guessDialects, settingsOf, type Environment } from '../settings.js';
import { isSourceName, Workspaces, type Settings } from '../workspaces.js';
import { independentGroups } from './groups.js';
import { ownersAtOneCommit } from './ownership.js';
import { commentOnlyEdits, selectForCheck } from './select.js';

/** What is kept of a comparison. The models are not, since they take most of the memory. */
interface GroupResult {
  readonly changes: readonly Change[];
  readonly units: readonly Unit[];
  /** For each file with definitions at the base, their scope. */
  readonly baseScopes: ReadonlyMap<string, string>;
  /** The head's files that hold a schema which is addressed by its file. */
  readonly schemaFiles: readonly string[];
  /** Configs at the head that are neither valid nor broken. */
  readonly unevaluated: readonly Config[];
}

export interface Compared extends GroupResult {
  readonly settings: Settings;
  readonly views: BothSides<Workspaces>;
  readonly edits: TreeEdits;
  readonly selections: BothSides<Selection>;
  /** The head's files that were examined. */
  readonly checked: ReadonlySet<string>;
}

export function viewsOf(trees: BothSides<Tree>, settings: Settings): BothSides<Workspaces> {
  return { base: new Workspaces(trees.base, settings), head: new Workspaces(trees.head, settings) };
}

function withBaseFiles(change: Change, edits: TreeEdits): Change {
  const withBaseFile = (definition: AlteredDefinition): AlteredDefinition => ({
    ...definition,
    baseFile: definition.baseFile ?? edits.changeOf('head', definition.file)?.base,
  });
  return { ...change, altered: change.altered.map(withBaseFile) };
}

function withNewFiles({ base, head }: BothSides<Tree>): BothSides<Tree> {
  const store = head.store.withNewFiles();
  return { base: new Tree(store, base.listing, base.aliases), head: new Tree(store, head.listing, head.aliases) };
}

async function compareGroup(
  views: BothSides<Workspaces>,
  selections: BothSides<Selection>,
  edits: TreeEdits,
  policy: Policy,
): Promise<GroupResult> {
  const load = async (side: Side): Promise<EffectiveModel> =>
    withPathVersions(await loadModel(views[side], policy, selections[side], 'check'));
  const [base, head] = await Promise.all([load('base'), load('head')]);
  await edits.loadCounterparts();
  const broken = new Set(head.diagnostics.filter(({ kind }) => kind === 'error').map(ownerOf));
  return {
    changes: [...(await compareModels({ base, head }, edits)), ...reopenedFinals({ base, head }, edits)],
    units: pairUnits({ base, head }, edits),
    baseScopes: new Map(base.definitions.map(({ origin, scope }) => [origin.file, scope])),
    schemaFiles: [...new Set(head.definitions.filter(isFileSchema).map(({ origin }) => origin.file))],
    unevaluated: head.configs.filter(({ file, value }) => !value && !broken.has(file)),
  };
}

export async function compareTrees(
  { trees, changes: files }: { readonly trees: BothSides<Tree>; readonly changes: readonly FileChange[] },
  policy: Policy,
  environment: Environment,
): Promise<Compared> {
  const schemas = policy.configs.map(({ schema }) => schema);
  const guesses = await guessDialects(policy, schemas, 'schema', [trees.base, trees.head]);
  const edits = new TreeEdits(
    withVersionRenames(await withHiddenRenames(files, trees, isSourceName), () => trees.head.filesUnder('')),
    trees,
  );
  for (const [file, dialect] of [...guesses]) guesses.set(headPathOf(edits, file), dialect);

  let settings = settingsOf(policy, environment, guesses);
  let views = viewsOf(trees, settings);
  const carried = await ownersAtOneCommit(views, edits.files);
  if (carried.size > 0) {
    settings = settingsOf(policy, environment, new Map([...guesses, ...carried]));
    views = viewsOf(trees, settings);
  }
  const commentOnly = await commentOnlyEdits(views, edits.files);
  const selections = await selectForCheck(
    views,
    edits,
    edits.files.filter(({ head }) => !commentOnly.has(head ?? '')),
    policy,
  );
  const groups = await independentGroups(views, selections, edits);
  const results: GroupResult[] = [];
  for (const group of groups) {
    // Syntax trees are cached by file object. New objects for each group let its trees be freed when it ends.
    const own = groups.length === 1 ? trees : withNewFiles(trees);
    const [groupViews, groupEdits] =
      own === trees ? [views, edits] : [viewsOf(own, settings), new TreeEdits(edits.files, own)];
    results.push(await compareGroup(groupViews, group, groupEdits, policy));
  }
  return {
    settings,
    views,
    edits,
    selections,
    checked: new Set([...filesOf(selections.head), ...[...commentOnly].filter(policy.covers)]),
    changes: withoutRepeats(
      results.flatMap(({ changes }) => changes),
      trees,
    ).map((change) => withBaseFiles(change, edits)),
    units: uniqueBy(
      results.flatMap(({ units }) => units),
      ({ base, head }) => `${base?.origin.file}\0${head?.origin.file}`,
    ),
    baseScopes: new Map(results.flatMap(({ baseScopes }) => [...baseScopes])),
    schemaFiles: results.flatMap(({ schemaFiles }) => schemaFiles),
    unevaluated: results.flatMap(({ unevaluated }) => unevaluated),
  };
}
