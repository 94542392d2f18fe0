// Turns a schema, or its negation, into a formula about values of one kind.
import { getOrAdd } from '../../model/collections.js';
import { canonicalJson, isJsonArray, isJsonObject, kindOf, type Json, type Kind } from '../../model/json.js';
import type { Bound, Constraint, ConstraintOf, Measure, Schema } from '../../model/schema.js';
import { all, any, deferred, fails, FALSE, literalOf, meets, onDemand, TRUE } from './formula.js';
import type { Count, Formula, Literal } from './formula.js';
import { declaredKeys, matching, oneOf, schemaOfAttribute } from './builders.js';
import { taggingOf, type TaggedBranch, type Tagging } from './tags.js';
import { expandUnevaluated } from './unevaluated.js';

/** A union with fewer branches is searched faster than it is indexed. */
const FEWEST_INDEXED = 8;
const NUMBERS: readonly Kind[] = ['integer', 'fraction'];
const MEASURED: Record<Measure, readonly Kind[]> = {
  value: NUMBERS,
  length: ['string'],
  items: ['array'],
  keys: ['object'],
};
const CONCERNED: Partial<Record<Constraint['kind'], readonly Kind[]>> = {
  multiple: NUMBERS,
  pattern: ['string'],
  format: ['string'],
  items: ['array'],
  unique: ['array'],
  contains: ['array'],
  attributes: ['object'],
  required: ['object'],
  keys: ['object'],
};

const expansions = {
  positive: new WeakMap<Schema, Map<Kind, Formula>>(),
  negative: new WeakMap<Schema, Map<Kind, Formula>>(),
};

export function expand({ schema, positive }: Literal, kind: Kind): Formula {
  const byKind = getOrAdd(positive ? expansions.positive : expansions.negative, schema, () => new Map<Kind, Formula>());
  return getOrAdd(byKind, kind, () => {
    if (schema.deprecation?.rejectsUse) return truth(!positive);
    const parts = schema.constraints.map((constraint) => expandConstraint(constraint, schema, kind, positive));
    return positive ? all(parts) : any(parts);
  });
}

const truth = (holds: boolean): Formula => (holds ? TRUE : FALSE);

function concerns(constraint: Constraint, kind: Kind): boolean {
  if (constraint.kind === 'range') return MEASURED[constraint.measure].includes(kind);
  if (constraint.kind === 'unevaluated') return MEASURED[constraint.of].includes(kind);
  return CONCERNED[constraint.kind]?.includes(kind) ?? true;
}

function expandConstraint(constraint: Constraint, owner: Schema, kind: Kind, positive: boolean): Formula {
  if (!concerns(constraint, kind)) return truth(positive);
  switch (constraint.kind) {
    case 'type':
      return truth(constraint.kinds.includes(kind) === positive);
    case 'enum':
      return expandEnum(constraint, kind, positive);
    case 'range':
      return expandRange(constraint, positive);
    case 'multiple':
      return { op: 'multiple', divisor: constraint.divisor, positive };
    case 'pattern':
      return { op: 'pattern', pattern: constraint.pattern, positive };
    case 'items':
      return positive ? { op: 'items', constraint } : someItemFails(constraint);
    case 'unique':
      return { op: 'unique', by: constraint.by, positive };
    case 'contains':
      return expandContains(constraint, positive);
    case 'attributes':
      return positive ? { op: 'attributes', constraint } : someAttributeFails(constraint);
    case 'required':
      return expandRequired(constraint, positive);
    case 'keys':
      return positive
        ? { op: 'keys', schema: constraint.schema }
        : { op: 'some', key: [fails(constraint.schema)], value: [] };
    case 'unevaluated':
      return expandUnevaluated(constraint, owner, positive, (plain) => expandConstraint(plain, owner, kind, positive));
    case 'reference':
      return literalOf(constraint.target, positive);
    case 'not':
      return literalOf(constraint.schema, !positive);
    case 'union':
      return expandUnion(constraint, kind, positive);
    case 'conditional':
      return expandConditional(constraint, positive);
    case 'format':
      return { op: 'test', key: `format ${constraint.name}`, positive, examples: constraint.examples };
    case 'opaque':
      return { op: 'test', key: `opaque ${constraint.fingerprint}`, positive, run: constraint.run };
    case 'external':
      return { op: 'test', key: `external ${constraint.name}`, positive };
    case 'unresolved':
      return {
        op: 'test',
        key: constraint.fingerprint ? `unresolved ${constraint.fingerprint}` : constraint,
        positive,
      };
  }
}

function expandEnum(constraint: ConstraintOf<'enum'>, kind: Kind, positive: boolean): Formula {
  const values = constraint.members.map(({ value }) => value).filter((value) => kindOf(value) === kind);
  if (values.length === 0) return truth(!positive);
  if (!positive && (kind === 'array' || kind === 'object')) return all(values.map(differsFrom));
  return { op: 'members', members: new Map(values.map((value) => [canonicalJson(value), value])), positive };
}

function beyond(end: 'min' | 'max', { value, exclusive }: Bound): Formula {
  return { op: 'bound', end: end === 'min' ? 'max' : 'min', bound: { value, exclusive: !exclusive } };
}

function itemFails(schema: Schema, from: number, to = from + 1): Count {
  return { op: 'count', literal: fails(schema), from, to, min: 1, max: Infinity };
}

function differsFrom(value: Json): Formula {
  if (isJsonArray(value)) {
    const length = { value: value.length, exclusive: false };
    return any([
      beyond('min', length),
      beyond('max', length),
      ...value.map((item, at) => itemFails(oneOf([item]), at)),
    ]);
  }
  const entries = Object.entries(isJsonObject(value) ? value : {});
  return any([
    ...entries.map(([key, member]): Formula => ({ op: 'member', key, value: [fails(oneOf([member]))] })),
    ...entries.map(([key]): Formula => ({ op: 'absent', key })),
    beyond('max', { value: entries.length, exclusive: false }),
  ]);
}

function expandRange({ intervals }: ConstraintOf<'range'>, positive: boolean): Formula {
  const ends = intervals.map((interval) =>
    (['min', 'max'] as const).flatMap((end): Formula[] => {
      const bound = interval[end];
      return !bound ? [] : [positive ? { op: 'bound', end, bound } : beyond(end, bound)];
    }),
  );
  return positive ? any(ends.map(all)) : all(ends.map(any));
}

function someItemFails({ prefix, rest }: ConstraintOf<'items'>): Formula {
  const inPrefix = prefix.map((schema, index) => itemFails(schema, index));
  return any(rest ? [...inPrefix, itemFails(rest, prefix.length, Infinity)] : inPrefix);
}

function expandContains({ schema, min, max = Infinity }: ConstraintOf<'contains'>, positive: boolean): Formula {
  const count = (least: number, most: number): Formula =>
    least > most || least === Infinity
      ? FALSE
      : { op: 'count', literal: meets(schema), from: 0, to: Infinity, min: least, max: most };
  return positive ? count(min, max) : any([count(0, min - 1), count(max + 1, Infinity)]);
}

function someAttributeFails(constraint: ConstraintOf<'attributes'>): Formula {
  const { attributes, patterns = [], others } = constraint;
  const parts = Array.from(attributes, ([key, attribute]): Formula => ({
    op: 'member',
    key,
    value: [fails(schemaOfAttribute(attribute))],
  }));
  for (const { pattern, schema } of patterns)
    parts.push({ op: 'some', key: [meets(matching(pattern))], value: [fails(schema)] });
  if (others) {
    const key = [declaredKeys(constraint), ...patterns.map(({ pattern }) => matching(pattern))].map(fails);
    parts.push({ op: 'some', key, value: [fails(others)] });
  }
  return any(parts);
}

function expandRequired({ names }: ConstraintOf<'required'>, positive: boolean): Formula {
  const keys = [...names].filter(([, { filledByDefault }]) => !filledByDefault).map(([key]) => key);
  return positive
    ? all(keys.map((key) => ({ op: 'member', key, value: [] })))
    : any(keys.map((key) => ({ op: 'absent', key })));
}

/** Halves the branches again and again, so that a value is led to the one branch that its tag allows. */
function expandTagged({ key, branches }: Tagging, positive: boolean): Formula {
  const tagsOf = (some: readonly TaggedBranch[]): Schema => oneOf(some.flatMap(({ values }) => [...values.values()]));
  const tagIs = (tag: Literal): Formula => (key === undefined ? tag : { op: 'member', key, value: [tag] });
  const among = (some: readonly TaggedBranch[]): Formula => {
    if (some.length < 2) return some[0] ? literalOf(some[0].schema, positive) : FALSE;
    const halves = [some.slice(0, some.length >> 1), some.slice(some.length >> 1)];
    return any(halves.map((half) => all([tagIs(meets(tagsOf(half))), deferred(() => among(half))])));
  };
  if (positive) return among(branches);
  const absent: Formula = key === undefined ? FALSE : { op: 'absent', key };
  return any([among(branches), tagIs(fails(tagsOf(branches))), absent]);
}

function expandUnion(union: ConstraintOf<'union'>, kind: Kind, positive: boolean): Formula {
  const { branches, exclusive } = union;
  const tagging = branches.length >= FEWEST_INDEXED ? taggingOf(union, kind) : undefined;
  if (tagging) return expandTagged(tagging, positive);
  const passes = branches.map(meets);
  const failures = branches.map(fails);
  if (!exclusive) return positive ? any(passes) : all(failures);
  if (positive) return any(passes.map((pass, index) => all([pass, onDemand(() => all(failures.toSpliced(index, 1)))])));
  const twice = passes.slice(0, -1).map((pass, index) => all([pass, deferred(() => any(passes.slice(index + 1)))]));
  return any([all(failures), ...twice]);
}

function expandConditional({ when, then, otherwise }: ConstraintOf<'conditional'>, positive: boolean): Formula {
  const branch = (schema?: Schema): Formula => (schema ? literalOf(schema, positive) : truth(positive));
  // Written as two implications, so that `when` need not be decided if the branch holds anyway.
  return positive
    ? all([any([fails(when), branch(then)]), any([meets(when), branch(otherwise)])])
    : any([all([meets(when), branch(then)]), all([fails(when), branch(otherwise)])]);
}
