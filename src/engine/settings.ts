import type { DialectSettings, FileUse } from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/registry.js';
import type { DialectId } from '../model/effective.js';
import type { Policy } from '../policy/policy.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { Workspaces } from './workspaces.js';

/** The dialects of named files that no dialect recognises. */
export type Guesses = ReadonlyMap<string, DialectId>;

export function settingsOf(policy: Policy, guesses?: Guesses, defines: Record<string, string> = {}): DialectSettings {
  return {
    assignedDialect: (path) => guesses?.get(path) ?? policy.dialects.find(({ matches }) => matches(path))?.dialect,
    remoteHosts: policy.remoteHosts,
    keys: policy.declared,
    options: new Map(Object.entries(defines)),
  };
}

/** Gives each file that has no owner in any of the snapshots to the dialect that it most resembles. */
export async function guessDialects(
  policy: Policy,
  files: readonly string[],
  use: FileUse,
  snapshots: readonly Snapshot[],
): Promise<Map<string, DialectId>> {
  const views = snapshots.map((snapshot) => new Workspaces(snapshot, settingsOf(policy)));
  await Promise.all(snapshots.map((snapshot) => snapshot.load(files)));
  const guesses = new Map<string, DialectId>();
  for (const file of files) {
    const sources = snapshots.flatMap((snapshot) => snapshot.read(file) ?? []);
    const [best] = DIALECTS.flatMap((dialect) =>
      sources.map((source) => ({ id: dialect.id, score: dialect.guess?.(source, use) ?? 0 })),
    ).sort((a, b) => b.score - a.score);
    if (!best?.score) continue;
    const holders = views.filter(({ snapshot }) => snapshot.has(file));
    if (!(await Promise.all(holders.map((view) => view.ownerOf(file)))).some(Boolean)) guesses.set(file, best.id);
  }
  return guesses;
}
