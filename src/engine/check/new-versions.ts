// A new version beside an old one, such as `order.v2.json` beside `order.v1.json`, is compared with the old one.
// The comparison treats the pair as a renamed file, with both sides read from the head.
import { compareModels } from '../../blame/changes.js';
import type { EffectiveModel } from '../../model/effective.js';
import type { Change, Location, Observation } from '../../model/finding.js';
import type { Side } from '../../model/origin.js';
import type { RuleId } from '../../model/rules.js';
import { quote } from '../../model/wording.js';
import { isFileSchema, predecessorsOf, versionInPath, withPathVersions } from '../../policy/path-versions.js';
import type { Policy } from '../../policy/policy.js';
import { versionsByFile, type Unit } from '../../policy/units.js';
import { TreeEdits } from '../../snapshot/edits.js';
import type { Tree } from '../../snapshot/tree.js';
import { loadModel } from '../models.js';
import { viewsOf, type Compared } from './compare-trees.js';

const ABOUT_VALUES: readonly RuleId[] = ['enum-value-removed', 'enum-value-added', 'default-changed'];

export interface NewVersions {
  readonly changes: readonly Change[];
  readonly units: readonly Unit[];
}

/** The old file is not in the diff, so what is missing from the new one is reported where it would stand. */
function inNewFile(location: Location, edits: TreeEdits): Location {
  if (location.side === 'head') return location;
  const file = edits.changeOf('base', location.file)?.head ?? location.file;
  const hunk = edits.hunksOf('base', location.file).findLast(({ base }) => base.start <= location.line);
  const line = file === location.file ? location.line : Math.max(1, hunk?.head.start ?? 1);
  return { file, line: edits.lineText('head', file, line) === undefined ? 1 : line, column: 1, side: 'head' };
}

/** A schema often requires its own version in a document, as in `const: "1.1"`. That value must differ in the next. */
function onlyRenumbers({ rule, location, before, after }: Observation, edits: TreeEdits): boolean {
  const { base = '', head = '' } = edits.changeOf(location.side, location.file) ?? {};
  const [from, to] = [base, head].map((path) => versionInPath(path)?.version.text.replace(/^v/i, ''));
  if (!ABOUT_VALUES.includes(rule) || from === undefined || to === undefined || before === undefined) return false;
  // Only a version inside a string counts.
  const inString = new RegExp(`(?<=["'v/=])${from.replaceAll('.', '\\.')}(?![\\d.]*\\d)`, 'g');
  return before !== after && before.replace(inString, to) === after;
}

export async function compareNewVersions(compared: Compared, tree: Tree, policy: Policy): Promise<NewVersions> {
  const isAdded = (file: string): boolean => {
    const change = compared.edits.changeOf('head', file);
    return change !== undefined && change.base === undefined && versionInPath(file) !== undefined;
  };
  const added = compared.schemaFiles.filter(isAdded);
  const predecessors = added.length > 0 ? predecessorsOf(added, tree.filesUnder('')) : new Map<string, string>();
  if (predecessors.size === 0) return { changes: [], units: [] };

  const trees = { base: tree, head: tree };
  const edits = new TreeEdits(
    Array.from(predecessors, ([head, base]) => ({ base, head })),
    trees,
  );
  const views = viewsOf(trees, compared.settings);
  const load = async (side: Side): Promise<EffectiveModel> => {
    const sources = compared.selections.head.sources.map(({ dialect, files }) => ({
      dialect,
      files: files
        .filter((file) => predecessors.has(file))
        .flatMap((file) => (side === 'head' ? file : (predecessors.get(file) ?? []))),
    }));
    const selection = { sources: sources.filter(({ files }) => files.length > 0), data: [], versionsOf: [] };
    const model = await loadModel(views[side], { ...policy, covers: () => true }, selection, 'check');
    return withPathVersions({ ...model, configs: [], definitions: model.definitions.filter(isFileSchema) }, true);
  };
  const [base, head] = await Promise.all([load('base'), load('head')]);
  await edits.loadCounterparts();
  // A predecessor that is not a schema has no definitions, and the new file is then reported as new already.
  const known = new Set(base.definitions.map(({ origin }) => origin.file));
  const models = {
    base,
    head: {
      ...head,
      definitions: head.definitions.filter(({ origin }) => known.has(predecessors.get(origin.file) ?? '')),
    },
  };
  const changes = (await compareModels(models, edits))
    .filter(
      ({ observation: { impact, rule } }) =>
        impact !== null && rule !== 'documentation-changed' && rule !== 'definition-added',
    )
    .filter(({ observation }) => !onlyRenumbers(observation, edits))
    .map((change): Change => {
      const { observation } = change;
      const location = inNewFile(observation.location, edits);
      const old = predecessors.get(location.file);
      const altered = change.altered.map((definition) => {
        const file = edits.changeOf('base', definition.file)?.head;
        const own =
          predecessors.has(definition.file) && observation.rule !== 'definition-removed'
            ? definition.file
            : (file ?? definition.file);
        // SchemaVer promises only that old documents stay valid.
        const protects =
          versionInPath(own)?.version.scheme === 'schemaver' ? (['writers'] as const) : definition.protects;
        return { file: own, versionFile: own, protects };
      });
      const message =
        old === undefined ? observation.message : `${observation.message} The previous version is ${quote(old)}.`;
      return { observation: { ...observation, location, message }, altered };
    });
  const versions = { base: versionsByFile(base), head: versionsByFile(head) };
  const units = Array.from(predecessors, ([file, old]) => ({
    base: versions.base.get(old),
    head: versions.head.get(file),
  }));
  return { changes, units: units.filter((unit) => unit.base && unit.head) };
}
