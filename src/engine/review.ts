import { compareModels } from '../blame/changes.js';
import type { Policy } from '../policy/policy.js';
import { pairUnits } from '../policy/units.js';
import { judge, type Verdict } from '../policy/verdict.js';
import type { WaiverBook } from '../policy/waivers.js';
import type { Comparison } from '../snapshot/comparison.js';
import { TreeEdits } from '../snapshot/edits.js';
import { withHiddenRenames } from '../snapshot/renames.js';
import { withheldFiles, withoutRepeats } from './conclude.js';
import { filesOf, loadModel } from './models.js';
import type { CheckOptions } from './options.js';
import { selectForCheck } from './select.js';
import { environmentOf, guessDialects, settingsOf } from './settings.js';
import { isSourceName, Workspaces } from './workspaces.js';

export interface Review extends Verdict {
  readonly filesChecked: number;
}

/** The steps of a check: select the files, load both models, compare them, and apply the policy. */
export async function review(
  comparison: Comparison,
  policy: Policy,
  waivers: WaiverBook,
  options: CheckOptions,
): Promise<Review> {
  const { trees, target, commits } = comparison;
  const schemas = policy.configs.map(({ schema }) => schema);
  const guesses = await guessDialects(policy, schemas, 'schema', [trees.base, trees.head]);
  const settings = settingsOf(policy, environmentOf(trees.head.store.storage.git, options), guesses);
  const edits = new TreeEdits(await withHiddenRenames(comparison.changes, trees, isSourceName), trees);
  for (const [file, dialect] of [...guesses]) guesses.set(edits.changeOf('base', file)?.head ?? file, dialect);

  const views = { base: new Workspaces(trees.base, settings), head: new Workspaces(trees.head, settings) };
  const selections = await selectForCheck(views, edits, policy);
  const [base, head] = await Promise.all([
    loadModel(views.base, policy, selections.base, 'check'),
    loadModel(views.head, policy, selections.head, 'check'),
  ]);
  await edits.loadCounterparts();
  const checked = new Set(filesOf(selections.head));
  const unclaimed = edits.files.flatMap(({ head: file }) =>
    file && !checked.has(file) && policy.covers(file) ? [file] : [],
  );
  const changes = [...(await compareModels({ base, head }, edits)), ...withheldFiles(trees.head, unclaimed)];

  const paired = pairUnits({ base, head }, edits);
  const looksElsewhere =
    paired.length > 0 && (target.commit !== commits.base || policy.compareVersionsWith === 'release');
  const context = { comparison, policy, settings, selection: selections.base };
  const verdict = judge(policy, waivers, {
    changes: withoutRepeats(changes, trees),
    units: looksElsewhere ? await (await import('./other-versions.js')).withOtherVersions(paired, context) : paired,
    baseDefinitions: base.definitions,
    files: edits.files,
    labels: options.labels ?? [],
    lineText: (side, file, line) => edits.lineText(side, file, line),
  });
  return { ...verdict, filesChecked: checked.size };
}
