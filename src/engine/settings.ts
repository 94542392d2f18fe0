import type { FileUse } from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/registry.js';
import type { DialectId } from '../model/effective.js';
import type { Policy } from '../policy/policy.js';
import type { Git } from '../snapshot/git.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { Workspaces, type Settings } from './workspaces.js';

/** The dialects of named files that no dialect recognises. */
export type Guesses = ReadonlyMap<string, DialectId>;

/** What a run knows besides its policy. */
export interface Environment extends Pick<Settings, 'offline' | 'directory' | 'onStatus'> {
  readonly defines?: Readonly<Record<string, string>>;
}

export function environmentOf({ directory }: Git, { offline, onStatus, defines }: Environment): Environment {
  const isOffline = offline === true || !/^(?:0|false|)$/i.test(process.env.SCHEMA_WARDEN_OFFLINE ?? '');
  return { directory, offline: isOffline, onStatus, defines };
}

export function settingsOf(policy: Policy, { defines = {}, ...environment }: Environment, guesses?: Guesses): Settings {
  return {
    ...environment,
    assignedDialect: (path) => guesses?.get(path) ?? policy.dialects.find(({ matches }) => matches(path))?.dialect,
    disabled: policy.disabledDialects,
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
  const views = snapshots.map((snapshot) => new Workspaces(snapshot, settingsOf(policy, { offline: true })));
  await Promise.all(snapshots.map((snapshot) => snapshot.load(files)));
  const guesses = new Map<string, DialectId>();
  for (const file of files) {
    const sources = snapshots.flatMap((snapshot) => snapshot.read(file) ?? []);
    const [best] = DIALECTS.filter(({ id }) => !policy.disabledDialects.includes(id))
      .flatMap((dialect) => sources.map((source) => ({ id: dialect.id, score: dialect.guess?.(source, use) ?? 0 })))
      .sort((a, b) => b.score - a.score);
    if (!best?.score) continue;
    const holders = views.filter(({ snapshot }) => snapshot.has(file));
    if (!(await Promise.all(holders.map((view) => view.ownerOf(file)))).some(Boolean)) guesses.set(file, best.id);
  }
  return guesses;
}
