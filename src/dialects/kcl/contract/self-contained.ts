import { LIMITS } from '../../../model/limits.js';
import { lookUp, type Declaration, type SchemaDeclaration, type Site } from '../binder/names.js';
import { forEachTypeName } from '../binder/package-faults.js';
import { isStandardModule } from '../project/imports.js';
import { forEachChild, type Node } from '../syntax/walk.js';

/** Finds the schemas that depend only on their own text and on other such schemas of their package. */
export class SelfContained {
  private readonly verdicts = new Map<Declaration, readonly SchemaDeclaration[] | undefined>();

  /** The schemas that it names, or `undefined` if it may depend on anything else or is part of a cycle. */
  partsOf(declaration: Declaration, depth = 0): readonly SchemaDeclaration[] | undefined {
    if (this.verdicts.has(declaration) || declaration.kind !== 'schema' || depth > LIMITS.nesting)
      return this.verdicts.get(declaration);
    this.verdicts.set(declaration, undefined);
    const { site, node } = declaration;
    let parts: SchemaDeclaration[] | undefined =
      node.skipped.length === 0 && this.needsNoName(node, site) ? [] : undefined;
    forEachTypeName(declaration, ({ path }) => {
      const binding = parts && path.length === 1 ? lookUp(site, path) : undefined;
      const target = binding?.kind === 'declared' && binding.via.length === 0 ? binding.declaration : undefined;
      if (target?.kind === 'schema' && this.partsOf(target, depth + 1)) parts?.push(target);
      else parts = undefined;
    });
    this.verdicts.set(declaration, parts);
    return parts;
  }

  /** Whether its expressions name only attributes, built-in functions and standard modules. */
  private needsNoName(node: Node, site: Site): boolean {
    // These may name types.
    if (node.kind === 'cast' || node.kind === 'lambda' || node.kind === 'assign') return false;
    if (node.kind === 'name') {
      const isImported = site.file.imports.some((each) => each.name === node.name && !isStandardModule(each));
      return !isImported && !site.namespace.byName.has(node.name);
    }
    let verdict = true;
    forEachChild(node, (child) => (verdict &&= this.needsNoName(child, site)));
    return verdict;
  }
}
