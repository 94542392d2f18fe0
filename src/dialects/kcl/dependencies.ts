import { groupBy } from '../../model/collections.js';
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import type { Dependency } from '../dialect.js';
import type { Codebase } from './programs/codebase.js';
import {
  isDataFile,
  isProjectFile,
  isSource,
  joinsPackage,
  MANIFEST,
  RUN_SETTINGS,
  withoutExtension,
} from './project/file-kinds.js';
import { scanImports } from './project/imports.js';

/** The name of a package in the dependency graph. No file has such a name. */
const packageAt = (directory: string): string => `${directory}/`;

function dependingOn(to: string, dependents: Iterable<string>): Dependency[] {
  return Array.from(dependents, (from) => ({ from, to }));
}

export async function dependenciesOn(codebase: Codebase, paths: readonly string[]): Promise<Dependency[]> {
  const sources = paths.filter((path) => isSource(path, codebase.project.settings));
  return [
    ...(await onSources(codebase, sources)),
    ...(await onProjectFiles(codebase, paths.filter(isProjectFile))),
    ...(await onDataFiles(codebase, paths.filter(isDataFile))),
  ];
}

/** A source affects the rest of its package, the importers of either, and the entry lists that run it. */
async function onSources(
  { project, importers, entryLists }: Codebase,
  sources: readonly string[],
): Promise<Dependency[]> {
  if (sources.length === 0) return [];
  await importers.scanImportersOf(sources.map(directoryOf));
  const imports = sources.flatMap((path) => dependingOn(path, importers.of(withoutExtension(path))));
  const packages = Array.from(groupBy(sources.filter(joinsPackage), directoryOf)).flatMap(([directory, members]) => [
    ...members.map((to) => ({ from: packageAt(directory), to })),
    ...dependingOn(packageAt(directory), [...project.pathsIn(directory), ...importers.of(directory)]),
  ]);
  const entries = Array.from(entryLists.values()).flatMap((list) => {
    const own = list.paths.filter((path) => directoryOf(path) === list.directory);
    const places = list.places.flatMap(({ path }) => [path, packageAt(path)]);
    return places.flatMap((to) => [{ from: list.path, to, stops: true }, ...dependingOn(to, own)]);
  });
  return [...imports, ...packages, ...entries];
}

/** A project file affects the programs beside it. A `kcl.mod` or a lock file also affects how imports resolve. */
async function onProjectFiles(codebase: Codebase, projectFiles: readonly string[]): Promise<Dependency[]> {
  const { project, importers, entryLists } = codebase;
  const dependentsOf = async (path: string): Promise<readonly string[]> => {
    const directory = directoryOf(path);
    if (fileNameOf(path) === RUN_SETTINGS) return project.pathsIn(directory);
    const members = importers.filesOf(project.modules.rootOf(directory));
    // Where the file is absent, the root of every import below it differs.
    if (fileNameOf(path) === MANIFEST && !project.snapshot.has(path))
      return members.filter((member) => member.startsWith(joinPath(directory, '')));
    const [others] = await Promise.all([sharingTableWith(codebase, directory), importers.scan(members)]);
    const programs = entryLists.has(directory) ? project.pathsIn(directory) : [];
    return [...programs, ...members.filter((member) => importers.outsideNamesOf(member).size > 0), ...others];
  };
  return (await Promise.all(projectFiles.map(async (path) => dependingOn(path, await dependentsOf(path))))).flat();
}

/** The entry lists, and the sources of other modules, that may get one of a module's dependencies from it. */
async function sharingTableWith({ project, importers, entryLists }: Codebase, root: string): Promise<string[]> {
  const { modules, tables } = project;
  const manifest = modules.at(root);
  if (!manifest) return [];
  const users = modules.dependentsOf(root);
  const names = tables.of(manifest);
  const lists = Array.from(entryLists.values())
    .filter(({ directory }) => [root, ...users].some((user) => user === modules.rootOf(directory)))
    .filter(({ dependencyNames }) => dependencyNames.length > 0 && names.size > 0);
  const sources = names.size === 0 ? [] : users.flatMap((user) => importers.filesOf(user));
  await importers.scan(sources);
  return [
    ...lists.flatMap(({ path, directory }) => [path, ...project.pathsIn(directory)]),
    ...sources.filter((path) => Array.from(importers.outsideNamesOf(path)).some((name) => names.has(name))),
  ];
}

/**
 * A data file affects the sources that use the `file` module and name it: those of its module, and the main files of
 * other modules if it lies in none, because a program may be started in the repository's root.
 */
async function onDataFiles(
  { project, importers, entryLists }: Codebase,
  data: readonly string[],
): Promise<Dependency[]> {
  const { snapshot, modules } = project;
  const roots = new Set(data.map((path) => modules.rootOf(directoryOf(path))));
  const near = new Set(Array.from(roots).flatMap((root) => importers.filesOf(root)));
  const mains = roots.has(undefined)
    ? [...snapshot.filesNamed('main.k'), ...Array.from(entryLists.values()).flatMap(({ paths }) => paths)]
    : [];
  const sources = Array.from(new Set([...near, ...mains]));
  await snapshot.load(sources);
  return sources.flatMap((from) => {
    const text = snapshot.read(from)?.text ?? '';
    if (!scanImports(text).some((statement) => statement.path.join('.') === 'file')) return [];
    const isNamed = (path: string): boolean =>
      text.includes(fileNameOf(path)) ||
      (text.includes('.glob(') && (near.has(from) || text.includes(`${directoryOf(path)}/`)));
    return data.filter(isNamed).map((to) => ({ from, to }));
  });
}
