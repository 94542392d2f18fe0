import type { Definition } from '../../../model/effective.js';
import type { Range } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import { lookUpType, type Declaration, type Namespace } from '../binder/names.js';
import { forEachTypeName } from '../binder/package-faults.js';
import { aliasFaultOf } from '../binder/types.js';
import { soleWrite } from '../binder/writes.js';
import type { KclFile, NamedType } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachNamedType } from '../syntax/walk.js';

// What errors keep out of the contract, besides the statements that the parser skipped.

const DECLARED_NAME = /^(?:[a-z]+[ \t]+)?\$?([\p{ID_Start}_]\p{ID_Continue}*)/gmu;

/** Stand-ins for the names that skipped top-level statements may declare, so that they look neither removed nor new. */
export function skippedDefinitions(namespace: Namespace, file: KclFile): Definition[] {
  const topLevel = file.skipped.filter(({ part }) => part === 'statement');
  return topLevel.flatMap((span) =>
    Array.from(file.text.slice(span.start, span.end).matchAll(DECLARED_NAME), ([, name = '']) => name)
      .filter((name) => !namespace.byName.has(name))
      .map((name) => ({
        dialect: 'kcl',
        scope: directoryOf(file.path),
        name,
        noun: 'definition',
        origin: rangeOf(file, span),
        incidental: true,
      })),
  );
}

/** All the lines that declare it. */
export function linesOf(declaration: Declaration): Range[] {
  if (declaration.kind !== 'variable') return [rangeOf(declaration.site.file, declaration.node)];
  return declaration.writes.map(({ name, value, site }) => rangeOf(site.file, { start: name.start, end: value.end }));
}

function isCutOff(declaration: Declaration): boolean {
  if (declaration.kind === 'variable') return false;
  return declaration.kind === 'schema' ? declaration.shape.isCutOff : aliasFaultOf(declaration) !== undefined;
}

/** The names of types that an error elsewhere hides, and the declarations that a cycle or a limit leaves out. */
export function hiddenLines({ declarations }: Namespace): Range[] {
  const lines: Range[] = [];
  // A private type counts only through those that use it.
  const hidesPrivateTypes = declarations.some(isCutOff);
  for (const declaration of declarations) {
    const { site, kind, name } = declaration;
    const visit = (named: NamedType): void => {
      const binding = lookUpType(site, named.path);
      if (binding.kind === 'hidden' || binding.kind === 'unknown') lines.push(rangeOf(site.file, named));
    };
    forEachTypeName(declaration, visit);
    const value = kind === 'variable' ? soleWrite(declaration.writes)?.value : undefined;
    if (value?.kind === 'lambda')
      for (const type of [...value.parameters.map((each) => each.type), value.result]) forEachNamedType(type, visit);
    if (hidesPrivateTypes && kind !== 'variable' && (isPrivate(name) || isCutOff(declaration)))
      lines.push(...linesOf(declaration));
  }
  return lines;
}
