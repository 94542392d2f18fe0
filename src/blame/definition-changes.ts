import { compareDefinitions, type DefinitionDifference } from '../compare/definitions.js';
import { alteredBy, displayName, type Pairing } from '../compare/pairing.js';
import { compareParameters } from '../compare/parameters.js';
import { groupBy } from '../model/collections.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Change, Location } from '../model/finding.js';
import { locationKey, locationOf, otherSide, startOfFile, type BothSides } from '../model/origin.js';
import { RULES } from '../model/rules.js';
import { quote } from '../model/wording.js';
import type { CauseSearch } from './search.js';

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
  const message = `${quote(file)} could not be read at the base, so its definitions were not compared.`;
  const location = locationOf('head', startOfFile(file));
  return {
    observation: { rule: 'not-evaluated', effect: null, impact: null, message, location, affected: [], subject: file },
    altered: [],
  };
}

/** The changes to whole definitions and to their parameters. Definitions that inherit a parameter share its change. */
export function definitionChanges(pairing: Pairing, models: BothSides<EffectiveModel>, search: CauseSearch): Change[] {
  const { differences, filesNotCompared } = compareDefinitions(pairing, models, search.edits);
  const parameters = groupBy(
    pairing.pairs.flatMap(compareParameters).map((each) => ({ ...each, location: causeOf(each, search) })),
    ({ rule, parameter, location }) => `${rule} ${parameter} ${locationKey(location)}`,
  );
  return [
    ...differences.map((difference) => changeOf(difference, causeOf(difference, search))),
    ...filesNotCompared.map(notCompared),
    ...Array.from(parameters.values(), (group) => changeOf(group[0], group[0].location, group)),
  ];
}
