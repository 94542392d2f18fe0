import { directoryOf, fileNameOf } from '../../../model/paths.js';
import type { Declaration, Namespace } from '../binder/names.js';
import { soleWrite } from '../binder/writes.js';
import { withoutExtension } from '../project/file-kinds.js';
import type { Importers } from '../project/importers.js';
import { hasOutput, isProgram } from '../project/outputs.js';
import type { KclFile } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';

// A top-level variable is either a constant of a library or the output of a program, and only the first is a
// contract. Nothing in the language tells them apart, so this module goes by who imports the file and by its layout.

/** What `kcl mod init` writes into a new module. */
const PLACEHOLDER = 'The_first_kcl_program';

export const isConstantName = (name: string): boolean => /^[A-Z][A-Z\d_]+$/.test(name);

const valueOf = (declaration: Declaration): string | undefined =>
  declaration.kind === 'variable' ? soleWrite(declaration.writes)?.value.kind : undefined;

/** A public type or lambda. */
export function isForOthers(declaration: Declaration): boolean {
  return !isPrivate(declaration.name) && (declaration.kind !== 'variable' || valueOf(declaration) === 'lambda');
}

/** Whether the package's `main.k` is there to be run: it offers nothing to others, or prints the result of a call. */
function hasEntryPoint({ source, declarations }: Namespace): boolean {
  const main = source.files.find(({ path }) => fileNameOf(path) === 'main.k');
  const own = declarations.filter(({ name, site }) => site.file === main && !isPrivate(name) && name !== PLACEHOLDER);
  if (!main || !hasOutput(main)) return false;
  if (own.some((each) => valueOf(each) === 'call' && !isConstantName(each.name))) return true;
  return !own.some(isForOthers) && (isProgram(main) || own.some(({ name }) => !isConstantName(name)));
}

/** Whether a variable is public. `isFunction` is set for a lambda or a type, which is never printed. */
export type Visibility = (variable: Declaration, isFunction: boolean) => boolean;

/** `entries` holds the files that an entry list names. */
export async function visibilityIn(
  namespace: Namespace,
  files: readonly KclFile[],
  importers: Importers,
  entries: ReadonlySet<string>,
): Promise<Visibility> {
  await importers.scanImportersOf(files.map(({ path }) => directoryOf(path)));
  const offered = namespace.declarations.filter(isForOthers);
  const declaresTypes = offered.some(({ kind }) => kind !== 'variable');
  const isApplication = files.length > 0 && hasEntryPoint(namespace);
  const roles = new Map(
    files.map((file) => {
      const places = [directoryOf(file.path), withoutExtension(file.path)];
      const isImported = places.some((place) => importers.of(place).size > 0);
      return [file, { isImported, isProgram: isProgram(file), readsOptions: /\boption\(/.test(file.text) }];
    }),
  );
  return ({ name, site: { file } }, isFunction) => {
    const role = roles.get(file);
    if (!role || name === PLACEHOLDER) return false;
    if (role.isImported) return true;
    if (!isFunction && entries.has(file.path)) return false;
    if (role.isProgram) return !role.readsOptions && declaresTypes && (isFunction || isConstantName(name));
    if (isApplication && !isFunction) return declaresTypes && isConstantName(name);
    return offered.length > 0 || isConstantName(name);
  };
}
