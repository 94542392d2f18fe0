import { getOrAdd } from '../../../model/collections.js';
import { includedVia, type Origin } from '../../../model/origin.js';
import type { Constraint, UnresolvedConstraint } from '../../../model/schema.js';
import { lookUp, type Namespace } from '../binder/names.js';
import type { Shape } from '../binder/shapes.js';
import { BUILTIN_TYPES } from '../checker/builtins.js';
import { knownFaultsOf } from '../checker/checker.js';
import type { Fault } from '../fault.js';
import { rangeOf } from '../syntax/positions.js';
import type { Scope } from './scope.js';

// Stand-ins for the parts of a schema that an error hides. Each is as narrow as the text allows, because the comparer
// assumes that it said whatever only the other commit says.

const CHECK_KINDS: readonly Constraint['kind'][] = [
  'opaque',
  'range',
  'enum',
  'pattern',
  'multiple',
  'unique',
  'contains',
  'items',
  'conditional',
  'not',
];
const MEMBER_START = /^[^\w"'[]?(?:\$?(\w+)|"([^"]+)"|'([^']+)')\s*(\?)?/;
const STATEMENT_START = /^(?:if|elif|else|mixin)\b(?!\??:)|^else:/;

export function unreadCheck(text: string, origin: Origin): UnresolvedConstraint {
  return { kind: 'unresolved', fingerprint: text, hides: CHECK_KINDS, origin };
}

/** Stand-ins for the skipped checks that mention an attribute. */
export function skippedChecksOn({ gaps }: Shape, name: string): UnresolvedConstraint[] {
  return Array.from(gaps.values()).flatMap(({ skipped, site, via }) => {
    const text = skipped.part === 'check' ? site.file.text.slice(skipped.start, skipped.end) : '';
    if (!text || !text.split(/\W+/).includes(name)) return [];
    return unreadCheck(text, includedVia(rangeOf(site.file, skipped), via));
  });
}

export interface SkippedAttribute {
  readonly name: string;
  readonly optional: boolean;
  readonly hasDefault: boolean;
  readonly unread: UnresolvedConstraint;
}

/** The attributes that skipped lines seem to declare, and what else is hidden that may declare any. */
export function readGaps({ gaps, members }: Shape): { attributes: SkippedAttribute[]; others: UnresolvedConstraint[] } {
  const attributes: SkippedAttribute[] = [];
  const others: UnresolvedConstraint[] = [];
  for (const { skipped, site, via } of gaps.values()) {
    if (skipped.part === 'check') continue;
    const { text } = site.file;
    const origin = includedVia(rangeOf(site.file, skipped), via);
    const indent = skipped.start - text.lastIndexOf('\n', skipped.start) - 1;
    const nextStatement = new RegExp(`\\n[ \\t]{0,${indent}}(?=[^\\s#)\\]}])`);
    for (const written of text.slice(skipped.start, skipped.end).split(nextStatement)) {
      const unread = { kind: 'unresolved', fingerprint: written, origin } as const;
      const match = skipped.part === 'member' && !STATEMENT_START.test(written) ? MEMBER_START.exec(written) : null;
      const name = match?.[1] ?? match?.[2] ?? match?.[3];
      if (written.startsWith('@')) continue;
      if (name === undefined) others.push(unread);
      else if (!members.has(name) && !/^(?:_|check$|assert$)/.test(name))
        attributes.push({ name, optional: match?.[4] !== undefined, hasDefault: written.includes('='), unread });
    }
  }
  return { attributes, others };
}

const skippedWords = new WeakMap<Namespace, ReadonlySet<string>>();

function wordsSkippedIn(namespace: Namespace): ReadonlySet<string> {
  const texts = (): string[] =>
    namespace.source.files.flatMap(({ text, skipped }) => skipped.map(({ start, end }) => text.slice(start, end)));
  return getOrAdd(skippedWords, namespace, () => new Set(texts().join(' ').split(/\W+/)));
}

/** Whether a name that is not declared is a mistake or hidden by one, unlike an attribute of a mixin's host. */
export function isUnresolved({ site, shape }: Scope, path: readonly string[]): boolean {
  const [name = '', member] = path;
  const { kind } = lookUp(site, path);
  if (kind === 'declared' || kind === 'external' || (member === undefined && BUILTIN_TYPES.has(name))) return false;
  if (member !== undefined || shape?.gaps.size || wordsSkippedIn(site.namespace).has(name)) return true;
  return knownFaultsOf(site.namespace).some(
    ({ fault, subject }: Fault) => fault === 'undefined-name' && subject === name,
  );
}
