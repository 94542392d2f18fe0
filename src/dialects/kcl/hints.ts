// What the layout of a repository's KCL modules suggests for a first policy. It reads manifests and looks at the text
// of a few sources, and parses none of them.
import { groupBy } from '../../model/collections.js';
import { directoryOf, fileNameOf, isExample } from '../../model/paths.js';
import type { Hint } from '../dialect.js';
import type { Codebase } from './programs/codebase.js';
import { listsEntries } from './programs/units.js';
import { isSource, joinsPackage, withoutExtension } from './project/file-kinds.js';
import type { Manifest } from './project/manifest.js';
import type { Modules } from './project/modules.js';
import { hostsFor, urlOf } from './project/outside/kpm.js';

/** A line at the top level that builds an instance, reads an option or prints manifests. */
const PROGRAM_LINE =
  /^(?:\w+[ \t]*(?::[^=\n]*)?=[ \t]*|\w+:[ \t]*)?(?:\w+\.)*[A-Z]\w*[ \t]*\{|^\w[^#\n]*\boption\(|^manifests\.yaml_stream\(/m;
const PUBLIC_TYPE = /^(?:schema|mixin|protocol|rule|type)[ \t]+[A-Za-z]/m;
/** A folder with more sources than this is a library, and is not read. */
const SOURCES_OF_A_PROGRAM = 30;

export async function hintsFor(codebase: Codebase, files: readonly string[]): Promise<Hint[]> {
  const { modules } = codebase.project;
  const manifests = modules.mentioning('');
  const applications = await findApplications(codebase, files, manifests);
  const libraries = new Set(
    applications.flatMap((folder) => {
      const root = isExample(`${folder}/`) ? undefined : modules.rootOf(folder);
      return root === undefined ? [] : Array.from(modules.usedByPath(root)).slice(1);
    }),
  );
  const vendored = new Set(manifests.flatMap(({ root }) => vendorFolderOf(root, modules) ?? []));
  const hint = (kind: 'application' | 'local-library' | 'vendored', evidence: string) => (path: string) => ({
    kind,
    path,
    evidence,
  });
  return [
    ...manifests.map(({ root, path }): Hint => ({
      kind: 'versioned',
      path: root,
      versionFile: path,
      evidence: 'a KCL module',
    })),
    ...applications.map(hint('application', 'KCL programs that are run, and that nothing imports')),
    ...Array.from(libraries, hint('local-library', 'KCL modules that the programs of this repository use by path')),
    ...Array.from(vendored, hint('vendored', "copies of dependencies, made by KCL's package manager")),
    ...remoteHosts(manifests, modules),
  ];
}

/** kpm copies each dependency to `vendor/NAME_VERSION` beside the `kcl.mod` that needs it. */
function vendorFolderOf(root: string, modules: Modules): string | undefined {
  const folder = directoryOf(root);
  return fileNameOf(folder) === 'vendor' && modules.at(directoryOf(folder)) ? folder : undefined;
}

function remoteHosts(manifests: readonly Manifest[], modules: Modules): Hint[] {
  const outside = manifests
    .flatMap(({ dependencies }) => Array.from(dependencies.values()))
    .filter((dependency) => modules.locate(dependency) === undefined);
  const urls = outside.flatMap(({ source }) => (source && urlOf(source)) ?? []);
  return Array.from(new Set(urls.flatMap(hostsFor)), (host) => ({
    kind: 'remote-host',
    host,
    evidence: 'dependencies in `kcl.mod`',
  }));
}

async function findApplications(
  { project, importers, entryLists }: Codebase,
  files: readonly string[],
  manifests: readonly Manifest[],
): Promise<string[]> {
  const { snapshot, settings, modules } = project;
  const used = new Set(
    manifests.flatMap(({ dependencies }) => Array.from(dependencies.values(), (each) => modules.locate(each))),
  );
  const sources = files.filter((path) => isSource(path, settings) && joinsPackage(path));
  const mayBeRun = ([folder, paths]: [string, string[]]): boolean => {
    const root = modules.rootOf(folder);
    if (root !== undefined && used.has(root)) return false;
    const hasMain = root === undefined || root === folder || paths.some((path) => fileNameOf(path) === 'main.k');
    return listsEntries(entryLists.get(folder)) || (hasMain && paths.length <= SOURCES_OF_A_PROGRAM);
  };
  const candidates = Array.from(groupBy(sources, directoryOf)).filter(mayBeRun);
  await snapshot.load(candidates.flatMap(([, paths]) => paths));

  const run = candidates.filter(([folder, paths]) => {
    const texts = paths.map((path) => snapshot.read(path)?.text ?? '');
    const isProgram = texts.some((text) => PROGRAM_LINE.test(text.replace(/("""|''')[^]*?\1/g, '')));
    // Libraries list their files as entries too, so that `kcl run` checks them.
    return isProgram || (listsEntries(entryLists.get(folder)) && !texts.some((text) => PUBLIC_TYPE.test(text)));
  });
  await importers.scanImportersOf(run.map(([folder]) => folder));
  const isImported = ([folder, paths]: [string, string[]]): boolean =>
    [folder, ...paths.map(withoutExtension)].some((place) =>
      Array.from(importers.of(place)).some((importer) => directoryOf(importer) !== folder),
    );
  return run.filter((each) => !isImported(each)).map(([folder]) => folder);
}
