import { ancestorsOf, directoryOf, isInside, joinPath, resolvePath } from '../../../model/paths.js';
import type { ImportStatement } from '../syntax/ast.js';

export type ImportPath = Pick<ImportStatement, 'dots' | 'path'>;

export function spellImport({ dots, path }: ImportPath): string {
  return '.'.repeat(dots) + path.join('.');
}

/**
 * Where an import may lead in the importer's own module, likeliest first. Each place is a directory, or a file without
 * its extension. It reads no source files, so it also works for an import of a file that was deleted.
 */
export function localPlacesFor(importer: string, { dots, path }: ImportPath, root: string | undefined): string[] {
  const relative = path.join('/');
  if (dots > 0) {
    const place = resolvePath(directoryOf(importer), '../'.repeat(dots - 1) + relative);
    return place !== undefined && isInside(place, root ?? '') ? [place] : [];
  }
  // Without a `kcl.mod` the root is wherever the program starts, which may be any directory above.
  return (root === undefined ? ancestorsOf(importer) : [root]).map((each) => joinPath(each, relative));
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
