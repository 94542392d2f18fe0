// The values that the search for a witness tries at one site.
import { uniqueBy } from '../../model/collections.js';
import { canonicalJson, isJsonArray, isJsonObject, isNumeric, KINDS } from '../../model/json.js';
import type { Json, Numeric } from '../../model/json.js';
import type { Constraint, Schema } from '../../model/schema.js';
import { build, objectWith, ofKinds, oneOf } from './builders.js';
import { constraintsOf, type Site } from './sites.js';
import type { Solver } from './solver.js';

const COMMON_NUMBERS = [1, 0, 2, -1, 3, 10, 100, 1000, 100_000, 0.5, 1.5];
const COMMON: readonly Json[] = [...COMMON_NUMBERS, 'a', '', 'b', 'A', '1', 'a b', true, false];
const OTHERS_OF_A_KIND = 3;
const MOST_KEYS = 6;
const LARGEST_SIZE = 300;
const MOST_SAMPLES = 48;
const KIND_SCHEMAS = KINDS.filter((kind) => kind !== 'null').map((kind) => ofKinds([kind]));

function around(value: Numeric): Numeric[] {
  if (typeof value === 'bigint') return [value, value + 1n, value - 1n, value * 2n];
  return Number.isFinite(value) ? [value, value + 1, value - 1, value * 2] : [];
}

function neighboursOf(constant: Json): Json[] {
  if (isNumeric(constant)) return [...around(constant), Number(constant) + 0.5];
  if (typeof constant === 'string') return [constant, `${constant}a`, `a${constant}`, [constant]];
  return isJsonArray(constant) ? [constant, ...constant] : [constant];
}

/** The examples of a format, also padded to the length of the current value, which a length limit may require. */
function stretched(examples: readonly string[], current: Json | undefined): string[] {
  return examples.flatMap((example) => {
    const gap = (typeof current === 'string' ? current.length : 0) - example.length;
    return gap > 0 ? ['a'.repeat(gap) + example, `${example}/${'a'.repeat(gap - 1)}`, example] : [example];
  });
}

function valuesIn(constraint: Constraint, current: Json | undefined): readonly Json[] {
  if (constraint.kind === 'enum') return constraint.members.slice(0, MOST_SAMPLES / 4).map(({ value }) => value);
  if (constraint.kind === 'format') return stretched(constraint.examples, current);
  if (constraint.kind !== 'range' || constraint.measure !== 'value') return [];
  return constraint.intervals.flatMap(({ min, max }) =>
    [min, max].flatMap((bound) => (bound ? around(bound.value) : [])),
  );
}

function ofSize(size: number): Schema {
  const bound = { value: size, exclusive: false };
  const intervals = [{ min: bound, max: bound }];
  const ranges = (['length', 'items', 'keys'] as const).map((measure) => ({
    kind: 'range' as const,
    measure,
    intervals,
  }));
  return build({ kind: 'type', kinds: ['string', 'array', 'object'] }, ...ranges);
}

/** A few values of each kind that the site allows, and of each size that a test may compare its length with. */
function solvedValues(solver: Solver, { schemas, constants }: Site): Json[] {
  const values: Json[] = [];
  const add = (shape: Schema): boolean => {
    const solution = solver.solve([...schemas, shape], values.length > 0 ? [oneOf(values)] : []);
    return solution.status === 'found' && values.push(solution.value) > 0;
  };
  for (const kind of KIND_SCHEMAS) for (let count = 0; count < OTHERS_OF_A_KIND && add(kind);) count += 1;
  if (!values.some((value) => typeof value === 'string' || isJsonArray(value) || isJsonObject(value))) return values;
  for (const key of constants.filter((constant) => typeof constant === 'string').slice(0, MOST_KEYS))
    add(objectWith([key]));
  const sizes = [2, ...constants.filter(isNumeric).flatMap(around).map(Number)];
  for (const size of new Set(sizes)) if (Number.isInteger(size) && size > 0 && size <= LARGEST_SIZE) add(ofSize(size));
  return values;
}

/** Those that are most likely to pass an opaque test come first. */
export function samplesFor(solver: Solver, site: Site, current: Json | undefined): Json[] {
  const fits = (value: Json): boolean => site.schemas.every((schema) => solver.accepts(schema, value) !== false);
  const proposals = [
    ...site.related.flatMap(({ examples }) => examples ?? []),
    ...COMMON.slice(0, 1),
    ...site.constants.flatMap(neighboursOf),
    ...constraintsOf(site.related).flatMap((constraint) => valuesIn(constraint, current)),
    ...(isNumeric(current) ? around(current) : []),
    ...COMMON,
  ];
  const fitting = uniqueBy(proposals, canonicalJson).filter(fits).slice(0, MOST_SAMPLES);
  return uniqueBy([...fitting, ...solvedValues(solver, site)], canonicalJson);
}
