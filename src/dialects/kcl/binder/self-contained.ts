import { LIMITS } from '../../../model/limits.js';
import { isStandardModule } from '../evaluator/host.js';
import { forEachChild, type Node } from '../syntax/walk.js';
import { forEachTypeName } from './declarations.js';
import type { Declaration, Names, SchemaDeclaration, Site } from './names.js';

/** Tells the schemas whose meaning follows from their own file and from other such schemas of their package. */
export class SelfContained {
  private readonly verdicts = new Map<Declaration, readonly SchemaDeclaration[] | undefined>();

  constructor(private readonly names: Names) {}

  /** The schemas that it names, or nothing if more has a say in it. It errs towards nothing, as it does in a cycle. */
  partsOf(declaration: Declaration, depth = 0): readonly SchemaDeclaration[] | undefined {
    if (this.verdicts.has(declaration) || declaration.kind !== 'schema' || depth > LIMITS.nesting)
      return this.verdicts.get(declaration);
    this.verdicts.set(declaration, undefined);
    const { site, node } = declaration;
    let parts: SchemaDeclaration[] | undefined = this.needsNoName(node, site) ? [] : undefined;
    forEachTypeName(declaration, ({ path }) => {
      const meaning = parts && path.length === 1 ? this.names.lookUp(site, path) : undefined;
      const target = meaning?.kind === 'declared' && meaning.via.length === 0 ? meaning.declaration : undefined;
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
      return !isImported && !this.names.of(site.package).byName.has(node.name);
    }
    let verdict = true;
    forEachChild(node, (child) => (verdict &&= this.needsNoName(child, site)));
    return verdict;
  }
}
