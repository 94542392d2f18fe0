import { getOrAdd, groupBy } from '../../model/collections.js';
import type { TypeNames } from '../../model/schema.js';
import { NamedTypes } from './bases.js';
import { crossCheck } from './cross-check.js';
import { PLAIN_NAMES } from './describe.js';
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
  const namedTypes = new NamedTypes(services.definitions);
  const walkers = new Map<TypeNames, Walker>();
  const rootsAt = groupBy(roots, ({ schemas, definitions }) => {
    const names = schemas.head.typeNames ?? definitions.head.schema?.typeNames ?? PLAIN_NAMES;
    const walker = getOrAdd(walkers, names, () => new Walker({ ...services, names, namedTypes }));
    return walker.place(onBothSides((side) => flatten([schemas[side]])));
  });
  for (const walker of walkers.values()) walker.finish();
  const pairs = [...walkers.values()].flatMap((walker) => walker.pairs);
  crossCheck(pairs, services.solver);
  return { pairs, rootsAt };
}
