import type { Edits } from '../../model/edits.js';
import type { Config, Definition } from '../../model/effective.js';
import type { Change, Location } from '../../model/finding.js';
import type { BothSides, Origin } from '../../model/origin.js';
import { locationOf } from '../cause.js';
import { Blame, OWN } from './blame.js';
import { bundleCauses } from './bundles.js';
import { groupByCause, type Hit } from './causes.js';
import { changeOf } from './describe.js';
import { differencesOf, factOf, placeholderIn, sideWithValue, type Difference } from './differences.js';
import { EditedNames, inferCauses } from './inference.js';
import { Territory } from './territory.js';

export interface ValuePairs {
  readonly definitions: readonly BothSides<Definition>[];
  readonly configs: readonly BothSides<Config>[];
}

/** One change for each edit that moves the values of exported templates and variables, or of configs. */
export function compareValues({ definitions, configs }: ValuePairs, edits: Edits): Change[] {
  const names = new EditedNames(edits);
  const hits = [
    ...definitions.flatMap((pair) => definitionHits(pair, names)),
    ...configs.flatMap((pair) => configHits(pair, names)),
  ];
  return bundleCauses(groupByCause(hits, edits), edits).map(changeOf);
}

function definitionHits({ base, head }: BothSides<Definition>, names: EditedNames): Hit[] {
  if (!base.value || !head.value) return [];
  const { edits } = names;
  const known = new Set(base.parameters?.map(({ name }) => name));
  const newParameters = new Set(head.parameters?.map(({ name }) => name).filter((name) => !known.has(name)));
  // A value that became the placeholder of a new parameter is part of that parameter's finding.
  const differences = differencesOf({ base: base.value, head: head.value }, edits).filter(
    (difference) => difference.kind !== 'changed' || !newParameters.has(placeholderIn(difference.head) ?? ''),
  );
  const files = differences.length > 0 ? edits.files.flatMap((file) => file.head ?? []) : [];
  return explain(differences, new Blame(edits), files, names, false).map((hit) => ({ ...hit, definition: head }));
}

function configHits(config: BothSides<Config>, names: EditedNames): Hit[] {
  const { base, head } = config;
  if (!base.value || !head.value) return [];
  const { edits } = names;
  const differences = differencesOf({ base: base.value, head: head.value }, edits);
  if (differences.length === 0) return [];
  const territory = new Territory(config, edits);
  const former = base.dependencies.map((file) => edits.changeOf('base', file)?.head ?? file);
  const files = [...new Set([...head.dependencies, ...former])].filter((file) => edits.changeOf('head', file));
  const hits = explain(differences, new Blame(edits, territory), files, names, territory.isEdited);
  return hits.map((hit) => ({ ...hit, config: head }));
}

/** Gives each difference its cause, and leaves out a config's own edits. `files` are where else a cause may be. */
function explain(
  differences: readonly Difference[],
  blame: Blame,
  files: readonly string[],
  names: EditedNames,
  hasOwnEdits: boolean,
): Hit[] {
  const verdicts = new Map(differences.map((difference) => [difference, blame.of(difference)]));
  const inferred = inferCauses(verdicts, files, names, hasOwnEdits);
  return differences.flatMap((difference) => {
    const { verdict, isGuess } = inferred.get(difference) ?? { verdict: verdicts.get(difference), isGuess: false };
    if (verdict === OWN) return [];
    return { difference, cause: verdict ?? whereWritten(difference), isGuess };
  });
}

/** The last resort, when the cause is no edit to any line: a renamed file, say. */
function whereWritten(difference: Difference): Location {
  const side = sideWithValue(difference);
  return locationOf(side, factOf(difference, side) as Origin);
}
