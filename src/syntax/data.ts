import { parseJson } from './json.js';
import type { Parse } from './parsed.js';

export function isJsonPath(path: string): boolean {
  return /\.jsonc?$/i.test(path);
}

export function isYamlPath(path: string): boolean {
  return /\.ya?ml$/i.test(path);
}

/** A parser for these files: JSON by its extension, anything else as YAML, whose library loads only if needed. */
export async function loadParser(paths: Iterable<string>): Promise<Parse> {
  if (Array.from(paths).every(isJsonPath)) return parseJson;
  const { parseYaml } = await import('./yaml.js');
  return (source) => (isJsonPath(source.path) ? parseJson(source) : parseYaml(source));
}
