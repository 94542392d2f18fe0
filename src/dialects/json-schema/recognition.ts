import type { Value } from '../../model/value.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import { declaredDraft } from './drafts.js';

const DECLARATION = /\$schema["']?\s*:\s*["']?https?:\\?\/\\?\/json-schema\.org/;
const TOP_YAML_DECLARATION = new RegExp(`^["']?${DECLARATION.source}`, 'm');
const FIRST_JSON_DECLARATION = new RegExp(`^[^{[]*\\{[^{[]*${DECLARATION.source}`);
const OUTWARD_REFERENCE = /\$(?:ref|dynamicRef)["']?\s*:\s*["']?[^#"'\s]/;

export function isDataPath(path: string): boolean {
  return isJsonPath(path) || isYamlPath(path) || /\.(?:json)?schema$/i.test(path);
}

function hasSchemaName(path: string): boolean {
  return /\.schema\.json$/i.test(path);
}

/** A test on the text alone, which spares most files from being parsed. */
export function mayBeSchema({ path, text }: SourceFile): boolean {
  return hasSchemaName(path) || (text.includes('json-schema.org') && DECLARATION.test(text));
}

export function mayReferToOtherFiles({ text }: SourceFile): boolean {
  return OUTWARD_REFERENCE.test(text);
}

/** For a file that does not parse. */
export function looksLikeSchema({ path, text }: SourceFile): boolean {
  return hasSchemaName(path) || (isJsonPath(path) ? FIRST_JSON_DECLARATION : TOP_YAML_DECLARATION).test(text);
}

export function isSchemaDocument(path: string, root: Value): boolean {
  return hasSchemaName(path) || declaredDraft(root) !== undefined;
}
