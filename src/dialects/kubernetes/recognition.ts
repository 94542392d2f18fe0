// Tests on the text alone, which spare most files from being parsed.
import { getOrAdd } from '../../model/collections.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath } from '../../syntax/data.js';

export const MANIFEST_NAME = /\.(?:ya?ml|json)$/i;

const DEFINITION_KIND = /\bkind["']?\s*:\s*["']?(?:Custom|Composite)ResourceDefinition\b/;
const TOP_YAML_KIND = /^["']?kind["']? *: *["']?(?:Custom|Composite)ResourceDefinition\b/m;
const API_GROUP = /\bapiVersion["']?\s*:\s*["']?([a-z\d-]+\.[a-z\d.-]+)\//g;
const USUAL_HEADER = /^apiVersion: apiextensions\.k8s\.io\/v1\nkind: CustomResourceDefinition$/m;

// Several steps of a run ask these questions of every YAML and JSON file.
const definers = new WeakMap<SourceFile, boolean>();
const groups = new WeakMap<SourceFile, string[]>();

export function mayDefineResources(source: SourceFile): boolean {
  const { text } = source;
  return getOrAdd(
    definers,
    source,
    () => text.includes('ResourceDefinition') && DEFINITION_KIND.test(text) && text.includes('apiextensions.'),
  );
}

/** Whether a document begins as generated CRDs do, which leaves no doubt about what it is. */
export function hasUsualHeader({ text }: SourceFile): boolean {
  return USUAL_HEADER.test(text);
}

/** For a file that does not parse, where a mention inside another document must not count. */
export function looksLikeDefinition(source: SourceFile): boolean {
  if (!mayDefineResources(source)) return false;
  return isJsonPath(source.path) ? source.text.includes('"openAPIV3Schema"') : TOP_YAML_KIND.test(source.text);
}

/** The API groups that a CRD could define, which are those with a dot. */
export function groupsNamedIn(source: SourceFile): readonly string[] {
  const { text } = source;
  return getOrAdd(groups, source, () =>
    text.includes('apiVersion') ? [...new Set(Array.from(text.matchAll(API_GROUP), ([, group = '']) => group))] : [],
  );
}
