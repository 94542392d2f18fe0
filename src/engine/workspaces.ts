import type { DialectSettings, Workspace } from '../dialects/dialect.js';
import { DIALECTS, type Dialect } from '../dialects/registry.js';
import { getOrAdd } from '../model/collections.js';
import type { DialectId } from '../model/effective.js';
import type { Policy } from '../policy/policy.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../syntax/data.js';

/** Dialects for files that do not say theirs, but whose use does. */
export type Guesses = ReadonlyMap<string, DialectId>;

export function settingsOf(policy: Policy, guesses?: Guesses, defines: Record<string, string> = {}): DialectSettings {
  const { remoteHosts, entityKeys, kclDependencies } = policy;
  return {
    assignedDialect: (path) => guesses?.get(path) ?? policy.dialects.find(({ matches }) => matches(path))?.dialect,
    remoteHosts,
    entityKeys,
    kclDependencies,
    options: new Map(Object.entries(defines)),
  };
}

export function isDataFile(path: string): boolean {
  return isJsonPath(path) || isYamlPath(path);
}

export function isSourceName(path: string): boolean {
  return DIALECTS.some(({ sources }) => sources.test(path));
}

export function dialectsConcerned(paths: readonly string[], settings: DialectSettings): Dialect[] {
  return DIALECTS.filter(({ id, sources, reads }) =>
    paths.some((path) => sources.test(path) || reads?.test(path) || settings.assignedDialect(path) === id),
  );
}

/** Each dialect's view of one snapshot, opened when it is first needed. */
export class Workspaces {
  private readonly opened = new Map<Dialect, Promise<Workspace>>();

  constructor(
    readonly snapshot: Snapshot,
    readonly settings: DialectSettings,
  ) {}

  of(dialect: Dialect): Promise<Workspace> {
    return getOrAdd(this.opened, dialect, async () =>
      (await dialect.load()).openWorkspace(this.snapshot, this.settings),
    );
  }

  async dialectOf(path: string): Promise<Dialect | undefined> {
    const assigned = this.settings.assignedDialect(path);
    if (assigned !== undefined) return DIALECTS.find(({ id }) => id === assigned);
    // A directory is a KCL package or program.
    const name = this.snapshot.has(path) ? path : `${path}/main.k`;
    for (const dialect of dialectsConcerned([name], this.settings)) {
      if (await (await this.of(dialect)).recognises(path)) return dialect;
    }
    return undefined;
  }
}

/** Without one of these, JSON Schema would accept anything, so a data file named by mistake would pass all data. */
const SCHEMA_KEYWORD =
  /(?:^|[\s{,"'])(?:type|\w*[pP]roperties|items|required|enum|const|\$ref|\$?def(?:s|initions)|(?:all|any|one)Of|not|if|pattern|(?:min|max)(?:imum|Length|Items))["']?\s*:/;

/** A JSON or YAML file that is used as a schema and looks like one, though no dialect recognises it, is JSON Schema. */
export async function guessSchemas(
  policy: Policy,
  files: readonly string[],
  snapshots: readonly Snapshot[],
): Promise<Guesses> {
  const views = snapshots.map((snapshot) => new Workspaces(snapshot, settingsOf(policy)));
  const guesses = new Map<string, DialectId>();
  await Promise.all(
    files.filter(isDataFile).map(async (file) => {
      const holders = views.filter(({ snapshot }) => snapshot.has(file));
      const dialects = await Promise.all(holders.map((view) => view.dialectOf(file)));
      await Promise.all(holders.map(({ snapshot }) => snapshot.load([file])));
      const sources = holders.flatMap(({ snapshot }) => snapshot.read(file) ?? []);
      const mayBeSchema = sources.some(({ text, problem }) => problem !== undefined || SCHEMA_KEYWORD.test(text));
      if (mayBeSchema && dialects.every((dialect) => dialect === undefined)) guesses.set(file, 'json-schema');
    }),
  );
  return guesses;
}
