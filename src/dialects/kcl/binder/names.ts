import { getOrAdd } from '../../../model/collections.js';
import { inclusionAt, type Inclusion, type Range } from '../../../model/origin.js';
import { KCL_LIMITS } from '../limits.js';
import { spellImport } from '../project/imports.js';
import type { ImportTarget, Package } from '../project/project.js';
import type { ImportStatement, KclFile, Name, SchemaStatement, Span, TypeAlias, TypeNode } from '../syntax/ast.js';
import { pathOf } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachStatement } from '../syntax/walk.js';
import type { Binder } from './binder.js';
import { buildShape, type Shape } from './shapes.js';
import type { Type } from './types.js';
import { aliasOf, spellsType } from './variable-types.js';
import { placesOf, soleWrite, writesOf, type Write } from './writes.js';

/** Where something is written, which decides what its names mean. */
export interface Site {
  readonly namespace: Namespace;
  readonly file: KclFile;
}

export interface Declared {
  readonly name: string;
  readonly identifier: Name;
  readonly site: Site;
}

/** A schema, mixin, protocol or rule. */
export class SchemaDeclaration implements Declared {
  readonly kind = 'schema';
  readonly name: string;
  readonly identifier: Name;
  readonly instanceType: Type = { kind: 'instance', schema: this };
  /** Set by `buildShape`. */
  knownShape: Shape | undefined;

  constructor(
    readonly node: SchemaStatement,
    readonly site: Site,
  ) {
    this.identifier = node.name;
    this.name = node.name.name;
  }

  get shape(): Shape {
    return this.knownShape ?? buildShape(this);
  }

  get noun(): SchemaStatement['keyword'] {
    return this.node.keyword === 'schema' && this.name.endsWith('Mixin') ? 'mixin' : this.node.keyword;
  }

  /** Whether a config may hold keys that are not attributes. */
  get takesOtherKeys(): boolean {
    const { signature, isRelaxed } = this.shape;
    return signature !== undefined || this.mayDeclareMore || isRelaxed || this.node.keyword === 'rule';
  }

  /** A part of it, or of a base or mixin, is unknown. */
  get mayDeclareMore(): boolean {
    return this.shape.unreadable !== undefined || this.shape.gaps.size > 0;
  }

  /** It compares syntax nodes, because a file that is also imported alone declares the same schemas again. */
  mayDescendFrom(ancestor: SchemaDeclaration): boolean {
    if (this.node === ancestor.node) return true;
    return this.mayDeclareMore || this.shape.lineage.some(({ node }) => node === ancestor.node);
  }

  rangeOf(span: Span): Range {
    return rangeOf(this.site.file, span);
  }
}

export interface AliasDeclaration extends Declared {
  readonly kind: 'alias';
  readonly node: TypeAlias;
}

export interface VariableDeclaration extends Declared {
  readonly kind: 'variable';
  readonly writes: Write[];
}

export type Declaration = SchemaDeclaration | AliasDeclaration | VariableDeclaration;

export interface Import {
  readonly file: KclFile;
  readonly statement: ImportStatement;
  readonly target: ImportTarget;
}

/** What a name refers to. `via` holds the imports, `kcl.mod` lines and variables that it came through. */
export type Binding = { readonly via: readonly Inclusion[] } & (
  | { readonly kind: 'declared'; readonly declaration: Declaration }
  /** From a standard module, or from a dependency for the reason that `unavailable` gives. */
  | { readonly kind: 'external'; readonly name: string; readonly unavailable?: string }
  /** A syntax error or a missing package, which is reported elsewhere, may be hiding it. */
  | { readonly kind: 'hidden' }
  | { readonly kind: 'unknown'; readonly candidates: Iterable<string> }
);

const DIRECT: readonly Inclusion[] = [];

export function rangeOfName({ site, identifier }: Declared): Range {
  return rangeOf(site.file, identifier);
}

/** The top-level names and the imports of one package. */
export class Namespace {
  /** The first declaration of each name. A schema or an alias wins over a variable. */
  readonly byName = new Map<string, Declaration>();
  /** In order, including those that repeat the name of a schema or an alias. */
  readonly declarations: Declaration[] = [];
  /** A part of a file did not parse, so it may declare more. */
  readonly isIncomplete: boolean;
  /** The cache of `typeOf`. It is per package, because one file can be part of several. */
  readonly types = new Map<TypeNode, Type>();
  private readonly repeats = new Map<string, Declaration[]>();
  private readonly imports = new Map<KclFile, readonly Import[]>();
  private firstImports: ReadonlyMap<string, Import> | undefined;

  constructor(
    readonly binder: Binder,
    readonly source: Package,
  ) {
    this.isIncomplete = source.files.some(({ error }) => error);
    for (const file of source.files) {
      const site = { namespace: this, file };
      forEachStatement(file.statements, (node, conditions) => {
        if (node.kind === 'schema') this.declare(new SchemaDeclaration(node, site));
        else if (node.kind === 'alias')
          this.declare({ kind: 'alias', name: node.name.name, identifier: node.name, node, site });
        else for (const write of writesOf(node, conditions, site)) this.addWrite(write);
      });
    }
  }

  importsOf(file: KclFile): readonly Import[] {
    return getOrAdd(this.imports, file, () =>
      file.imports.map((statement) => ({
        file,
        statement,
        target: this.binder.project.resolveImport(file, statement, this.source),
      })),
    );
  }

  ownImport(file: KclFile, name: string): Import | undefined {
    return this.importsOf(file).findLast(({ statement }) => statement.name === name);
  }

  /** The file's own import, or else another file's: the files of a program see each other's imports. */
  visibleImport(file: KclFile, name: string): Import | undefined {
    const all = (): Import[] => this.source.files.toReversed().flatMap((each) => this.importsOf(each));
    return (
      this.ownImport(file, name) ??
      (this.firstImports ??= new Map(all().map((each) => [each.statement.name, each]))).get(name)
    );
  }

  find(name: string, from?: KclFile, via = DIRECT): Binding {
    // A name that is declared twice is an error already. Each file then means its own.
    const declaration = this.repeats.get(name)?.find(({ site }) => site.file === from) ?? this.byName.get(name);
    if (declaration) return { kind: 'declared', declaration, via };
    return this.isIncomplete ? { kind: 'hidden', via } : { kind: 'unknown', candidates: this.byName.keys(), via };
  }

  private declare(declaration: Declaration): void {
    this.declarations.push(declaration);
    const earlier = this.byName.get(declaration.name);
    if (!earlier || earlier.kind === 'variable') this.byName.set(declaration.name, declaration);
    else getOrAdd(this.repeats, declaration.name, () => []).push(declaration);
  }

  private addWrite(write: Write): void {
    const { name: identifier, site } = write;
    const earlier = this.byName.get(identifier.name);
    if (!earlier) this.declare({ kind: 'variable', name: identifier.name, identifier, site, writes: [write] });
    else if (earlier.kind === 'variable') earlier.writes.push(write);
  }
}

export function importStep({ file, statement }: Import): Inclusion {
  return inclusionAt(rangeOf(file, statement), 'import', spellImport(statement), 'import');
}

/** What `name` or `package.name` refers to. */
export function lookUp({ namespace, file }: Site, path: readonly string[]): Binding {
  const [first = '', second] = path;
  if (second === undefined) return namespace.find(first, file);
  const imported = namespace.visibleImport(file, first);
  if (!imported) return { kind: file.error ? 'hidden' : 'unknown', candidates: [], via: DIRECT };
  const { statement, target } = imported;
  const via = [importStep(imported)];
  if (target.kind === 'standard')
    return { kind: 'external', name: [...statement.path, ...path.slice(1)].join('.'), via };
  if (target.dependency) via.push(inclusionAt(target.dependency.origin, 'import', target.dependency.key, 'dependency'));
  if (target.kind === 'missing') return { kind: 'hidden', via };
  if (target.kind === 'unavailable')
    return { kind: 'external', name: [target.name, ...path.slice(1)].join('.'), unavailable: target.message, via };
  if (path.length > 2) return { kind: 'unknown', candidates: [], via };
  return namespace.binder.namespaceOf(target.package).find(second, undefined, via);
}

/** Goes on through variables that only hold another name, such as `Pod = core.Pod`. */
export function throughVariables(start: Binding): Binding {
  let binding = start;
  for (let steps = 0; steps < KCL_LIMITS.declarationChain; steps += 1) {
    if (binding.kind !== 'declared' || binding.declaration.kind !== 'variable') break;
    const write = soleWrite(binding.declaration.writes);
    const next = write && pathOf(write.value);
    if (!next || spellsType(binding.declaration)) break;
    const target = lookUp(write.site, next);
    binding = { ...target, via: [...target.via, ...placesOf(write), ...binding.via] };
  }
  return binding;
}

/** What a name refers to where a type is expected. */
export function lookUpType(site: Site, path: readonly string[]): Binding {
  return asType(lookUp(site, path));
}

export function asType(start: Binding): Binding {
  const binding = throughVariables(start);
  if (binding.kind !== 'declared' || binding.declaration.kind !== 'variable') return binding;
  return { ...binding, declaration: aliasOf(binding.declaration) ?? binding.declaration };
}
