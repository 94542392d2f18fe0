import { DIALECTS } from '../../dialects/registry.js';
import type { FileChange } from '../../model/edits.js';
import type { DialectId } from '../../model/effective.js';
import { otherSide, type BothSides, type Side } from '../../model/origin.js';
import type { Workspaces } from '../workspaces.js';

/**
 * The edited files that a dialect recognises at one commit only, although they have its shape at the other too.
 * They are read at both. Otherwise adding `$schema` would make a file look new, and hide what else the edit changes.
 */
export async function ownersAtOneCommit(
  views: BothSides<Workspaces>,
  files: readonly FileChange[],
): Promise<Map<string, DialectId>> {
  const edited = files.flatMap(({ base, head }) => (base !== undefined && head !== undefined ? [{ base, head }] : []));
  const ownersAt = (side: Side): Promise<Map<string, DialectId>> =>
    views[side].ownersOf(edited.map((file) => file[side]));
  const [base, head] = await Promise.all([ownersAt('base'), ownersAt('head')]);
  const owners = { base, head };
  const carried = new Map<string, DialectId>();
  for (const side of ['base', 'head'] as const) {
    const other = otherSide(side);
    const { snapshot } = views[other];
    const lone = edited.filter((file) => owners[side].has(file[side]) && !owners[other].has(file[other]));
    await snapshot.load(lone.map((file) => file[other]));
    for (const file of lone) {
      const dialect = DIALECTS.find(({ id }) => id === owners[side].get(file[side]));
      const source = snapshot.read(file[other]);
      if (dialect && source && dialect.guess?.(source, 'schema')) carried.set(file[other], dialect.id);
    }
  }
  return carried;
}
