import type { Link } from '../../../model/effective.js';
import { startOfFile } from '../../../model/origin.js';
import { forEachTypeName, type Declarations } from '../binder/declarations.js';
import { pathOf, rangeOfName, type Site } from '../binder/names.js';
import { forEachNamedType } from '../binder/types.js';
import type { Unit } from '../programs/units.js';
import type { KclFile, Span } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, type Node } from '../syntax/walk.js';

/** A package disappears only when all of its files do, so a few of them are enough to find the edit. */
const FILES_PER_IMPORT = 3;

function importLinks({ project }: Declarations, file: KclFile): Link[] {
  return file.imports.flatMap((statement) => {
    const target = project.resolveImport(file, statement);
    if (target.kind === 'standard' || target.kind === 'missing') return [];
    const files = target.kind === 'package' ? target.package.files.slice(0, FILES_PER_IMPORT) : [];
    const to = [
      ...(target.dependency ? [target.dependency.origin] : []),
      ...files.map(({ path }) => startOfFile(path)),
    ];
    return { from: rangeOf(file, statement), to };
  });
}

/** The references from a unit's files to other files. */
export function linksOf(declarations: Declarations, unit: Unit): Link[] {
  const { names } = declarations;
  const links = unit.files.flatMap((file) => importLinks(declarations, file));
  const add = (site: Site, path: readonly string[], ...spans: Span[]): void => {
    const meaning = names.lookUp(site, path);
    if (meaning.kind !== 'declared' || meaning.declaration.site.file === site.file) return;
    const to = [rangeOfName(meaning.declaration), ...meaning.via];
    for (const span of spans) links.push({ from: rangeOf(site.file, span), to });
  };

  const files = new Set(unit.files);
  for (const declaration of names.of(unit.package).declarations) {
    if (files.has(declaration.site.file))
      forEachTypeName(declaration, (named) => add(declaration.site, named.path, named));
  }
  for (const file of files) {
    const site = { package: unit.package, file };
    const visit = (node: Node): void => {
      if (node.kind === 'name') add(site, [node.name], node);
      if (node.kind === 'member' && node.object.kind === 'name') add(site, pathOf(node) ?? [], node, node.name);
      if (node.kind === 'assign' || node.kind === 'unify')
        forEachNamedType(node.type, (named) => add(site, named.path, named));
      forEachChild(node, visit);
    };
    file.statements.forEach(visit);
  }
  return links;
}
