import { getOrAdd } from '../../../model/collections.js';
import { inclusionAt, type Inclusion, type Range } from '../../../model/origin.js';
import type { Package } from '../evaluator/host.js';
import { spellImport } from '../project/imports.js';
import type { Project } from '../project/project.js';
import type { Expression, KclFile, Name, SchemaStatement, TypeAlias } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { writesIn, type Write } from './writes.js';

/** Where something is written, which decides what its names mean. */
export interface Site {
  readonly package: Package;
  readonly file: KclFile;
}

interface Declared {
  readonly name: Name;
  readonly site: Site;
}

export interface SchemaDeclaration extends Declared {
  readonly kind: 'schema';
  readonly node: SchemaStatement;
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

export interface Namespace {
  /** The first declaration of each name. */
  readonly byName: ReadonlyMap<string, Declaration>;
  /** The later declarations of a name. */
  readonly repeats: ReadonlyMap<string, readonly Declaration[]>;
  /** In order, with those that repeat a schema's or an alias's name. */
  readonly declarations: readonly Declaration[];
}

/** `via` holds the import and the `kcl.mod` line that a name came through. */
export type Meaning = { readonly via: readonly Inclusion[] } & (
  | { readonly kind: 'declared'; readonly declaration: Declaration }
  /** From a standard module or an unavailable dependency. */
  | { readonly kind: 'external'; readonly name: string; readonly isStandard: boolean }
  /** An error that is reported elsewhere may be hiding it. */
  | { readonly kind: 'hidden' }
  | { readonly kind: 'unknown'; readonly candidates: Iterable<string> }
);

const DIRECT: readonly Inclusion[] = [];

export function isPrivate(name: string): boolean {
  return name.startsWith('_');
}

export function rangeOfName({ site, name }: Declared): Range {
  return rangeOf(site.file, name);
}

/** `a` or `a.b.c` as a list of names. */
export function pathOf(expression: Expression): string[] | undefined {
  if (expression.kind === 'name') return [expression.name];
  const start = expression.kind === 'member' ? pathOf(expression.object) : undefined;
  return start && expression.kind === 'member' ? [...start, expression.name.name] : undefined;
}

/** The top-level names of packages. */
export class Names {
  private readonly namespaces = new Map<Package, Namespace>();

  constructor(readonly project: Project) {}

  of(owner: Package): Namespace {
    return getOrAdd(this.namespaces, owner, () => collect(owner));
  }

  /** What `Name` or `package.Name` means at a site. */
  lookUp(site: Site, path: readonly string[]): Meaning {
    const [first = '', second] = path;
    if (second === undefined) return this.find(site.package, first, DIRECT, site.file);
    const statement = site.file.imports.findLast(({ name }) => name === first);
    if (!statement) return { kind: site.file.error ? 'hidden' : 'unknown', candidates: [], via: DIRECT };
    const target = this.project.resolveImport(site.file, statement);
    const via = [inclusionAt(rangeOf(site.file, statement), 'import', spellImport(statement), 'import')];
    if (target.kind === 'standard') {
      return { kind: 'external', name: [...statement.path, ...path.slice(1)].join('.'), isStandard: true, via };
    }
    if (target.dependency)
      via.push(inclusionAt(target.dependency.origin, 'import', target.dependency.key, 'dependency'));
    if (target.kind === 'missing') return { kind: 'hidden', via };
    if (target.kind === 'unavailable') {
      return { kind: 'external', name: [target.name, ...path.slice(1)].join('.'), isStandard: false, via };
    }
    return path.length > 2 ? { kind: 'unknown', candidates: [], via } : this.find(target.package, second, via);
  }

  private find(owner: Package, name: string, via: readonly Inclusion[], from?: KclFile): Meaning {
    const { byName, repeats } = this.of(owner);
    // A name that is declared twice is an error already. Each file then means its own.
    const declaration = repeats.get(name)?.find(({ site }) => site.file === from) ?? byName.get(name);
    if (declaration) return { kind: 'declared', declaration, via };
    if (owner.files.some(({ error }) => error)) return { kind: 'hidden', via };
    return { kind: 'unknown', candidates: byName.keys(), via };
  }
}

function collect(owner: Package): Namespace {
  const byName = new Map<string, Declaration>();
  const repeats = new Map<string, Declaration[]>();
  const declarations: Declaration[] = [];
  const declare = (declaration: Declaration): void => {
    declarations.push(declaration);
    const earlier = byName.get(declaration.name.name);
    if (!earlier || earlier.kind === 'variable') byName.set(declaration.name.name, declaration);
    else getOrAdd(repeats, declaration.name.name, () => []).push(declaration);
  };
  for (const file of owner.files) {
    const site = { package: owner, file };
    for (const node of file.statements) {
      if (node.kind === 'schema') declare({ kind: 'schema', name: node.name, node, site });
      else if (node.kind === 'alias') declare({ kind: 'alias', name: node.name, node, site });
      else {
        for (const write of writesIn([node], site)) {
          const earlier = byName.get(write.name.name);
          if (!earlier) declare({ kind: 'variable', name: write.name, site, writes: [write] });
          else if (earlier.kind === 'variable') earlier.writes.push(write);
        }
      }
    }
  }
  return { byName, repeats, declarations };
}
