// The steps from two snapshots to their changes: select the files, load both models, and compare them.
import { compareModels } from '../../blame/changes.js';
import { headPathOf, type FileChange } from '../../model/edits.js';
import type { EffectiveModel } from '../../model/effective.js';
import type { AlteredDefinition, Change } from '../../model/finding.js';
import type { BothSides, Side } from '../../model/origin.js';
import { withPathVersions, withVersionRenames } from '../../policy/path-versions.js';
import type { Policy } from '../../policy/policy.js';
import { pairUnits, type Unit } from '../../policy/units.js';
import { TreeEdits } from '../../snapshot/edits.js';
import { withHiddenRenames } from '../../snapshot/renames.js';
import type { Tree } from '../../snapshot/tree.js';
import { withoutRepeats } from '../conclude.js';
import { loadModel, type Selection } from '../models.js';
import { guessDialects, settingsOf, type Environment } from '../settings.js';
import { isSourceName, Workspaces, type Settings } from '../workspaces.js';
import { ownersAtOneCommit } from './ownership.js';
import { selectForCheck } from './select.js';

export interface Compared {
  readonly settings: Settings;
  readonly views: BothSides<Workspaces>;
  readonly edits: TreeEdits;
  readonly selections: BothSides<Selection>;
  readonly models: BothSides<EffectiveModel>;
  readonly changes: readonly Change[];
  readonly units: readonly Unit[];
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

export async function compareTrees(
  { trees, changes: files }: { readonly trees: BothSides<Tree>; readonly changes: readonly FileChange[] },
  policy: Policy,
  environment: Environment,
): Promise<Compared> {
  const schemas = policy.configs.map(({ schema }) => schema);
  const guesses = await guessDialects(policy, schemas, 'schema', [trees.base, trees.head]);
  const edits = new TreeEdits(withVersionRenames(await withHiddenRenames(files, trees, isSourceName)), trees);
  for (const [file, dialect] of [...guesses]) guesses.set(headPathOf(edits, file), dialect);

  let settings = settingsOf(policy, environment, guesses);
  let views = viewsOf(trees, settings);
  const carried = await ownersAtOneCommit(views, edits.files);
  if (carried.size > 0) {
    settings = settingsOf(policy, environment, new Map([...guesses, ...carried]));
    views = viewsOf(trees, settings);
  }
  const selections = await selectForCheck(views, edits, policy);
  const load = async (side: Side): Promise<EffectiveModel> =>
    withPathVersions(await loadModel(views[side], policy, selections[side], 'check'));
  const [base, head] = await Promise.all([load('base'), load('head')]);
  await edits.loadCounterparts();
  const models = { base, head };
  const changes = withoutRepeats(await compareModels(models, edits), trees).map((change) =>
    withBaseFiles(change, edits),
  );
  return { settings, views, edits, selections, models, changes, units: pairUnits(models, edits) };
}
