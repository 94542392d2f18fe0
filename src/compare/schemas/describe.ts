import { KINDS, stringifyJson, type Json, type Kind } from '../../model/json.js';
import type { Constraint, Interval, Schema } from '../../model/schema.js';
import { listed, shorten } from '../../model/wording.js';
import { withConstraints } from '../solver/builders.js';
import { alternativesOf } from './alternatives.js';
import { constraintsOf, declarationOf, flatten, has, kindsOf, membersOf, type NormalForm } from './normal-form.js';

const MOST_CHOICES = 8;
const DEEPEST = 3;

export function describeValue(value: Json): string {
  return shorten(stringifyJson(value), 60);
}

function joinChoices(choices: readonly string[]): string {
  const unique = [...new Set(choices)].sort((a, b) => Number(a === 'null') - Number(b === 'null'));
  return (unique.length > MOST_CHOICES ? [...unique.slice(0, MOST_CHOICES), '…'] : unique).join(' | ');
}

function describeContainer(form: NormalForm, noun: string, content: Schema | undefined, depth: number): string {
  if (!content || depth >= DEEPEST) return noun;
  const inner = describeType(flatten([content]), depth + 1);
  if (inner === 'nothing' || constraintsOf(form, 'attributes').some(({ attributes }) => attributes.size > 0))
    return noun;
  return `${noun === 'object' ? 'map' : noun} of ${inner.includes(' | ') ? `(${inner})` : inner}`;
}

function describeKind(form: NormalForm, kind: Kind, kinds: readonly Kind[], depth: number): string {
  if (kind === 'integer' || kind === 'fraction') return kinds.includes('fraction') ? 'number' : 'integer';
  if (kind === 'array') return describeContainer(form, 'list', constraintsOf(form, 'items')[0]?.rest, depth);
  if (kind !== 'object') return kind;
  return (
    declarationOf(form)?.name ?? describeContainer(form, 'object', constraintsOf(form, 'attributes')[0]?.others, depth)
  );
}

function describeAlternative(form: NormalForm, depth: number): string[] {
  const [external] = constraintsOf(form, 'external');
  if (external) return [declarationOf(form)?.name ?? external.name];
  const members = membersOf(form);
  if (members) return Array.from(members.values(), ({ value }) => describeValue(value));
  const kinds = kindsOf(form);
  if (kinds.length === KINDS.length)
    return [has(form, 'attributes', 'required') ? (declarationOf(form)?.name ?? 'object') : 'any'];
  if (kinds.length === KINDS.length - 1 && !kinds.includes('null') && !has(form, 'attributes', 'items'))
    return ['any but null'];
  return kinds.map((kind) => describeKind(form, kind, kinds, depth));
}

/** A type in words that belong to no dialect, such as `list of (string | null)`. */
export function describeType(form: NormalForm, depth = 0): string {
  return (
    joinChoices(alternativesOf(form).flatMap((alternative) => describeAlternative(alternative, depth))) || 'nothing'
  );
}

function describeInterval({ min, max }: Interval, name: string): string {
  if (min && max && min.value === max.value) return `${name} = ${min.value}`;
  if (min && !max) return `${name} ${min.exclusive ? '>' : '>='} ${min.value}`;
  const lower = min ? `${min.value} ${min.exclusive ? '<' : '<='} ` : '';
  return max ? `${lower}${name} ${max.exclusive ? '<' : '<='} ${max.value}` : `any ${name}`;
}

function describeSchema(schema: Schema | undefined, depth: number): string {
  if (!schema) return 'anything';
  if (depth >= DEEPEST) return '…';
  const shown = flatten([schema]).constraints.slice(0, 4);
  return shown.map((constraint) => describeConstraint(constraint, depth + 1)).join(', ') || 'anything';
}

/** A constraint on one line, as its author wrote it. Ranges and enums are always spelt out from the model. */
export function describeConstraint(constraint: Constraint, depth = 0): string {
  const inner = (schema: Schema | undefined): string => describeSchema(schema, depth);
  switch (constraint.kind) {
    case 'range':
      return constraint.intervals.map((interval) => describeInterval(interval, constraint.measure)).join(' or ');
    case 'pattern':
      return constraint.text ?? `pattern ${constraint.pattern.source}`;
    case 'enum':
      return `one of ${joinChoices(constraint.members.map(({ value }) => describeValue(value)))}`;
    default:
      return constraint.text ?? describeStructure(constraint, inner);
  }
}

/** Some branches of a form, each with its constraints. */
export function describeChoices(form: NormalForm, branches: readonly NormalForm[]): string {
  const choices = branches.slice(0, MOST_CHOICES).map(({ schema }) => describeSchema(schema, 0));
  if (choices.length === 1) return choices.join();
  const isExclusive = constraintsOf(form, 'union').some(({ exclusive }) => exclusive);
  return `${isExclusive ? 'exactly one' : 'any'} of ${choices.map((choice) => `(${choice})`).join(', ')}`;
}

function describeStructure(constraint: Constraint, inner: (schema: Schema | undefined) => string): string {
  switch (constraint.kind) {
    case 'type':
      return describeType(flatten([withConstraints([constraint])]));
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
      return `requires ${listed([...constraint.names.keys()])}`;
    case 'attributes':
      return Array.from(constraint.attributes)
        .slice(0, 4)
        .map(([name, { schema }]) => `${name}: ${inner(schema)}`)
        .join(', ');
    case 'not':
      return `not (${inner(constraint.schema)})`;
    case 'union':
      return `${constraint.exclusive ? 'exactly one' : 'any'} of ${constraint.branches
        .slice(0, MOST_CHOICES)
        .map((branch) => `(${inner(branch)})`)
        .join(', ')}`;
    case 'conditional':
      return `when ${constraint.condition.replaceAll('`', '')}: ${inner(constraint.then)}${constraint.otherwise ? `; otherwise ${inner(constraint.otherwise)}` : ''}`;
    default:
      return constraint.kind;
  }
}
