import type { Edits } from '../../model/edits.js';
import type { Change } from '../../model/finding.js';
import type { Range } from '../../model/origin.js';
import { solverOnDemand } from '../solver/on-demand.js';
import { groupByCause } from './grouping.js';
import { findOccurrences, type Root } from './occurrences.js';
import { proveGroups } from './proof.js';
import type { StructuralEquality } from './equality.js';

export interface SchemaChange extends Change {
  /** Where the changed fact is written at the head, which may be more lines than the location. */
  readonly written?: Range;
}

export async function compareSchemas(
  roots: readonly Root[],
  context: {
    readonly edits: Edits;
    readonly equality: StructuralEquality;
    readonly isRetired: (identity: string) => boolean;
  },
): Promise<SchemaChange[]> {
  const { edits, equality, isRetired } = context;
  const withSolver = solverOnDemand(equality.same);
  const groups = groupByCause(
    await withSolver((solver) => findOccurrences(roots, { solver, equality, isRetired }, edits)),
  );
  const changes = await withSolver((solver) => proveGroups(groups, solver));
  return changes.map((change, index) => ({
    ...change,
    written: groups[index]?.occurrences[0].difference.evidence.facts.head?.[0],
  }));
}
