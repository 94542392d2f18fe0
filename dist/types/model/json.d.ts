/** An integer is a `bigint` only when a `number` cannot hold it exactly. */
export type Numeric = number | bigint;
export type Scalar = null | boolean | Numeric | string;
/** Plain data. Keys are untrusted: build with `Object.fromEntries`, read with `memberOf`. */
export type Json = Scalar | readonly Json[] | JsonObject;
export interface JsonObject {
    readonly [key: string]: Json;
}
/** Every value has exactly one kind: a `fraction` is a number that is not whole. */
export declare const KINDS: readonly ["null", "boolean", "integer", "fraction", "string", "array", "object"];
export type Kind = (typeof KINDS)[number];
export declare function isJsonArray(value: Json | undefined): value is readonly Json[];
export declare function isJsonObject(value: Json | undefined): value is JsonObject;
export declare function isNumeric(value: unknown): value is Numeric;
export declare function memberOf(object: JsonObject, key: string): Json | undefined;
export declare function kindOf(value: Json): Kind;
/** The smallest representation that holds the integer exactly. */
export declare function exactInteger(value: bigint): Numeric;
/** Text that is equal for equal values, whatever their key order. */
export declare function canonicalJson(value: Json): string;
/** `JSON.stringify`, but large integers keep their digits. */
export declare function stringifyJson(value: unknown, indent?: number): string;
