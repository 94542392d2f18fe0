import { includedVia, type Inclusion, type Origin } from '../../model/origin.js';
import type { Entry } from '../../model/value.js';
import type { Template } from './module.js';
import type { Scope } from './scope.js';

/** One `$with`, inside the ones around it. */
export interface Bindings {
  readonly entries: ReadonlyMap<string, Entry>;
  /** Where it is written, which is where its values are resolved. */
  readonly site: Environment;
  /** This `$with`, or one around it, has a fault. */
  readonly isFaulty: boolean;
}

/** The names that are in force where a value is expanded, and the steps that led there. */
export interface Environment {
  /** Of the file that the value is written in. */
  readonly scope: Scope;
  readonly via: readonly Inclusion[];
  /** The definitions being expanded, outermost first. The value is written in the last. */
  readonly chain: readonly Template[];
  /** The variables being expanded. */
  readonly variables: readonly Entry[];
  readonly bindings?: Bindings;
}

export function bindingOf(env: Environment, name: string): { entry: Entry; site: Environment } | undefined {
  for (let bindings = env.bindings; bindings; bindings = bindings.site.bindings) {
    const entry = bindings.entries.get(name);
    if (entry) return { entry, site: bindings.site };
  }
  return undefined;
}

/** The place of a fault, with the chain of `$extends` that led there. */
export function faultOrigin(origin: Origin, { via }: Environment): Origin {
  return includedVia(
    origin,
    via.filter(({ kind }) => kind === 'inheritance'),
  );
}
