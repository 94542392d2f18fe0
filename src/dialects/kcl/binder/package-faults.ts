import { getOrAdd } from '../../../model/collections.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import { didYouMean } from '../../../model/near-miss.js';
import { inclusionAt, type Inclusion } from '../../../model/origin.js';
import { listed, quote } from '../../../model/wording.js';
import type { Fault } from '../fault.js';
import { KCL_LIMITS } from '../limits.js';
import type { NamedType } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachNamedType } from '../syntax/walk.js';
import {
  lookUpType,
  rangeOfName,
  type AliasDeclaration,
  type Declaration,
  type Import,
  type Namespace,
  type Site,
} from './names.js';
import { findSchemaFaults } from './schema-faults.js';
import { sharedFault } from './shared-fault.js';
import { aliasFaultOf } from './types.js';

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
  body.typeNames.forEach(visit);
}

const results = new WeakMap<Namespace, readonly Diagnostic[]>();

/** The errors in a package's own syntax, imports and declarations, and its unavailable dependencies. */
export function findPackageFaults(namespace: Namespace): readonly Diagnostic[] {
  return getOrAdd(results, namespace, () => {
    const faults = namespace.source.files.flatMap(
      (file) => file.error ?? namespace.importsOf(file).flatMap(importFault),
    );
    for (const declaration of namespace.declarations) {
      if (declaration.kind === 'variable' || declaration.site.file.error) continue;
      const first = namespace.byName.get(declaration.name);
      if (first && first !== declaration) faults.push(...duplicate(declaration, first));
      forEachTypeName(declaration, (named) => checkTypeName(declaration.site, named, faults));
      if (declaration.kind === 'schema') findSchemaFaults(declaration, faults);
      else checkAlias(declaration, faults);
    }
    return faults;
  });
}

function importFault({ file, statement, target }: Import): Fault[] {
  if (target.kind === 'package' || target.kind === 'standard') return [];
  const { message, dependency } = target;
  const origin = rangeOf(file, statement);
  if (target.kind === 'missing')
    return [{ kind: 'error', message, origin, suspects: dependency && [dependency.origin], fault: 'import' }];
  return [
    {
      kind: 'dependency-unavailable',
      message,
      origin: dependency?.origin ?? origin,
      owner: file.path,
      ...target.details,
    },
  ];
}

function checkTypeName(site: Site, named: NamedType, faults: Diagnostic[]): void {
  const { path } = named;
  const [first = ''] = path;
  const subject = path.at(-1) ?? '';
  const report = (hint: string, suspects: readonly Inclusion[]): void => {
    const message = `The type ${quote(path.join('.'))} is not defined.${hint}`;
    faults.push({ kind: 'error', message, origin: rangeOf(site.file, named), subject, suspects });
  };
  if (path.length > 1 && !site.namespace.ownImport(site.file, first))
    return report(` This file imports no ${quote(first)}.`, []);
  const binding = lookUpType(site, path);
  if (binding.kind === 'unknown') report(didYouMean(subject, binding.candidates), binding.via);
}

function checkAlias(alias: AliasDeclaration, faults: Diagnostic[]): void {
  const reason = aliasFaultOf(alias);
  if (!reason) return;
  const fault =
    reason === 'cycle'
      ? 'stands for itself'
      : `leads through more than ${KCL_LIMITS.declarationChain} aliases, which is the limit`;
  faults.push(errorAt(rangeOfName(alias), `The type ${quote(alias.name)} ${fault}.`));
}

function duplicate(declaration: Declaration, first: Declaration): Diagnostic[] {
  const { name } = declaration;
  const files = Array.from(new Set([first, declaration].map(({ site }) => quote(site.file.path))));
  const message = `${quote(name)} is declared twice in one package, in ${listed(files)}.`;
  return sharedFault(message, rangeOfName(declaration), [inclusionAt(rangeOfName(first), 'context', name, 'first')]);
}
