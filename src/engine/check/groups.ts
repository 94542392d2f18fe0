// Splits a large check into groups of modules that have nothing to do with each other. They are loaded and compared
// one after another, so memory follows the largest group and not the size of the change.
import type { Dependency, Dialect } from '../../dialects/dialect.js';
import type { Edits } from '../../model/edits.js';
import type { BothSides, Side } from '../../model/origin.js';
import { componentsOf } from '../graph.js';
import { filesOf, type Selection } from '../models.js';
import { batched, type Workspaces } from '../workspaces.js';

/** A smaller check is one group, which needs no search for dependencies. */
const FILES_WORTH_SPLITTING = 500;
const SIDES = ['base', 'head'] as const;

function filesAt(selections: BothSides<Selection>, side: Side, dialect: Dialect): readonly string[] {
  return selections[side].sources.find((source) => source.dialect === dialect)?.files ?? [];
}

/** Empty unless the dialect has modules. Other dialects may pair definitions across any two files. */
async function independentFiles(
  dialect: Dialect,
  views: BothSides<Workspaces>,
  selections: BothSides<Selection>,
  edits: Edits,
): Promise<string[][]> {
  const files = new Set(SIDES.flatMap((side) => filesAt(selections, side, dialect)));
  const links: Dependency[][] = [
    edits.files.flatMap(({ base, head }) => (base && head ? [{ from: head, to: base }] : [])),
  ];
  for (const side of SIDES) {
    const workspace = await views[side].of(dialect);
    if (!workspace.moduleOf) return [];
    const own = filesAt(selections, side, dialect);
    // No path begins with a slash, so a module's name cannot be taken for a file.
    links.push(
      own.map((from) => ({ from, to: `/${workspace.moduleOf?.(from)}` })),
      [...(await workspace.dependenciesOn(own))],
    );
  }
  return batched(componentsOf(links.flat(), [...files]));
}

export async function independentGroups(
  views: BothSides<Workspaces>,
  selections: BothSides<Selection>,
  edits: Edits,
): Promise<BothSides<Selection>[]> {
  // Data that the policy binds to a schema can join any two modules.
  const isSplittable = SIDES.every((side) => selections[side].data.length === 0);
  if (!isSplittable || filesOf(selections.head).length < FILES_WORTH_SPLITTING) return [selections];
  const groups: BothSides<Selection>[] = [];
  const split = new Set<Dialect>();
  for (const { dialect } of selections.head.sources) {
    const parts = await independentFiles(dialect, views, selections, edits);
    if (parts.length < 2) continue;
    split.add(dialect);
    for (const members of parts.map((part) => new Set(part))) {
      const select = (side: Side): Selection => {
        const files = filesAt(selections, side, dialect).filter((file) => members.has(file));
        return { sources: [{ dialect, files }], data: [], versionsOf: files };
      };
      groups.push({ base: select('base'), head: select('head') });
    }
  }
  const rest = (side: Side): Selection => ({
    ...selections[side],
    sources: selections[side].sources.filter(({ dialect }) => !split.has(dialect)),
  });
  return [...groups, { base: rest('base'), head: rest('head') }];
}
