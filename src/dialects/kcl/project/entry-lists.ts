import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import { stringifyJson } from '../../../model/json.js';
import { startOfFile, type Range } from '../../../model/origin.js';
import { directoryOf, joinPath, resolvePath } from '../../../model/paths.js';
import { childOf, textOf, toJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Parsed } from '../../../syntax/parsed.js';
import { RUN_SETTINGS } from './file-kinds.js';
import { unavailabilityOf } from './import-search.js';
import { importNameOf, type Dependency, type RunSettings } from './manifest.js';
import type { Project } from './project.js';

/** What the `kcl.yaml` and `kcl.mod` of one directory say to run there. */
export interface EntryList {
  readonly directory: string;
  /** The file that lists the entries. */
  readonly path: string;
  /** The files and directories that it names, whether or not they exist. */
  readonly places: readonly { readonly path: string; readonly origin: Range }[];
  /** The main package. Empty when the list only sets options. */
  readonly paths: readonly string[];
  readonly options: ReadonlyMap<string, string>;
  /** Why it cannot run. */
  readonly diagnostics: readonly Diagnostic[];
  /** The dependencies that its entries name, as imports would spell them. */
  readonly dependencyNames: readonly string[];
  /** What it was made from, if an entry lies in a dependency that has not been looked for outside the repository. */
  readonly pending?: RunSettings;
}

/** Every entry list of a snapshot, by directory. */
export async function findEntryLists(project: Project): Promise<Map<string, EntryList>> {
  const lists = new Map<string, EntryList>();
  const profiles = project.modules
    .mentioning('profile')
    .filter(({ entries, options }) => entries.length + options.size);
  for (const manifest of profiles) lists.set(manifest.root, locateEntries(project, manifest));
  for (const settings of await readSettingsFiles(project)) {
    const directory = directoryOf(settings.path);
    const profile = lists.get(directory);
    const list =
      profile && settings.entries.length === 0 && !settings.error ? profile : locateEntries(project, settings);
    lists.set(directory, { ...list, options: new Map([...(profile?.options ?? []), ...settings.options]) });
  }
  return lists;
}

/** Fetches the dependencies that hold entries, for the lists that run these files or lie beside them. */
export async function completeEntryLists(
  project: Project,
  lists: Map<string, EntryList>,
  files: readonly string[],
): Promise<void> {
  const wanted = new Set([...files, ...files.map(directoryOf)]);
  const complete = async ({ directory, paths, pending, options }: EntryList): Promise<void> => {
    const manifest = project.modules.owning(directory);
    if (!pending || !manifest || ![directory, ...paths].some((path) => wanted.has(path))) return;
    await project.tables.complete(manifest);
    lists.set(directory, { ...locateEntries(project, pending), options, pending: undefined });
  };
  await Promise.all(Array.from(lists.values(), complete));
}

async function readSettingsFiles({ snapshot }: Project): Promise<RunSettings[]> {
  const paths = snapshot.filesNamed(RUN_SETTINGS);
  if (paths.length === 0) return [];
  const [{ parseYaml }] = await Promise.all([import('../../../syntax/yaml.js'), snapshot.load(paths)]);
  const sources = paths.flatMap((path) => snapshot.read(path) ?? []);
  // A workflow or a manifest may have the same name.
  const ours = sources.filter(({ text, problem }) => problem ?? /kcl_(?:cli_configs|options)/.test(text));
  return ours.map((source) => readSettings(source.path, parseYaml(source)));
}

function itemsOf(value: Value | undefined): readonly Value[] {
  return value?.kind === 'list' ? value.items : [];
}

function readSettings(path: string, { documents: [document], diagnostics: [error] }: Parsed): RunSettings {
  const configs = childOf(document, 'kcl_cli_configs');
  const entries = itemsOf(childOf(configs, 'files') ?? childOf(configs, 'file')).flatMap((item) => {
    const text = textOf(item);
    return text === undefined ? [] : [{ text, origin: item.origin }];
  });
  const options = itemsOf(childOf(document, 'kcl_options')).flatMap((item): [string, string][] => {
    const key = textOf(childOf(item, 'key'));
    const value = childOf(item, 'value');
    return key === undefined || !value ? [] : [[key, stringifyJson(toJson(value))]];
  });
  return { path, entries, options: new Map(options), error };
}

function locateEntries(project: Project, settings: RunSettings): EntryList {
  const { path, entries, options, error } = settings;
  const directory = directoryOf(path);
  const diagnostics = error ? [error] : [];
  const places: EntryList['places'][number][] = [];
  const paths: string[] = [];
  const dependencyNames = entries.flatMap(({ text }) => MODULE_ROOT.exec(text)?.[1] ?? []).map(importNameOf);
  for (const { text, origin } of entries) {
    const { place, dependency } = placeOfEntry(project, directory, text);
    if (place === undefined || project.snapshot.submoduleOf(place) !== undefined) {
      const stableText = `The program was not evaluated: its entry ${quote(text)} is outside the repository.`;
      const cause = dependency && unavailabilityOf(project, dependency);
      const message = cause ? `${cause.message} The programs that need it were not evaluated.` : stableText;
      diagnostics.push({ ...cause?.details, kind: 'not-evaluated', message, stableText, origin });
      continue;
    }
    const isWildcard = /(?:^|\/)\*\.k$/.test(place);
    const named = isWildcard ? directoryOf(place) : place;
    const found = project.snapshot.has(named) ? [named] : project.pathsIn(named);
    if (found.length === 0) {
      const absence = errorAt(origin, `The entry ${quote(text)} does not exist.`);
      diagnostics.push({ ...absence, suspects: [startOfFile(named)] });
    }
    places.push({ path: named, origin });
    paths.push(...found);
  }
  if (project.modules.owning(directory)) for (const each of paths) project.addEntry(each);
  const mayLeadOutside = dependencyNames.length > 0 && diagnostics.length > 0;
  const pending = mayLeadOutside ? settings : undefined;
  return { directory, path, places, paths: Array.from(new Set(paths)), options, diagnostics, dependencyNames, pending };
}

/** `${KCL_MOD}` or `${dependency:KCL_MOD}`. */
const MODULE_ROOT = /^\$\{(?:([^:}]+):|:)?KCL_MOD\}/;

function placeOfEntry(
  { modules, tables }: Project,
  directory: string,
  entry: string,
): { place?: string; dependency?: Dependency } {
  const [variable, name] = MODULE_ROOT.exec(entry) ?? [];
  if (variable === undefined) return { place: entry.startsWith('/') ? undefined : resolvePath(directory, entry) };
  const manifest = modules.owning(directory);
  const dependency = name === undefined ? undefined : tables.find(importNameOf(name), manifest);
  const foreign = dependency ? tables.rootOf(dependency) : modules.localCopyOf(importNameOf(name ?? ''));
  const root = name ? foreign : (manifest?.root ?? directory);
  if (root === undefined) return { dependency: dependency ?? (manifest && tables.unknownPartOf(manifest)) };
  return { place: resolvePath('', joinPath(root, entry.slice(variable.length))) };
}
