// Tests on names and raw text. They run for every change, so they parse no YAML and import little.
import { fileNameOf } from '../../model/paths.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';

/** Without one of these a schema accepts anything, so a data file named by mistake would pass all data. */
export const SCHEMA_KEYWORD =
  /(?:^|[\s{,"'])(?:type|\w*[pP]roperties|items|required|enum|const|\$ref|\$?def(?:s|initions)|(?:all|any|one)Of|not|if|pattern|(?:min|max)(?:imum|Length|Items))["']?\s*:/;
const NEVER_A_SCHEMA = /^(?:\.|[A-Z_-]+$|[A-Z]\w*file$)/;

export function isDataPath(path: string): boolean {
  return isJsonPath(path) || isYamlPath(path) || /\.(?:json)?schema$/i.test(path);
}

/** A name with no extension, such as `order` or `1.0.2`, other than `LICENSE`, `Makefile` and the like. */
export function isBarePath(path: string): boolean {
  const name = fileNameOf(path);
  return !/\.(?!\d+$)[^.]*$/.test(name) && !NEVER_A_SCHEMA.test(name);
}

/** The files that a search of the whole repository reads. Most other files with no extension are programs. */
export function isSearched(path: string): boolean {
  return isDataPath(path) || (/schema|(?:^|\/)v?\d[\d.-]*$/i.test(path) && isBarePath(path));
}

export function startsAsJson(text: string): boolean {
  return /^\s*\{\s*["}]/.test(text);
}

/** Whether the text of a file with no extension could be a schema, or a part of one. */
export function mayBeBareSchema({ text }: SourceFile): boolean {
  return startsAsJson(text)
    ? text.includes('"$schema"') || SCHEMA_KEYWORD.test(text)
    : /^["']?\$schema["']?\s*:/m.test(text);
}

function topLevelOf(text: string): string {
  if (!startsAsJson(text)) return text;
  try {
    const members = Object.entries(JSON.parse(text) as Record<string, unknown>);
    return members.map(([key, value]) => `${key}: ${typeof value === 'string' ? value.slice(0, 200) : ''}`).join('\n');
  } catch {
    // The members of the outermost object are the least indented ones.
    const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '';
    return text.replaceAll(`\n${indent}"`, '\n"');
  }
}

/** Whether the top level reads like that of a schema, even if the file does not parse. */
export function hasSchemaOutline({ text }: Pick<SourceFile, 'text'>): boolean {
  if (!/json-schema\.org|properties|oneOf|anyOf|allOf|items/.test(text)) return false;
  const top = topLevelOf(text);
  const has = (member: string, value = ''): boolean =>
    new RegExp(`^["']?(?:${member})["']? *: *["']?(?:${value})`, 'm').test(top);
  return (
    has('\\$schema', '\\S*json-schema\\.org') ||
    (has('type', 'object\\b') && has('properties|patternProperties|oneOf|anyOf|allOf')) ||
    (has('type', 'array\\b') && has('items')) ||
    (has('properties') && has('required|additionalProperties'))
  );
}

/** Also true of a file of `$defs` with no root schema. Other tools have `definitions` too, so that key says nothing. */
export function resemblesSchema({ text }: Pick<SourceFile, 'text'>): boolean {
  const mayHoldDefinitions = text.includes('$defs') && /\b(?:type|enum)["']? *:/.test(text);
  return (mayHoldDefinitions && /^["']?\$defs["']? *:/m.test(topLevelOf(text))) || hasSchemaOutline({ text });
}
