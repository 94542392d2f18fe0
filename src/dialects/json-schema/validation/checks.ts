// Tests that take the place of Ajv's own, where those would compile too much or round a number. Beside keywords that
// Ajv tests, they run inside it as one custom keyword. A subschema that has nothing else is never compiled.
import { Decimal } from 'decimal.js';
import { canonicalJson, isJsonArray, isJsonObject, isNumeric, type Json, type Numeric } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { SchemaNode } from '../resolver.js';
import type { Test } from '../vocabulary.js';
import type { Run } from './run.js';

export type Failure =
  /** The faults are those of another subschema, for the value itself or for one of its members. */
  | { readonly delegate: SchemaNode; readonly member?: string }
  /** A branch that failed, which is no fault in itself. */
  | { readonly isQuiet: true }
  /** `name` is the attribute that is missing, or whose name is wrong. */
  | {
      readonly node: SchemaNode;
      readonly keyword: string;
      readonly message: string;
      readonly name?: string;
      readonly origin?: Origin;
    };

export type Check = (run: Run, data: Json) => readonly Failure[];

export function delegateTo(run: Run, delegate: SchemaNode, data: Json, member?: string): Failure[] {
  return run.passes(delegate, data) ? [] : [{ delegate, member }];
}

export function quietCheck(node: SchemaNode): Check {
  return (run, data) => (run.passes(node, data) ? [] : [{ isQuiet: true }]);
}

export function allOfCheck(members: readonly SchemaNode[]): Check {
  return (run, data) => members.flatMap((member) => delegateTo(run, member, data));
}

function hasType(data: Json, name: string): boolean {
  if (data === null) return name === 'null';
  if (isNumeric(data)) return name === 'number' || (name === 'integer' && isWhole(Number(data)));
  return name === (isJsonArray(data) ? 'array' : typeof data);
}

/** As in Ajv, a number that is too large for a double is whole. */
const isWhole = (number: number): boolean => Math.trunc(number) === number;

export function typeCheck(node: SchemaNode, names: readonly string[]): Check {
  const failure = { node, keyword: 'type', message: `must be ${names.join()}` };
  return (_, data) => (names.some((name) => hasType(data, name)) ? [] : [failure]);
}

export function requiredCheck(node: SchemaNode, names: readonly string[]): Check {
  return (_, data) =>
    names
      .filter((name) => isJsonObject(data) && !Object.hasOwn(data, name))
      .map((name) => ({ node, keyword: 'required', message: 'is missing', name }));
}

/** Ajv nests the code of each branch in that of the one before, which a long union overflows the stack with. */
export function unionCheck(node: SchemaNode, keyword: 'anyOf' | 'oneOf', branches: readonly SchemaNode[]): Check {
  const message = keyword === 'anyOf' ? 'must match a schema in anyOf' : 'must match exactly one schema in oneOf';
  return (run, data) => {
    const first = branches.findIndex((branch) => run.passes(branch, data));
    const isAmbiguous = (): boolean => branches.some((branch, index) => index > first && run.passes(branch, data));
    return first < 0 || (keyword === 'oneOf' && isAmbiguous()) ? [{ node, keyword, message }] : [];
  };
}

/** Passes, and notes that the verdict is incomplete. */
export function skipping(origin: Origin, reason: string): Check {
  return (run) => {
    run.skipped.set(origin, reason);
    return [];
  };
}

/** Runs the test of a vocabulary. `keyword` is empty for its implicit rules. */
export function customCheck(node: SchemaNode, keyword: string, test: Test): Check {
  return (run, data) =>
    test(data, node, (inner, value) => run.passes(run.resolver.child(node, inner), value)).flatMap(
      ({ message, origin, isUndecided }) =>
        isUndecided ? skipping(origin ?? node.value.origin, message)(run, data) : { node, keyword, message, origin },
    );
}

/** Decides exactly, and notes when doubles would decide otherwise. */
function exactCheck(failure: Failure, exact: (data: Json) => boolean, rounded: (data: Json) => boolean): Check {
  return (run, data) => {
    const passes = exact(data);
    if (passes !== rounded(run.round(data))) run.dependsOnRounding = true;
    return passes ? [] : [failure];
  };
}

const COMPARISONS = {
  minimum: ['>=', (value, limit) => value >= limit],
  maximum: ['<=', (value, limit) => value <= limit],
  exclusiveMinimum: ['>', (value, limit) => value > limit],
  exclusiveMaximum: ['<', (value, limit) => value < limit],
} as const satisfies Record<string, readonly [string, (value: Numeric, limit: Numeric) => boolean]>;

export type LimitKeyword = keyof typeof COMPARISONS;

export function limitCheck(node: SchemaNode, keyword: LimitKeyword, limit: Numeric): Check {
  const [sign, compare] = COMPARISONS[keyword];
  return exactCheck(
    { node, keyword, message: `must be ${sign} ${limit}` },
    (data) => !isNumeric(data) || compare(data, limit),
    (data) => !isNumeric(data) || compare(data, Number(limit)),
  );
}

export function multipleCheck(node: SchemaNode, divisor: Numeric): Check {
  return exactCheck(
    { node, keyword: 'multipleOf', message: `must be a multiple of ${divisor}` },
    (data) => !isNumeric(data) || new Decimal(canonicalJson(data)).mod(canonicalJson(divisor)).isZero(),
    (data) => typeof data !== 'number' || data / Number(divisor) === parseInt(String(data / Number(divisor))),
  );
}

export function membersCheck(node: SchemaNode, keyword: string, members: readonly Json[]): Check {
  const exact = new Set(members.map(canonicalJson));
  const rounded = new Set(Array.from(exact, roundDigits));
  return exactCheck(
    { node, keyword, message: keyword === 'const' ? 'must be the constant' : 'must be one of the allowed values' },
    (data) => exact.has(canonicalJson(data)),
    (data) => rounded.has(canonicalJson(data)),
  );
}

function roundDigits(canonical: string): string {
  const round = (token: string): string => (token.startsWith('"') ? token : canonicalJson(Number(token)));
  return canonical.replace(/"(?:[^"\\]|\\.)*"|(?<![.\d])\d{16,}/g, round);
}

export function uniqueCheck(node: SchemaNode): Check {
  const isUnique = (data: Json): boolean => !isJsonArray(data) || new Set(data.map(canonicalJson)).size === data.length;
  return exactCheck({ node, keyword: 'uniqueItems', message: 'must not have duplicate items' }, isUnique, isUnique);
}
