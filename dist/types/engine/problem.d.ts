import type { Diagnostic, DiagnosticKind } from '../model/diagnostic.js';
/** A diagnostic as the library and `validate --format json` show it. */
export interface Problem {
    readonly kind: DiagnosticKind;
    readonly message: string;
    readonly file: string;
    readonly line: number;
    readonly column: number;
    /** The dialect's own code, such as `E501`. */
    readonly code?: string;
}
export declare function problemOf({ kind, message, origin: { file, line, column }, code }: Diagnostic): Problem;
