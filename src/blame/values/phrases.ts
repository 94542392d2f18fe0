import { identityLabel, type ValueDifference } from '../../compare/values/differences.js';
import { digestOf } from '../../compare/values/digest.js';
import { groupBy, uniqueBy } from '../../model/collections.js';
import { stringifyJson } from '../../model/json.js';
import type { Side } from '../../model/origin.js';
import { toJson, type Value } from '../../model/value.js';
import { listed, quote, shorten } from '../../model/wording.js';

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
    const label = difference.kind === 'changed' ? '' : identityLabel(difference);
    return value ? (label ? quote(label) : inSentence(value, startOfDifference(difference))) : [];
  });
  return listed([...new Set(texts)], MOST_VALUES, conjunction);
}

/** The key that a sentence names. That of a list, such as `upsert` or `id`, says little without the one above it. */
export function nameOf({ kind, key, parent }: ValueDifference): string {
  const above = kind === 'item-added-or-removed' ? parent?.parent : undefined;
  return above?.parent && !above.item ? `${above.key}.${key}` : key;
}

/** What happens to one key, for differences of one kind. */
function predicateOf(kind: ValueDifference['kind'], differences: readonly ValueDifference[]): string {
  if (kind === 'reordered') return 'holds its items in another order';
  if (kind === 'key-removed') return 'is removed';
  if (kind === 'key-added') return `is now set to ${valuesOn('head', differences, 'or')}`;
  if (kind === 'item-added-or-removed') {
    const [gains, loses] = [valuesOn('head', differences, 'and'), valuesOn('base', differences, 'and')];
    return [gains && `gains ${gains}`, loses && `loses ${loses}`].filter(Boolean).join(', and ');
  }
  // If the new values differ, only the first pair is shown: two lists would not say which value became which.
  const isOneValue = new Set(differences.map(({ head }) => digestOf(head))).size === 1;
  const shown = isOneValue ? uniqueBy(differences, ({ base }) => digestOf(base)) : differences.slice(0, 1);
  const fromTo = `from ${valuesOn('base', shown, 'or')} to ${valuesOn('head', shown, 'or')}`;
  return isOneValue ? `goes ${fromTo}` : `changes (${fromTo}, for example)`;
}

/** Such as "`weight` goes from 2 to 3 and `wear` is removed". A value that has no key goes by `rootName`. */
export function clausesOf(differences: readonly ValueDifference[], rootName: string): string {
  const groups = [...groupBy(differences, (each) => `${each.kind} ${nameOf(each)}`).values()];
  const names = groups.map(([first]) => quote(nameOf(first)));
  if (groups.length > 1 && differences.every(({ kind }) => kind === 'key-removed'))
    return `${listed(names, MOST_REMOVED_KEYS)} are removed`;
  const clauses: string[] = [];
  for (const group of groups.slice(0, MOST_CLAUSES)) {
    const [first] = group;
    const noun = nameOf(first) === '' ? rootName : quote(nameOf(first));
    const clause = `${first.item && first.base && first.head ? 'an item of ' : ''}${noun} ${predicateOf(first.kind, group)}`;
    if (clauses.length > 0 && clauses.join().length + clause.length > LONGEST_CLAUSES) break;
    clauses.push(clause);
  }
  const others = names.slice(clauses.length);
  if (others.length > 0) clauses.push(`${listed(others, MOST_VALUES)} ${others.length === 1 ? 'changes' : 'change'}`);
  const last = clauses.pop() ?? '';
  const text = clauses.length > 0 ? `${clauses.join(', ')}, and ${last}` : last;
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The values on one side as `key: value` lines; `undefined` if that side has none. */
export function snippetOf(side: Side, differences: readonly ValueDifference[], rootName: string): string | undefined {
  const lines = new Set<string>();
  for (const each of uniqueBy(differences, (it) => (it.kind === 'item-added-or-removed' ? it.parent : it))) {
    // An added or removed plain value is shown with its whole list.
    const showsList = each.kind === 'item-added-or-removed' && each[each.side]?.kind === 'scalar';
    const value = showsList ? each.parent?.[side] : each[side];
    if (value && lines.size < MOST_SNIPPET_LINES) lines.add(shorten(`${each.key || rootName}: ${written(value)}`, 200));
  }
  return lines.size > 0 ? [...lines].join('\n') : undefined;
}
