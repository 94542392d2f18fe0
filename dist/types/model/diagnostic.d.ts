import type { Level } from './finding.js';
import { type Origin, type Range } from './origin.js';
export type DiagnosticKind = 
/** The file does not parse, resolve, evaluate or validate. */
'error'
/** It needs something from outside the repository. */
 | 'dependency-unavailable'
/** It needs a plugin, an option or a language feature that is not there: neither passed nor broken. */
 | 'not-evaluated'
/** It resolves, but probably not as its author meant. */
 | 'suspicious' | 'deprecated-use' | 'unused-definition';
export interface Diagnostic {
    readonly kind: DiagnosticKind;
    /** Holds no position, so that it stays the same when lines move. Names go in backticks. */
    readonly message: string;
    readonly origin: Origin;
    /** The dialect's own code, such as `E501`. */
    readonly code?: string;
    /** The config or schema file that fails, when that is not the file of `origin`. */
    readonly owner?: string;
    /** Declarations that demand what is missing or wrong (the failed check, the `$params` list), likeliest first. */
    readonly suspects?: readonly Origin[];
    /** The attribute, parameter or definition that is missing or wrong, by its bare name. */
    readonly subject?: string;
    /** The message as it was first released, if it has been reworded since. Fingerprints are made from it. */
    readonly stableText?: string;
    /** One line for the policy file that would mend it, such as `remote-hosts: [ghcr.io]`. */
    readonly policyFix?: string;
    /**
     * The lines that this fault kept out of the model, and those that only they use; `file` is all of `origin.file`.
     * An edit to them is reported as not compared. Default for an `error`: the lines of `origin`.
     */
    readonly unread?: readonly Range[] | 'file';
    /** The change does not reach its file, so the base had it too, although the base's model does not list it. */
    readonly isUnreached?: boolean;
    /** Replaces its rule's default level, such as `warning` for a failed download. It is then reported even if it is old. */
    readonly usualLevel?: Level;
}
export declare function errorAt(origin: Origin, message: string, code?: string): Diagnostic;
export declare function ownerOf(diagnostic: Diagnostic): string;
/** Unwinds a parser or resolver to the place that collects diagnostics. */
export declare class DiagnosticError extends Error {
    readonly diagnostic: Diagnostic;
    constructor(diagnostic: Diagnostic);
}
/** The command could not run at all. Its message is for the user, and the exit code is 2. */
export declare class UsageError extends Error {
}
