import type { Json, Numeric } from '../../model/json.js';
import type {
  AttributesConstraint,
  Bound,
  ItemsConstraint,
  OpaqueConstraint,
  Pattern,
  Schema,
} from '../../model/schema.js';

/** The value meets the schema, or fails it. */
export interface Literal {
  readonly op: 'schema';
  readonly schema: Schema;
  readonly positive: boolean;
}

/** Literals that one value must satisfy together. */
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

/** A basic statement about a value. `kinds.ts` finds a value for which a list of them holds. */
export type Atom =
  /** The value is one of the members, which are keyed by their canonical JSON. */
  | { readonly op: 'members'; readonly members: ReadonlyMap<string, Json>; readonly positive: boolean }
  /** A bound on a number, or on the size of a string, array or object. */
  | { readonly op: 'bound'; readonly end: 'min' | 'max'; readonly bound: Bound }
  /** A test that the solver cannot run. It knows only that tests with the same key agree on a value. */
  | {
      readonly op: 'test';
      readonly key: unknown;
      readonly positive: boolean;
      readonly examples?: readonly string[];
      readonly run?: OpaqueConstraint['run'];
    }
  | { readonly op: 'multiple'; readonly divisor: Numeric; readonly positive: boolean }
  | { readonly op: 'pattern'; readonly pattern: Pattern; readonly positive: boolean }
  | { readonly op: 'items'; readonly constraint: ItemsConstraint }
  | Count
  | { readonly op: 'unique'; readonly by?: readonly string[]; readonly positive: boolean }
  | { readonly op: 'attributes'; readonly constraint: AttributesConstraint }
  | { readonly op: 'keys'; readonly schema: Schema }
  | { readonly op: 'absent'; readonly key: string }
  | { readonly op: 'member'; readonly key: string; readonly value: Goal }
  /** Some key meets `key` and holds a value that meets `value`. */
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

/** A statement about a value of a known kind. Only literals and atoms can be negated. */
export type Formula = Literal | Atom | Junction | Deferred;

export const TRUE: Junction = { op: 'all', parts: [] };
export const FALSE: Junction = { op: 'any', parts: [] };

function join(neutral: Junction, deciding: Junction, formulas: readonly Formula[]): Formula {
  if (formulas.includes(deciding)) return deciding;
  const parts = formulas.filter((part) => part !== neutral);
  return parts.length > 1 ? { op: neutral.op, parts } : (parts[0] ?? neutral);
}

export const all = (parts: readonly Formula[]): Formula => join(TRUE, FALSE, parts);
export const any = (parts: readonly Formula[]): Formula => join(FALSE, TRUE, parts);

export function deferred(build: () => Formula): Formula {
  let formula: Formula | undefined;
  return { op: 'deferred', get: () => (formula ??= build()) };
}

/** A choice with one alternative, so that the tableau expands it only if a candidate value violates it. */
export function onDemand(build: () => Formula): Formula {
  return { op: 'any', parts: [deferred(build)] };
}

const aliases = new WeakMap<Schema, Schema>();

/** Skips schemas that only refer to another, so that they share its cached answers. */
function skipAliases(start: Schema): Schema {
  let schema = start;
  let chain: Set<Schema> | undefined;
  while (!schema.written) {
    const [only] = schema.constraints;
    const isAlias = schema.constraints.length === 1 && !schema.examples && !schema.deprecation?.rejectsUse;
    if (!isAlias || only?.kind !== 'reference' || chain?.has(schema)) break;
    (chain ??= new Set()).add(schema);
    schema = aliases.get(schema) ?? only.target;
  }
  for (const alias of chain ?? []) aliases.set(alias, schema);
  return schema;
}

export function literalOf(schema: Schema, positive: boolean): Literal {
  return { op: 'schema', schema: skipAliases(schema), positive };
}

export const meets = (schema: Schema): Literal => literalOf(schema, true);
export const fails = (schema: Schema): Literal => literalOf(schema, false);
export const negate = (literal: Literal): Literal => ({ ...literal, positive: !literal.positive });

export function atomsOf<Op extends Atom['op']>(atoms: readonly Atom[], op: Op): AtomOf<Op>[] {
  return atoms.filter((atom): atom is AtomOf<Op> => atom.op === op);
}
