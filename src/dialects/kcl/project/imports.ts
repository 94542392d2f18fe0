import { ancestorsOf, directoryOf, isInside, joinPath, resolvePath } from '../../../model/paths.js';
import type { ImportStatement } from '../syntax/ast.js';
import type { Dependency, Manifest } from './manifest.js';
import type { Modules } from './modules.js';

export type ImportPath = Pick<ImportStatement, 'dots' | 'path'>;

/** Where an import may lead. Each place is a directory, or a file without its extension. */
export interface Candidates {
  /** In the importer's own module, likeliest first. */
  readonly local: readonly string[];
  /** The declared dependency that the import names. */
  readonly dependency?: Dependency;
  /** The place in that dependency, or in its local copy, if the repository holds it. */
  readonly foreign?: string;
}

export function spellImport({ dots, path }: ImportPath): string {
  return '.'.repeat(dots) + path.join('.');
}

/** It reads no source files, so it also works for an import of a file that was deleted. */
export function candidatesFor(
  modules: Modules,
  importer: string,
  { dots, path }: ImportPath,
  manifest: Manifest | undefined,
): Candidates {
  const relative = path.join('/');
  if (dots > 0) {
    const place = resolvePath(directoryOf(importer), '../'.repeat(dots - 1) + relative);
    return { local: place !== undefined && isInside(place, manifest?.root ?? '') ? [place] : [] };
  }
  // Without a `kcl.mod` the root is wherever the program starts, which may be any directory above.
  const local = (manifest ? [manifest.root] : ancestorsOf(importer)).map((root) => joinPath(root, relative));
  const [name = '', ...rest] = path;
  const dependency = manifest && modules.dependenciesOf(manifest).get(name);
  const root = dependency ? modules.locate(dependency) : modules.localCopyOf(name);
  return { local, dependency, foreign: root === undefined ? undefined : rest.reduce(joinPath, root) };
}

/** The imports of a file, found without parsing it. A line of a docstring may be mistaken for one. */
export function scanImports(text: string): ImportPath[] {
  const imports: ImportPath[] = [];
  const statement = /import[ \t]+(?:\\\n\s*)?(\.*)([^\s#]+)/y;
  const nextAfter = (at: number): number => text.indexOf('\nimport', at) + 1 || text.length;
  for (let at = 0; at < text.length; at = nextAfter(at)) {
    statement.lastIndex = at;
    const [, dots = '', path] = statement.exec(text) ?? [];
    if (path) imports.push({ dots: dots.length, path: path.replaceAll('$', '').split('.') });
  }
  return imports;
}

const STANDARD_MODULES = new Set(
  'base32 base64 collection crypto datetime file json manifests math net regex runtime template units yaml'.split(' '),
);

/** Whether the import names a module of KCL's own, or one of its plugins. These win over local packages. */
export function isStandardModule({ dots, path }: ImportPath): boolean {
  return dots === 0 && (path[0] === 'kcl_plugin' || STANDARD_MODULES.has(path.join('.')));
}
