import { getOrAdd } from '../../model/collections.js';
import { ancestorsOf, fileNameOf, joinPath } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isYamlPath } from '../../syntax/data.js';
import type { DialectSettings } from '../dialect.js';

const PROJECT_NAMES = ['compozy.yaml', 'compozy.yml', 'compozy.YAML', 'compozy.YML'];

/** A `$ref` that is no JSON pointer, or the later `$use` and `$merge`. */
const POSSIBLE_DIRECTIVE = /\$ref["']?[ \t]*:(?![ \t]*["']?[^\s"'#]{0,300}#\/)|\$(?:use|merge)["']?[ \t]*:/;

/** A workflow may name its schemas by plain ids, with no directive at all. */
const WORKFLOW_WITH_IDS = [/^schemas:/m, /^id:/m, /\b(?:input|output|schema):[ \t]*["']?\w/];

const API_DESCRIPTION = /^["']?(?:openapi|swagger|asyncapi|openrpc)["']?:[ \t]*["']?\d/m;

export function isProjectFile(path: string): boolean {
  return PROJECT_NAMES.includes(fileNameOf(path));
}

/** The nearest `compozy.yaml` at or above a file. */
export function projectOf(snapshot: Snapshot, file: string): string | undefined {
  if (isProjectFile(file)) return file;
  return projectsAbove(snapshot, file)[0];
}

/** Nearest first. */
export function projectsAbove(snapshot: Snapshot, file: string): string[] {
  const candidates = ancestorsOf(file).flatMap((directory) => PROJECT_NAMES.map((name) => joinPath(directory, name)));
  return candidates.filter((path) => snapshot.has(path));
}

export function isApiDescription(yaml: string): boolean {
  return API_DESCRIPTION.test(yaml);
}

const searches = new WeakMap<DialectSettings, WeakMap<Snapshot, Promise<string[]>>>();

/** The files that may be Compozy's by their own name, text or policy. Nothing is parsed. */
export function findCandidates(snapshot: Snapshot, settings: DialectSettings): Promise<string[]> {
  const bySnapshot = getOrAdd(searches, settings, () => new WeakMap<Snapshot, Promise<string[]>>());
  return getOrAdd(bySnapshot, snapshot, () => search(snapshot, settings));
}

async function search(snapshot: Snapshot, settings: DialectSettings): Promise<string[]> {
  const isAssigned = (path: string): boolean => settings.assignedDialect(path) === 'compozy';
  const readable = snapshot.filesUnder('').filter((path) => isYamlPath(path) || isAssigned(path));
  await snapshot.load(readable);
  return readable.filter((path) => {
    const text = snapshot.read(path)?.text ?? '';
    const mayRefer = POSSIBLE_DIRECTIVE.test(text) || WORKFLOW_WITH_IDS.every((sign) => sign.test(text));
    return isProjectFile(path) || isAssigned(path) || (mayRefer && !isApiDescription(text));
  });
}
