import type { Inclusion, Origin } from '../../model/origin.js';
import type { UnresolvedConstraint } from '../../model/schema.js';
import type { MapValue, Value } from '../../model/value.js';
import type { BoundCall, Formula, Library, Nomenclature } from './expression/library.js';
import type { Matcher } from './formats.js';
import type { Export } from './resolve/table.js';
import type { Group } from './syntax/directive.js';
import type { Count } from './syntax/key.js';
import type { Path } from './syntax/path.js';
import type { Alternative } from './syntax/value-set.js';

/** A schema once its references, removals and adaptations are applied. */
export interface EffectiveSchema {
  readonly source: MapValue;
  readonly root: Type;
  readonly definitions: ReadonlyMap<string, NamedType>;
  readonly entryPoints: readonly Export<NamedType>[];
  readonly exports: Exports;
  /** The exported templates whose rules name fields that only their includers declare. */
  readonly incomplete: ReadonlySet<Type>;
  /** Of this file and of each that it imports from, by path. */
  readonly libraries: ReadonlyMap<string, Library>;
  readonly defaults: ObjectSettings;
  readonly nullAsAbsent?: Setting;
  readonly precision?: Precision;
  /** A whole block such as `$defs` could not be read, so its exports are unknown. */
  readonly hasUnreadableBlock: boolean;
}

/** What other schemas can import. */
interface Exports {
  readonly definitions: readonly Export<NamedType>[];
  readonly formats: readonly Export<Matcher>[];
  readonly nomenclatures: readonly Export<Nomenclature>[];
  readonly formulas: readonly Export<Formula>[];
}

/** `$additionalProperties` and `$sequence`, which an object may set for itself, or a root for all of its file. */
export interface ObjectSettings {
  readonly open?: Setting;
  readonly sequence?: Setting;
}

/** The decimal places at which numbers are compared. */
export interface Precision {
  readonly places: number;
  /** The `$decimalScale`, if it is written. */
  readonly origin?: Origin;
}

/** Something that a fault kept out of the schema. */
export type Gap = Omit<UnresolvedConstraint, 'kind'>;

export interface Setting {
  readonly value: boolean;
  readonly origin: Origin;
}

/** One constraint of a key. */
export interface Block {
  readonly text: string;
  /** The key that it stands in. */
  readonly origin: Origin;
}

/** With the nomenclature that it comes from, if any. */
export type Allowed = Alternative & { readonly origin?: Origin; readonly precision?: Precision };

interface ValuesBlock extends Block {
  readonly alternatives: readonly Allowed[];
}

export interface ComputeBlock extends Block {
  readonly call: BoundCall;
}

export interface Blocks {
  readonly nullable?: Block;
  readonly key?: Block;
  readonly size?: Block & Count;
  readonly entries?: Block & Count & { readonly keys?: Matcher };
  readonly unique?: Block;
  readonly length?: Block & Count;
  readonly values?: ValuesBlock | ComputeBlock;
  readonly pattern?: Block & { readonly matcher: Matcher };
}

export type ScalarKind = 'String' | 'Integer' | 'Number' | 'Boolean';

export interface ObjectShape {
  readonly kind: 'object';
  readonly source: MapValue;
  /** Its name in `$defs`. */
  readonly name?: string;
  /** Resolved on first use, which lets objects hold each other. */
  body(): Body;
}

export interface VariantsShape {
  readonly kind: 'variants';
  /** All are objects, or all are scalars. */
  readonly options: readonly Type[];
  readonly exclusive: boolean;
}

export type Shape =
  | { readonly kind: 'scalar'; readonly scalar: ScalarKind }
  | { readonly kind: 'list' | 'map'; readonly element: Type }
  | ObjectShape
  | VariantsShape
  | { readonly kind: 'broken' };

/** What a value must be. */
export interface Type {
  readonly shape: Shape;
  /** Those of its definition included. */
  readonly blocks: Blocks;
  /** The key that declares it. */
  readonly origin: Origin;
  /** The example that decided the shape comes first. */
  readonly examples: readonly [Value, ...Value[]];
  readonly reference?: Reference;
  readonly gaps?: readonly Gap[];
}

interface Reference {
  readonly definition: NamedType;
  readonly origin: Origin;
  /** Whether the value constraints are the definition's and no others. */
  readonly isPlain: boolean;
}

/** An entry of `$defs`, without the constraints that none of its users gets. */
export interface NamedType {
  /** As its own file declares it. */
  readonly name: string;
  readonly type: Type;
  /** The imports that brought it. */
  readonly via?: readonly Inclusion[];
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly required?: Origin;
  readonly isDefault?: Origin;
  readonly label?: Block;
  /** The key as written, if it states every constraint of the field. */
  readonly plainKey?: string;
  /** The inclusions that brought it. */
  readonly via: readonly Inclusion[];
}

export type Subject = { readonly path: Path } | { readonly virtual: Virtual };

export interface Match {
  readonly kind: 'matches';
  readonly subject: Subject;
  readonly alternatives: readonly Allowed[];
}

export type Condition =
  | Match
  | { readonly kind: 'present'; readonly path: Path }
  | { readonly kind: 'not'; readonly condition: Condition }
  | { readonly kind: 'all' | 'any'; readonly conditions: readonly Condition[] };

export interface Target {
  readonly path: Path;
  readonly origin: Origin;
}

/** `$requiredIf`, `$exactlyOne` and their kin. */
export interface PresenceRule {
  readonly kind: 'presence';
  readonly key: string;
  readonly origin: Origin;
  readonly source: Value;
  readonly group: Group;
  readonly targets: readonly Target[];
  readonly when?: Condition;
}

/** `$appliedIf` and its kin. At most one of the branches is active. */
export interface AppliedRule {
  readonly kind: 'applied';
  readonly key: string;
  readonly origin: Origin;
  readonly branches: readonly Branch[];
}

export type Rule = PresenceRule | AppliedRule;

/** The fields and rules of an object or of one of its branches. */
export interface Section {
  readonly fields: ReadonlyMap<string, Field>;
  readonly rules: readonly Rule[];
}

/** While it is active, its fields replace those of the same name in the sections around it. */
export interface Branch extends Section {
  /** A case, `$else` or `$notExist`. The main branch of an if has none. */
  readonly key?: string;
  readonly origin: Origin;
  readonly when: Condition;
}

export interface Virtual {
  readonly name: string;
  readonly call: BoundCall;
  readonly source: Value;
  readonly origin: Origin;
}

export interface Body extends Section, ObjectSettings {
  readonly virtuals: readonly Virtual[];
  /** Those of the file in which the object is written. */
  readonly defaults: ObjectSettings;
  readonly removed: ReadonlyMap<string, Origin>;
  /** The `$ref` of this object and of the templates behind it. */
  readonly inclusions: readonly Inclusion[];
  /** Both grow late, as a rule's fields can be checked only when all branches are known. */
  readonly gaps: Gap[];
  readonly faultyRules: Set<PresenceRule['source']>;
  /** It has an error, so it may lack fields that were meant. */
  readonly isBroken: boolean;
}
