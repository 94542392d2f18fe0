import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { DeclaredVersion } from '../../../model/effective.js';
import type { Range } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import { childOf, textOf, type Value } from '../../../model/value.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import { parseToml, unquotedOrigin } from '../../../syntax/toml.js';
import { declaredSource, fieldOf, type Source } from './sources.js';

export interface Dependency {
  /** As `kcl.mod` spells it. */
  readonly key: string;
  /** The name under which it is published, as an import would spell it. */
  readonly moduleName: string;
  readonly path?: string;
  /** Of a registry dependency. */
  readonly version?: string;
  /** Set unless it has a `path`. */
  readonly source?: Source;
  /** The module to look for in a source that holds several, and the version that it must have. */
  readonly wanted?: { readonly name?: string; readonly version?: string };
  /** The line that says which version it is. */
  readonly origin: Range;
  /** What `kcl.mod` says, if a lock file chose the version. */
  readonly declared?: Dependency;
}

/** What `kcl.mod` or `kcl.yaml` says to run. */
export interface RunSettings {
  readonly path: string;
  readonly entries: readonly { readonly text: string; readonly origin: Range }[];
  readonly options: ReadonlyMap<string, string>;
  readonly error?: Diagnostic;
}

export interface Manifest extends RunSettings {
  readonly root: string;
  /** As an import would spell it. */
  readonly name?: string;
  readonly version?: DeclaredVersion;
  /** By the name that imports use. */
  readonly dependencies: ReadonlyMap<string, Dependency>;
}

const manifests = new WeakMap<SourceFile, Manifest>();

export function importNameOf(key: string): string {
  return key.replaceAll('-', '_');
}

export function parseManifest(source: SourceFile): Manifest {
  return getOrAdd(manifests, source, () => {
    const { documents, diagnostics } = parseToml(source);
    const field = (section: string, key: string): Value | undefined => childOf(childOf(documents[0], section), key);
    const name = textOf(field('package', 'name'));
    const dependencies = childOf(documents[0], 'dependencies');
    const lines = source.text.split('\n');
    return {
      path: source.path,
      root: directoryOf(source.path),
      name: name && importNameOf(name),
      version: readVersion(field('package', 'version'), lines),
      dependencies: new Map(
        Array.from(dependencies?.kind === 'map' ? dependencies.entries : [], ([key, { keyOrigin, value }]) => [
          importNameOf(key),
          readDependency(key, value, lineOfVersion(value, keyOrigin, lines)),
        ]),
      ),
      entries: stringsOf(field('profile', 'entries')),
      options: new Map(
        stringsOf(field('profile', 'options')).map(({ text }) => {
          const [key = '', ...value] = text.split('=');
          return [key, value.join('=')];
        }),
      ),
      error: diagnostics[0],
    };
  });
}

/** The whole line that an upgrade edits. In a table of several lines, that is not the line of its `key`. */
export function lineOfVersion(table: Value, key: Range, lines: readonly string[]): Range {
  const field = ['commit', 'tag', 'git_tag', 'oci_tag', 'branch', 'version'].find((name) => fieldOf(table, name));
  const { file, line } = childOf(table, field ?? '')?.origin ?? key;
  const text = lines[line - 1] ?? '';
  return { file, line, column: text.search(/\S/) + 1, endLine: line, endColumn: text.trimEnd().length + 1 };
}

function stringsOf(list: Value | undefined): RunSettings['entries'] {
  return (list?.kind === 'list' ? list.items : []).flatMap((item) =>
    item.kind === 'scalar' && typeof item.value === 'string' ? { text: item.value, origin: unquotedOrigin(item) } : [],
  );
}

/** A version that is no string is given as written, so that it is reported as not valid. */
function readVersion(value: Value | undefined, lines: readonly string[]): DeclaredVersion | undefined {
  if (!value) return undefined;
  if (value.kind === 'scalar') return { text: value.spelling ?? String(value.value), origin: unquotedOrigin(value) };
  const { origin } = value;
  return { text: lines[origin.line - 1]?.slice(origin.column - 1).trimEnd() ?? '', origin };
}

function readDependency(key: string, value: Value, origin: Range): Dependency {
  const path = textOf(childOf(value, 'path'));
  const source = path === undefined ? declaredSource(key, value) : undefined;
  const wanted = { name: fieldOf(value, 'package'), version: fieldOf(value, 'version') };
  const moduleName = importNameOf(wanted.name ?? (source?.kind === 'registry' ? source.name : key));
  const version = source?.kind === 'git' ? undefined : (wanted.version ?? source?.tag);
  return { key, moduleName, path, version, source, wanted, origin };
}
