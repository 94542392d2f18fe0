import { compareDefinitions, copyKeyOf, type DefinitionDifference } from '../compare/definitions.js';
import { alteredBy, displayName, type Pairing } from '../compare/pairing.js';
import { compareParameters } from '../compare/parameters.js';
import { groupBy } from '../model/collections.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Change, Location } from '../model/finding.js';
import { locationKey, locationOf, otherSide, startOfFile, type BothSides, type Side } from '../model/origin.js';
import { RULES, type RuleId } from '../model/rules.js';
import { firstEdited } from './lines.js';
import type { CauseSearch } from './search.js';
import { notEvaluated, unreadAtBase, type UnreadParts } from './unread.js';
import { sumUpPackages, type OneSided } from './whole-packages.js';

function causeOf({ definition: { origin }, parameter, evidence }: DefinitionDifference, search: CauseSearch): Location {
  const [atHead] = evidence.facts.head ?? [];
  // A placeholder becomes a parameter when the variable that filled it is deleted, so it is searched as a reference.
  if (parameter !== undefined)
    return search.find({ ...evidence, reference: atHead }) ?? locationOf('head', atHead ?? origin);
  const side = atHead ? 'head' : 'base';
  const isInBothCommits = search.edits.changeOf(side, origin.file)?.[otherSide(side)] === origin.file;
  return search.find({ ...evidence, files: isInBothCommits ? [origin.file] : undefined }) ?? locationOf(side, origin);
}

function changeOf(
  first: DefinitionDifference,
  location: Location,
  all: readonly DefinitionDifference[] = [first],
): Change {
  const { rule, effect, message, definition, parameter, impact = RULES[rule].impact, unannounced } = first;
  const subject = parameter === undefined ? displayName(definition) : `${definition.name}(${parameter})`;
  const affected = all.map(({ definition: each }) => ({ file: each.origin.file, name: displayName(each), path: '' }));
  const { dialect } = definition;
  return {
    observation: { rule, effect, impact, hurts: RULES[rule].hurts, affected, subject, dialect, message, location },
    altered: alteredBy(all.map((each) => ({ base: each.baseDefinition, head: each.definition }))),
    unannounced,
  };
}

function notCompared(file: string): Change {
  return { ...notEvaluated(unreadAtBase(file), locationOf('head', startOfFile(file)), file), usualLevel: undefined };
}

/** The changes to whole definitions and to their parameters. Definitions that inherit a parameter share its change. */
export function definitionChanges(
  pairing: Pairing,
  models: BothSides<EffectiveModel>,
  search: CauseSearch,
  unread: UnreadParts,
): Change[] {
  const { differences, filesNotCompared } = compareDefinitions(pairing, models, search.edits);
  // Where only one commit knows all parameters, a difference is real only if it is written in an edited line.
  const isWritten = ({ definition, baseDefinition, evidence: { facts } }: DefinitionDifference): boolean =>
    !definition.isIncomplete === !baseDefinition?.isIncomplete ||
    (!definition.isIncomplete && firstEdited(search.edits, 'head', facts.head ?? []) !== undefined);
  const parameters = groupBy(
    pairing.pairs
      .flatMap(compareParameters)
      .filter(isWritten)
      .map((each) => ({ ...each, location: causeOf(each, search) })),
    ({ rule, parameter, location }) => `${rule} ${parameter} ${locationKey(location)}`,
  );
  const only = (side: Side, rule: RuleId): OneSided[] => {
    const real = differences.filter(
      (each) => each.rule === rule && !unread.hides(locationOf(side, each.definition.origin)),
    );
    const copies = groupBy(real, (each) => (each.definition.family === undefined ? each : copyKeyOf(each.definition)));
    return Array.from(copies.values(), (all) => ({
      ...all[0],
      change: changeOf(all[0], causeOf(all[0], search), all),
    }));
  };
  return [
    ...sumUpPackages(only('base', 'definition-removed'), only('head', 'definition-added'), search.edits),
    ...differences.filter((each) => each.baseDefinition).map((each) => changeOf(each, causeOf(each, search))),
    ...filesNotCompared.map(notCompared),
    ...Array.from(parameters.values(), (group) => changeOf(group[0], group[0].location, group)),
  ];
}
