import type { Audience, Effect, Impact } from '../../model/finding.js';
import type { Kind } from '../../model/json.js';
import type { BothSides, Side } from '../../model/origin.js';
import type { RuleId } from '../../model/rules.js';
import type { Pattern, Schema, TypeNames } from '../../model/schema.js';
import type { Evidence } from '../evidence.js';
import type { Solver } from '../solver/solver.js';
import type { NamedTypes } from './bases.js';
import type { NormalForm } from './normal-form.js';
import type { StructuralEquality } from './equality.js';

export const SIDES: readonly Side[] = ['base', 'head'];

export function onBothSides<T>(create: (side: Side) => T): BothSides<T> {
  return { base: create('base'), head: create('head') };
}

/** For each side, whether it accepts a document that the other rejects: `base` narrows, and `head` widens. */
export type Directions = BothSides<boolean>;

export function effectOf({ base, head }: Directions): Effect {
  if (base) return head ? 'both' : 'narrows';
  return head ? 'widens' : 'none';
}

export function directionsOf(effect: Effect): Directions {
  return { base: effect !== 'widens' && effect !== 'none', head: effect !== 'narrows' && effect !== 'none' };
}

export function typeRule({ base, head }: Directions): RuleId {
  if (base) return head ? 'type-changed' : 'type-narrowed';
  return 'type-widened';
}

export function constraintRule({ base }: Directions): RuleId {
  return base ? 'constraint-tightened' : 'constraint-loosened';
}

/** One way in which two schemas differ. Which edit caused it, and which definitions it reaches, is found later. */
export interface Difference {
  readonly rule: RuleId;
  readonly effect: Effect;
  /** What it is about, such as `type` or `length`. Differences with one cause and one aspect become one finding. */
  readonly aspect: string;
  readonly evidence: Evidence;
  /** The message, given the quoted name of what changed. */
  readonly say: (subject: string) => string;
  /** A sentence that follows the message. */
  readonly note?: string;
  /** Differences that share this function may become one finding about their object, with the message that it gives. */
  readonly summary?: (subject: string, members: readonly string[]) => string;
  /** What follows that name in the finding's `before` and `after`. */
  readonly view?: Partial<BothSides<string>>;
  /** The name of the attribute that differs, if the difference is in one attribute of an object. */
  readonly member?: string;
  /** The named declaration to report it on, if that is not the compared schema itself. */
  readonly declaration?: Schema;
  /** For a witness that is valid at each side: what its value here must meet to show this difference. */
  readonly witnessShapes?: Partial<BothSides<Schema>>;
  /** `impact` and `hurts` override those of the rule. */
  readonly impact?: Impact;
  readonly hurts?: readonly Audience[];
  /** It is a removal that no deprecation announced. */
  readonly unannounced?: boolean;
  /** A reference now points to another declaration, so the edit is more likely there than in `evidence`. */
  readonly retargeted?: boolean;
  /** The types differ by name. The solver sees only structure, so it cannot rule this difference out. */
  readonly byName?: boolean;
  /** It changes a default that a check reads. The model does not show that, so `effect` may be incomplete. */
  readonly needsValidator?: boolean;
  /** It is in a rule about updates, so its witness is two documents. */
  readonly readsPrevious?: boolean;
}

export type Step =
  | { readonly kind: 'attribute'; readonly name: string }
  /** A key that matches the pattern, or else any key but those in `except`. */
  | { readonly kind: 'other-key'; readonly matching?: Pattern; readonly except?: NamedKeys }
  | { readonly kind: 'item'; readonly index: number }
  | { readonly kind: 'other-item'; readonly from?: number };

export interface NamedKeys {
  readonly names: readonly string[];
  readonly patterns: readonly Pattern[];
}

/** How a pair of subschemas is reached from its parent. */
export interface Descent {
  /** Absent for a branch of a union or conditional, which describes the same value as its parent. */
  readonly step?: Step;
  readonly evidence?: Evidence;
  readonly condition?: string;
  /** For a branch: what a value must meet to take it, at each side. */
  readonly guards?: BothSides<Schema>;
  /** Compare only values of these kinds. */
  readonly kinds?: readonly Kind[];
  /** No value that the base accepts takes this branch, so a change in it cannot narrow. */
  readonly isNewCase?: boolean;
}

/** What the comparison of one pair can ask of the walker. */
export interface Walk {
  readonly solver: Solver;
  readonly equality: StructuralEquality;
  /** Whether a named type of the base was removed or renamed. Its replacement is then compared by structure. */
  readonly isRetired: (identity: string) => boolean;
  readonly names: TypeNames;
  readonly namedTypes: NamedTypes;
  report(difference: Difference): void;
  descend(forms: BothSides<NormalForm>, descent: Descent): void;
  /**
   * The constraints of this pair interact, so the solver must also compare it as a whole. With `mayMiss`, the parts
   * alone may not show every change, so it is reported if the solver cannot finish.
   */
  requestCrossCheck(mayMiss?: boolean): void;
  /** Part of this pair could not be read. The error is reported elsewhere. */
  markUnresolved(): void;
}

/** Whether some value may meet all of `accept` and fail `reject`. */
export function mayViolate(walk: Pick<Walk, 'solver'>, accept: readonly Schema[], reject: Schema): boolean {
  return walk.solver.solve(accept, [reject]).status !== 'empty';
}
