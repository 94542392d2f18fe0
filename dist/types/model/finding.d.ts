import type { Definition, DialectId } from './effective.js';
import type { Json } from './json.js';
import type { Side } from './origin.js';
import type { RuleId } from './rules.js';
/** What happens to the set of accepted documents. */
export type Effect = 'narrows' | 'widens' | 'both' | 'none' | 'unknown';
export type Impact = 'breaking' | 'risky' | 'safe';
export type Level = 'error' | 'warning' | 'notice';
export type Bump = 'major' | 'minor' | 'none';
/** Writers produce documents; readers are the code that relies on them. */
export type Audience = 'writers' | 'readers';
export interface Location {
    readonly file: string;
    readonly line: number;
    readonly column: number;
    /** `base` only when the cause is a deletion. */
    readonly side: Side;
    readonly endLine?: number;
    readonly endColumn?: number;
}
/** A schema or config that a finding reaches. */
export interface Affected {
    readonly file: string;
    readonly name: string;
    /** From the top of that schema or config to the change; empty for the whole. */
    readonly path: string;
}
/** A whole document that one commit accepts and the other rejects, as both validators confirmed. */
export interface Witness {
    readonly file: string;
    readonly name: string;
    readonly value: Json;
    readonly validAt: Side;
    /** For a rule about updates: the stored document that `value` replaces. */
    readonly previous?: Json;
}
/** One effective value that differs in one config. A side on which it is absent is left out. */
export interface MovedValue {
    readonly file: string;
    readonly path: string;
    readonly before?: Json;
    readonly after?: Json;
}
/** A finding before the policy gives it a level. */
export interface Observation {
    readonly rule: RuleId;
    /** Null, like `impact`, when the finding is not a change. */
    readonly effect: Effect | null;
    readonly impact: Impact | null;
    /** Whole sentences. Text from the repository stands in backticks; nothing else is markup. */
    readonly message: string;
    readonly location: Location;
    readonly affected: readonly Affected[];
    /** What it is about, without positions or values, such as `Person.name`. */
    readonly subject?: string;
    readonly dialect?: DialectId;
    /** Whom the change can hurt. */
    readonly hurts?: readonly Audience[];
    /** The changed part of the effective schema, in a few lines. A side on which it is absent is left out. */
    readonly before?: string;
    readonly after?: string;
    readonly witness?: Witness;
    readonly values?: readonly MovedValue[];
    readonly code?: string;
    /** Replacement text for the whole line. */
    readonly suggestion?: string;
    /** One line for the policy file that would mend it. */
    readonly policyFix?: string;
}
/** Why a finding that would block is only a notice. */
export interface Excuse {
    readonly by: 'version' | 'waiver' | 'label' | 'base' | 'announcement' | 'unreleased' | 'internal';
    /** The bump, the waiver's reason, the label or the announcing line. For the others, a sentence. */
    readonly reason: string;
}
export interface Finding extends Observation {
    readonly level: Level;
    /** Unique in a report, and the same when lines move or the branch is rebased. */
    readonly fingerprint: string;
    /** The text of the line at `location`. */
    readonly excerpt?: string;
    readonly excuse?: Excuse;
    /** On a blocking change that a bump can cover: the files whose versions must rise. */
    readonly versionFiles?: readonly string[];
    /** On a blocking change that no bump is asked for: how to release it. Completes "If the change is intended, ...". */
    readonly acceptBy?: string;
    /** On a blocking finding that can be waived: the YAML to paste into the policy file. */
    readonly waiver?: string;
}
/** A public definition whose contract a change alters. */
export interface AlteredDefinition {
    readonly file: string;
    /** Its file at the base, if that is another. */
    readonly baseFile?: string;
    readonly versionFile?: string;
    /** As at the base. */
    readonly state?: Definition['state'];
    /** Whom it protects at the paths that the change reaches. */
    readonly protects?: readonly Audience[];
    readonly acceptBy?: string;
}
/** What the comparer hands to the policy: one cause, with everything that it reaches. */
export interface Change {
    readonly observation: Observation;
    /** Empty when the change reaches only configs, or is not a change. */
    readonly altered: readonly AlteredDefinition[];
    /** A fault that the base had too. */
    readonly preexisting?: boolean;
    /** A removal that the dialect could have announced by a deprecation, and that was not. */
    readonly unannounced?: boolean;
    /** Replaces the rule's default level. The policy's `rules` still override it. */
    readonly usualLevel?: Level;
    /** The separate findings that this one sums up. Waivers that cover them all cover it too. */
    readonly parts?: readonly Change[];
    /** The message as it was first released, if it has been reworded since. Fingerprints are made from it. */
    readonly stableText?: string;
}
