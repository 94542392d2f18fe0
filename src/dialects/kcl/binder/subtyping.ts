import { getOrAdd } from '../../../model/collections.js';
import { LIMITS } from '../../../model/limits.js';
import type { LiteralType, TypeNode } from '../syntax/ast.js';
import type { SchemaDeclaration, Site } from './names.js';
import type { Alternative, Types, WrittenType } from './types.js';

type Plain = Alternative & { kind: 'plain' };

function basicTypeOf({ literal }: LiteralType): string {
  if (literal.kind === 'number') return literal.isFloat ? 'float' : 'int';
  return literal.kind === 'string' ? 'str' : 'bool';
}

/** KCL's rule for redeclaring an attribute. What cannot be known is taken to fit. */
export class Subtyping {
  private readonly verdicts = new Map<TypeNode, Map<TypeNode, boolean>>();
  private depth = 0;

  constructor(
    private readonly types: Types,
    private readonly inherits: (child: SchemaDeclaration, ancestor: SchemaDeclaration) => boolean,
  ) {}

  fits(inner: WrittenType, outer: WrittenType): boolean {
    const verdicts = getOrAdd(this.verdicts, inner.node, () => new Map<TypeNode, boolean>());
    const known = verdicts.get(outer.node);
    if (known !== undefined || this.depth >= LIMITS.nesting) return known ?? true;
    // Recursive aliases come back here.
    verdicts.set(outer.node, true);
    this.depth += 1;
    const allowed = this.types.alternativesOf(outer);
    const verdict = this.types.alternativesOf(inner).every((one) => allowed.some((other) => this.isWithin(one, other)));
    this.depth -= 1;
    verdicts.set(outer.node, verdict);
    return verdict;
  }

  private isWithin(inner: Alternative, outer: Alternative): boolean {
    if (inner.kind === 'unknown' || outer.kind === 'unknown') return true;
    if (outer.kind === 'plain' && outer.node.kind === 'basic' && outer.node.name === 'any') return true;
    if (inner.kind === 'plain' && inner.node.kind === 'basic' && inner.node.name === 'None') return true;
    if (inner.kind === 'schema' && outer.kind === 'schema') return this.inherits(inner.declaration, outer.declaration);
    return inner.kind === 'plain' && outer.kind === 'plain' && this.isPlainWithin(inner, outer);
  }

  private isPlainWithin({ node: inner, site }: Plain, { node: outer, site: outerSite }: Plain): boolean {
    const partFits = (part: TypeNode | undefined, allowed: TypeNode | undefined): boolean =>
      !allowed || this.fits(part ? { node: part, site } : anyAt(site), { node: allowed, site: outerSite });
    if (outer.kind === 'basic') {
      const name = inner.kind === 'literal' ? basicTypeOf(inner) : inner.kind === 'basic' && inner.name;
      return name === outer.name || (name === 'int' && outer.name === 'float');
    }
    if (outer.kind === 'literal') return inner.kind === 'literal' && inner.literal.value === outer.literal.value;
    if (outer.kind === 'list') return inner.kind === 'list' && partFits(inner.item, outer.item);
    if (outer.kind === 'function') return inner.kind === 'function';
    return inner.kind === 'dict' && partFits(inner.key, outer.key) && partFits(inner.value, outer.value);
  }
}

function anyAt(site: Site): WrittenType {
  return { node: { kind: 'basic', name: 'any', start: 0, end: 0 }, site };
}
