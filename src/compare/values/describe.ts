import { groupBy, uniqueBy } from '../../model/collections.js';
import type { Definition } from '../../model/effective.js';
import type { Affected, Change, Impact, MovedValue } from '../../model/finding.js';
import { RULES, type RuleId } from '../../model/rules.js';
import { toJson } from '../../model/value.js';
import { counted, listed, quote } from '../../model/wording.js';
import { nearestFirst, type Cause, type Hit } from './causes.js';
import { holdsIds, isKeyRemoval, isListItem, keyOf, lineageOf, pathOf, type Difference } from './differences.js';
import { clausesOf, nameOf, snippetOf } from './phrases.js';
import { isTypeChange, ruleOf, typeOf } from './rule.js';

/** The hits of one cause, by what they are in. */
interface Reach {
  readonly inDefinitions: readonly Hit[];
  readonly inConfigs: readonly Hit[];
  readonly definitions: readonly Definition[];
}

export function changeOf(cause: Cause): Change {
  const { location, hits } = cause;
  const inDefinitions = nearestFirst(hits);
  const inConfigs = hits.filter((hit) => hit.config);
  const definitions = [...new Set(inDefinitions.flatMap(({ definition }) => definition ?? []))];
  const reach = { inDefinitions, inConfigs, definitions };
  const rule = ruleOf(hits);
  const isHarmless = hits.every(isHarmlessReordering);
  const impact: Impact | null = isHarmless ? 'safe' : RULES[rule].impact;
  const leading = leadingHits(rule, reach);
  const differences = differencesIn(leading);
  const [first] = definitions;
  const rootName = first?.name ?? 'value';
  return {
    observation: {
      rule,
      effect: rule === 'type-changed' ? 'both' : 'none',
      impact,
      message: messageOf(rule, cause, leading, reach),
      location,
      affected: affectedBy(reach),
      subject: first
        ? subjectOf(first, impact === 'breaking' ? leading : inDefinitions.slice(0, 1))
        : keyOf(differences[0]),
      dialect: first?.dialect ?? inConfigs[0]?.config?.dialect,
      hurts: impact === 'safe' ? undefined : RULES[rule].hurts,
      before: snippetOf('base', differences, rootName),
      after: snippetOf('head', differences, rootName),
      values: inConfigs.length > 0 ? inConfigs.map(movedValueOf) : undefined,
    },
    altered: isHarmless ? [] : definitions.map(({ origin, versionFile }) => ({ file: origin.file, versionFile })),
  };
}

function differencesIn(hits: readonly Hit[]): Difference[] {
  return hits.map(({ difference }) => difference);
}

/** The key of the definition, or the definition itself for several keys, so that a waiver covers no more than it names. */
function subjectOf(definition: Definition, hits: readonly Hit[]): string {
  const own = hits.filter((hit) => hit.definition === definition);
  const [path = '', other] = new Set(own.map(({ difference }) => pathOf(difference)));
  return path === '' || path.startsWith('[') || other !== undefined ? definition.name : `${definition.name}.${path}`;
}

/** A list of IDs is a set, whose order says nothing. */
function isHarmlessReordering({ difference, config }: Hit): boolean {
  return difference.kind === 'reordered' && (!config || holdsIds(difference));
}

function isRemoval({ difference }: Hit): boolean {
  return isKeyRemoval(difference);
}

function isVariable({ value }: Definition): boolean {
  return value?.kind !== 'map';
}

/** The hits that the first sentence tells of: the break, the edited variable, or else the configs' values. */
function leadingHits(rule: RuleId, { inDefinitions, inConfigs, definitions: [first] }: Reach): readonly Hit[] {
  if (rule === 'attribute-removed') return inDefinitions.filter(isRemoval);
  if (rule === 'type-changed') return inDefinitions.filter(isTypeChange);
  if (first && isVariable(first)) return inDefinitions.filter(({ definition }) => definition === first);
  return inConfigs.length > 0 ? inConfigs : inDefinitions;
}

function messageOf(rule: RuleId, { hits, renames, editCount }: Cause, leading: readonly Hit[], reach: Reach): string {
  const { inConfigs, definitions } = reach;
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
  if (hits.every(({ isGuess }) => isGuess))
    sentences.push('The value is computed, and this is the likeliest of the edits that could cause it.');
  if (editCount !== undefined) sentences.push(`This sums up ${counted(editCount, 'edit')} to this file.`);
  return sentences.join(' ');
}

function consequenceOf(hits: readonly Hit[]): string {
  const areEntries = hits.every(({ difference }) => itemOf(difference) === difference && difference.kind !== 'changed');
  if (areEntries) {
    const added = hits.filter(({ difference }) => difference.head).length;
    const counts = [
      added > 0 && `adds ${counted(added, 'item')}`,
      added < hits.length && `removes ${counted(hits.length - added, 'item')}`,
    ];
    return `That ${counts.filter(Boolean).join(' and ')} in ${filesOf(hits)}.`;
  }
  const keys = [...new Set(hits.map(({ difference }) => nameOf(difference)))].filter((key) => key !== '');
  return `That changes ${keys.length > 0 ? listed(keys.map(quote), 3) : 'the value'} in ${extentOf(hits)}.`;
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
function itemOf(difference: Difference): object | undefined {
  return lineageOf(difference).find((pair) => isListItem(pair) && (pair.head ?? pair.base)?.kind === 'map');
}

function filesOf(hits: readonly Hit[]): string {
  const [file = '', ...others] = new Set(hits.map(({ config }) => config?.file));
  return others.length === 0 ? quote(file) : counted(others.length + 1, 'file');
}

/** Such as "15 items across 3 files". */
function extentOf(hits: readonly Hit[]): string {
  const items = hits.map(({ difference }) => itemOf(difference));
  const files = filesOf(hits);
  if (items.some((item, index) => !item || item === hits[index]?.difference)) return files;
  return `${counted(new Set(items).size, 'item')} ${files.startsWith('`') ? 'of' : 'across'} ${files}`;
}

function affectedBy({ inDefinitions, inConfigs }: Reach): Affected[] {
  return uniqueBy([...inDefinitions, ...inConfigs], (hit) => hit.definition ?? hit.config).map(
    ({ definition, config, difference }) => {
      const file = definition?.origin.file ?? config?.file ?? '';
      return { file, name: definition?.name ?? file, path: pathOf(difference) };
    },
  );
}

function movedValueOf({ config, difference }: Hit): MovedValue {
  const { base, head } = difference;
  const sides = { ...(base && { before: toJson(base) }), ...(head && { after: toJson(head) }) };
  return { file: config?.file ?? '', path: pathOf(difference), ...sides };
}
