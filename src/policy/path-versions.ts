// Versions that stand in a path: `order.v2.json`, `2.3.1/order.json`, `order/1-0-2`, `2025-06-18/schema.json`.
import { groupBy, uniqueBy } from '../model/collections.js';
import type { FileChange } from '../model/edits.js';
import type { DeclaredVersion, Definition, EffectiveModel } from '../model/effective.js';
import { startOfFile } from '../model/origin.js';
import { compareVersions, parseVersionInName, type Version } from './version.js';

const VERSION =
  /(?<![a-z\d])(?:\d{4}-\d\d(?:-\d\d)?|v?\d+-\d+-\d+|v\d+(?:alpha|beta)\d*|(?:v\d+(?:[._]\d+){0,2}|\d+(?:\.\d+){1,2})(?:-(?:alpha|beta|rc)\.?\d*)?)(?![a-z\d])/gi;

export interface PathVersion {
  readonly path: string;
  readonly version: Version;
  /** The path without the version. All versions of one file share it. */
  readonly series: string;
}

/** The last version in the path, which is the one nearest to the file. */
export function versionInPath(path: string): PathVersion | undefined {
  const text = path.match(VERSION)?.at(-1);
  const version = text === undefined ? undefined : parseVersionInName(text);
  return version && { path, version, series: path.replace(VERSION, (each) => (each === text ? '\0' : each)) };
}

/** For each new path that has one, the path with the next lower version among `all`. */
export function predecessorsOf(added: readonly string[], all: readonly string[]): Map<string, string> {
  const series = groupBy(
    all.flatMap((path) => versionInPath(path) ?? []),
    (each) => each.series,
  );
  const predecessors = new Map<string, string>();
  for (const { path, version, series: name } of added.flatMap((each) => versionInPath(each) ?? [])) {
    const lower = (series.get(name) ?? []).filter(
      (other) => other.version.scheme === version.scheme && compareVersions(other.version, version) < 0,
    );
    const [last] = lower.sort((a, b) => compareVersions(b.version, a.version));
    if (last) predecessors.set(path, last.path);
  }
  return predecessors;
}

/** The renames to a higher version that pass over one which exists. The new file follows that one, not the old one. */
function skippingRenames(changes: readonly FileChange[], headFiles: () => readonly string[]): Set<FileChange> {
  const rises = changes.filter(
    ({ base, head }) =>
      base !== undefined && head !== undefined && base !== head && predecessorsOf([head], [base]).size > 0,
  );
  if (rises.length === 0) return new Set();
  const predecessors = predecessorsOf(
    rises.flatMap(({ head }) => head ?? []),
    [...rises.flatMap(({ base }) => base ?? []), ...headFiles()],
  );
  return new Set(rises.filter(({ base, head = '' }) => predecessors.get(head) !== base));
}

/** Pairs a deleted file with the next version if that replaces it, however little of its text remains. */
export function withVersionRenames(
  changes: readonly FileChange[],
  headFiles: () => readonly string[] = () => [],
): readonly FileChange[] {
  const deleted = changes.flatMap(({ base, head }) => (head === undefined ? (base ?? []) : []));
  const added = deleted.length > 0 ? changes.flatMap(({ base, head }) => (base === undefined ? (head ?? []) : [])) : [];
  const renames = uniqueBy(
    Array.from(predecessorsOf(added, deleted), ([head, base]) => ({ base, head })),
    ({ base }) => base,
  );
  const paired = new Set<string | undefined>(renames.flatMap(({ base, head }) => [base, head]));
  const all = [...changes.filter(({ base, head }) => !paired.has(base ?? head)), ...renames];
  const skipping = skippingRenames(all, headFiles);
  return all.flatMap((change) => (skipping.has(change) ? [{ base: change.base }, { head: change.head }] : [change]));
}

/** Only a schema that is addressed by its file can take a version from its path. */
export function isFileSchema({ scope, origin, schema }: Definition): boolean {
  return scope === origin.file && schema !== undefined;
}

/** Gives schemas the version in their path. Unless it `overrides`, a version in a key or a manifest comes first. */
export function withPathVersions(model: EffectiveModel, overrides = false): EffectiveModel {
  const declared = new Set(model.versions.flatMap(({ origin, inName }) => (inName || overrides ? [] : [origin.file])));
  const versions = new Map<string, DeclaredVersion>();
  const definitions = model.definitions.map((definition): Definition => {
    const { file } = definition.origin;
    const isEligible = isFileSchema(definition) && !declared.has(definition.versionFile ?? '');
    const version = isEligible ? versionInPath(file)?.version : undefined;
    if (!version) return definition;
    versions.set(file, { text: version.text, origin: startOfFile(file), inName: true });
    return { ...definition, versionFile: file };
  });
  if (versions.size === 0) return model;
  const others = model.versions.filter(({ origin }) => !versions.has(origin.file));
  return { ...model, definitions, versions: [...others, ...versions.values()] };
}
