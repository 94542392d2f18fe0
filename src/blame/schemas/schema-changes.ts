import { compareSchemas } from '../../compare/schemas/compare-schemas.js';
import type { Root } from '../../compare/schemas/roots.js';
import type { WalkerServices } from '../../compare/schemas/walker.js';
import { solverOnDemand } from '../../compare/solver/on-demand.js';
import type { Change } from '../../model/finding.js';
import type { Range } from '../../model/origin.js';
import type { CauseSearch } from '../search.js';
import { groupByCause } from './grouping.js';
import { findOccurrences } from './occurrences.js';
import { proveGroups } from './proof.js';

export interface SchemaChange extends Change {
  /** Where the changed fact is written at the head, which may be more lines than the location. */
  readonly written?: Range;
}

/** One change for each edit to these schemas, with a witness where one is found. */
export async function schemaChanges(
  roots: readonly Root[],
  services: Omit<WalkerServices, 'solver'>,
  search: CauseSearch,
): Promise<SchemaChange[]> {
  const withSolver = solverOnDemand(services.equality.same);
  const comparison = await withSolver((solver) => compareSchemas(roots, { ...services, solver }));
  const groups = groupByCause(findOccurrences(comparison, search));
  const changes = await withSolver((solver) => proveGroups(groups, solver));
  return changes.map((change, index) => ({
    ...change,
    written: groups[index]?.occurrences[0].difference.evidence.facts.head?.[0],
  }));
}
