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
    /** The parameter whose argument takes this value's place when a template is used. A placeholder has no type. */
    readonly placeholder?: string;
    /** A fault kept it from being resolved, so it stands as it is written. */
    readonly isIncomplete?: boolean;
}
/** What the position of an item means. */
export type ListOrder = 
/** It is part of the data, so a new order is a change. */
'ordered'
/** Nothing: the items are entries that their keys identify, so a new order is not reported. */
 | 'keyed'
/** Nothing: the items are plain values, so a new order is only a notice. */
 | 'set';
export interface ListValue {
    readonly kind: 'list';
    readonly items: readonly Value[];
    readonly origin: Origin;
    /** `ordered` unless the dialect says otherwise. */
    readonly order?: ListOrder;
    /** The keys that identify an item across commits, where the dialect or the policy knows them. */
    readonly identityKeys?: readonly string[];
    /** Otherwise, the sets of keys that may identify an item. The first that tells all items apart is used. */
    readonly candidateKeys?: readonly (readonly string[])[];
    /** A single item may be written in the list's place, so going from one to the other is no change of type. */
    readonly allowsSingleItem?: boolean;
}
export interface MapValue {
    readonly kind: 'map';
    readonly entries: ReadonlyMap<string, Entry>;
    readonly origin: Origin;
    /** Inherited keys that a directive took away, with where it did. */
    readonly removed?: ReadonlyMap<string, Origin>;
    /** Because of a fault, it and the mappings in it may lack keys. */
    readonly isIncomplete?: boolean;
}
export interface Entry {
    readonly keyOrigin: Origin;
    readonly value: Value;
}
/** The value under a key, or `undefined` if there is no such key or no map. */
export declare function childOf(value: Value | undefined, key: string): Value | undefined;
export declare function textOf(value: Value | undefined): string | undefined;
/** Applies `change` to each part, innermost first, with the nearest key above it. Unchanged parts are not copied. */
export declare function mapValue(value: Value, change: (part: Value, key: string) => Value, key?: string): Value;
/**
 * For a dialect whose list items are named by convention: offers `id`, then the fewest keys such as `zoneId`, then
 * `name` and `key`. This decides how items are matched and how their paths read, not what their order means.
 */
export declare function withConventionalKeys(list: ListValue): ListValue;
export declare function toJson(value: Value): Json;
/** Gives every part of plain data the same origin. */
export declare function fromJson(json: Json, origin: Origin): Value;
