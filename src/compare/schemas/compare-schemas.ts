import { groupBy } from '../../model/collections.js';
import { crossCheck } from './cross-check.js';
import { onBothSides } from './difference.js';
import { flatten } from './normal-form.js';
import type { Root } from './roots.js';
import { Walker, type Pair, type WalkerServices } from './walker.js';

/** The pairs of schema nodes that differ, each with its differences and the pairs that use it. */
export interface SchemaComparison {
  readonly pairs: Iterable<Pair>;
  readonly rootsAt: ReadonlyMap<Pair | undefined, readonly Root[]>;
}

export function compareSchemas(roots: readonly Root[], services: WalkerServices): SchemaComparison {
  const walker = new Walker(services);
  const rootsAt = groupBy(roots, ({ schemas }) => walker.place(onBothSides((side) => flatten([schemas[side]]))));
  walker.finish();
  crossCheck(walker.pairs, services.solver);
  return { pairs: walker.pairs, rootsAt };
}
