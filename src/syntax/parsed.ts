import { getOrAdd } from '../model/collections.js';
import { DiagnosticError, errorAt, type Diagnostic } from '../model/diagnostic.js';
import { exactInteger } from '../model/json.js';
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import type { ScalarValue, Value } from '../model/value.js';

/** Text to parse. A snapshot's `SourceFile` fits. */
export interface Source {
  readonly path: string;
  readonly text: string;
  readonly problem?: { readonly message: string; readonly line: number; readonly column: number };
}

/** A key that its map already has. The later value wins, and the dialect decides whether that is a fault. */
export interface DuplicateKey {
  readonly key: string;
  /** Of the later key. */
  readonly origin: Origin;
  /** The keys and list indexes that lead to the map. */
  readonly path: readonly string[];
}

export interface FeatureUse<Feature> {
  readonly feature: Feature;
  readonly origin: Origin;
}

export type YamlFeature = 'anchor' | 'alias' | 'merge-key';
export type JsonExtension = 'comment' | 'trailing-comma';

export interface Parsed {
  /** Empty when there are diagnostics. JSON has one; YAML has any number, without the empty ones. */
  readonly documents: readonly Value[];
  /** The fault that stopped the parser, if any. */
  readonly diagnostics: readonly Diagnostic[];
  readonly duplicateKeys: readonly DuplicateKey[];
  /** Each use, in order. Aliases and merge keys are already expanded in `documents`. */
  readonly yamlFeatures: readonly FeatureUse<YamlFeature>[];
  /** The first use of each thing that strict JSON forbids. */
  readonly jsonExtensions: readonly FeatureUse<JsonExtension>[];
}

export type Parse = (source: Source) => Parsed;

const NOTHING: Parsed = { documents: [], diagnostics: [], duplicateKeys: [], yamlFeatures: [], jsonExtensions: [] };

/** Makes a parser of `read`, which throws `DiagnosticError`. Each source object is read once. */
export function cachedParser(read: (source: Source) => Partial<Parsed>): Parse {
  const cache = new WeakMap<Source, Parsed>();
  const parse: Parse = (source) => {
    if (source.problem) {
      const { message, line, column } = source.problem;
      const origin = { file: source.path, line, column, endLine: line, endColumn: column };
      return { ...NOTHING, diagnostics: [errorAt(origin, message)] };
    }
    try {
      return { ...NOTHING, ...read(source) };
    } catch (error) {
      if (error instanceof DiagnosticError) return { ...NOTHING, diagnostics: [error.diagnostic] };
      throw error;
    }
  };
  return (source) => getOrAdd(cache, source, () => parse(source));
}

/** Throws an error for a parser or resolver to collect. */
export function refuse(origin: Origin, message: string, subject?: string): never {
  throw new DiagnosticError({ ...errorAt(origin, message), ...(subject !== undefined && { subject }) });
}

export function refuseNesting(origin: Origin): never {
  refuse(origin, `Values are nested more than ${LIMITS.nesting} levels deep, which is the limit.`);
}

/** A number that keeps every digit of a large integer, and its spelling where the value loses it. */
export function numberValue(written: string, approximate: number, origin: Origin): ScalarValue {
  const isLarge = !Number.isSafeInteger(approximate) && /^(?:[-+]?\d+|0x[\da-f]+|0o[0-7]+)$/i.test(written);
  const value = isLarge ? exactInteger(BigInt(written)) : approximate;
  if (String(value) === written) return { kind: 'scalar', value, origin };
  return { kind: 'scalar', value, origin, spelling: written };
}
