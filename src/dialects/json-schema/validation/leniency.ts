import { textOf, type Value } from '../../../model/value.js';
import type { Place } from './places.js';

/** What a document may get wrong because it is not yet the one that its program reads. */
export interface Leniency {
  /** It is laid over other documents, so it may lack keys, and delete them with null. */
  readonly isPartial?: boolean;
  /** The paths of objects that are partial. */
  readonly partialAt?: readonly string[];
  /** Matches the strings that are replaced before it is read. */
  readonly placeholder?: RegExp;
}

const WANTS_MORE = /^(?:required|minProperties|dependencies|dependentRequired|anyOf|oneOf|contains)$/;
const WEIGHS_MEMBERS = /^(?:anyOf|oneOf|not|contains|enum|const)$/;

function holds(value: Value, pattern: RegExp): boolean {
  if (value.kind === 'scalar') return pattern.test(textOf(value) ?? '');
  const members = value.kind === 'list' ? value.items : Array.from(value.entries.values(), (entry) => entry.value);
  return members.some((member) => holds(member, pattern));
}

export function isExcused(
  { isPartial, partialAt = [], placeholder }: Leniency,
  keyword: string,
  { value, path }: Place,
): boolean {
  if (isPartial || partialAt.some((top) => path === top || path.startsWith(`${top}.`))) {
    if (value.kind === 'scalar' ? value.value === null : WANTS_MORE.test(keyword)) return true;
  }
  const isAboutText = value.kind === 'scalar' ? keyword !== 'false' : WEIGHS_MEMBERS.test(keyword);
  return placeholder !== undefined && isAboutText && holds(value, placeholder);
}
