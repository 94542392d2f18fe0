import { getOrAdd } from '../../model/collections.js';
import { testRegex } from '../../model/regex.js';
import type { Pattern } from '../../model/schema.js';
import type { Draft } from './vocabulary.js';

function compiles({ source, flags }: Pattern): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}

/**
 * Reads a `pattern` with Unicode rules, as Ajv does, or else without them, which allows escapes such as `\_`.
 * Go's and Python's `(?i)` and `(?P<name>` are common in Helm charts. Gives `undefined` if it is malformed.
 */
export function readPattern(written: string): Pattern | undefined {
  const [prefix = '', inline = ''] = /^\(\?([ims]{1,3})\)/.exec(written) ?? [];
  const source = written.slice(prefix.length).replace(/(?<!\\)\(\?P</g, '(?<');
  return [`${inline}u`, inline].map((flags) => ({ source, flags })).find(compiles);
}

interface Matcher {
  /** Throws `PatternTimeout` instead of hanging. */
  test(text: string): boolean;
  /** Ajv tells patterns apart by this. */
  toString(): string;
}

export function matcherOf({ source = '', flags }: Partial<Pattern> = {}): Matcher {
  const regex = new RegExp(source, flags);
  return { test: (text) => testRegex(regex, text), toString: () => String(regex) };
}

const matchers = new WeakMap<Draft, Map<string, Matcher>>();

export function matcherIn(draft: Draft, written: string): Matcher {
  const known = getOrAdd(matchers, draft, () => new Map<string, Matcher>());
  return getOrAdd(known, written, () => matcherOf(draft.patterns.read(written)));
}
