import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import type { Context } from './context.js';
import { isProjectFile, isSource, joinsPackage, MANIFEST, withoutExtension } from './project/file-kinds.js';
import { scanImports } from './project/imports.js';

const DATA_FILE = /\.(?:json|ya?ml|toml|txt|csv|tpl|tmpl|conf|cfg|ini|env|properties|sh)$/i;

/** The changed files, their packages, whatever imports those, and the entry lists that run any of them. */
export async function reachOf(context: Context, changed: readonly string[]): Promise<string[]> {
  const { project, importers, entryLists } = context;
  const projectFiles = changed.filter(isProjectFile);
  const reached = new Set(projectFiles);
  const visited = new Set<string>();
  let frontier = [
    ...changed.filter((path) => isSource(path, project.settings)),
    ...(await governedBy(context, projectFiles)),
    ...(await readersOf(context, changed)),
  ];
  while (frontier.length > 0) {
    const places = new Set<string>();
    for (const path of frontier) {
      const directory = directoryOf(path);
      const isNewPackage = joinsPackage(path) && !visited.has(directory);
      if (isNewPackage) places.add(directory);
      if (isNewPackage) visited.add(directory);
      for (const member of isNewPackage ? [path, ...project.pathsIn(directory)] : [path]) {
        reached.add(member);
        places.add(withoutExtension(member));
      }
    }
    await importers.cover(frontier.map(directoryOf));
    const next = new Set(Array.from(places).flatMap((place) => Array.from(importers.of(place))));
    for (const list of entryLists.values()) {
      if (!list.places.some(({ path }) => reached.has(path) || visited.has(path))) continue;
      reached.add(list.path);
      for (const path of list.paths) if (directoryOf(path) === list.directory) next.add(path);
    }
    frontier = Array.from(next).filter((path) => !reached.has(path));
  }
  return Array.from(reached).sort();
}

/** The files whose meaning a `kcl.mod` or `kcl.yaml` can alter. */
async function governedBy(
  { project, importers, entryLists }: Context,
  projectFiles: readonly string[],
): Promise<string[]> {
  const manifests = projectFiles.filter((path) => fileNameOf(path) === MANIFEST);
  await importers.scan(manifests.flatMap((path) => importers.filesOf(project.modules.rootOf(directoryOf(path)))));
  return projectFiles.flatMap((path) => {
    const directory = directoryOf(path);
    const hasEntries = entryLists.has(directory) || fileNameOf(path) !== MANIFEST;
    const programs = hasEntries ? project.pathsIn(directory) : [];
    if (fileNameOf(path) !== MANIFEST) return programs;
    const members = importers.filesOf(project.modules.rootOf(directory));
    // Where the file is absent, the root of every import below it differs.
    if (!project.snapshot.has(path)) return members.filter((member) => member.startsWith(joinPath(directory, '')));
    return [...programs, ...members.filter((member) => importers.looksOutward(member))];
  });
}

/** The sources of the same module that use the `file` module and name a changed data file. */
async function readersOf({ project, importers }: Context, changed: readonly string[]): Promise<string[]> {
  const data = changed.filter((path) => DATA_FILE.test(path) && !isProjectFile(path));
  const roots = new Set(data.map((path) => project.modules.rootOf(directoryOf(path))));
  const sources = Array.from(roots).flatMap((root) => importers.filesOf(root));
  await project.snapshot.load(sources);
  return sources.filter((path) => {
    const text = project.snapshot.read(path)?.text ?? '';
    const readsFiles = scanImports(text).some((statement) => statement.path.join('.') === 'file');
    return readsFiles && (text.includes('.glob(') || data.some((file) => text.includes(fileNameOf(file))));
  });
}
