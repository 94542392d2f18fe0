import { errorAt, type Diagnostic } from '../model/diagnostic.js';
import type { DeclaredVersion } from '../model/effective.js';
import { startOfFile } from '../model/origin.js';
import { ancestorsOf, joinPath, resolvePath } from '../model/paths.js';
import { childOf, textOf, type Value } from '../model/value.js';
import { quote } from '../model/wording.js';
import { isJsonPath, isYamlPath, loadParser } from '../syntax/data.js';
import type { Source } from '../syntax/parsed.js';
import type { PathTest, VersionFileBinding } from './policy.js';

/** The file that holds the version of a schema file, if it exists. */
export function versionFileOf({ file }: VersionFileBinding, schemaFile: string, exists: PathTest): string | undefined {
  const places = file.includes('/')
    ? [resolvePath('', file) ?? file]
    : ancestorsOf(schemaFile).map((at) => joinPath(at, file));
  return places.find(exists);
}

function spanIn(source: Source, start: number, text: string): DeclaredVersion {
  const before = source.text.slice(0, start).split('\n');
  const [line, column] = [before.length, (before.at(-1)?.length ?? 0) + 1];
  return { text, origin: { file: source.path, line, column, endLine: line, endColumn: column + text.length } };
}

function valueAt(document: Value | undefined, dottedKey: string): Value | undefined {
  return dottedKey.split('.').reduce(childOf, document);
}

async function inData(source: Source, key = 'version'): Promise<DeclaredVersion | Diagnostic | undefined> {
  const { documents, diagnostics } = (await loadParser([source.path]))(source);
  const value = childOf(documents[0], key) ?? valueAt(documents[0], key);
  return value?.kind === 'scalar'
    ? { text: value.spelling ?? String(value.value), origin: value.origin }
    : diagnostics[0];
}

const USUAL_TOML_KEYS = ['version', 'package.version', 'project.version', 'tool.poetry.version'];

async function inToml(source: Source, key: string | undefined): Promise<DeclaredVersion | Diagnostic | undefined> {
  const { parseToml, unquotedOrigin } = await import('../syntax/toml.js');
  const { documents, diagnostics } = parseToml(source);
  const value = (key === undefined ? USUAL_TOML_KEYS : [key])
    .map((path) => valueAt(documents[0], path))
    .find((found) => textOf(found) !== undefined);
  const text = textOf(value);
  return text && value?.kind === 'scalar' ? { text, origin: unquotedOrigin(value) } : diagnostics[0];
}

function errorIn({ path }: Source, { message, line, column }: NonNullable<Source['problem']>): Diagnostic {
  return errorAt({ file: path, line, column, endLine: line, endColumn: column }, message);
}

function inPlainText(source: Source): DeclaredVersion | undefined {
  const word = /^[ \t]*([^\s#]+)/m.exec(source.text);
  return word?.[1] === undefined ? undefined : spanIn(source, word.index + word[0].length - word[1].length, word[1]);
}

/** Reads JSON, YAML and TOML by their key, and any other file as the version alone. */
export async function readVersionFile(source: Source, key?: string): Promise<DeclaredVersion | Diagnostic> {
  const { path, problem } = source;
  if (problem) return errorIn(source, problem);
  const isToml = /\.toml$|(?:^|\/)kcl\.mod$/i.test(path);
  const found =
    isJsonPath(path) || isYamlPath(path)
      ? await inData(source, key)
      : isToml
        ? await inToml(source, key)
        : inPlainText(source);
  const message = `The policy takes versions from this file, but it has no ${quote(key ?? 'version')}.`;
  return found ?? { kind: 'suspicious', message, origin: startOfFile(path) };
}
