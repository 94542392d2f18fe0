import { inclusionAt, type Inclusion } from '../../../model/origin.js';
import { isPrivate, pathOf, type Declaration, type Names, type Site } from '../binder/names.js';
import type { Shape } from '../binder/shapes.js';
import { decisiveWrites, soleWrite, type Write } from '../binder/writes.js';
import type { Expression } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';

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

const LONGEST_ALIAS_CHAIN = 16;

/** A setting that a config gives, unlike a private variable, which the schema computes. */
export function isAttribute(shape: Shape | undefined, name: string): boolean {
  const member = shape?.members.get(name);
  return member !== undefined && (!isPrivate(name) || (!member.optional && !shape?.writes.has(name)));
}

export function isImport({ site, shape, bound }: Scope, name: string): boolean {
  return !bound?.includes(name) && !shape?.members.has(name) && site.file.imports.some((each) => each.name === name);
}

/** What `name` or `package.name` refers to. */
export function referentOf(names: Names, scope: Scope, path: readonly string[]): Referent {
  const [first = '', ...rest] = path;
  const { shape } = scope;
  if (rest.length > 0 ? !isImport(scope, first) : scope.bound?.includes(first) || isAttribute(shape, first)) {
    return { kind: 'input' };
  }
  const own = rest.length === 0 ? shape?.writes.get(first) : undefined;
  if (own) return { kind: 'variable', writes: decisiveWrites(own), shape, key: own };
  const meaning = names.lookUp(scope.site, path);
  if (meaning.kind === 'external' && meaning.isStandard) return { kind: 'foreign', name: meaning.name };
  // Like a declaration it goes by its bare name, so that it reads the same whether or not its package is available.
  if (meaning.kind !== 'declared') return { kind: 'foreign', name: path.at(-1) ?? first };
  const { declaration } = meaning;
  if (declaration.kind !== 'variable') return { kind: 'declaration', declaration };
  return { kind: 'variable', writes: decisiveWrites(declaration.writes), key: declaration };
}

/** The built-in or standard function that an expression names, also through `_match = regex.match`. */
export function functionOf(names: Names, start: Scope, callee: Expression): string | undefined {
  let scope = start;
  let path = pathOf(callee);
  for (let steps = 0; path && steps < LONGEST_ALIAS_CHAIN; steps += 1) {
    const referent = referentOf(names, scope, path);
    if (referent.kind === 'foreign') return referent.name;
    const write = referent.kind === 'variable' ? soleWrite(referent.writes) : undefined;
    if (!write) break;
    scope = { site: write.site };
    path = pathOf(write.value);
  }
  return undefined;
}

/** The places where an edit changes what a write gives. */
export function placesOf({ name, value, conditions, site, via = [] }: Write): Inclusion[] {
  const spans = [{ start: name.start, end: value.end }, ...conditions];
  return [...spans.map((span) => inclusionAt(rangeOf(site.file, span), 'reference', name.name)), ...via];
}
