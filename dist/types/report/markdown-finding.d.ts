import type { Finding } from '../model/finding.js';
import type { Side } from '../model/origin.js';
/** The address of a file, or of a line in it, where there is a site to link to. */
export type Locate = (side: Side, file: string, line?: number) => string | undefined;
/** The message, and under it where the finding is, what it reaches and why it does not block. */
export declare function findingSynopsis(finding: Finding, locate: Locate): string;
/** What changed, whom it breaks, what it reaches, and the proof. */
export declare function findingEvidence(finding: Finding, locate: Locate): string;
/** The edit as a diff, for where GitHub cannot offer it as a suggestion. */
export declare function exactEdit({ excerpt, suggestion }: Finding): string | undefined;
