import { includedVia, type Inclusion, type Origin } from '../../model/origin.js';
import type { Entry } from '../../model/value.js';
import type { Template } from './module.js';
import type { Scope } from './scope.js';

/** One `$with`, inside the ones around it. */
export interface Bindings {
  readonly entries: ReadonlyMap<string, Entry>;
  /** Where it is written, which is where its values are resolved. */
  readonly site: Context;
  /** It or one around it is faulty. */
  readonly isFaulty: boolean;
}

/** How expansion came to a written value. */
export interface Context {
  /** Of the file that the value is written in. */
  readonly scope: Scope;
  readonly via: readonly Inclusion[];
  /** The definitions being expanded, outermost first. The value is written in the last. */
  readonly chain: readonly Template[];
  /** The variables being expanded. */
  readonly variables: readonly Entry[];
  readonly bindings?: Bindings;
}

export function bindingOf(context: Context, name: string): { entry: Entry; site: Context } | undefined {
  for (let bindings = context.bindings; bindings; bindings = bindings.site.bindings) {
    const entry = bindings.entries.get(name);
    if (entry) return { entry, site: bindings.site };
  }
  return undefined;
}

/** The place of a fault, with the chain of `$extends` that led there. */
export function faultOrigin(origin: Origin, { via }: Context): Origin {
  return includedVia(
    origin,
    via.filter(({ kind }) => kind === 'inheritance'),
  );
}
