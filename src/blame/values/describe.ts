import { asAltered } from '../../compare/pairing.js';
import { groupBy, uniqueBy } from '../../model/collections.js';
import type { Definition } from '../../model/effective.js';
import type { Affected, Change, Impact, MovedValue } from '../../model/finding.js';
import { RULES, type RuleId } from '../../model/rules.js';
import { toJson } from '../../model/value.js';
import { counted, listed, quote } from '../../model/wording.js';
import { nearestFirst, type Cause } from './grouping.js';
import type { BlamedDifference } from './locate.js';
import {
  isKeyRemoval,
  isListItem,
  keyOf,
  lineageOf,
  pathOf,
  type ValueDifference,
} from '../../compare/values/differences.js';
import { clausesOf, nameOf, snippetOf } from './phrases.js';
import { isTypeChange, ruleOf, typeOf } from './rule.js';

/** The differences of one cause, split by what they are in. */
interface Targets {
  readonly inDefinitions: readonly BlamedDifference[];
  readonly inConfigs: readonly BlamedDifference[];
  readonly definitions: readonly Definition[];
}

export function changeOf(cause: Cause): Change {
  const { location, blamed } = cause;
  const inDefinitions = nearestFirst(blamed);
  const inConfigs = blamed.filter((each) => each.config);
  const definitions = [...new Set(inDefinitions.flatMap(({ definition }) => definition ?? []))];
  const targets = { inDefinitions, inConfigs, definitions };
  const rule = ruleOf(blamed);
  const isHarmless = blamed.every(isHarmlessReordering);
  const impact: Impact | null = isHarmless ? 'safe' : RULES[rule].impact;
  const leading = leadingDifferences(rule, targets);
  const differences = differencesIn(leading);
  const [first] = definitions;
  const rootName = first?.name ?? 'value';
  return {
    observation: {
      rule,
      effect: rule === 'type-changed' ? 'both' : 'none',
      impact,
      message: messageOf(rule, cause, leading, targets),
      location,
      affected: affectedBy(targets),
      subject: first
        ? subjectOf(first, impact === 'breaking' ? leading : inDefinitions.slice(0, 1))
        : keyOf(differences[0]),
      dialect: first?.dialect ?? inConfigs[0]?.config?.dialect,
      hurts: impact === 'safe' ? undefined : RULES[rule].hurts,
      before: snippetOf('base', differences, rootName),
      after: snippetOf('head', differences, rootName),
      values: inConfigs.length > 0 ? inConfigs.map(movedValueOf) : undefined,
    },
    altered: isHarmless ? [] : definitions.map(asAltered),
  };
}

function differencesIn(blamed: readonly BlamedDifference[]): ValueDifference[] {
  return blamed.map(({ difference }) => difference);
}

/** The path of the changed key, so that a waiver covers only that key. For several keys, the definition's name. */
function subjectOf(definition: Definition, blamed: readonly BlamedDifference[]): string {
  const own = blamed.filter((each) => each.definition === definition);
  const [path = '', other] = new Set(own.map(({ difference }) => pathOf(difference)));
  return path === '' || path.startsWith('[') || other !== undefined ? definition.name : `${definition.name}.${path}`;
}

/** A new order is harmless in a set. In a list of plain values, it counts only where it reaches a config. */
function isHarmlessReordering({ difference: { kind, head }, config }: BlamedDifference): boolean {
  if (kind !== 'reordered' || head?.kind !== 'list') return false;
  return head.order === 'set' || (!config && head.items.every((item) => item.kind === 'scalar'));
}

function isRemoval({ difference }: BlamedDifference): boolean {
  return isKeyRemoval(difference);
}

function isVariable({ value }: Definition): boolean {
  return value?.kind !== 'map';
}

/** What the first sentence describes: the breaking difference, the edited variable, or else the configs' values. */
function leadingDifferences(
  rule: RuleId,
  { inDefinitions, inConfigs, definitions: [first] }: Targets,
): readonly BlamedDifference[] {
  if (rule === 'attribute-removed') return inDefinitions.filter(isRemoval);
  if (rule === 'type-changed') return inDefinitions.filter(isTypeChange);
  if (first && isVariable(first)) return inDefinitions.filter(({ definition }) => definition === first);
  return inConfigs.length > 0 ? inConfigs : inDefinitions;
}

function messageOf(
  rule: RuleId,
  { blamed, renames, editCount }: Cause,
  leading: readonly BlamedDifference[],
  targets: Targets,
): string {
  const { inConfigs, definitions } = targets;
  const first = leading[0]?.definition;
  const variable = first && isVariable(first) ? first : undefined;
  const clauses = clausesOf(
    differencesIn(leading),
    variable ? `the ${variable.noun} ${quote(variable.name)}` : 'the value',
  );
  const preposition = leading.every(isRemoval) ? 'from' : 'in';
  const told = new Set(leading.map(({ definition }) => definition?.name));
  const untold = definitions.filter(({ name }) => !told.has(name));
  const where = first ? namesOf(definitions.filter(({ name }) => told.has(name))) : extentOf(inConfigs);
  const sentences = [variable ? `${clauses}.` : `${clauses} ${preposition} ${where}.`];

  const retyped = rule === 'type-changed' ? leading[0]?.difference : undefined;
  if (retyped) sentences.push(`It was ${typeOf(retyped.base) ?? ''} and is now ${typeOf(retyped.head) ?? ''}.`);
  const renamed = leading.flatMap(({ difference }) => renames.get(difference) ?? []);
  if (renamed.length > 0) sentences.push(`It looks renamed to ${listed([...new Set(renamed)].map(quote))}.`);
  if (first && !inConfigs.every(isHarmlessReordering))
    sentences.push(variable ? consequenceOf(inConfigs) : `That changes ${extentOf(inConfigs)}.`);
  if (untold.length > 0) sentences.push(`It also changes ${namesOf(untold)}.`);
  if (blamed.every(({ isGuess }) => isGuess))
    sentences.push('The value is computed, and this is the likeliest of the edits that could cause it.');
  if (editCount !== undefined) sentences.push(`This sums up ${counted(editCount, 'edit')} to this file.`);
  return sentences.join(' ');
}

function consequenceOf(blamed: readonly BlamedDifference[]): string {
  const areEntries = blamed.every(
    ({ difference }) => itemOf(difference) === difference && difference.kind !== 'changed',
  );
  if (areEntries) {
    const added = blamed.filter(({ difference }) => difference.head).length;
    const counts = [
      added > 0 && `adds ${counted(added, 'item')}`,
      added < blamed.length && `removes ${counted(blamed.length - added, 'item')}`,
    ];
    return `That ${counts.filter(Boolean).join(' and ')} in ${filesOf(blamed)}.`;
  }
  const keys = [...new Set(blamed.map(({ difference }) => nameOf(difference)))].filter((key) => key !== '');
  return `That changes ${keys.length > 0 ? listed(keys.map(quote), 3) : 'the value'} in ${extentOf(blamed)}.`;
}

/** Such as "the templates `a`, `b` and 3 more". */
function namesOf(definitions: readonly Definition[]): string {
  const byNoun = groupBy(
    uniqueBy(definitions, ({ name }) => name),
    ({ noun }) => noun,
  );
  const groups = Array.from(byNoun, ([noun, group]) => {
    const names = group.map(({ name }) => quote(name));
    return `the ${noun}${names.length > 1 ? 's' : ''} ${listed(names, 3)}`;
  });
  return listed(groups);
}

/** The outermost list entry that a difference is in, or is. */
function itemOf(difference: ValueDifference): object | undefined {
  return lineageOf(difference).find((pair) => isListItem(pair) && (pair.head ?? pair.base)?.kind === 'map');
}

function filesOf(blamed: readonly BlamedDifference[]): string {
  const [file = '', ...others] = new Set(blamed.map(({ config }) => config?.file));
  return others.length === 0 ? quote(file) : counted(others.length + 1, 'file');
}

/** Such as "15 items across 3 files". */
function extentOf(blamed: readonly BlamedDifference[]): string {
  const items = blamed.map(({ difference }) => itemOf(difference));
  const files = filesOf(blamed);
  if (items.some((item, index) => !item || item === blamed[index]?.difference)) return files;
  return `${counted(new Set(items).size, 'item')} ${files.startsWith('`') ? 'of' : 'across'} ${files}`;
}

function affectedBy({ inDefinitions, inConfigs }: Targets): Affected[] {
  return uniqueBy([...inDefinitions, ...inConfigs], (each) => each.definition ?? each.config).map(
    ({ definition, config, difference }) => {
      const file = definition?.origin.file ?? config?.file ?? '';
      return { file, name: definition?.name ?? file, path: pathOf(difference) };
    },
  );
}

function movedValueOf({ config, difference }: BlamedDifference): MovedValue {
  const { base, head } = difference;
  const sides = { ...(base && { before: toJson(base) }), ...(head && { after: toJson(head) }) };
  return { file: config?.file ?? '', path: pathOf(difference), ...sides };
}
