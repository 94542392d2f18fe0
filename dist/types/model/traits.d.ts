import type { Audience, Effect, Impact } from './finding.js';
import type { Origin } from './origin.js';
import type { RuleId } from './rules.js';
/**
 * A promise of a definition that its schema cannot state, such as the scope of a resource or a version that it serves.
 * The dialect declares what each kind of edit to it means. An edit for which it declares nothing is silent.
 */
export interface Trait {
    /** Identifies it within its definition, at both commits. It follows the definition's name in a finding's subject. */
    readonly name: string;
    /** Compared as text. Left out where only its presence matters. */
    readonly value?: string;
    readonly origin: Origin;
    /** What holds it. An edit there is the cause if the trait is implied, or shared its line with others. */
    readonly holder?: Origin;
    /** The place in the definition's documents that it is about, which decides whom it protects. */
    readonly path?: string;
    /** It belongs to a draft, although its definition as a whole may not be one. */
    readonly isDraft?: boolean;
    readonly ifAdded?: TraitVerdict;
    readonly ifRemoved?: TraitVerdict;
    /** Asked of the head's trait. */
    readonly ifChanged?: (before: string) => TraitVerdict | undefined;
}
export interface TraitVerdict {
    readonly rule: RuleId;
    readonly effect: Effect;
    /** Where it is not the rule's usual one. */
    readonly impact?: Impact;
    readonly hurts?: readonly Audience[];
    /** Whole sentences. Equal verdicts in related definitions become one finding, so it names no version or file. */
    readonly message: string;
    /** A removal that no deprecation announced. */
    readonly unannounced?: boolean;
}
