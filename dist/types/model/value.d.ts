import { type Json, type Scalar } from './json.js';
import type { Origin } from './origin.js';
/** Data with origins: a parsed JSON or YAML document, or the effective value of a config. */
export type Value = ScalarValue | ListValue | MapValue;
export interface ScalarValue {
    readonly kind: 'scalar';
    readonly value: Scalar;
    readonly origin: Origin;
    /** How a number is written, where that says more than its value: `1.0`, `1.10`. */
    readonly spelling?: string;
}
export interface ListValue {
    readonly kind: 'list';
    readonly items: readonly Value[];
    readonly origin: Origin;
    /** The keys that identify an item, where the dialect or the policy knows them. */
    readonly identityKeys?: readonly string[];
}
export interface MapValue {
    readonly kind: 'map';
    readonly entries: ReadonlyMap<string, Entry>;
    readonly origin: Origin;
    /** Inherited keys that a directive took away, with where it did. */
    readonly removed?: ReadonlyMap<string, Origin>;
}
export interface Entry {
    readonly keyOrigin: Origin;
    readonly value: Value;
}
/** The value under a key, or nothing if there is no such key or no map. */
export declare function childOf(value: Value | undefined, key: string): Value | undefined;
export declare function textOf(value: Value | undefined): string | undefined;
export declare function toJson(value: Value): Json;
/** Gives every part of plain data the same origin. */
export declare function fromJson(json: Json, origin: Origin): Value;
