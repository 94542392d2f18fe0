// What the text of a file gives away without parsing it. Finding the users of a package must not parse every spec.
import { getOrAdd } from '../../model/collections.js';
import { ancestorsOf, fileNameOf, joinPath } from '../../model/paths.js';
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';

export const REGISTRY_NAME = 'datasheetlang.yml';

export interface Outline {
  /** It has `spec.version`, and is no Kubernetes object. */
  readonly hasHeader: boolean;
  /** It has a section that only means something to a module: imports, exports, variables or definitions. */
  readonly hasSections: boolean;
  readonly hasDirectives: boolean;
  /** The `from` of each import. */
  readonly imports: readonly string[];
}

const SECTIONS = ['imports', 'exports', 'variables', 'definitions'];
const DIRECTIVE = /(?:^|[\s{,])["']?\$(?:extends|with|params|remove|loop|repeat)["']?[ \t]*:/;
const VERSION = /(?:^|[\s{,])["']?version["']?[ \t]*:/;
const FROM = /[\s{,]["']?from["']?[ \t]*:\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\n,}#]+))/g;
const BLOCK_KEY = /^["']?([^\s"':#{-][^\n"':]*)["']?:/;
const FLOW_TOKEN = /"((?:[^"\\\n]|\\.){0,4096})"([ \t]*:)?|(\w{1,64})([ \t]*:)?|[[\]{}]/g;

const outlines = new WeakMap<SourceFile, Outline>();

export function outlineOf(source: SourceFile): Outline {
  return getOrAdd(outlines, source, () => {
    const { text } = source;
    const sections = /spec|imports|exports|variables|definitions/.test(text)
      ? topLevel(text)
      : new Map<string, string>();
    const imports = sections.get('imports') ?? '';
    return {
      hasHeader: VERSION.test(sections.get('spec') ?? '') && !sections.has('apiVersion'),
      hasSections: SECTIONS.some((name) => sections.has(name)),
      hasDirectives: sections.size > 0 && DIRECTIVE.test(text),
      imports: Array.from(imports.matchAll(FROM), (match) => (match[1] ?? match[2] ?? match[3] ?? '').trim()),
    };
  });
}

/** The text under each top-level key, without comment lines. */
function topLevel(text: string): Map<string, string> {
  const lines = text.split('\n').filter((line) => !/^\s*(?:#|$)|^(?:---|%)/.test(line));
  const [first = ''] = lines;
  if (first.trimStart().startsWith('{') && !first.includes('{{')) return topLevelOfFlow(lines.join('\n'));
  const indent = first.search(/\S/);
  const sections = new Map<string, string>();
  let key = '';
  for (const line of lines) {
    key = BLOCK_KEY.exec(line.slice(indent))?.[1]?.trimEnd() ?? key;
    sections.set(key, `${sections.get(key) ?? ''}\n${line}`);
  }
  return sections;
}

function topLevelOfFlow(text: string): Map<string, string> {
  const keys: { name: string; start: number }[] = [];
  let depth = 0;
  for (const match of text.matchAll(FLOW_TOKEN)) {
    if (match[0] === '{' || match[0] === '[') depth += 1;
    else if (match[0] === '}' || match[0] === ']') depth -= 1;
    else if (depth === 1 && (match[2] ?? match[4])) keys.push({ name: match[1] ?? match[3] ?? '', start: match.index });
  }
  return new Map(keys.map(({ name, start }, index) => [name, text.slice(start, keys[index + 1]?.start)]));
}

export function isRegistry(path: string): boolean {
  return fileNameOf(path) === REGISTRY_NAME;
}

/** The nearest registry above a file. */
export function registryPathOf(snapshot: Snapshot, path: string): string | undefined {
  return ancestorsOf(path)
    .map((directory) => joinPath(directory, REGISTRY_NAME))
    .find((candidate) => snapshot.has(candidate));
}
