import { groupBy, uniqueBy } from '../../model/collections.js';
import { stringifyJson } from '../../model/json.js';
import type { Side } from '../../model/origin.js';
import { toJson, type Value } from '../../model/value.js';
import { listed, quote, shorten } from '../../model/wording.js';
import {
  identityLabel,
  isKeyRemoval,
  isListItem,
  isOneSided,
  keyOf,
  type ValueDifference,
} from '../../compare/values/differences.js';
import { digestOf } from '../../compare/values/digest.js';

const MOST_CLAUSES = 3;
const MOST_VALUES = 3;
const MOST_REMOVED_KEYS = 30;
const MOST_SNIPPET_LINES = 6;
const LONGEST_VALUE = 60;
const LONGEST_CLAUSES = 140;

function written(value: Value): string {
  if (value.kind === 'scalar' && value.spelling !== undefined) return value.spelling;
  return stringifyJson(toJson(value));
}

/** A value in a sentence. A string goes without its quotes where it cannot be taken for anything else. */
function inSentence(value: Value, from = 0): string {
  const text = written(value);
  if (value.kind === 'scalar' && typeof value.value !== 'string') return text;
  if (/^"[\p{L}$_][^"\\]*(?<! )"$/u.test(text) && !/^"(?:true|false|null)"$/.test(text) && from === 0)
    return quote(shorten(text.slice(1, -1), LONGEST_VALUE));
  return quote(shorten(from > 0 ? `…${text.slice(from)}` : text, LONGEST_VALUE));
}

/** Where to start quoting two long values, so that the part that differs is shown. */
function startOfDifference({ base, head }: ValueDifference): number {
  const [before, after] = [base ? written(base) : '', head ? written(head) : ''];
  let index = 0;
  while (index < before.length && before[index] === after[index]) index += 1;
  return index < LONGEST_VALUE - 15 ? 0 : index - 20;
}

function valuesOn(side: Side, differences: readonly ValueDifference[], conjunction: string): string {
  const texts = differences.flatMap((difference) => {
    const value = difference[side];
    const label = isListItem(difference) && difference.kind !== 'changed' ? identityLabel(difference) : undefined;
    return value ? (label ? quote(label) : inSentence(value, startOfDifference(difference))) : [];
  });
  return listed([...new Set(texts)], MOST_VALUES, conjunction);
}

function listClause(items: readonly ValueDifference[]): string {
  const parts = (['head', 'base'] as const).flatMap((side) => {
    const values = valuesOn(side, items, 'and');
    return values === '' ? [] : `${side === 'head' ? 'gains' : 'loses'} ${values}`;
  });
  return parts.join(', and ');
}

function isOneSidedItem(difference: ValueDifference): boolean {
  return isListItem(difference) && isOneSided(difference);
}

/** The key that a sentence names. That of a list, such as `upsert` or `id`, says little without the one above it. */
export function nameOf(difference: ValueDifference): string {
  const above = isOneSidedItem(difference) ? difference.parent?.parent?.step : undefined;
  return typeof above === 'string' ? `${above}.${keyOf(difference)}` : keyOf(difference);
}

/** What happens to one key, for differences that `clausesOf` put together. */
function predicateOf(differences: readonly [ValueDifference, ...ValueDifference[]]): string {
  const [first] = differences;
  if (isOneSidedItem(first)) return listClause(differences);
  switch (first.kind) {
    case 'reordered':
      return 'holds its items in another order';
    case 'added':
      return `is now set to ${valuesOn('head', differences, 'or')}`;
    case 'removed':
      return 'is removed';
    case 'changed':
      return transitionOf(differences);
  }
}

/** If the new values differ, only the first pair is shown: two lists would not say which value became which. */
function transitionOf(differences: readonly ValueDifference[]): string {
  const fromTo = (some: readonly ValueDifference[]): string =>
    `from ${valuesOn('base', some, 'or')} to ${valuesOn('head', some, 'or')}`;
  const keyOn = (value: Value | undefined): number | undefined => value && digestOf(value);
  const distinct = uniqueBy(differences, ({ base, head }) => `${keyOn(base)} ${keyOn(head)}`);
  if (new Set(distinct.map(({ head }) => keyOn(head))).size === 1) return `goes ${fromTo(distinct)}`;
  return `changes (${fromTo(distinct.slice(0, 1))}, for example)`;
}

/** Such as "`weight` goes from 2 to 3 and `wear` is removed". A value that has no key goes by `rootName`. */
export function clausesOf(differences: readonly ValueDifference[], rootName: string): string {
  const groups = [...groupBy(differences, (it) => `${isOneSidedItem(it) ? 'item' : it.kind} ${nameOf(it)}`).values()];
  if (groups.length > 1 && differences.every(isKeyRemoval))
    return `${listed(
      groups.map(([first]) => quote(keyOf(first))),
      MOST_REMOVED_KEYS,
    )} are removed`;
  const clauses: string[] = [];
  for (const group of groups.slice(0, MOST_CLAUSES)) {
    const clause = `${subjectOf(group[0], rootName)} ${predicateOf(group)}`;
    if (clauses.length > 0 && clauses.join().length + clause.length > LONGEST_CLAUSES) break;
    clauses.push(clause);
  }
  const others = groups.slice(clauses.length).map(([first]) => quote(nameOf(first)));
  if (others.length > 0) clauses.push(`${listed(others, MOST_VALUES)} ${others.length === 1 ? 'changes' : 'change'}`);
  const last = clauses.pop() ?? '';
  const text = clauses.length > 0 ? `${clauses.join(', ')}, and ${last}` : last;
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function subjectOf(difference: ValueDifference, rootName: string): string {
  const name = nameOf(difference);
  const noun = name === '' ? rootName : quote(name);
  return isListItem(difference) && !isOneSidedItem(difference) ? `an item of ${noun}` : noun;
}

/** The values on one side as `key: value` lines; `undefined` if that side has none. */
export function snippetOf(side: Side, differences: readonly ValueDifference[], rootName: string): string | undefined {
  const shown = uniqueBy(differences, (it) => (isOneSidedItem(it) ? it.parent : it)).flatMap((difference) => {
    const whole = isOneSidedItem(difference) && (difference.head ?? difference.base)?.kind === 'scalar';
    const value = whole ? difference.parent?.[side] : difference[side];
    return value ? { name: keyOf(difference) || rootName, value } : [];
  });
  const lines = new Set<string>();
  for (const { name, value } of shown) {
    if (lines.size === MOST_SNIPPET_LINES) break;
    lines.add(shorten(`${name}: ${written(value)}`, 200));
  }
  return lines.size > 0 ? [...lines].join('\n') : undefined;
}
