import type { Kind } from '../../../model/json.js';
import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import { schemaOf, type Constraint, type Measure, type Schema } from '../../../model/schema.js';
import type { Block, Gap } from '../effective.js';
import type { Matcher } from '../formats.js';
import type { Count } from '../syntax/key.js';

export const KINDS_OF = {
  Null: ['null'],
  Boolean: ['boolean'],
  String: ['string'],
  Integer: ['integer'],
  Number: ['integer', 'fraction'],
  Object: ['object'],
} as const satisfies Record<string, readonly Kind[]>;

export function ofKinds(origin: Origin, kinds: readonly Kind[]): Constraint {
  return { kind: 'type', kinds, origin };
}

export function allOf(origin: Origin, constraints: readonly Constraint[]): Schema {
  return { origin, constraints };
}

export function not(origin: Origin, constraints: readonly Constraint[]): Constraint {
  return { kind: 'not', schema: allOf(origin, constraints), origin };
}

export function anyOf(origin: Origin, choices: readonly (readonly Constraint[])[]): readonly Constraint[] {
  if (choices[0] && choices.length === 1) return choices[0];
  return [{ kind: 'union', branches: choices.map((choice) => allOf(origin, choice)), exclusive: false, origin }];
}

/** A fact that is written in a named entry, such as a format, which this key uses. */
export function usedBy(entry: Origin | undefined, { text, origin }: Block): Origin {
  return entry ? includedVia(entry, [inclusionAt(origin, 'reference', text), ...(origin.via ?? [])]) : origin;
}

export function counting(measure: Measure, { min, max, text, origin }: Block & Count): Constraint[] {
  if (min === 0 && max === undefined) return [];
  const interval = {
    ...(min > 0 && { min: { value: min, exclusive: false } }),
    ...(max !== undefined && { max: { value: max, exclusive: false } }),
  };
  return [{ kind: 'range', measure, intervals: [interval], text, origin }];
}

export function matching(matcher: Matcher, block: Block): Constraint {
  const origin = usedBy(matcher.origin, block);
  if (matcher.kind === 'format')
    return { kind: 'format', name: matcher.name, examples: matcher.examples, text: block.text, origin };
  const { source, regex } = matcher;
  // A named format is shown by its pattern, which is what an edit changes.
  return {
    kind: 'pattern',
    pattern: { source, flags: regex.flags },
    text: matcher.origin ? `~${source}~` : block.text,
    origin,
  };
}

export function unresolved(gaps: readonly Gap[] = []): Constraint[] {
  return gaps.map((gap) => ({ kind: 'unresolved', ...gap }));
}

export function only(constraint: Constraint): Schema {
  return schemaOf(constraint.origin, constraint);
}
