import { groupBy, uniqueBy } from '../../../model/collections.js';
import { canonicalJson } from '../../../model/json.js';
import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import type { Bound, Constraint, Interval } from '../../../model/schema.js';
import { counted } from '../../../model/wording.js';
import type { Allowed, Block } from '../effective.js';
import { Exact, SCALE } from '../expression/datum.js';
import type { ItemGuard, Limit, Span } from '../syntax/value-set.js';
import { alternativeText, roundedTo, spanOf } from '../values.js';
import { anyOf, counting, KINDS_OF, ofKinds, only, usedBy } from './building.js';

/** For a value that may be of any kind. With `isTyped`, its type already rules out the other kinds. */
export function allowing(alternatives: readonly Allowed[], block: Block, isTyped: boolean): readonly Constraint[] {
  const { origin } = block;
  const hasRange = alternatives.some(({ kind }) => kind === 'numbers');
  const groups = groupBy(alternatives, (one) => (hasRange && spanOf(one)?.kind === 'numbers' ? 'numbers' : one.kind));
  const choices = [...groups].flatMap(([kind, group]): Constraint[][] => {
    if (kind === 'literal') return [[listing(group, block)]];
    if (kind === 'numbers') return [[...(isTyped ? [] : [ofKinds(origin, KINDS_OF.Number)]), ranging(group, block)]];
    return group.map((one) => {
      if (one.kind === 'strings')
        return [ofKinds(origin, KINDS_OF.String), ...between(one, { text: `(${alternativeText(one)})`, origin })];
      if (one.kind === 'guard') return [ofKinds(origin, KINDS_OF[one.type])];
      return listOf(one.kind === 'list-guard' ? one.type : undefined, block);
    });
  });
  return anyOf(origin, choices);
}

function originOf(group: readonly Allowed[], block: Block): Origin {
  return usedBy(group.find(({ origin }) => origin)?.origin, block);
}

function listing(group: readonly Allowed[], block: Block): Constraint {
  const origins = new Map(uniqueBy(group, ({ origin }) => origin).map(({ origin }) => [origin, usedBy(origin, block)]));
  const members = group.flatMap((one) =>
    one.kind === 'literal' ? { value: one.value, origin: origins.get(one.origin) ?? block.origin } : [],
  );
  return {
    kind: 'enum',
    members: uniqueBy(members, ({ value }) => canonicalJson(value)),
    text: block.text,
    origin: originOf(group, block),
  };
}

/** The bound on the value as written, for a bound on the value once it is rounded half away from zero. */
function beforeRounding({ value, exclusive }: Bound, side: 'min' | 'max', places: number): Bound {
  const isUp = (side === 'min') === exclusive;
  const edge = new Exact(String(roundedTo(places, value))).plus(`${isUp ? '' : '-'}5e-${places + 1}`);
  return { value: edge.toNumber(), exclusive: edge.isPositive() === (side === 'max') };
}

/** At the default scale, bounds stay as they are written, so that declaring Okyline 1.7 changes no range. */
function ranging(group: readonly Allowed[], block: Block): Constraint {
  const precision = group.find((one) => one.precision)?.precision;
  const places = precision?.places ?? SCALE;
  const intervals = group.map((one) => {
    const span = spanOf(one) as Interval;
    const [min, max] = (['min', 'max'] as const).map((side) => {
      const bound = span[side];
      return bound && one.precision && places !== SCALE ? beforeRounding(bound, side, places) : bound;
    });
    return { ...(min && { min }), ...(max && { max }) };
  });
  const scale = precision?.origin ? [inclusionAt(precision.origin, 'context', '$decimalScale')] : [];
  const text = places === SCALE ? block.text : `${block.text} at ${counted(places, 'decimal place')}`;
  return { kind: 'range', measure: 'value', intervals, text, origin: includedVia(originOf(group, block), scale) };
}

function listOf(type: ItemGuard | undefined, block: Block): Constraint[] {
  const { origin } = block;
  const isList = ofKinds(origin, ['array']);
  if (!type) return [isList, ...counting('items', { ...block, min: 0, max: 0 })];
  const rest = only(ofKinds(origin, [...new Set([...KINDS_OF[type], 'null' as const])]));
  const schema = only(ofKinds(origin, KINDS_OF[type]));
  return [isList, { kind: 'items', prefix: [], rest, origin }, { kind: 'contains', schema, min: 1, origin }];
}

const unit = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`;

/** The strings that sort before or after a limit: they share a prefix with it, and then have a smaller or larger character. */
function beyond({ value, exclusive }: Limit<string>, side: 'above' | 'below'): string {
  const choices: string[] = [];
  let prefix = '';
  for (let at = 0; at < value.length; at++) {
    const code = value.charCodeAt(at);
    const passed = side === 'above' ? `${unit(0)}-${unit(code)}` : `${unit(code)}-${unit(0xffff)}`;
    choices.push(`${prefix}[^${passed}]`);
    if (side === 'below') choices.push(`${prefix}$`);
    prefix += unit(code);
  }
  if (side === 'above') choices.push(`${prefix}[^]`);
  if (!exclusive) choices.push(`${prefix}$`);
  return `^(?:${choices.join('|') || '[]'})`;
}

function between({ min, max }: Span<string>, { text, origin }: Block): Constraint[] {
  const sources = [min && beyond(min, 'above'), max && beyond(max, 'below')].filter((source) => source !== undefined);
  return sources.map((source) => ({ kind: 'pattern', pattern: { source, flags: '' }, text, origin }));
}
