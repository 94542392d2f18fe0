// Reads a file's sections and imports without parsing it, so that finding the users of a package stays fast.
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
const DIRECTIVE = /\$(?<=(?:^|[\s{,])["']?\$)(?:extends|with|params|remove|loop|repeat)["']?[ \t]*:/;
const VERSION = /(?:^|[\s{,])["']?version["']?[ \t]*:/;
const FROM = /[\s{,]["']?from["']?[ \t]*:\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\n,}#]+))/g;
const BLOCK_KEY = /["']?([^\s"':#{-][^\n"':]*)["']?:/;
const FIRST_CONTENT = /^(?![^\S\n]*(?:#|$)|---|%).+/m;
const NO_CONTENT = /^(?:[^\S\n]*#|---|%).*/gm;
const FLOW_TOKEN = /"((?:[^"\\\n]|\\.){0,4096})"([ \t]*:)?|(\w{1,64})([ \t]*:)?|[[\]{}]/g;

const outlines = new WeakMap<SourceFile, Outline>();

export function outlineOf(source: SourceFile): Outline {
  return getOrAdd(outlines, source, () => {
    const { text } = source;
    const sections = /spec|imports|exports|variables|definitions/.test(text)
      ? topLevel(text)
      : new Map<string, string>();
    const imports = withoutComments(sections.get('imports'));
    return {
      hasHeader: !sections.has('apiVersion') && VERSION.test(withoutComments(sections.get('spec'))),
      hasSections: SECTIONS.some((name) => sections.has(name)),
      hasDirectives: sections.size > 0 && DIRECTIVE.test(text),
      imports: Array.from(imports.matchAll(FROM), (match) => (match[1] ?? match[2] ?? match[3] ?? '').trim()),
    };
  });
}

function withoutComments(text = ''): string {
  return text.replace(NO_CONTENT, '');
}

/** The text under each top-level key. Only the lines of those keys are looked at, as most YAML is large and not DataSheetLang. */
function topLevel(text: string): Map<string, string> {
  const [first = ''] = FIRST_CONTENT.exec(text) ?? [];
  if (first.trimStart().startsWith('{') && !first.includes('{{')) return topLevelOfFlow(withoutComments(text));
  const indent = Math.max(0, first.search(/\S/));
  const keys = Array.from(text.matchAll(new RegExp(`^[ \\t]{${indent}}(?!%)${BLOCK_KEY.source}`, 'gm')));
  const sections = new Map<string, string>();
  keys.forEach(({ 1: written = '', index }, position) => {
    const key = written.trimEnd();
    sections.set(key, `${sections.get(key) ?? ''}\n${text.slice(index, keys[position + 1]?.index)}`);
  });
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
