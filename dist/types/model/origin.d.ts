import type { Location } from './finding.js';
/** A range in one file. Lines and columns start at 1; the end column is exclusive. */
export interface Range {
    /** From the repository root, with forward slashes. */
    readonly file: string;
    readonly line: number;
    readonly column: number;
    readonly endLine: number;
    readonly endColumn: number;
}
export type InclusionKind = 
/** A base, a mixin or a template whose members are merged in. */
'inheritance'
/** A name that stands for something written elsewhere: a `$ref`, a variable, a YAML alias. */
 | 'reference'
/** An import, an export or a dependency that makes a name visible. */
 | 'import'
/** A value that is passed to a template or used in a computation. */
 | 'argument'
/** Other text that the fact depends on, such as its key or an `if` around it. */
 | 'context';
/** One step, such as an import or a reference, from where a fact is written to where it applies. */
export interface Inclusion extends Range {
    readonly kind: InclusionKind;
    /** What is included, such as `hoe`. With `kind`, it identifies the step across commits. */
    readonly name: string;
    /** For display only, such as `$extends hoe`. */
    readonly label: string;
}
/**
 * Where a fact (a value, a key, a type or a constraint) is written. Keep the range tight, such as one key or one
 * check, because an edit to any of its lines is taken as the cause of a change in the fact.
 */
export interface Origin extends Range {
    /** The inclusions that brought the fact, nearest to it first. */
    readonly via?: readonly Inclusion[];
}
export type Side = 'base' | 'head';
export type BothSides<T> = Readonly<Record<Side, T>>;
export declare function otherSide(side: Side): Side;
export declare function startOfFile(file: string): Origin;
/** The label is `keyword`, if there is one, and then the name. */
export declare function inclusionAt(range: Range, kind: InclusionKind, name: string, keyword?: string): Inclusion;
/** Equal for the same inclusion in both commits. */
export declare function inclusionKey({ kind, name }: Inclusion): string;
/** The same place, reached through further inclusions. */
export declare function includedVia(origin: Origin, steps: readonly Inclusion[]): Origin;
/** The place itself, then each inclusion that brought it. */
export declare function trailOf(origin: Origin): readonly Range[];
export declare function locationOf(side: Side, { file, line, column, endLine, endColumn }: Range): Location;
export declare function locationKey({ side, file, line, column }: Location): string;
export declare function onSameLine(a: Pick<Range, 'file' | 'line'>, b: Pick<Range, 'file' | 'line'>): boolean;
export declare function formatPosition(range: Pick<Range, 'file' | 'line' | 'column'>): string;
