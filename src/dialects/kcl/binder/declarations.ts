import { getOrAdd } from '../../../model/collections.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import { LIMITS } from '../../../model/limits.js';
import { didYouMean } from '../../../model/near-miss.js';
import { inclusionAt } from '../../../model/origin.js';
import { listed, quote } from '../../../model/wording.js';
import type { Package } from '../evaluator/host.js';
import type { Project } from '../project/project.js';
import type { KclFile, NamedType } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { Names, rangeOfName, type Declaration, type Site } from './names.js';
import { findSchemaFaults, type Resolver } from './schema-faults.js';
import { declaresMember, Shapes } from './shapes.js';
import { sharedFault } from './shared-fault.js';
import { Subtyping } from './subtyping.js';
import { forEachNamedType, Types } from './types.js';

/** The type names that a schema or an alias is declared with. */
export function forEachTypeName(declaration: Declaration, visit: (named: NamedType) => void): void {
  if (declaration.kind === 'alias') forEachNamedType(declaration.node.type, visit);
  if (declaration.kind !== 'schema') return;
  const { bases, mixins, protocol, parameters, indexSignature, body } = declaration.node;
  bases.forEach(visit);
  mixins.forEach(visit);
  forEachNamedType(protocol, visit);
  forEachNamedType(indexSignature?.key, visit);
  forEachNamedType(indexSignature?.type, visit);
  for (const parameter of parameters) forEachNamedType(parameter.type, visit);
  for (const statement of body) if (declaresMember(statement)) forEachNamedType(statement.type, visit);
}

/** What the packages of a project declare, and what is wrong with that. Nothing is evaluated. */
export class Declarations implements Resolver {
  readonly names: Names;
  readonly types: Types;
  readonly shapes: Shapes;
  readonly subtyping: Subtyping;
  private readonly faults = new Map<Package, readonly Diagnostic[]>();

  constructor(readonly project: Project) {
    this.names = new Names(project);
    this.types = new Types(this.names);
    this.shapes = new Shapes(this.types);
    this.subtyping = new Subtyping(this.types, (child, ancestor) => {
      const shape = this.shapes.of(child);
      // A file that is imported alone declares the same schemas again.
      return shape.isIncomplete || [child, ...shape.ancestors].some(({ node }) => node === ancestor.node);
    });
  }

  /** The errors in a package's own syntax, imports and declarations, and its unavailable dependencies. */
  faultsOf(owner: Package): readonly Diagnostic[] {
    return getOrAdd(this.faults, owner, () => {
      const faults = owner.files.flatMap((file) => file.error ?? this.importFaultsOf(file));
      const { byName, declarations } = this.names.of(owner);
      for (const declaration of declarations) {
        if (declaration.kind === 'variable' || declaration.site.file.error) continue;
        const first = byName.get(declaration.name.name);
        if (first && first !== declaration) faults.push(...duplicate(declaration, first));
        forEachTypeName(declaration, (named) => this.checkTypeName(declaration.site, named, faults));
        if (declaration.kind === 'schema') findSchemaFaults(this, declaration, faults);
        else this.checkAlias(declaration, faults);
      }
      return faults;
    });
  }

  private importFaultsOf(file: KclFile): Diagnostic[] {
    return file.imports.flatMap((statement): Diagnostic[] => {
      const target = this.project.resolveImport(file, statement);
      if (target.kind === 'package' || target.kind === 'standard') return [];
      const { message, dependency } = target;
      const origin = rangeOf(file, statement);
      if (target.kind === 'missing')
        return [{ kind: 'error', message, origin, suspects: dependency && [dependency.origin] }];
      return [{ kind: 'dependency-unavailable', message, origin: dependency?.origin ?? origin, owner: file.path }];
    });
  }

  private checkTypeName(site: Site, named: NamedType, faults: Diagnostic[]): void {
    const meaning = this.types.lookUp(site, named.path);
    if (meaning.kind !== 'unknown') return;
    const subject = named.path.at(-1) ?? '';
    const isUnimported = named.path.length > 1 && meaning.via.length === 0;
    const hint = isUnimported
      ? ` This file imports no ${quote(named.path[0] ?? '')}.`
      : didYouMean(subject, meaning.candidates);
    const message = `The type ${quote(named.path.join('.'))} is not defined.${hint}`;
    faults.push({ kind: 'error', message, origin: rangeOf(site.file, named), subject, suspects: meaning.via });
  }

  private checkAlias(alias: Declaration & { kind: 'alias' }, faults: Diagnostic[]): void {
    this.types.expand(alias);
    const reason = this.types.endless.get(alias);
    if (!reason) return;
    const fault =
      reason === 'cycle'
        ? 'stands for itself'
        : `leads through more than ${LIMITS.nesting} aliases, which is the limit`;
    faults.push(errorAt(rangeOfName(alias), `The type ${quote(alias.name.name)} ${fault}.`));
  }
}

function duplicate(declaration: Declaration, first: Declaration): Diagnostic[] {
  const { name } = declaration.name;
  const files = Array.from(new Set([first, declaration].map(({ site }) => quote(site.file.path))));
  const message = `${quote(name)} is declared twice in one package, in ${listed(files)}.`;
  return sharedFault(message, rangeOfName(declaration), [inclusionAt(rangeOfName(first), 'context', name, 'first')]);
}
