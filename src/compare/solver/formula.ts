import type { Json, Numeric } from '../../model/json.js';
import type { AttributesConstraint, Bound, ItemsConstraint, Pattern, Schema } from '../../model/schema.js';

/** The value meets the schema, or fails it. */
export interface Literal {
  readonly op: 'schema';
  readonly schema: Schema;
  readonly positive: boolean;
}

/** All of these at once, for one value. */
export type Goal = readonly Literal[];

/** Between `min` and `max` of the items from index `from` up to, but not including, `to` meet the literal. */
export interface Count {
  readonly op: 'count';
  readonly literal: Literal;
  readonly from: number;
  readonly to: number;
  readonly min: number;
  readonly max: number;
}

/** What the procedure for one kind of value decides. */
export type Atom =
  /** The members go by their canonical text. */
  | { readonly op: 'members'; readonly members: ReadonlyMap<string, Json>; readonly positive: boolean }
  /** On the measure of the kind: a value, a length or a number of keys. */
  | { readonly op: 'bound'; readonly end: 'min' | 'max'; readonly bound: Bound }
  /** Uninterpreted: all that is known is that one key gives one verdict for one value. */
  | { readonly op: 'test'; readonly key: unknown; readonly positive: boolean; readonly examples?: readonly string[] }
  | { readonly op: 'multiple'; readonly divisor: Numeric; readonly positive: boolean }
  | { readonly op: 'pattern'; readonly pattern: Pattern; readonly positive: boolean }
  | { readonly op: 'items'; readonly constraint: ItemsConstraint }
  | Count
  | { readonly op: 'unique'; readonly by?: readonly string[]; readonly positive: boolean }
  | { readonly op: 'attributes'; readonly constraint: AttributesConstraint }
  | { readonly op: 'keys'; readonly schema: Schema }
  | { readonly op: 'absent'; readonly key: string }
  | { readonly op: 'member'; readonly key: string; readonly value: Goal }
  | { readonly op: 'some'; readonly key: Goal; readonly value: Goal };

export type AtomOf<Op extends Atom['op']> = Extract<Atom, { op: Op }>;

export interface Junction {
  readonly op: 'all' | 'any';
  readonly parts: readonly Formula[];
}

/** Built when first needed, because building all of them would take too long. */
interface Deferred {
  readonly op: 'deferred';
  readonly get: () => Formula;
}

/** A statement about a value whose kind is fixed. Negation stands only on literals and atoms. */
export type Formula = Literal | Atom | Junction | Deferred;

export const TRUE: Junction = { op: 'all', parts: [] };
export const FALSE: Junction = { op: 'any', parts: [] };

function join(neutral: Junction, deciding: Junction, formulas: readonly Formula[]): Formula {
  if (formulas.includes(deciding)) return deciding;
  const parts = formulas.filter((part) => part !== neutral);
  return parts.length > 1 ? { op: neutral.op, parts } : (parts[0] ?? neutral);
}

export function all(parts: readonly Formula[]): Formula {
  return join(TRUE, FALSE, parts);
}

export function any(parts: readonly Formula[]): Formula {
  return join(FALSE, TRUE, parts);
}

export function deferred(build: () => Formula): Formula {
  let formula: Formula | undefined;
  return { op: 'deferred', get: () => (formula ??= build()) };
}

/** As a choice with one alternative, it is assumed only once a candidate violates it. */
export function onDemand(build: () => Formula): Formula {
  return { op: 'any', parts: [deferred(build)] };
}

const aliases = new WeakMap<Schema, Schema>();

/** The schema at the end of a chain of mere references. */
function meaningOf(start: Schema): Schema {
  let schema = start;
  let chain: Set<Schema> | undefined;
  for (;;) {
    const [only] = schema.constraints;
    const isAlias = schema.constraints.length === 1 && !schema.examples && !schema.deprecation?.rejectsUse;
    if (!isAlias || only?.kind !== 'reference' || chain?.has(schema)) break;
    (chain ??= new Set()).add(schema);
    schema = aliases.get(schema) ?? only.target;
  }
  for (const alias of chain ?? []) aliases.set(alias, schema);
  return schema;
}

export function meets(schema: Schema, positive = true): Literal {
  return { op: 'schema', schema: meaningOf(schema), positive };
}

export function fails(schema: Schema): Literal {
  return meets(schema, false);
}

export function negate(literal: Literal): Literal {
  return { ...literal, positive: !literal.positive };
}

export function atomsOf<Op extends Atom['op']>(atoms: readonly Atom[], op: Op): AtomOf<Op>[] {
  return atoms.filter((atom): atom is AtomOf<Op> => atom.op === op);
}
