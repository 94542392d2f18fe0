import type { Link } from '../../../model/effective.js';
import { startOfFile } from '../../../model/origin.js';
import { lookUp, rangeOfName, type Import, type Namespace, type Site } from '../binder/names.js';
import { forEachTypeName } from '../binder/package-faults.js';
import type { KclFile, Span } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, forEachNamedType, type Node } from '../syntax/walk.js';

/** A package disappears only when all of its files do, so a few of them are enough to find the edit. */
const FILES_PER_IMPORT = 3;

function importLinks({ file, statement, target }: Import): Link[] {
  if (target.kind === 'standard' || target.kind === 'missing') return [];
  const files = target.kind === 'package' ? target.package.files.slice(0, FILES_PER_IMPORT) : [];
  const to = [...(target.dependency ? [target.dependency.origin] : []), ...files.map(({ path }) => startOfFile(path))];
  return [{ from: rangeOf(file, statement), to }];
}

/** The references from some files of a package to other files. */
export function linksOf(namespace: Namespace, own: readonly KclFile[]): Link[] {
  const links = own.flatMap((file) => namespace.importsOf(file).flatMap(importLinks));
  const add = (site: Site, path: readonly string[], ...spans: Span[]): void => {
    const binding = lookUp(site, path);
    if (binding.kind !== 'declared' || binding.declaration.site.file === site.file) return;
    const to = [rangeOfName(binding.declaration), ...binding.via];
    for (const span of spans) links.push({ from: rangeOf(site.file, span), to });
  };

  const files = new Set(own);
  for (const declaration of namespace.declarations) {
    if (files.has(declaration.site.file))
      forEachTypeName(declaration, (named) => add(declaration.site, named.path, named));
  }
  for (const file of files) {
    const site = { namespace, file };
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
