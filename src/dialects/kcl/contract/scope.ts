import { lookUp, throughVariables, type Declaration, type Site } from '../binder/names.js';
import type { Shape } from '../binder/shapes.js';
import { decisiveWrites, soleWrite, type Write } from '../binder/writes.js';
import type { Expression } from '../syntax/ast.js';
import { isPrivate, pathOf } from '../syntax/names.js';

/** What the names of an expression can mean. */
export interface Scope {
  readonly site: Site;
  /** The schema whose attributes are in view. */
  readonly shape?: Shape;
  /** Parameters and loop variables. */
  readonly bound?: readonly string[];
}

export type Referent =
  /** Given by the config or the caller. */
  | { readonly kind: 'input' }
  /** A top-level variable, or a private one of a schema. `key` stands for it in caches. */
  | { readonly kind: 'variable'; readonly writes: readonly Write[]; readonly shape?: Shape; readonly key: object }
  | { readonly kind: 'declaration'; readonly declaration: Declaration }
  /** Built in, standard or outside the repository. */
  | { readonly kind: 'foreign'; readonly name: string };

/** A setting that a config gives, unlike a private variable, which the schema computes. */
export function isAttribute(shape: Shape | undefined, name: string): boolean {
  const member = shape?.members.get(name);
  return member !== undefined && (!isPrivate(name) || (!member.optional && !shape?.writes.has(name)));
}

export function isImport({ site, shape, bound }: Scope, name: string): boolean {
  return !bound?.includes(name) && !shape?.members.has(name) && site.namespace.ownImport(site.file, name) !== undefined;
}

/** What `name` or `package.name` refers to. */
export function referentOf(scope: Scope, path: readonly string[]): Referent {
  const [first = '', ...rest] = path;
  const { shape } = scope;
  if (rest.length > 0 ? !isImport(scope, first) : scope.bound?.includes(first) || isAttribute(shape, first)) {
    return { kind: 'input' };
  }
  const own = rest.length === 0 ? shape?.writes.get(first) : undefined;
  if (own) return { kind: 'variable', writes: decisiveWrites(own), shape, key: own };
  const binding = lookUp(scope.site, path);
  if (binding.kind === 'external' && !binding.unavailable) return { kind: 'foreign', name: binding.name };
  // The bare name is used, as for a declaration, so that the text is the same whether or not its package is available.
  if (binding.kind !== 'declared') return { kind: 'foreign', name: path.at(-1) ?? first };
  const { declaration } = binding;
  if (declaration.kind !== 'variable') return { kind: 'declaration', declaration };
  return { kind: 'variable', writes: decisiveWrites(declaration.writes), key: declaration };
}

/** The built-in or standard function that an expression names, also through `_match = regex.match`. */
export function functionOf(scope: Scope, callee: Expression): string | undefined {
  const path = pathOf(callee);
  const referent = path && referentOf(scope, path);
  if (referent?.kind !== 'variable') return referent?.kind === 'foreign' ? referent.name : undefined;
  const write = soleWrite(referent.writes);
  const next = write && pathOf(write.value);
  const binding = next && throughVariables(lookUp(write.site, next));
  if (binding?.kind === 'external') return binding.unavailable ? undefined : binding.name;
  return binding?.kind === 'declared' ? undefined : next?.join('.');
}
