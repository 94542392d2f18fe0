import type { Dialect, DialectSettings, Workspace } from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/registry.js';
import { getOrAdd, groupBy } from '../model/collections.js';
import type { DialectId } from '../model/effective.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import { componentsOf, dependentsOf } from './graph.js';

/** Small modules are loaded together, because each group costs a few git processes. */
const FILES_PER_GROUP = 250;

export interface Settings extends DialectSettings {
  /** Dialects that the policy switches off. They recognise nothing. */
  readonly disabled?: readonly string[];
}

/** Joins small modules into groups of up to `FILES_PER_GROUP` files. */
export function batched(modules: Iterable<string[]>): string[][] {
  const groups: string[][] = [];
  for (const members of modules) {
    const last = groups.at(-1);
    if (last && last.length + members.length <= FILES_PER_GROUP) last.push(...members);
    else groups.push(members);
  }
  return groups;
}

export function isSourceName(path: string): boolean {
  return DIALECTS.some(({ sources }) => sources.test(path));
}

/**
 * The dialects' views of one snapshot, each opened when it is first needed. Every file has at most one owner:
 * the dialect that it is assigned to, or else the first in the registry that recognises it.
 */
export class Workspaces {
  private readonly opened = new Map<Dialect, Promise<Workspace>>();

  constructor(
    readonly snapshot: Snapshot,
    readonly settings: Settings,
  ) {}

  of(dialect: Dialect): Promise<Workspace> {
    return getOrAdd(this.opened, dialect, () =>
      dialect.open(this.snapshot, this.settings, (paths) => this.unclaimed(dialect, paths)),
    );
  }

  async ownerOf(path: string): Promise<Dialect | undefined> {
    const assigned = this.settings.assignedDialect(path);
    if (assigned !== undefined) return DIALECTS.find(({ id }) => id === assigned);
    for (const dialect of DIALECTS) if ((await this.recognised(dialect, [path])).length > 0) return dialect;
    return undefined;
  }

  /** The owner of each of these files that has one. */
  async ownersOf(paths: readonly string[]): Promise<Map<string, DialectId>> {
    const owned = await Promise.all(
      DIALECTS.map(async (dialect) => (await this.ownedBy(dialect, paths)).map((path) => [path, dialect.id] as const)),
    );
    return new Map(owned.flat());
  }

  private async ownedBy(dialect: Dialect, paths: readonly string[]): Promise<string[]> {
    return this.unclaimed(dialect, await this.recognised(dialect, paths));
  }

  /** Those of the paths that the dialect owns, or validates as configs. */
  async filesOf(dialect: Dialect, paths: readonly string[]): Promise<string[]> {
    const files = paths.filter((path) => this.snapshot.has(path));
    const owned = await this.ownedBy(dialect, files);
    const configs = await (await this.opened.get(dialect))?.configsAmong?.(files);
    return configs ? [...new Set([...owned, ...configs])] : owned;
  }

  /** Drops the paths that are assigned to another dialect, or that an earlier one recognises. */
  async unclaimed(dialect: Dialect, paths: readonly string[]): Promise<string[]> {
    const unassigned = paths.filter((path) => this.settings.assignedDialect(path) === undefined);
    const earlier = DIALECTS.slice(0, DIALECTS.indexOf(dialect));
    const taken = new Set((await Promise.all(earlier.map((other) => this.recognised(other, unassigned)))).flat());
    return paths.filter(
      (path) => !taken.has(path) && (this.settings.assignedDialect(path) ?? dialect.id) === dialect.id,
    );
  }

  /** The dialect's files among the changed paths and among all that depend on them. */
  async reach(dialect: Dialect, changed: readonly string[]): Promise<string[]> {
    if (!(await this.mayConcern(dialect, changed))) return [];
    return (await this.filesOf(dialect, await dependentsOf(await this.of(dialect), changed))).sort();
  }

  /** All of the dialect's files, in groups that an audit can load one by one, each in a new workspace. */
  async partition(dialect: Dialect): Promise<string[][]> {
    const files = await this.filesOf(dialect, this.snapshot.filesUnder(''));
    if (files.length === 0) return [];
    const workspace = await this.of(dialect);
    return batched(
      workspace.moduleOf
        ? groupBy(files, (path) => workspace.moduleOf?.(path)).values()
        : componentsOf(await workspace.dependenciesOn(files), files),
    );
  }

  private async recognised(dialect: Dialect, paths: readonly string[]): Promise<readonly string[]> {
    const isWorthAsking = paths.length > 0 && (this.opened.has(dialect) || (await this.mayConcern(dialect, paths)));
    return isWorthAsking ? (await this.of(dialect)).recognise(paths) : [];
  }

  private async mayConcern(dialect: Dialect, paths: readonly string[]): Promise<boolean> {
    if (this.settings.disabled?.includes(dialect.id)) return false;
    return (
      dialect.mayConcern?.(paths, this.snapshot, this.settings) ??
      paths.some((path) => dialect.sources.test(path) || this.settings.assignedDialect(path) === dialect.id)
    );
  }
}
