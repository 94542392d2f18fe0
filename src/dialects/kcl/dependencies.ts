import { groupBy } from '../../model/collections.js';
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import type { Dependency } from '../dialect.js';
import type { Codebase } from './programs/codebase.js';
import { isDataFile, isProjectFile, isSource, joinsPackage, MANIFEST, withoutExtension } from './project/file-kinds.js';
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

/** A `kcl.mod` or `kcl.yaml` affects the programs beside it, and a `kcl.mod` also how imports resolve. */
async function onProjectFiles(
  { project, importers, entryLists }: Codebase,
  projectFiles: readonly string[],
): Promise<Dependency[]> {
  const manifests = projectFiles.filter((path) => fileNameOf(path) === MANIFEST);
  await importers.scan(manifests.flatMap((path) => importers.filesOf(project.modules.rootOf(directoryOf(path)))));
  const dependentsOf = (path: string): readonly string[] => {
    const directory = directoryOf(path);
    if (fileNameOf(path) !== MANIFEST) return project.pathsIn(directory);
    const members = importers.filesOf(project.modules.rootOf(directory));
    // Where the file is absent, the root of every import below it differs.
    if (!project.snapshot.has(path)) return members.filter((member) => member.startsWith(joinPath(directory, '')));
    const programs = entryLists.has(directory) ? project.pathsIn(directory) : [];
    return [...programs, ...members.filter((member) => importers.importsFromOutside(member))];
  };
  return projectFiles.flatMap((path) => dependingOn(path, dependentsOf(path)));
}

/** A data file affects the sources of its module that use the `file` module and name it. */
async function onDataFiles({ project, importers }: Codebase, data: readonly string[]): Promise<Dependency[]> {
  const roots = new Set(data.map((path) => project.modules.rootOf(directoryOf(path))));
  const sources = Array.from(roots).flatMap((root) => importers.filesOf(root));
  await project.snapshot.load(sources);
  return sources.flatMap((from) => {
    const text = project.snapshot.read(from)?.text ?? '';
    if (!scanImports(text).some((statement) => statement.path.join('.') === 'file')) return [];
    return data.filter((to) => text.includes('.glob(') || text.includes(fileNameOf(to))).map((to) => ({ from, to }));
  });
}
