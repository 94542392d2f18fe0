import {
  canonicalJson,
  isJsonArray,
  isJsonObject,
  isNumeric,
  kindOf,
  type Json,
  type Numeric,
} from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import { schemaOf, type Constraint, type Interval, type Measure, type Schema } from '../../../model/schema.js';
import { falsyValuesOf, type Subject } from './subjects.js';

/** What a test says about one value. */
export interface ValueTest {
  /** For a value that is there. */
  readonly constraints: readonly Constraint[];
  /** Whether the test passes for `None` and `Undefined`. */
  readonly passesUnset: boolean;
  /** Set when the test is exactly `x` or `not x`. */
  readonly truth?: boolean;
}

export interface CheckSource {
  readonly origin: Origin;
  readonly text: string;
}

const ZERO = { value: 0, exclusive: false };

export function requiring(...constraints: Constraint[]): ValueTest {
  return { constraints, passesUnset: false };
}

export function asSchema({ constraints }: ValueTest, { origin }: CheckSource): Schema {
  return { origin, constraints };
}

export function oneOf(values: readonly Json[], written: CheckSource): ValueTest {
  const members = values.filter((value) => value !== null).map((value) => ({ value, origin: written.origin }));
  return { constraints: [{ kind: 'enum', members, ...written }], passesUnset: values.includes(null) };
}

function listedIn({ constraints: [only, other] }: ValueTest): Json[] | undefined {
  return only?.kind === 'enum' && !other ? only.members.map(({ value }) => value) : undefined;
}

export function truthy(subject: Subject, written: CheckSource): ValueTest {
  return opposite({ ...oneOf([null, ...falsyValuesOf(subject)], written), truth: false }, written);
}

export function opposite(valueTest: ValueTest, written: CheckSource): ValueTest {
  const [only, other] = valueTest.constraints;
  const flipped = {
    passesUnset: !valueTest.passesUnset,
    truth: valueTest.truth === undefined ? undefined : !valueTest.truth,
  };
  if (!only) return { ...oneOf([], written), ...flipped };
  if (listedIn(valueTest)?.length === 0) return { constraints: [], ...flipped };
  if (only.kind === 'not' && !other) return { constraints: only.schema.constraints, ...flipped };
  return { constraints: [{ kind: 'not', schema: asSchema(valueTest, written), ...written }], ...flipped };
}

export function allOf(valueTests: readonly ValueTest[]): ValueTest {
  const constraints = valueTests.flatMap((valueTest) => valueTest.constraints);
  const [only, other] = valueTests.filter((valueTest) => valueTest.constraints.length > 0);
  const passesUnset = valueTests.every((valueTest) => valueTest.passesUnset);
  return { constraints, passesUnset, truth: only?.truth === true && !other ? true : undefined };
}

export function anyOf(valueTests: readonly ValueTest[], subject: Subject, written: CheckSource): ValueTest {
  const passesUnset = valueTests.some((valueTest) => valueTest.passesUnset);
  if (valueTests.some(({ constraints }) => constraints.length === 0)) return { constraints: [], passesUnset };
  const possible = valueTests.filter((valueTest) => listedIn(valueTest)?.length !== 0);
  const [only, other] = possible;
  if (only && !other) return { constraints: only.constraints, passesUnset };
  if (possible.every(listedIn)) {
    const values = new Map(
      possible.flatMap((valueTest) => listedIn(valueTest) ?? []).map((value) => [canonicalJson(value), value]),
    );
    return { ...oneOf(Array.from(values.values()), written), passesUnset };
  }
  const rest = possible.filter(({ truth }) => truth !== false);
  if (rest.length < possible.length) {
    const { constraints } = anyOf(rest, subject, written);
    return {
      constraints: constraints.flatMap((constraint) => allowingFalsy(constraint, subject, written)),
      passesUnset,
    };
  }
  const branches = possible.map((valueTest) => asSchema(valueTest, written));
  return { constraints: [{ kind: 'union', branches, exclusive: false, ...written }], passesUnset };
}

/** `test if guard`, where both are about the same value. */
export function guarded(test: ValueTest, guard: ValueTest, subject: Subject, written: CheckSource): ValueTest {
  const passesUnset = test.passesUnset || !guard.passesUnset;
  if (guard.truth === true || guard.constraints.length === 0 || test.constraints.length === 0) {
    return { constraints: anyOf([opposite(guard, written), test], subject, written).constraints, passesUnset };
  }
  const [when, then] = [asSchema(guard, written), asSchema(test, written)];
  return { constraints: [{ kind: 'conditional', when, then, condition: 'its guard holds', ...written }], passesUnset };
}

/** The constraint, widened just enough to let 0, "", [] and their like pass. */
function allowingFalsy(constraint: Constraint, subject: Subject, written: CheckSource): Constraint[] {
  const falsy = falsyValuesOf(subject);
  if (falsy.every((value) => accepts([constraint], value))) return [constraint];
  switch (constraint.kind) {
    case 'range':
      return [{ ...constraint, intervals: [{ min: ZERO, max: ZERO }, ...constraint.intervals] }];
    case 'pattern':
      return [{ ...constraint, pattern: { ...constraint.pattern, source: `^$|${constraint.pattern.source}` } }];
    case 'multiple':
    case 'unique':
    case 'items':
    case 'keys':
    case 'attributes':
      return [constraint];
    default: {
      const allowed = oneOf(falsy, written);
      return [...anyOf([allowed, requiring(constraint)], subject, written).constraints];
    }
  }
}

function measureOf(value: Json, measure: Measure): Numeric | undefined {
  if (measure === 'value') return isNumeric(value) ? value : undefined;
  if (measure === 'length') return typeof value === 'string' ? Array.from(value).length : undefined;
  if (measure === 'items') return isJsonArray(value) ? value.length : undefined;
  return isJsonObject(value) ? Object.keys(value).length : undefined;
}

function isWithin(size: Numeric, { min, max }: Interval): boolean {
  const isAbove = !min || (min.exclusive ? size > min.value : size >= min.value);
  return isAbove && (!max || (max.exclusive ? size < max.value : size <= max.value));
}

/** Whether a value meets simple constraints; `undefined` if they are not simple. */
export function accepts(constraints: readonly Constraint[], value: Json): boolean | undefined {
  const verdicts = constraints.map((constraint) => {
    if (constraint.kind === 'type') return constraint.kinds.includes(kindOf(value));
    if (constraint.kind === 'enum')
      return constraint.members.some((member) => canonicalJson(member.value) === canonicalJson(value));
    if (constraint.kind === 'range') {
      const size = measureOf(value, constraint.measure);
      return size === undefined || constraint.intervals.some((interval) => isWithin(size, interval));
    }
    const inner = constraint.kind === 'not' ? accepts(constraint.schema.constraints, value) : undefined;
    return inner === undefined ? undefined : !inner;
  });
  return verdicts.includes(undefined) ? undefined : verdicts.every(Boolean);
}

export function objectWith(origin: Origin, name: string, schema: Schema, isRequired: boolean): Schema {
  const attributes = new Map([[name, { schema, origin, nullIsAbsent: !isRequired }]]);
  const own = schemaOf(origin, { kind: 'attributes', attributes, origin });
  return isRequired
    ? schemaOf(origin, ...own.constraints, { kind: 'required', names: new Map([[name, { origin }]]), origin })
    : own;
}
