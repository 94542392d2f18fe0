import { readFiles } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { Dialect } from '../dialect.js';
import {
  hasSchemaOutline,
  isBarePath,
  isDataPath,
  mayBeBareSchema,
  resemblesSchema,
  SCHEMA_KEYWORD,
  startsAsJson,
} from './names.js';

const REFERENCE_TO_POINTER_OR_FILE = /\$ref["']?\s*:\s*["']?(?:[^\s"'#]*#[/"']|[\w-]+\.(?:json|ya?ml)["',\s])/;

export const jsonSchema: Dialect = {
  id: 'json-schema',
  sources: /\.(?:jsonc?|ya?ml|(?:json)?schema)$|schema[^/]*\/(?:.*\/)?[^./]+$|(?:^|\/)v?\d[\d.-]*$/i,
  async mayConcern(paths, snapshot, settings) {
    if (paths.some((path) => isDataPath(path) || settings.assignedDialect(path) === 'json-schema')) return true;
    return (await readFiles(snapshot, paths.filter(isBarePath))).some(mayBeBareSchema);
  },
  guess({ path, text, problem }, use) {
    const isNamed = isJsonPath(path) || isYamlPath(path);
    if (!isDataPath(path) && !(isBarePath(path) && (startsAsJson(text) || hasSchemaOutline({ text })))) return 0;
    if (use === 'schema') return (isNamed && problem !== undefined) || SCHEMA_KEYWORD.test(text) ? 1 : 0;
    return (isYamlPath(path) ? REFERENCE_TO_POINTER_OR_FILE.test(text) : text.includes('$ref')) ? 3 : 0;
  },
  resembles: (source) => (isDataPath(source.path) || isBarePath(source.path)) && resemblesSchema(source),
  open: async (snapshot, settings) => new (await import('./workspace.js')).JsonSchemaWorkspace(snapshot, settings),
};
