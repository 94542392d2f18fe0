import { parse, TomlError } from 'smol-toml';
import { getOrAdd } from '../../../model/collections.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { DeclaredVersion } from '../../../model/effective.js';
import type { Range } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import type { FileProblem, SourceFile } from '../../../snapshot/snapshot.js';
import { TomlPositions } from './toml-positions.js';

export interface Dependency {
  /** As `kcl.mod` spells it. */
  readonly key: string;
  /** The name under which it is published, as an import would spell it. */
  readonly moduleName: string;
  readonly path?: string;
  /** Of a registry dependency. */
  readonly version?: string;
  readonly origin: Range;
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
    if (source.problem) return broken(source.path, source.problem);
    try {
      return read(source, parse(source.text, { integersAsBigInt: 'asNeeded' }));
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const reason = error.message.split('\n', 1).join('').replace('Invalid TOML document: ', '');
      return broken(source.path, { line: error.line, column: error.column, message: `Invalid TOML: ${reason}.` });
    }
  });
}

function broken(path: string, { message, line, column }: FileProblem): Manifest {
  const error = errorAt({ file: path, line, column, endLine: line, endColumn: column }, message);
  return { path, root: directoryOf(path), dependencies: new Map(), entries: [], options: new Map(), error };
}

function tableOf(value: unknown): ReadonlyMap<string, unknown> {
  return new Map(typeof value === 'object' && value !== null ? Object.entries(value) : []);
}

function stringOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function stringsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

function read({ path, text }: SourceFile, document: unknown): Manifest {
  const positions = new TomlPositions(path, text);
  const section = (name: string): ReadonlyMap<string, unknown> => tableOf(tableOf(document).get(name));
  const name = stringOf(section('package').get('name'));
  const profile = section('profile');
  return {
    path,
    root: directoryOf(path),
    name: name && importNameOf(name),
    version: readVersion(section('package').get('version'), positions),
    dependencies: new Map(
      Array.from(section('dependencies'), ([key, value]) => [
        importNameOf(key),
        readDependency(key, value, positions.ofKey(['dependencies', key])),
      ]),
    ),
    entries: stringsOf(profile.get('entries')).map((entry) => ({
      text: entry,
      origin: positions.ofString(['profile', 'entries'], entry),
    })),
    options: new Map(
      stringsOf(profile.get('options')).map((option) => {
        const [key = '', ...value] = option.split('=');
        return [key, value.join('=')];
      }),
    ),
  };
}

function readVersion(value: unknown, positions: TomlPositions): DeclaredVersion | undefined {
  const key = ['package', 'version'];
  if (value === undefined) return undefined;
  return typeof value === 'string'
    ? { text: value, origin: positions.ofString(key, value) }
    : positions.ofBareValue(key);
}

function readDependency(key: string, value: unknown, origin: Range): Dependency {
  const fields = tableOf(value);
  const field = (name: string): string | undefined => stringOf(fields.get(name));
  const published = field('package') ?? field('oci')?.split('/').at(-1) ?? key;
  const version = fields.has('git') ? undefined : (stringOf(value) ?? field('version') ?? field('tag'));
  return { key, moduleName: importNameOf(published), path: field('path'), version, origin };
}
