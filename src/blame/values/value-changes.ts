import { differencesOf, type ValueDifference } from '../../compare/values/differences.js';
import { headPathOf } from '../../model/edits.js';
import type { Config, Definition } from '../../model/effective.js';
import type { Change } from '../../model/finding.js';
import type { BothSides } from '../../model/origin.js';
import type { CauseSearch } from '../search.js';
import { changeOf } from './describe.js';
import { groupByCause } from './grouping.js';
import { locateAll, type Blamed } from './locate.js';
import { OwnText } from './own-text.js';
import { summarise } from './summaries.js';

/** One change for each edit that changes the values of exported templates and variables, or of configs. */
export function valueChanges(
  pairs: { readonly definitions: readonly BothSides<Definition>[]; readonly configs: readonly BothSides<Config>[] },
  search: CauseSearch,
): Change[] {
  const blamed = [
    ...pairs.definitions.flatMap((pair) => inDefinition(pair, search)),
    ...pairs.configs.flatMap((pair) => inConfig(pair, search)),
  ];
  return summarise(groupByCause(blamed, search.edits), search.edits).map(changeOf);
}

function inDefinition({ base, head }: BothSides<Definition>, search: CauseSearch): Blamed[] {
  const { edits } = search;
  // A value that became the placeholder of a new parameter is part of that parameter's finding.
  const isNewParameter = ({ kind, head: value }: ValueDifference): boolean => {
    const has = ({ parameters = [] }: Definition): boolean =>
      parameters.some(({ name }) => value?.kind === 'scalar' && name === value.placeholder);
    return kind === 'changed' && has(head) && !has(base);
  };
  const differences = differencesOf({ base: base.value, head: head.value }, edits).filter((it) => !isNewParameter(it));
  if (differences.length === 0) return [];
  const files = edits.files.flatMap((file) => file.head ?? []);
  return locateAll(differences, search, files).map((each) => ({ ...each, definition: head, baseDefinition: base }));
}

function inConfig({ base, head }: BothSides<Config>, search: CauseSearch): Blamed[] {
  const { edits } = search;
  const differences = differencesOf({ base: base.value, head: head.value }, edits);
  if (differences.length === 0) return [];
  const files = [...new Set([...head.dependencies, ...base.dependencies.map((file) => headPathOf(edits, file))])];
  const ownText = new OwnText({ base, head }, edits);
  return locateAll(differences, search, files, ownText).map((each) => ({ ...each, config: head }));
}
