import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import { stringifyJson } from '../../../model/json.js';
import { startOfFile, type Range } from '../../../model/origin.js';
import { directoryOf, joinPath, resolvePath } from '../../../model/paths.js';
import { childOf, textOf, toJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Parsed } from '../../../syntax/parsed.js';
import { RUN_SETTINGS } from './file-kinds.js';
import { importNameOf, type RunSettings } from './manifest.js';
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
}

/** Every entry list of a snapshot, by directory. */
export async function findEntryLists(project: Project): Promise<ReadonlyMap<string, EntryList>> {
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
  for (const { directory, paths } of lists.values()) {
    const manifest = project.modules.owning(directory);
    if (manifest) for (const path of paths) project.addEntryOwner(path, manifest);
  }
  return lists;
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

function locateEntries(project: Project, { path, entries, options, error }: RunSettings): EntryList {
  const directory = directoryOf(path);
  const diagnostics = error ? [error] : [];
  const places: EntryList['places'][number][] = [];
  const paths: string[] = [];
  for (const { text, origin } of entries) {
    const place = placeOfEntry(project, directory, text);
    if (place === undefined || project.snapshot.submoduleOf(place) !== undefined) {
      const message = `The program was not evaluated: its entry ${quote(text)} is outside the repository.`;
      diagnostics.push({ kind: 'not-evaluated', message, origin });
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
  return { directory, path, places, paths: Array.from(new Set(paths)), options, diagnostics };
}

/** Expands `${KCL_MOD}` and `${dependency:KCL_MOD}`. */
function placeOfEntry({ modules }: Project, directory: string, entry: string): string | undefined {
  const [variable, name] = /^\$\{(?:([^:}]*):)?KCL_MOD\}/.exec(entry) ?? [];
  if (variable === undefined) return entry.startsWith('/') ? undefined : resolvePath(directory, entry);
  const manifest = modules.owning(directory);
  const dependency = name && manifest?.dependencies.get(importNameOf(name));
  const foreign = dependency ? modules.locate(dependency) : modules.localCopyOf(importNameOf(name ?? ''));
  const root = name ? foreign : (manifest?.root ?? directory);
  return root === undefined ? undefined : resolvePath('', joinPath(root, entry.slice(variable.length)));
}
