import { alteredBy } from '../../compare/pairing.js';
import { lineageOf, pathOf, type ValuePair } from '../../compare/values/differences.js';
import { groupBy, uniqueBy } from '../../model/collections.js';
import type { Definition } from '../../model/effective.js';
import type { Affected, Change, MovedValue } from '../../model/finding.js';
import { RULES, type RuleId } from '../../model/rules.js';
import { toJson } from '../../model/value.js';
import { counted, listed, quote } from '../../model/wording.js';
import { nearestFirst, type Cause } from './grouping.js';
import type { Blamed } from './locate.js';
import { clausesOf, nameOf, snippetOf } from './phrases.js';
import { isTypeChange, ruleOf, typeOf } from './rule.js';

export function changeOf(cause: Cause): Change {
  const { location, differences } = cause;
  const [inDefinitions, inConfigs] = [nearestFirst(differences), differences.filter(({ config }) => config)];
  const definitions = [...new Set(inDefinitions.flatMap(({ definition }) => definition ?? []))];
  const [first] = definitions;
  const rule = ruleOf(differences);
  const isHarmless = differences.every(isHarmlessReordering);
  const impact = isHarmless ? 'safe' : RULES[rule].impact;
  const leading = leadingOf(rule, inDefinitions, inConfigs);
  return {
    observation: {
      rule,
      effect: rule === 'type-changed' ? 'both' : 'none',
      impact,
      message: messageOf(rule, cause, leading, definitions),
      location,
      affected: uniqueBy([...inDefinitions, ...inConfigs], (each) => each.definition ?? each.config).map(affectedBy),
      subject: first ? subjectOf(first, impact === 'breaking' ? leading : inDefinitions.slice(0, 1)) : leading[0]?.key,
      dialect: first?.dialect ?? inConfigs[0]?.config?.dialect,
      hurts: impact === 'safe' ? undefined : RULES[rule].hurts,
      before: snippetOf('base', leading, first?.name ?? 'value'),
      after: snippetOf('head', leading, first?.name ?? 'value'),
      values: inConfigs.length > 0 ? inConfigs.map(movedValueOf) : undefined,
    },
    altered: isHarmless
      ? []
      : alteredBy(
          inDefinitions.map((each) => ({ base: each.baseDefinition, head: each.definition, path: pathOf(each) })),
        ),
  };
}

/** The path of the changed key, so that a waiver covers only that key. For several keys, the definition's name. */
function subjectOf(definition: Definition, differences: readonly Blamed[]): string {
  const [path = '', other] = new Set(differences.filter((each) => each.definition === definition).map(pathOf));
  return path === '' || path.startsWith('[') || other !== undefined ? definition.name : `${definition.name}.${path}`;
}

/** A new order is harmless in a set. In a list of plain values, it counts only where it reaches a config. */
function isHarmlessReordering({ kind, head, config }: Blamed): boolean {
  if (kind !== 'reordered' || head?.kind !== 'list') return false;
  return head.order === 'set' || (!config && head.items.every((item) => item.kind === 'scalar'));
}

const isRemoval = ({ kind }: Blamed): boolean => kind === 'key-removed';

/** The definition that a difference is in, if that is a variable and not a template. */
const variableOf = (each: Blamed | undefined): Definition | undefined =>
  each?.definition?.value?.kind === 'map' ? undefined : each?.definition;

/** What the first sentence describes: the breaking difference, the edited variable, or else the configs' values. */
function leadingOf(rule: RuleId, inDefinitions: Blamed[], inConfigs: Blamed[]): Blamed[] {
  if (rule === 'attribute-removed') return inDefinitions.filter(isRemoval);
  if (rule === 'type-changed') return inDefinitions.filter(isTypeChange);
  const variable = variableOf(inDefinitions[0]);
  if (variable) return inDefinitions.filter(({ definition }) => definition === variable);
  return inConfigs.length > 0 ? inConfigs : inDefinitions;
}

function messageOf(rule: RuleId, cause: Cause, leading: Blamed[], definitions: Definition[]): string {
  const { differences, renames, editCount } = cause;
  const inConfigs = differences.filter(({ config }) => config);
  const [first] = leading;
  const variable = variableOf(first);
  const clauses = clausesOf(leading, variable ? `the ${variable.noun} ${quote(variable.name)}` : 'the value');
  const named = new Set(leading.map(({ definition }) => definition?.name));
  const others = definitions.filter(({ name }) => !named.has(name));
  const where = first?.definition ? namesOf(definitions.filter(({ name }) => named.has(name))) : extentOf(inConfigs);
  const sentences = [variable ? `${clauses}.` : `${clauses} ${leading.every(isRemoval) ? 'from' : 'in'} ${where}.`];

  if (rule === 'type-changed') sentences.push(`It was ${typeOf(first?.base)} and is now ${typeOf(first?.head)}.`);
  const renamed = new Set(leading.flatMap((each) => renames.get(each) ?? []));
  if (renamed.size > 0) sentences.push(`It looks renamed to ${listed([...renamed].map(quote))}.`);
  if (first?.definition && !inConfigs.every(isHarmlessReordering))
    sentences.push(variable ? consequenceOf(inConfigs) : `That changes ${extentOf(inConfigs)}.`);
  if (others.length > 0) sentences.push(`It also changes ${namesOf(others)}.`);
  if (differences.every(({ isGuess }) => isGuess))
    sentences.push('The value is computed, and this is the likeliest of the edits that could cause it.');
  if (editCount !== undefined) sentences.push(`This sums up ${counted(editCount, 'edit')} to this file.`);
  return sentences.join(' ');
}

function consequenceOf(differences: readonly Blamed[]): string {
  if (differences.every((each) => entryOf(each) === each && each.kind !== 'changed')) {
    const byVerb = groupBy(differences, ({ head }) => (head ? 'adds' : 'removes'));
    const counts = Array.from(byVerb, ([verb, { length }]) => `${verb} ${counted(length, 'item')}`);
    return `That ${counts.sort().join(' and ')} in ${filesOf(differences)}.`;
  }
  const keys = [...new Set(differences.map(nameOf))].filter((key) => key !== '');
  return `That changes ${keys.length > 0 ? listed(keys.map(quote), 3) : 'the value'} in ${extentOf(differences)}.`;
}

/** Such as "the templates `a`, `b` and 3 more". */
function namesOf(definitions: readonly Definition[]): string {
  const distinct = uniqueBy(definitions, ({ name }) => name);
  const groups = [...groupBy(distinct, ({ noun }) => noun)].map(([noun, group]) => {
    const names = group.map(({ name }) => quote(name));
    return `the ${noun}${names.length > 1 ? 's' : ''} ${listed(names, 3)}`;
  });
  return listed(groups);
}

/** The outermost mapping in a list that a difference is in, or is. */
function entryOf(difference: Blamed): ValuePair | undefined {
  return lineageOf(difference).find(({ item, base, head }) => item && (head ?? base)?.kind === 'map');
}

function filesOf(differences: readonly Blamed[]): string {
  const [file = '', ...others] = new Set(differences.map(({ config }) => config?.file));
  return others.length === 0 ? quote(file) : counted(others.length + 1, 'file');
}

/** Such as "15 items across 3 files". */
function extentOf(differences: readonly Blamed[]): string {
  const [entries, files] = [differences.map(entryOf), filesOf(differences)];
  if (entries.some((entry, index) => !entry || entry === differences[index])) return files;
  return `${counted(new Set(entries).size, 'item')} ${files.startsWith('`') ? 'of' : 'across'} ${files}`;
}

function affectedBy(difference: Blamed): Affected {
  const file = difference.definition?.origin.file ?? difference.config?.file ?? '';
  return { file, name: difference.definition?.name ?? file, path: pathOf(difference) };
}

function movedValueOf(difference: Blamed): MovedValue {
  const { base, head, config } = difference;
  const sides = { ...(base && { before: toJson(base) }), ...(head && { after: toJson(head) }) };
  return { file: config?.file ?? '', path: pathOf(difference), ...sides };
}
