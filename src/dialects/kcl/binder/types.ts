import { getOrAdd } from '../../../model/collections.js';
import { LIMITS } from '../../../model/limits.js';
import type { NamedType, TypeNode, UnionType } from '../syntax/ast.js';
import { pathOf, type AliasDeclaration, type Meaning, type Names, type SchemaDeclaration, type Site } from './names.js';
import { soleWrite } from './writes.js';

export interface WrittenType {
  readonly node: TypeNode;
  readonly site: Site;
}

/** One member of a union, with aliases followed. */
export type Alternative =
  | { readonly kind: 'plain'; readonly node: Exclude<TypeNode, NamedType | UnionType>; readonly site: Site }
  | { readonly kind: 'schema'; readonly declaration: SchemaDeclaration }
  /** External, or lost to an error. */
  | { readonly kind: 'unknown' };

const UNKNOWN: Alternative = { kind: 'unknown' };

/** What type names stand for. */
export class Types {
  private readonly expansions = new Map<AliasDeclaration, readonly Alternative[]>();
  private readonly expanding = new Set<AliasDeclaration>();
  /** Aliases that stand for themselves, or lead through more aliases than the limit. */
  readonly endless = new Map<AliasDeclaration, 'cycle' | 'depth'>();

  constructor(readonly names: Names) {}

  /** Like `Names.lookUp`, and also through variables that hold a schema: `Pod = core.Pod`. */
  lookUp(site: Site, path: readonly string[]): Meaning {
    let meaning = this.names.lookUp(site, path);
    for (let steps = 0; steps < LIMITS.nesting; steps += 1) {
      if (meaning.kind !== 'declared' || meaning.declaration.kind !== 'variable') break;
      const write = soleWrite(meaning.declaration.writes);
      const next = write && pathOf(write.value);
      if (!next) break;
      meaning = { ...this.names.lookUp(write.site, next), via: meaning.via };
    }
    return meaning;
  }

  alternativesOf({ node, site }: WrittenType): readonly Alternative[] {
    if (node.kind === 'union') {
      return Array.from(new Set(node.members.flatMap((member) => this.alternativesOf({ node: member, site }))));
    }
    if (node.kind !== 'named') return [{ kind: 'plain', node, site }];
    const meaning = this.lookUp(site, node.path);
    const declaration = meaning.kind === 'declared' ? meaning.declaration : undefined;
    if (declaration?.kind === 'schema') return [{ kind: 'schema', declaration }];
    return declaration?.kind === 'alias' ? this.expand(declaration) : [UNKNOWN];
  }

  /** The schema that a type names, directly or through aliases. */
  schemaOf(type: WrittenType): SchemaDeclaration | undefined {
    const [only, other] = this.alternativesOf(type);
    return only?.kind === 'schema' && !other ? only.declaration : undefined;
  }

  expand(alias: AliasDeclaration): readonly Alternative[] {
    if (this.expanding.has(alias) || this.expanding.size >= LIMITS.nesting) {
      const [outermost = alias] = this.expanding;
      if (this.expanding.has(alias)) this.endless.set(alias, 'cycle');
      else this.endless.set(outermost, 'depth');
      return [UNKNOWN];
    }
    return getOrAdd(this.expansions, alias, () => {
      this.expanding.add(alias);
      const alternatives = this.alternativesOf({ node: alias.node.type, site: alias.site });
      this.expanding.delete(alias);
      return alternatives;
    });
  }
}

/** The type names inside a type. */
export function forEachNamedType(node: TypeNode | undefined, visit: (named: NamedType) => void): void {
  if (node?.kind === 'named') visit(node);
  else if (node?.kind === 'list') forEachNamedType(node.item, visit);
  else if (node?.kind === 'dict') for (const part of [node.key, node.value]) forEachNamedType(part, visit);
  else if (node?.kind === 'union') for (const member of node.members) forEachNamedType(member, visit);
  else if (node?.kind === 'function') {
    for (const part of [...node.parameters, node.result]) forEachNamedType(part, visit);
  }
}
