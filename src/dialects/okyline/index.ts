import { errorAt } from '../../model/diagnostic.js';
import { mergeModels } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath, loadParser } from '../../syntax/data.js';
import { parseJson } from '../../syntax/json.js';
import type { Parsed } from '../../syntax/parsed.js';
import type { OpenWorkspace } from '../dialect.js';
import type { OkylineFile } from './files.js';

const BY_NAME = /\.oky(?:\.(?:jsonc?|ya?ml))?$/i;
const JSON_MARK = /"\$oky"\s*:/;
const YAML_MARK = /^["']?\$oky["']?[ \t]*:/m;

async function parse(source: SourceFile): Promise<Parsed> {
  return isYamlPath(source.path) ? (await loadParser([source.path]))(source) : parseJson(source);
}

/** A file that does not parse is Okyline if it looks it. */
async function holdsOkyline(source: SourceFile): Promise<boolean> {
  if (!(isYamlPath(source.path) ? YAML_MARK : JSON_MARK).test(source.text)) return false;
  const { documents } = await parse(source);
  return (
    documents.length === 0 || documents.some((document) => document.kind === 'map' && document.entries.has('$oky'))
  );
}

export const openWorkspace: OpenWorkspace = (snapshot, settings) => {
  /** Nothing if only the content can tell. */
  const isClaimed = (path: string): boolean | undefined => {
    const assigned = settings.assignedDialect(path);
    if (assigned) return assigned === 'okyline';
    return BY_NAME.test(path) || (isJsonPath(path) || isYamlPath(path) ? undefined : false);
  };

  const sourcesOf = async (paths: readonly string[]): Promise<SourceFile[]> => {
    await snapshot.load(paths);
    return paths.flatMap((path) => snapshot.read(path) ?? []);
  };

  const isOurs = async (source: SourceFile): Promise<boolean> => isClaimed(source.path) ?? holdsOkyline(source);

  const recognised = async (paths: readonly string[]): Promise<string[]> => {
    const ours: string[] = [];
    for (const source of await sourcesOf(paths.filter((path) => isClaimed(path) !== false)))
      if (await isOurs(source)) ours.push(source.path);
    return ours;
  };

  const open = async (source: SourceFile): Promise<OkylineFile> => {
    const { okylineFile } = await import('./files.js');
    return okylineFile(source.path, await parse(source));
  };

  return {
    recognises: async (path) => (await recognised([path])).length > 0,
    // A schema cannot refer to another file.
    reach: recognised,
    partition: async () => (await recognised(snapshot.filesUnder(''))).map((path) => [path]),
    async load(files, purpose) {
      const models = [];
      for (const source of await sourcesOf(files)) {
        // It was Okyline at the other commit, and is now broken past recognition.
        const isWanted = (await isOurs(source)) || (await parse(source)).diagnostics.length > 0;
        if (isWanted) models.push((await open(source)).model(purpose));
      }
      return mergeModels(models);
    },
    async resolve(files) {
      const resolutions = await Promise.all(
        (await sourcesOf(files)).map(async (source) => (await open(source)).resolution()),
      );
      return {
        documents: resolutions.flatMap(({ documents }) => documents),
        diagnostics: resolutions.flatMap(({ diagnostics }) => diagnostics),
      };
    },
    async validator(file, name) {
      const [source] = await sourcesOf([file]);
      if (source) return (await open(source)).validator(name);
      return { diagnostics: [errorAt(startOfFile(file), 'There is no such file.')] };
    },
  };
};
