import type { Json, Kind, Numeric } from './json.js';
import type { Origin } from './origin.js';
/**
 * A set of documents: those that meet every constraint. Schemas form a graph with shared nodes and
 * cycles, so a dialect creates one node for each declaration and points to it with `reference`.
 */
export interface Schema {
    readonly origin: Origin;
    readonly constraints: readonly Constraint[];
    /** The declared name, for messages. */
    readonly name?: string;
    /** Present where the dialect matches types by name and ancestry. */
    readonly nominal?: Nominal;
    readonly documentation?: Documentation;
    readonly default?: Default;
    readonly deprecation?: Deprecation;
    /** Values that are likely to be accepted. They seed witnesses and are never compared. */
    readonly examples?: readonly Json[];
    /** On the schema of a definition or a parameter: the dialect's words for all that it holds. Default: plain English. */
    readonly typeNames?: TypeNames;
    /** Stands for a schema that does not exist, as in a Helm chart that has none. One that replaces it is one difference. */
    readonly isAbsent?: boolean;
    /** Set, and not enumerable, if the dialect translates the schema only when its other parts are read. It is no mere reference. */
    readonly written?: WrittenSchema;
}
/** Two schemas with the same text in the same language differ only where their targets do. */
export interface WrittenSchema {
    readonly text: string;
    readonly language: object;
    /** What the references in the text lead to, in order. */
    readonly targets: readonly Schema[];
}
export interface Nominal {
    /** The qualified name, without a version. An `external` constraint for the same type has the same name. */
    readonly identity: string;
    /** The identities of the public types that it can stand in for. */
    readonly ancestors: readonly string[];
}
/** How a dialect writes types and values in messages. */
export interface TypeNames {
    readonly null: string;
    readonly boolean: string;
    readonly integer: string;
    /** Whole or not. */
    readonly number: string;
    readonly string: string;
    /** An object without a declared name, unless it is a map. */
    readonly object: string;
    readonly anyButNull: string;
    /** `item` is absent if the items may be anything. It can be a union, such as `a | b`. */
    list(item?: string): string;
    map(value: string): string;
    /** Default: as JSON. */
    literal?(value: Json): string;
}
export interface Documentation {
    readonly text: string;
    readonly origin: Origin;
}
export interface Default {
    /** Shown to people, and compared: equal defaults have equal text. */
    readonly text: string;
    /** The text is a normal form of a formula, which is compared but not shown. */
    readonly isComputed?: boolean;
    /** A check reads the value that this default gives, so only the validator can tell what a change to it does. */
    readonly isChecked?: boolean;
    readonly origin: Origin;
}
export interface Deprecation {
    readonly reason?: string;
    /** If true, the schema accepts no value at all. */
    readonly rejectsUse: boolean;
    readonly origin: Origin;
}
/** As in JSON Schema, a constraint about one kind of value lets every other kind pass. */
export type Constraint = TypeConstraint | EnumConstraint | RangeConstraint | MultipleConstraint | PatternConstraint | FormatConstraint | ItemsConstraint | UniqueConstraint | ContainsConstraint | AttributesConstraint | RequiredConstraint | KeysConstraint | UnevaluatedConstraint | ReferenceConstraint | UnionConstraint | NotConstraint | ConditionalConstraint | OpaqueConstraint | ExternalConstraint | UnresolvedConstraint;
export type ConstraintOf<K extends Constraint['kind']> = Extract<Constraint, {
    kind: K;
}>;
interface ConstraintBase {
    readonly origin: Origin;
    /** The constraint as its author wrote it, for messages. Never compared. */
    readonly text?: string;
    /** A change to it is breaking only if a witness shows that. Otherwise its effect is undecided. */
    readonly needsWitness?: boolean;
}
/** With no kinds, nothing is accepted. */
export interface TypeConstraint extends ConstraintBase {
    readonly kind: 'type';
    readonly kinds: readonly Kind[];
}
/** Rejects every value that is not listed, of whatever kind. */
export interface EnumConstraint extends ConstraintBase {
    readonly kind: 'enum';
    readonly members: readonly EnumMember[];
    /** The list is a union of literal types, so replacing it by `string` is a change of type, not of a constraint. */
    readonly isType?: boolean;
}
export interface EnumMember {
    readonly value: Json;
    readonly origin: Origin;
}
/** A number's value, a string's code points, an array's items or an object's keys. */
export type Measure = 'value' | 'length' | 'items' | 'keys';
/** The measure lies in at least one of the intervals. */
export interface RangeConstraint extends ConstraintBase {
    readonly kind: 'range';
    readonly measure: Measure;
    readonly intervals: readonly Interval[];
}
export interface Interval {
    readonly min?: Bound;
    readonly max?: Bound;
}
export interface Bound {
    readonly value: Numeric;
    readonly exclusive: boolean;
}
export interface MultipleConstraint extends ConstraintBase {
    readonly kind: 'multiple';
    readonly divisor: Numeric;
}
/** An ECMAScript regular expression that is searched for anywhere in the string. */
export interface Pattern {
    readonly source: string;
    readonly flags: string;
}
export interface PatternConstraint extends ConstraintBase {
    readonly kind: 'pattern';
    readonly pattern: Pattern;
}
/** A named set of strings that no pattern describes, such as calendar dates. */
export interface FormatConstraint extends ConstraintBase {
    readonly kind: 'format';
    readonly name: string;
    readonly examples: readonly string[];
    /** Only some validators test it, so the effect of a change to it is unknown. */
    readonly isAdvisory?: boolean;
}
export interface ItemsConstraint extends ConstraintBase {
    readonly kind: 'items';
    readonly prefix: readonly Schema[];
    /** For the items after the prefix. Without it they may be anything, and `unevaluated` applies to them. */
    readonly rest?: Schema;
}
export interface UniqueConstraint extends ConstraintBase {
    readonly kind: 'unique';
    /** Items differ in these attributes taken together; without them, as whole values. */
    readonly by?: readonly string[];
}
export interface ContainsConstraint extends ConstraintBase {
    readonly kind: 'contains';
    readonly schema: Schema;
    readonly min: number;
    readonly max?: number;
    /** Whether matching items count for `unevaluated`. */
    readonly evaluates?: boolean;
}
/** Says what each key holds if it is present. Whether it must be present is a `required` constraint. */
export interface AttributesConstraint extends ConstraintBase {
    readonly kind: 'attributes';
    readonly attributes: ReadonlyMap<string, Attribute>;
    /** Each applies to every key that matches, declared or not. */
    readonly patterns?: readonly PatternAttribute[];
    /** For keys that this constraint neither declares nor matches. `nothing()` closes the object. */
    readonly others?: Schema;
    /** Inherited attributes that this schema removes, each with the place that removes it. */
    readonly removed?: ReadonlyMap<string, Origin>;
}
export interface Attribute {
    /** Carries the attribute's default, documentation and deprecation too. */
    readonly schema: Schema;
    readonly origin: Origin;
    /** Null is accepted besides the schema, as a way to leave an optional attribute out. */
    readonly nullIsAbsent?: boolean;
    /** Null is accepted besides the schema, because it deletes a default. Gaining or losing this is no finding. */
    readonly nullDeletes?: boolean;
}
export interface PatternAttribute {
    readonly pattern: Pattern;
    readonly schema: Schema;
    readonly origin: Origin;
}
export interface RequiredConstraint extends ConstraintBase {
    readonly kind: 'required';
    readonly names: ReadonlyMap<string, Requirement>;
}
export interface Requirement {
    readonly origin: Origin;
    /** Readers always find the attribute, yet a document may leave it out: the dialect applies a default. */
    readonly filledByDefault?: boolean;
    /** With `filledByDefault`: the document is merged over defaults that hold the key, so only losing that default matters. */
    readonly isMergedIn?: boolean;
}
export interface KeysConstraint extends ConstraintBase {
    readonly kind: 'keys';
    readonly schema: Schema;
}
/**
 * Applies to the keys or items that the schema holding it does not evaluate: not in its own constraints,
 * its references, its passing branches, or its conditionals (a passing `when`, and the branch taken).
 */
export interface UnevaluatedConstraint extends ConstraintBase {
    readonly kind: 'unevaluated';
    readonly of: 'keys' | 'items';
    readonly schema: Schema;
}
/** The value also meets the target: a `$ref`, a member of `allOf`, a named type. */
export interface ReferenceConstraint extends ConstraintBase {
    readonly kind: 'reference';
    readonly target: Schema;
}
export interface UnionConstraint extends ConstraintBase {
    readonly kind: 'union';
    readonly branches: readonly Schema[];
    /** Exactly one branch must match, instead of at least one. */
    readonly exclusive: boolean;
}
export interface NotConstraint extends ConstraintBase {
    readonly kind: 'not';
    readonly schema: Schema;
}
export interface ConditionalConstraint extends ConstraintBase {
    readonly kind: 'conditional';
    readonly when: Schema;
    readonly then?: Schema;
    readonly otherwise?: Schema;
    /** Completes "when ...", such as "`state` is "SENT"". */
    readonly condition: string;
}
/** A test that only the dialect's validator can run. */
export interface OpaqueConstraint extends ConstraintBase {
    readonly kind: 'opaque';
    /** Normalised syntax: two tests with one fingerprint are the same test. */
    readonly fingerprint: string;
    readonly text: string;
    /** The attributes that the test reads (`a.b` for a nested one) and its constants. They guide the witness search. */
    readonly reads?: readonly string[];
    readonly constants?: readonly Json[];
    /** Where the named formulas and constants that it uses are declared. An edit there changes the test too. */
    readonly uses?: readonly Origin[];
    /** It compares a document with the stored one that it replaces, so its witness is two documents. */
    readonly readsPrevious?: boolean;
    /** Runs this test alone on a value, so that a witness can be held to it. `undefined` if it cannot tell. */
    readonly run?: (value: Json) => boolean | undefined;
}
/** A type from outside the repository. Only its qualified name is known, which ends in `.` and the declared name. */
export interface ExternalConstraint extends ConstraintBase {
    readonly kind: 'external';
    readonly name: string;
    /** The name is only the address of a schema that was not read. Another address may accept the same values. */
    readonly isAddress?: boolean;
}
/** Replaces what the dialect could not read. The error is reported elsewhere, and the rest of the schema is compared. */
export interface UnresolvedConstraint extends ConstraintBase {
    readonly kind: 'unresolved';
    /** What is written there, without positions. The same fingerprint at both commits means that it was not edited. */
    readonly fingerprint?: string;
    /** The kinds of constraint that it may have been meant as, such as `type` for a misspelt type. Default: any. */
    readonly hides?: readonly Constraint['kind'][];
}
export declare function schemaOf(origin: Origin, ...constraints: Constraint[]): Schema;
export declare function nothing(origin: Origin): Schema;
/** The schemas that a constraint points to, in a fixed order. */
export declare function subschemasOf(constraint: Constraint): readonly Schema[];
/** The schemas, and all that they apply to the same value through constraints of these kinds. Breadth first. */
export declare function schemasInPlace(schemas: readonly Schema[], through: readonly Constraint['kind'][]): Schema[];
export {};
