/** A range in one file. Lines and columns start at 1; the end column is exclusive. */
export interface Range {
    /** From the repository root, with forward slashes. */
    readonly file: string;
    readonly line: number;
    readonly column: number;
    readonly endLine: number;
    readonly endColumn: number;
}
/** One step that brought a fact to where it applies: a base, a mixin, a `$ref`, a variable. */
export interface Inclusion extends Range {
    /** As a reader would name the step, such as `$extends hoe`. */
    readonly label: string;
}
/**
 * Where a fact is written. Keep the range tight (a key, a keyword and its scalar, one check),
 * because an edit to any of its lines is taken as the cause of a change in the fact.
 */
export interface Origin extends Range {
    /** The inclusions that brought the fact, nearest to it first. */
    readonly via?: readonly Inclusion[];
}
export type Side = 'base' | 'head';
export type BothSides<T> = Readonly<Record<Side, T>>;
export declare function otherSide(side: Side): Side;
export declare function startOfFile(file: string): Origin;
export declare function inclusionAt(range: Range, label: string): Inclusion;
/** The same place, reached through further inclusions. */
export declare function includedVia(origin: Origin, steps: readonly Inclusion[]): Origin;
/** The place itself, then each inclusion that brought it. */
export declare function trailOf(origin: Origin): readonly Range[];
export declare function formatPosition(range: Pick<Range, 'file' | 'line' | 'column'>): string;
