import type { Diagnostic } from './diagnostic.js';
import type { Audience } from './finding.js';
import type { Json } from './json.js';
import type { Origin, Range } from './origin.js';
import type { Schema } from './schema.js';
import type { Trait } from './traits.js';
import type { Value } from './value.js';
/** The name of a dialect in the policy and in reports, such as `json-schema`. */
export type DialectId = string;
/** What some files of one commit mean, once inheritance and references are applied. */
export interface EffectiveModel {
    readonly definitions: readonly Definition[];
    readonly configs: readonly Config[];
    readonly versions: readonly DeclaredVersion[];
    /** Each fault once. An error that only follows from another reported error is left out. */
    readonly diagnostics: readonly Diagnostic[];
    /**
     * Files whose definitions are missing from the model because of an error, and so are not "removed". All of such a
     * file counts as unread, unless each of its errors says otherwise in `Diagnostic.unread`.
     */
    readonly unreadable: readonly string[];
    /** Iterated only when a reference breaks, so a dialect may compute them lazily. */
    readonly links: Iterable<Link>;
}
/** One public name. It is matched across commits by dialect, scope and name. */
export interface Definition {
    readonly dialect: DialectId;
    /** The file or directory that the name belongs to (`''` is the root). Renames are followed. */
    readonly scope: string;
    /** Empty for the root schema of a file. Messages then use the file's name. */
    readonly name: string;
    /** What messages call it: `schema`, `type`, `template`, `variable`. */
    readonly noun: string;
    readonly origin: Origin;
    /** The file of the `DeclaredVersion` that governs it. */
    readonly versionFile?: string;
    /** What the source says of its own stability. A `draft` is internal; a `final` one may not change under its version. */
    readonly state?: 'draft' | 'final';
    /** Whom it protects at a path such as `spec.size`, unless the policy says otherwise. Default: everyone. */
    readonly protects?: (path: string) => readonly Audience[] | undefined;
    /** How to release a break where no version can be raised. Completes "If the change is intended, ...". */
    readonly acceptBy?: string;
    /** Whether the dialect has a way to deprecate this definition and its attributes. */
    readonly canDeprecate?: boolean;
    /** Not public, such as the output of a program. If this is set at either commit, the name is not compared. */
    readonly incidental?: boolean;
    /** Identified by its name alone. If it leaves its scope, it is paired with a new definition of the same name. */
    readonly movable?: boolean;
    /** Part of another definition. It is compared, but its addition or removal is reported for that other definition. */
    readonly included?: boolean;
    /** Definitions of one family are versions or copies of one thing. An edit that is repeated in them is one finding. */
    readonly family?: string;
    /** What it promises besides its schema. */
    readonly traits?: readonly Trait[];
    readonly schema?: Schema;
    /** For a template or variable, whose contract is its effective value. */
    readonly value?: Value;
    readonly parameters?: readonly Parameter[];
    /** Because of a fault, it may have more parameters than are known. */
    readonly isIncomplete?: boolean;
    /** The version ranges through which it uses other files, nearest first. */
    readonly ranges?: readonly DependencyRange[];
    /** Loads the dialect's own validator, which confirms witnesses. */
    readonly loadJudge?: () => Promise<Judge>;
}
/** If it is edited, it is the cause of what differs in its files. */
export interface DependencyRange {
    /** Identifies it across commits. */
    readonly name: string;
    readonly text: string;
    readonly origin: Range;
    /** The file that it selects, and all that this one imports from. */
    readonly files: readonly string[];
}
/** Whether a document is valid; `undefined` when the validator cannot tell. With `previous`, whether it may replace that one. */
export type Judge = (document: Json, previous?: Json) => boolean | undefined;
export interface Parameter {
    readonly name: string;
    readonly origin: Origin;
    /** A caller that leaves it out fails. */
    readonly required: boolean;
    /** Set where callers may pass it by position. A caller that passes an unknown one then fails too. */
    readonly position?: number;
    /** Its type and default. */
    readonly schema?: Schema;
}
/** A file or program that resolves to data. It is matched across commits by dialect and file. */
export interface Config {
    readonly dialect: DialectId;
    readonly file: string;
    /** Missing when it does not resolve; a diagnostic that `file` owns then says why. */
    readonly value?: Value;
    /** In place of `value`, from a dialect that reads past faults: what did resolve, with the rest marked as incomplete. */
    readonly partialValue?: Value;
    /** All files of the config, if there are more than `file`. Editing a value directly in one of them is no finding. */
    readonly ownFiles?: readonly string[];
    /** Where its own files hold templates and variables. If given, an edit outside these ranges is a direct edit. */
    readonly templateRanges?: readonly Range[];
    /** The other files that were read to resolve it. */
    readonly dependencies: readonly string[];
}
export interface DeclaredVersion {
    /** As written, without quotes. */
    readonly text: string;
    /** Of the value. Its file names the versioned unit. */
    readonly origin: Range;
    /** Part of a name, such as a path or an `$id`. It is judged when it rises, but is never asked to. */
    readonly inName?: boolean;
}
/**
 * A reference that resolved. If an untouched reference fails at the head, its link at the base
 * (same file, line and column as the diagnostic) leads to the edit that broke it.
 */
export interface Link {
    readonly from: Range;
    /** The declarations that it needs, most likely cause first: the name, its export, its file. */
    readonly to: readonly Range[];
}
export declare const EMPTY_MODEL: EffectiveModel;
export declare function mergeModels(models: readonly EffectiveModel[]): EffectiveModel;
