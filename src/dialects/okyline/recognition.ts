import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath, loadParser } from '../../syntax/data.js';
import { parseJson } from '../../syntax/json.js';
import type { Parsed } from '../../syntax/parsed.js';
import type { DialectSettings } from '../dialect.js';

const BY_NAME = /\.oky(?:\.(?:jsonc?|ya?ml))?$/i;
const JSON_MARK = /"\$oky"\s*:/;
const YAML_MARK = /^["']?\$oky["']?[ \t]*:/m;

export async function parse(source: SourceFile): Promise<Parsed> {
  return isYamlPath(source.path) ? (await loadParser([source.path]))(source) : parseJson(source);
}

/** A file that does not parse is Okyline if its text has the `$oky` key. */
async function holdsOkyline(source: SourceFile): Promise<boolean> {
  if (!(isYamlPath(source.path) ? YAML_MARK : JSON_MARK).test(source.text)) return false;
  const { documents } = await parse(source);
  return (
    documents.length === 0 || documents.some((document) => document.kind === 'map' && document.entries.has('$oky'))
  );
}

export async function recognise(
  paths: readonly string[],
  snapshot: Snapshot,
  settings: DialectSettings,
): Promise<string[]> {
  const isNamed = (path: string): boolean => BY_NAME.test(path) || settings.assignedDialect(path) === 'okyline';
  const candidates = paths.filter((path) => isJsonPath(path) || isYamlPath(path) || isNamed(path));
  await snapshot.load(candidates);
  const ours: string[] = [];
  for (const source of candidates.flatMap((path) => snapshot.read(path) ?? []))
    if (isNamed(source.path) || (await holdsOkyline(source))) ours.push(source.path);
  return ours;
}
