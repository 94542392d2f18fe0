import { LIMITS } from '../../../model/limits.js';
import { isStandardModule } from '../eval/host.js';
import { forEachChild, type Node } from '../syntax/walk.js';
import { forEachTypeName } from './declarations.js';
import type { Declaration, Names, Site } from './names.js';

/** Tells the schemas that mean the same wherever their file is read, because no other file has a say in them. */
export class SelfContained {
  private readonly verdicts = new Map<Declaration, boolean>();

  constructor(private readonly names: Names) {}

  /** It errs towards no, as it does for a schema that refers to itself. */
  has(declaration: Declaration, depth = 0): boolean {
    const known = this.verdicts.get(declaration);
    if (known !== undefined || declaration.kind !== 'schema' || depth > LIMITS.nesting) return known ?? false;
    this.verdicts.set(declaration, false);
    const { site, node } = declaration;
    let verdict = this.needsNoName(node, site);
    forEachTypeName(declaration, ({ path }) => {
      const meaning = verdict ? this.names.lookUp(site, path) : undefined;
      const target = meaning?.kind === 'declared' && path.length === 1 ? meaning.declaration : undefined;
      verdict = target?.site.file === site.file && this.has(target, depth + 1);
    });
    this.verdicts.set(declaration, verdict);
    return verdict;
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
