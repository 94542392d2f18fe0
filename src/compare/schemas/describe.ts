import { KINDS, stringifyJson, type Json, type Kind } from '../../model/json.js';
import type { AttributesConstraint, Constraint, Interval, Schema, TypeNames } from '../../model/schema.js';
import { listed, shorten } from '../../model/wording.js';
import { withConstraints } from '../solver/builders.js';
import { alternativesOf } from './alternatives.js';
import { constraintsOf, declarationOf, flatten, has, kindsOf, membersOf, type NormalForm } from './normal-form.js';

const MOST_CHOICES = 8;
const MOST_PARTS = 4;
const DEEPEST = 3;

/** Words that belong to no dialect, such as `list of (string | null)`. */
export const PLAIN_NAMES: TypeNames = {
  null: 'null',
  boolean: 'boolean',
  integer: 'integer',
  number: 'number',
  string: 'string',
  object: 'object',
  anyButNull: 'any but null',
  list: (item) => (item === undefined ? 'list' : `list of ${grouped(item)}`),
  map: (value) => `map of ${grouped(value)}`,
};

const grouped = (type: string): string => (type.includes(' | ') ? `(${type})` : type);

export function describeValue(value: Json, names: TypeNames): string {
  return shorten(names.literal?.(value) ?? stringifyJson(value), 60);
}

/** If there are too many to show, those in `kept` come first. */
export function joinChoices(choices: readonly string[], names: TypeNames, kept: readonly string[] = []): string {
  const unique = [...new Set(choices)].sort((a, b) => Number(a === names.null) - Number(b === names.null));
  if (unique.length <= MOST_CHOICES) return unique.join(' | ');
  return [...[...new Set([...kept, ...unique])].slice(0, MOST_CHOICES), '…'].join(' | ');
}

function describeContent(
  form: NormalForm,
  content: Schema | undefined,
  names: TypeNames,
  depth: number,
): string | undefined {
  if (!content || depth >= DEEPEST) return undefined;
  if (constraintsOf(form, 'attributes').some(({ attributes }) => attributes.size > 0)) return undefined;
  const inner = describeType(flatten([content]), names, depth + 1);
  return inner === 'nothing' ? undefined : inner;
}

function describeKind(form: NormalForm, kind: Kind, kinds: readonly Kind[], names: TypeNames, depth: number): string {
  if (kind === 'integer' || kind === 'fraction') return kinds.includes('fraction') ? names.number : names.integer;
  if (kind === 'array') return names.list(describeContent(form, constraintsOf(form, 'items')[0]?.rest, names, depth));
  if (kind !== 'object') return names[kind];
  const name = declarationOf(form)?.name;
  if (name !== undefined) return name;
  const value = describeContent(form, constraintsOf(form, 'attributes')[0]?.others, names, depth);
  return value === undefined ? names.object : names.map(value);
}

/** `additionalProperties: true` alone says nothing, not even that an object is meant. */
const limitsKeys = ({ attributes, patterns = [], others }: AttributesConstraint): boolean =>
  attributes.size + patterns.length + (others?.constraints.length ?? 0) > 0;

function describeAlternative(form: NormalForm, names: TypeNames, depth: number): string[] {
  const [external] = constraintsOf(form, 'external');
  if (external) return [declarationOf(form)?.name ?? external.name];
  const members = membersOf(form);
  if (members) return Array.from(members.values(), ({ value }) => describeValue(value, names));
  const kinds = kindsOf(form);
  if (kinds.length === KINDS.length) {
    if (has(form, 'required') || constraintsOf(form, 'attributes').some(limitsKeys))
      return [declarationOf(form)?.name ?? names.object];
    return [has(form, 'unresolved') ? (declarationOf(form)?.name ?? 'unknown') : 'any'];
  }
  if (kinds.length === KINDS.length - 1 && !kinds.includes('null') && !has(form, 'attributes', 'items'))
    return [names.anyButNull];
  return kinds.map((kind) => describeKind(form, kind, kinds, names, depth));
}

/** Each type or value that the form allows, in words. */
export function choicesOf(form: NormalForm, names: TypeNames, depth = 0): string[] {
  return alternativesOf(form).flatMap((alternative) => describeAlternative(alternative, names, depth));
}

export function describeType(form: NormalForm, names: TypeNames, depth = 0): string {
  return joinChoices(choicesOf(form, names, depth), names) || 'nothing';
}

function firstOf<T>(items: readonly T[], most: number, describe: (item: T) => string): string {
  return [...items.slice(0, most).map(describe), ...(items.length > most ? ['…'] : [])].join(', ');
}

function describeInterval({ min, max }: Interval, name: string): string {
  if (min && max && min.value === max.value) return `${name} = ${min.value}`;
  if (min && !max) return `${name} ${min.exclusive ? '>' : '>='} ${min.value}`;
  const lower = min ? `${min.value} ${min.exclusive ? '<' : '<='} ` : '';
  return max ? `${lower}${name} ${max.exclusive ? '<' : '<='} ${max.value}` : `any ${name}`;
}

export function describeSchema(schema: Schema | undefined, names: TypeNames, depth = 0): string {
  if (!schema) return 'anything';
  if (depth >= DEEPEST) return '…';
  return (
    firstOf(flatten([schema]).constraints, MOST_PARTS, (each) => describeConstraint(each, names, depth + 1)) ||
    'anything'
  );
}

/** A constraint on one line, as its author wrote it. Ranges and enums are always spelt out from the model. */
export function describeConstraint(constraint: Constraint, names: TypeNames, depth = 0): string {
  const inner = (schema: Schema | undefined): string => describeSchema(schema, names, depth);
  switch (constraint.kind) {
    case 'range':
      return constraint.intervals.map((interval) => describeInterval(interval, constraint.measure)).join(' or ');
    case 'pattern':
      return constraint.text ?? `pattern ${constraint.pattern.source}`;
    case 'enum':
      return `one of ${joinChoices(
        constraint.members.map(({ value }) => describeValue(value, names)),
        names,
      )}`;
    default:
      return constraint.text ?? describeStructure(constraint, names, inner);
  }
}

/** Some branches of a form, each with its constraints. */
export function describeChoices(form: NormalForm, branches: readonly NormalForm[], names: TypeNames): string {
  if (branches.length === 1) return describeSchema(branches[0]?.schema, names);
  const isExclusive = constraintsOf(form, 'union').some(({ exclusive }) => exclusive);
  return `${isExclusive ? 'exactly one' : 'any'} of ${firstOf(branches, MOST_CHOICES, ({ schema }) => `(${describeSchema(schema, names)})`)}`;
}

function describeStructure(
  constraint: Constraint,
  names: TypeNames,
  inner: (schema: Schema | undefined) => string,
): string {
  switch (constraint.kind) {
    case 'type':
      return describeType(flatten([withConstraints([constraint])]), names);
    case 'multiple':
      return `multiple of ${constraint.divisor}`;
    case 'format':
      return `format ${constraint.name}`;
    case 'unique':
      return constraint.by ? `items unique by ${listed(constraint.by)}` : 'unique items';
    case 'contains':
      return `contains ${constraint.min}${constraint.max === undefined ? ' or more' : ` to ${constraint.max}`} of (${inner(constraint.schema)})`;
    case 'keys':
      return `keys (${inner(constraint.schema)})`;
    case 'required':
      return `requires ${listed([...constraint.names.keys()], Infinity)}`;
    case 'attributes':
      return firstOf([...constraint.attributes], MOST_PARTS, ([name, { schema }]) => `${name}: ${inner(schema)}`);
    case 'not':
      return `not (${inner(constraint.schema)})`;
    case 'union':
      return `${constraint.exclusive ? 'exactly one' : 'any'} of ${firstOf(constraint.branches, MOST_CHOICES, (branch) => `(${inner(branch)})`)}`;
    case 'conditional':
      return `when ${constraint.condition.replaceAll('`', '')}: ${inner(constraint.then)}${constraint.otherwise ? `; otherwise ${inner(constraint.otherwise)}` : ''}`;
    default:
      return constraint.kind;
  }
}
