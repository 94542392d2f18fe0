import { nearMiss } from '../../../model/near-miss.js';
import type { Origin } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import { Scanner } from './scanner.js';
import { readAlternatives, type WrittenAlternative } from './value-set.js';

const GROUPS = ['$required', '$forbidden', '$atLeastOne', '$mutuallyExclusive', '$exactlyOne', '$allOrNone'] as const;
const PLAIN = ['$ref', '$remove', '$keep', '$additionalProperties', '$sequence', '$else', '$notExist'] as const;
const ROOT_ONLY = ['$oky', '$defs', '$format', '$nomenclature', '$compute', '$nullAsAbsentIfUndeclared'];
const ACTIONS = ['$required', '$forbidden', '$applied'] as const;
const TESTS = ['If', 'IfNot', 'IfExist', 'IfNotExist'];

export type Group = (typeof GROUPS)[number];

export interface ConditionalHead {
  readonly kind: 'conditional';
  readonly word: string;
  readonly action: (typeof ACTIONS)[number];
  readonly negated: boolean;
  readonly testsExistence: boolean;
}

/** The kind of directive that the first word of a key names. */
export type Directive =
  | { readonly kind: (typeof PLAIN)[number] | 'root-only' }
  | { readonly kind: 'virtual'; readonly name: string }
  | { readonly kind: 'group'; readonly group: Group }
  | ConditionalHead;

interface ValueTest {
  readonly text: string;
  readonly alternatives: readonly WrittenAlternative[];
}

const CONDITIONALS = new Map(
  ACTIONS.flatMap((action) =>
    TESTS.map((test): [string, ConditionalHead] => {
      const word = action + test;
      return [
        word,
        { kind: 'conditional', word, action, negated: test.includes('Not'), testsExistence: test.endsWith('Exist') },
      ];
    }),
  ),
);

function firstWord(key: string): string {
  return /^\s*(\$[A-Za-z]*)/.exec(key)?.[1] ?? '';
}

/** `undefined` if the key declares a field, whose name may well start with `$`. */
export function directiveOf(key: string): Directive | undefined {
  const word = firstWord(key);
  if (word === '') return undefined;
  const rest = key.trim().slice(word.length);
  const conditional = CONDITIONALS.get(word);
  if (conditional) return /^\s*\|/.test(rest) ? undefined : conditional;
  if (rest.includes('|')) return undefined;
  if (word === '$field' && /^\s/.test(rest)) return { kind: 'virtual', name: rest.trim() };
  const group = GROUPS.find((known) => known === word);
  if (group && (rest === '' || rest.startsWith('_'))) return { kind: 'group', group };
  if (rest !== '') return undefined;
  const kind = PLAIN.find((known) => known === word) ?? (ROOT_ONLY.includes(word) ? 'root-only' : undefined);
  return kind && { kind };
}

/** The directive that a key probably misspells. */
export function mistypedDirective(key: string): string | undefined {
  const word = firstWord(key);
  if (word === '' || /^[^('~]*\|/.test(key)) return undefined;
  const known = [...GROUPS, ...PLAIN, ...CONDITIONALS.keys(), '$field'].filter((name) => name !== '$sequence');
  const glued = [...CONDITIONALS.keys()].findLast((conditional) => word.startsWith(conditional));
  // Short names such as `$id` and `$rev` are common in data, and near to anything.
  const candidates = known.filter((name) => word.length > 5 || name.toLowerCase() === word.toLowerCase());
  return nearMiss(word, candidates) ?? glued;
}

/** The path after a conditional's first word, and the values in parentheses if there are any. */
export function parseTrigger(key: string, head: ConditionalHead, origin: Origin): { path: string; test?: ValueTest } {
  const scanner = new Scanner(key, origin, quote(key));
  scanner.expect(head.word);
  const path = scanner.match(/[^(]+/y)?.trim() ?? scanner.expected('the name of a field');
  if (scanner.peek() === '') return { path };
  if (head.testsExistence) scanner.fail(`values stand, but ${quote(head.word)} takes only the name of a field.`);
  return { path, test: readTest(scanner) };
}

/** The key of one case of a switch. */
export function parseCase(key: string, origin: Origin): ValueTest {
  const scanner = new Scanner(key, origin, `the case ${quote(key)}`);
  if (scanner.peek() !== '(') scanner.expected('values in parentheses, `$else` or `$notExist`');
  return readTest(scanner);
}

function readTest(scanner: Scanner): ValueTest {
  const start = scanner.position;
  scanner.expect('(');
  if (scanner.peek() === '%') scanner.fail('a compute stands, but a condition reaches one only through `$field`.');
  const alternatives = readAlternatives(scanner);
  const text = scanner.since(start);
  if (scanner.peek() !== '') scanner.expected('the end of the condition');
  return { text, alternatives };
}
