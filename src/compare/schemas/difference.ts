import type { Audience, Effect, Impact } from '../../model/finding.js';
import type { Kind } from '../../model/json.js';
import type { BothSides, Side } from '../../model/origin.js';
import type { RuleId } from '../../model/rules.js';
import type { Schema } from '../../model/schema.js';
import type { Evidence } from '../evidence.js';
import type { Solver } from '../solver/solver.js';
import type { NormalForm } from './normal-form.js';
import type { StructuralEquality } from './equality.js';

export const SIDES: readonly Side[] = ['base', 'head'];

export function onBothSides<T>(create: (side: Side) => T): BothSides<T> {
  return { base: create('base'), head: create('head') };
}

/** For each side: whether it accepts a document that the other rejects. */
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

/** One way in which a pair of schema nodes differs, before its cause and reach are known. */
export interface Difference {
  readonly rule: RuleId;
  readonly effect: Effect;
  /** Differences with one cause and one aspect are one finding. */
  readonly aspect: string;
  readonly evidence: Evidence;
  /** States the fact, given the quoted name of what changed. */
  readonly say: (subject: string) => string;
  /** What follows that name in the before and after view. */
  readonly view?: Partial<BothSides<string>>;
  /** The attribute of the pair's object that it is about. */
  readonly member?: string;
  /** The named declaration that it is about, where that is not the pair. */
  readonly declaration?: Schema;
  /** What the value here must meet for a witness that is valid at that side to show this difference. */
  readonly witnessShapes?: Partial<BothSides<Schema>>;
  /** Where they are not the rule's usual ones. */
  readonly impact?: Impact;
  readonly hurts?: readonly Audience[];
  readonly unannounced?: boolean;
  /** Look for the cause at the reference that led here before the facts themselves. */
  readonly retargeted?: boolean;
  /** It is between types that go by name, which the solver does not see. */
  readonly byName?: boolean;
}

export type Step =
  | { readonly kind: 'attribute'; readonly name: string }
  | { readonly kind: 'other-key' }
  | { readonly kind: 'item'; readonly index: number }
  | { readonly kind: 'other-item' };

export interface Descent {
  /** Missing when the child describes the same value: a branch. */
  readonly step?: Step;
  readonly evidence?: Evidence;
  readonly condition?: string;
  /** Compare only values of these kinds. */
  readonly kinds?: readonly Kind[];
  /** No value of the base takes this branch, so nothing in it rejects one. */
  readonly isNewCase?: boolean;
}

/** What the small walkers need of the one that drives them. */
export interface Walk {
  readonly solver: Solver;
  readonly equality: StructuralEquality;
  /** Whether a named type of the base is gone, so that its successor is compared by structure. */
  isRetired(identity: string): boolean;
  report(difference: Difference): void;
  descend(forms: BothSides<NormalForm>, descent: Descent): void;
  /** The parts here interact, so the solver must check what the differences add up to. */
  requestCrossCheck(): void;
  /** What is here cannot be compared, and whatever kept it from being read is reported elsewhere. */
  markUnresolved(): void;
}

/** Whether some value may meet all of `accept` and fail `reject`. */
export function mayViolate(walk: Pick<Walk, 'solver'>, accept: readonly Schema[], reject: Schema): boolean {
  return walk.solver.solve(accept, [reject]).status !== 'empty';
}
