import { LIMITS } from '../../../model/limits.js';
import { lookUp, throughVariables, type Declaration, type SchemaDeclaration, type Site } from '../binder/names.js';
import { forEachTypeName } from '../binder/package-faults.js';
import { isStandardModule, spellImport } from '../project/imports.js';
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
    let parts: SchemaDeclaration[] | undefined = node.skipped.length === 0 && needsNoName(node, site) ? [] : undefined;
    forEachTypeName(declaration, ({ path }) => {
      const binding = parts && path.length === 1 ? lookUp(site, path) : undefined;
      const target = binding?.kind === 'declared' && binding.via.length === 0 ? binding.declaration : undefined;
      if (target?.kind === 'schema' && this.partsOf(target, depth + 1)) parts?.push(target);
      else parts = undefined;
    });
    this.verdicts.set(declaration, parts);
    return parts;
  }
}

/** Whether its expressions name only attributes, built-in functions, standard modules, and what `accepts` allows. */
function needsNoName(node: Node, site: Site, accepts?: (declaration: Declaration) => boolean): boolean {
  // These may name types.
  if (node.kind === 'cast' || node.kind === 'lambda' || node.kind === 'assign') return false;
  if (node.kind === 'name') {
    const isImported = site.file.imports.some((each) => each.name === node.name && !isStandardModule(each));
    const declaration = site.namespace.byName.get(node.name);
    return !isImported && (!declaration || accepts?.(declaration) === true);
  }
  let verdict = true;
  forEachChild(node, (child) => (verdict &&= needsNoName(child, site, accepts)));
  return verdict;
}

/**
 * A text that decides a schema's constraints, and the schemas that it names as types. It leaves out the docstring and
 * the schema's place, so it stays the same when other parts of its file are edited.
 */
export function ownTextOf(declaration: SchemaDeclaration): { text: string; named: SchemaDeclaration[] } | undefined {
  const { site, node } = declaration;
  const { bases, mixins, protocol, documentation, start, header, end } = node;
  if (site.namespace.isIncomplete || bases.length + mixins.length > 0 || protocol) return undefined;
  const { text: source, imports } = site.file;
  let text = source.slice(start, header.end) + source.slice(documentation?.end ?? header.end, end);
  for (const each of imports) if (isStandardModule(each)) text += `\0${each.name} ${spellImport(each)}`;

  // Generated checks call `regex.match` by a short name.
  const isShorthand = ({ name }: Declaration): boolean => {
    const binding = throughVariables(lookUp(site, [name]));
    if (binding.kind !== 'external' || binding.unavailable) return false;
    text += `\0${name} ${binding.name}`;
    return true;
  };
  let named: SchemaDeclaration[] | undefined = needsNoName(node, site, isShorthand) ? [] : undefined;
  forEachTypeName(declaration, ({ path }) => {
    const binding = named && lookUp(site, path);
    if (binding?.kind === 'declared' && binding.declaration.kind === 'schema') named?.push(binding.declaration);
    else named = undefined;
  });
  return named && { text, named };
}
