import { groupBy } from '../../../model/collections.js';
import { directoryOf } from '../../../model/paths.js';
import type { Namespace } from '../binder/names.js';
import { isConstantName, isForOthers } from '../contract/visibility.js';
import type { EntryList } from '../project/entry-lists.js';
import { joinsPackage, withoutExtension } from '../project/file-kinds.js';
import { hasOutput, isProgram } from '../project/outputs.js';
import type { KclFile } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';
import type { Codebase } from './codebase.js';

// A repository does not say which of its KCL files are run together, so this module works that out. The files of an
// entry list are one unit, and so is any other directory, unless its files clash and can each be run alone.
// `configs.ts` runs a unit and turns its output into configs.

/** Files that KCL compiles together. */
export interface Unit {
  readonly namespace: Namespace;
  readonly directory: string;
  /** The files whose definitions and errors this unit reports. A file may be compiled in other units too. */
  readonly files: readonly KclFile[];
  /** Whether to evaluate it. */
  readonly runs: boolean;
  /** What lists its files or sets its options. */
  readonly list?: EntryList;
}

export function listsEntries(list: EntryList | undefined): list is EntryList {
  return list !== undefined && list.places.length + list.diagnostics.length > 0;
}

/** Loads the units that hold these sources, and those that these `kcl.mod` and `kcl.yaml` files list. */
export async function loadUnits(
  codebase: Codebase,
  paths: readonly string[],
  projectFiles: readonly string[],
): Promise<Unit[]> {
  const { project, binder, entryLists } = codebase;
  const claims = claimsOf(entryLists);
  const claimed = groupBy(paths, (path) => claims.get(path));
  const running = new Set(projectFiles.map((path) => entryLists.get(directoryOf(path))).filter(listsEntries));
  const lists = new Set([...running, ...claimed.keys()].filter(listsEntries));
  const directories = Array.from(new Set(claimed.get(undefined)?.filter(joinsPackage).map(directoryOf)));
  await Promise.all([
    project.load([...paths, ...directories.flatMap((directory) => project.pathsIn(directory))]),
    ...Array.from(lists, (list) => project.load(list.paths, list.directory)),
  ]);

  const units = Array.from(lists, (list): Unit => {
    const files = (claimed.get(list) ?? []).map((path) => project.file(path));
    return {
      namespace: binder.namespaceOf(project.packageOf(list.directory, list.paths)),
      directory: list.directory,
      files,
      runs: running.has(list),
      list,
    };
  });
  for (const directory of directories) units.push(...(await unitsOfDirectory(codebase, directory, claims)));
  return units;
}

/** For each listed file, the entry list that reports on it, preferring that of its own directory. */
function claimsOf(entryLists: Codebase['entryLists']): Map<string, EntryList> {
  const claims = new Map<string, EntryList>();
  for (const list of entryLists.values()) {
    for (const path of list.paths)
      if (!claims.has(path) || directoryOf(path) === list.directory) claims.set(path, list);
  }
  return claims;
}

async function unitsOfDirectory(
  codebase: Codebase,
  directory: string,
  claims: ReadonlyMap<string, EntryList>,
): Promise<Unit[]> {
  const { project, binder, entryLists } = codebase;
  const namespaceOf = (paths: readonly string[]): Namespace => binder.namespaceOf(project.packageOf(directory, paths));
  const whole = namespaceOf(project.pathsIn(directory));
  const free = whole.source.files.filter(({ path }) => !claims.has(path));
  const list = entryLists.get(directory);
  const common = { directory, list: listsEntries(list) ? undefined : list };
  const alone = await standaloneFiles(codebase, whole, directory, claims);
  if (alone.size === 0)
    return [{ ...common, namespace: whole, files: free, runs: free.length === whole.source.files.length }];

  const shared = whole.source.files.filter((file) => !alone.has(file));
  const unitOf = (files: readonly KclFile[], own: readonly KclFile[]): Unit => ({
    ...common,
    namespace: namespaceOf(files.map(({ path }) => path)),
    files: own.filter((file) => free.includes(file)),
    runs: own.every((file) => free.includes(file)),
  });
  const separate = free
    .filter((file) => alone.has(file))
    .map((file) => unitOf([...companionsOf(file, whole, shared), file], [file]));
  return shared.length > 0 ? [unitOf(shared, shared), ...separate] : separate;
}

/** Whether it ends in a list, a dict or an instance that has no name. That value is then the whole output. */
function printsBareValue({ statements }: KclFile): boolean {
  const last = statements.at(-1);
  const kind = last?.kind === 'expression' ? last.values[0]?.kind : undefined;
  return kind === 'config' || kind === 'instance' || kind === 'list';
}

/** A file that is only a value, as `kcl import` writes one for each manifest. */
function isBareDocument(file: KclFile): boolean {
  return file.statements.length === file.imports.length + 1 && printsBareValue(file);
}

/** The shared files that are compiled with a file that is run alone. A bare value takes only those that it needs. */
function companionsOf(file: KclFile, whole: Namespace, shared: readonly KclFile[]): readonly KclFile[] {
  if (!printsBareValue(file)) return shared;
  const imported = whole
    .importsOf(file)
    .flatMap(({ target }) => (target.kind === 'package' ? target.package.files : []));
  const needed = new Set([file, ...shared.filter((each) => !hasOutput(each))]);
  for (const { text } of needed) {
    for (const [word] of text.matchAll(/(?<![.\w])\w+/g)) {
      const declaration = whole.byName.get(word);
      const writes = declaration?.kind === 'variable' ? declaration.writes : [];
      for (const { site } of declaration ? [declaration, ...writes] : [])
        if (shared.includes(site.file) && !imported.includes(site.file)) needed.add(site.file);
    }
  }
  return shared.filter((each) => needed.has(each));
}

/** `server: Server = json.decode(...)` builds an instance too. */
function printsTypedValue({ statements }: KclFile): boolean {
  return statements.some((node) => node.kind === 'assign' && node.type?.kind === 'named' && node.value.kind === 'call');
}

/**
 * In a directory such as `dev.k` and `prod.k`, whose files claim the same names, the ones that are run or
 * imported one by one. Empty when the directory is a package, in which such a clash is an error.
 */
async function standaloneFiles(
  { importers }: Codebase,
  { byName, declarations, source }: Namespace,
  directory: string,
  claims: ReadonlyMap<string, EntryList>,
): Promise<Set<KclFile>> {
  const clashing = new Set<KclFile>();
  for (const declaration of declarations) {
    const first = byName.get(declaration.name) ?? declaration;
    const isAssigned = declaration.kind === 'variable' && !isPrivate(declaration.name);
    const others = isAssigned ? declaration.writes.filter(({ operator }) => operator === '=') : [declaration];
    for (const { site } of others) if (site.file !== first.site.file) clashing.add(site.file).add(first.site.file);
  }
  const documents = source.files.filter(isBareDocument);
  if (documents.length > 1) for (const file of documents) clashing.add(file);
  if (clashing.size === 0) return clashing;
  for (const file of source.files.filter(printsBareValue)) clashing.add(file);
  await importers.scanImportersOf([directory]);
  const importersOf = ({ path }: KclFile): ReadonlySet<string> => importers.of(withoutExtension(path));
  // A file has no need to import another of its own package.
  const importsSibling = new Set(source.files.flatMap((file) => Array.from(importersOf(file))));
  const onlyPrints = !declarations.some((each) => isForOthers(each) || isConstantName(each.name));
  const standsAlone = (file: KclFile): boolean =>
    onlyPrints ||
    isProgram(file) ||
    printsTypedValue(file) ||
    claims.has(file.path) ||
    importersOf(file).size > 0 ||
    importsSibling.has(file.path);
  const isPackage = importers.of(directory).size > 0 || !Array.from(clashing).every(standsAlone);
  return new Set(isPackage ? [] : clashing);
}
