// Tests on the text alone, which spare most files from being parsed.
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath } from '../../syntax/data.js';

export const MANIFEST_NAME = /\.(?:ya?ml|json)$/i;

const DEFINITION_KIND = /\bkind["']?\s*:\s*["']?(?:Custom|Composite)ResourceDefinition\b/;
const TOP_YAML_KIND = /^["']?kind["']? *: *["']?(?:Custom|Composite)ResourceDefinition\b/m;
const API_GROUP = /\bapiVersion["']?\s*:\s*["']?([a-z\d-]+\.[a-z\d.-]+)\//g;

export function mayDefineResources({ text }: SourceFile): boolean {
  return text.includes('ResourceDefinition') && DEFINITION_KIND.test(text) && text.includes('apiextensions.');
}

/** For a file that does not parse, where a mention inside another document must not count. */
export function looksLikeDefinition(source: SourceFile): boolean {
  if (!mayDefineResources(source)) return false;
  return isJsonPath(source.path) ? source.text.includes('"openAPIV3Schema"') : TOP_YAML_KIND.test(source.text);
}

/** The API groups that a CRD could define, which are those with a dot. */
export function groupsNamedIn({ text }: SourceFile): string[] {
  return text.includes('apiVersion')
    ? [...new Set(Array.from(text.matchAll(API_GROUP), ([, group = '']) => group))]
    : [];
}
