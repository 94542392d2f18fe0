import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import type { Dialect } from '../dialect.js';

/** Without one of these a schema accepts anything, so a data file named by mistake would pass all data. */
const SCHEMA_KEYWORD =
  /(?:^|[\s{,"'])(?:type|\w*[pP]roperties|items|required|enum|const|\$ref|\$?def(?:s|initions)|(?:all|any|one)Of|not|if|pattern|(?:min|max)(?:imum|Length|Items))["']?\s*:/;
const REFERENCE_TO_POINTER_OR_FILE = /\$ref["']?\s*:\s*["']?(?:[^\s"'#]*#[/"']|[\w-]+\.(?:json|ya?ml)["',\s])/;

export const jsonSchema: Dialect = {
  id: 'json-schema',
  sources: /\.(?:jsonc?|ya?ml|(?:json)?schema)$/i,
  guess({ path, text, problem }, use) {
    if (!isJsonPath(path) && !isYamlPath(path)) return 0;
    if (use === 'schema') return problem !== undefined || SCHEMA_KEYWORD.test(text) ? 1 : 0;
    return (isJsonPath(path) ? text.includes('$ref') : REFERENCE_TO_POINTER_OR_FILE.test(text)) ? 3 : 0;
  },
  open: async (snapshot, settings) => new (await import('./workspace.js')).JsonSchemaWorkspace(snapshot, settings),
};
