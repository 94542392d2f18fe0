// Which files of a snapshot are DataSheetLang, and what each needs. Only registries are parsed for this.
import { closure } from '../../model/collections.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isYamlPath } from '../../syntax/data.js';
import type { DialectSettings, Unclaimed } from '../dialect.js';
import { isRegistry, outlineOf, registryPathOf } from './outline.js';
import { isFileImport, type Registries } from './registry.js';

/** Each file, with the paths that it needs. Those may be missing. */
export type Needs = ReadonlyMap<string, readonly string[]>;

export async function discover(
  snapshot: Snapshot,
  settings: DialectSettings,
  registries: Registries,
  unclaimed: Unclaimed,
): Promise<Needs> {
  const candidates = snapshot
    .filesUnder('')
    .filter((path) => isYamlPath(path) || settings.assignedDialect(path) === 'datasheet');
  await snapshot.load(candidates);
  const readable = new Set(candidates);
  const needs = new Map<string, readonly string[]>();
  closure(await unclaimed(candidates.filter((path) => isRoot(snapshot, settings, path))), (file) => {
    const needed = neededBy(snapshot, registries, file);
    needs.set(file, needed);
    return [...needed, ...entryPointsIn(registries, file)].filter((path) => readable.has(path));
  });
  return needs;
}

function entryPointsIn(registries: Registries, file: string): string[] {
  const packages = isRegistry(file) ? registries.governing(file)?.packages.values() : undefined;
  return [...(packages ?? [])].flatMap(({ index }) => index ?? []);
}

function neededBy(snapshot: Snapshot, registries: Registries, file: string): string[] {
  const source = snapshot.read(file);
  if (!source || isRegistry(file)) return [];
  const registry = registries.governing(file);
  const around = registries.packageAround(file);
  const imports = [...outlineOf(source).imports, ...(registry?.defaultImports.map(({ text }) => text) ?? [])];
  const targets = imports.map((from) => registries.targetOf(file, from));
  const needsRegistry = around !== undefined || !imports.every(isFileImport);
  return [...targets, around?.index, needsRegistry ? registry?.file : undefined].filter((path) => path !== undefined);
}

/** Whether a loaded file is DataSheetLang without anything importing it. */
export function isRoot(snapshot: Snapshot, settings: DialectSettings, path: string): boolean {
  if (settings.assignedDialect(path) === 'datasheet') return true;
  const source = isYamlPath(path) ? snapshot.read(path) : undefined;
  if (!source || isRegistry(path)) return source !== undefined;
  const { hasHeader, hasSections, hasDirectives } = outlineOf(source);
  return hasHeader && (hasSections || hasDirectives || registryPathOf(snapshot, path) !== undefined);
}
