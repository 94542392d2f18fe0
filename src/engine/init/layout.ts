// What the files of one commit say about a repository.
import type { Dialect, Hint } from '../../dialects/dialect.js';
import { DIALECTS } from '../../dialects/registry.js';
import { ancestorsOf, isExample, joinPath } from '../../model/paths.js';
import { DEFAULT_POLICY } from '../../policy/policy.js';
import { Tree } from '../../snapshot/tree.js';
import { settingsOf, type Environment } from '../settings.js';
import { Workspaces } from '../workspaces.js';

export interface SchemaFile {
  readonly path: string;
  /** Where its dialect finds its version. */
  readonly versionFile?: string;
  /** For a file with no version: the nearest manifest of a package, which `version-files` could name. */
  readonly manifest?: string;
  /** It is versioned in a way of its own, as a CRD is by its API versions. */
  readonly isSelfVersioned?: boolean;
  /** It holds only data, which no contract concerns. */
  readonly isData?: boolean;
}

export interface Layout {
  readonly tree: Tree;
  /** Without examples and tests, which are internal anyway. */
  readonly files: readonly SchemaFile[];
  readonly hints: readonly Hint[];
}

const MANIFESTS = ['package.json', 'Cargo.toml', 'pyproject.toml', 'VERSION', 'version.txt'];

async function describe(
  dialect: Dialect,
  group: readonly string[],
  view: Workspaces,
  tree: Tree,
): Promise<SchemaFile[]> {
  // New file objects let the group's syntax trees be freed when it is done.
  const own = new Workspaces(new Tree(tree.store.withNewFiles(), tree.listing), view.settings);
  const { definitions, versions } = await (await own.of(dialect)).load(group, 'contract');
  const inName = new Set(versions.filter((version) => version.inName).map(({ origin }) => origin.file));
  const byFile = new Map(definitions.map((definition) => [definition.origin.file, definition]));
  return group.map((path) => {
    const { versionFile, acceptBy } = byFile.get(path) ?? {};
    const isNamed = inName.has(versionFile ?? '');
    return {
      path,
      versionFile: isNamed ? undefined : versionFile,
      isSelfVersioned: acceptBy !== undefined,
      isData: !byFile.has(path),
    };
  });
}

async function readDialect(dialect: Dialect, view: Workspaces, tree: Tree): Promise<Pick<Layout, 'files' | 'hints'>> {
  const groups = await view.partition(dialect);
  if (groups.length === 0) return { files: [], hints: [] };
  const hints = (await (await view.of(dialect)).hints?.(groups.flat())) ?? [];
  const versioned = new Map(
    hints.flatMap((hint) => (hint.kind === 'versioned' ? [[hint.path, hint.versionFile]] : [])),
  );
  const files: SchemaFile[] = [];
  for (const group of groups.map((members) => members.filter((path) => !isExample(path)))) {
    const versionOf = (path: string): string | undefined =>
      ancestorsOf(path).flatMap((folder) => versioned.get(folder) ?? [])[0];
    const described =
      versioned.size > 0
        ? group.map((path) => ({ path, versionFile: versionOf(path) }))
        : await describe(dialect, group, view, tree);
    for (const file of described) files.push(file);
  }
  return { files, hints: hints.filter((hint) => hint.kind === 'remote-host' || !isExample(`${hint.path}/`)) };
}

export async function readLayout(tree: Tree, environment: Environment): Promise<Layout> {
  const view = new Workspaces(tree, settingsOf(DEFAULT_POLICY, { ...environment, offline: true }));
  const parts = [];
  for (const dialect of DIALECTS) parts.push(await readDialect(dialect, view, tree));
  const manifestOf = ({ path }: SchemaFile): string | undefined =>
    ancestorsOf(path)
      .flatMap((folder) => MANIFESTS.map((name) => joinPath(folder, name)))
      .find((file) => tree.has(file));
  const files = parts
    .flatMap((part) => part.files)
    .map((file) => (file.versionFile ? file : { ...file, manifest: manifestOf(file) }));
  await tree.load(['.gitattributes']);
  return { tree, files, hints: parts.flatMap(({ hints }) => hints) };
}
