import { didYouMean } from '../../../model/near-miss.js';
import { childOf, textOf, type Value } from '../../../model/value.js';
import { counted, quote } from '../../../model/wording.js';
import type { Miss } from './evaluate.js';
import { MODIFIER_NAMES, type Query } from './path.js';

/** Whole sentences that say how far `path` got and why it stopped there. */
export function explainMiss(path: string, { step, reached }: Miss): string {
  const place = step.start === 0 ? 'the top level' : quote(path.slice(0, step.start - 1));
  const wanted = quote(step.text);
  if (step.kind === 'query' && reached.kind === 'list')
    return `no item of ${place} matches ${wanted}.${queryHint(step, reached.items)}`;
  if (step.kind !== 'key') return `${wanted} does not apply to ${place}, which is ${describe(reached)}.`;
  if (reached.kind === 'list' && /^\d+$/.test(step.text))
    return `${place} has ${counted(reached.items.length, 'item')}, so there is no item ${wanted}.`;
  if (reached.kind !== 'map') return `${place} is ${describe(reached)}, so it has no key ${wanted}.`;
  const modifiers = step.name.startsWith('@') ? MODIFIER_NAMES.map((name) => `@${name}`) : [];
  return `${place} has no key ${wanted}.${didYouMean(step.name, [...reached.entries.keys(), ...modifiers])}`;
}

/** The key, or the value of a query, that the path asked for in vain. */
export function missingName({ step }: Miss): string {
  if (step.kind === 'query') return step.operand;
  return step.kind === 'key' ? step.name : step.text;
}

export function describe(value: Value): string {
  if (value.kind !== 'scalar') return `a ${value.kind}`;
  if (value.value === null) return 'null';
  if (typeof value.value === 'string') return 'text';
  return typeof value.value === 'boolean' ? 'a boolean' : 'a number';
}

function queryHint({ subject, operator, operand }: Query, items: readonly Value[]): string {
  if (/^'.*'$/.test(operand)) return ' Text in a query takes double quotes.';
  const [key] = subject;
  if (operator !== '=' || key?.kind !== 'key' || subject.length > 1) return '';
  const present = items.flatMap((item) => textOf(childOf(item, key.name)) ?? []);
  const isLookalike = present.some((text) => text.normalize() === operand.normalize());
  return isLookalike
    ? ' One looks the same, but has its accents in another Unicode form.'
    : didYouMean(operand, present);
}
