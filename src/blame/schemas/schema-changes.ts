import { compareSchemas } from '../../compare/schemas/compare-schemas.js';
import type { Root } from '../../compare/schemas/roots.js';
import type { WalkerServices } from '../../compare/schemas/walker.js';
import { solverOnDemand } from '../../compare/solver/on-demand.js';
import type { Change, Location } from '../../model/finding.js';
import type { Range } from '../../model/origin.js';
import { RULES } from '../../model/rules.js';
import { counted } from '../../model/wording.js';
import type { CauseSearch } from '../search.js';
import { notEvaluated } from '../unread.js';
import { groupByCause, type Group } from './grouping.js';
import { findOccurrences } from './occurrences.js';
import { proveGroups } from './proof.js';
import { withSummaries } from './summaries.js';

export interface EditedPlace {
  readonly location: Location;
  /** Where the changed fact is written at the head, which may be more lines than the location. */
  readonly written?: Range;
}

export interface SchemaChange extends Change {
  /** Its own edit, then those that repeat it in other versions or copies. */
  readonly places?: readonly EditedPlace[];
}

function placesOf({ occurrences: [first], repeats = [] }: Group): EditedPlace[] {
  return [first, ...repeats].map(({ location, difference }) => ({
    location,
    written: difference.evidence.facts.head?.[0],
  }));
}

/** A warning if a change to the contract may reach files that the search did not get to. They could need a bump. */
function unfinishedSearch(groups: readonly Group[], roots: readonly Root[]): Change[] {
  const countFiles = (some: readonly Root[]): number =>
    new Set(some.map(({ definitions }) => definitions.head.origin.file)).size;
  const fileCount = countFiles(roots);
  const unfinished = groups.filter(
    ({ rule, occurrences }) =>
      !RULES[rule].leavesContract &&
      occurrences.some(({ trail }) => trail.isPartial) &&
      countFiles(occurrences.map(({ root }) => root)) < fileCount,
  );
  const message = `So much changed that the search for the schemas that ${counted(unfinished.length, 'change')}, such as this one, can reach was cut short. More of them may be affected, and need a new version.`;
  return unfinished.slice(0, 1).map(({ occurrences }) => ({
    ...notEvaluated(message, occurrences[0].location),
    stableText: 'The search was cut short.',
  }));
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
  const located = groups.flatMap((group, index) => {
    const change = changes[index];
    return change ? [{ group, change: { ...change, places: placesOf(group) } }] : [];
  });
  return [...withSummaries(located), ...unfinishedSearch(groups, roots)];
}
