import { errorAt, UsageError, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile } from '../../model/origin.js';
import { directoryOf } from '../../model/paths.js';
import { listed, quote } from '../../model/wording.js';
import type { Resolution, ValidatorResult } from '../dialect.js';
import { ImportWalk } from './binder/import-walk.js';
import { lookUpType, type Declaration, type Namespace } from './binder/names.js';
import { forEachTypeName } from './binder/package-faults.js';
import { typeNamedBy } from './binder/types.js';
import { spellsType } from './binder/variable-types.js';
import { withoutRepeats } from './fault.js';
import type { Codebase } from './programs/codebase.js';
import { runUnit } from './programs/configs.js';
import { listsEntries, loadUnits } from './programs/units.js';
import { isProjectFile } from './project/file-kinds.js';
import { isPrivate } from './syntax/names.js';

/** The errors in the declarations of a package and of all that it imports. */
function errorsIn(main: Namespace): Diagnostic[] {
  const walk = new ImportWalk();
  walk.visit(main);
  return withoutRepeats(walk.diagnostics.filter(({ kind }) => kind === 'error'));
}

/** Runs files as one program. A directory, a `kcl.mod` or a `kcl.yaml` stands for what KCL would run there. */
export async function resolveProgram(
  codebase: Codebase,
  targets: readonly string[],
  directory: string,
): Promise<Resolution> {
  const { project, binder, entryLists } = codebase;
  const manifestError = project.modules.owning(directory)?.error;
  const diagnostics = manifestError ? [manifestError] : [];
  const paths = targets.flatMap((target) => {
    if (project.snapshot.has(target) && !isProjectFile(target)) return target;
    const place = project.snapshot.has(target) ? directoryOf(target) : target;
    const list = entryLists.get(place);
    const found = listsEntries(list) ? list.paths : project.pathsIn(place);
    diagnostics.push(...(list?.diagnostics ?? []));
    if (found.length + diagnostics.length === 0)
      diagnostics.push(errorAt(startOfFile(target), 'There is no KCL file to run here.'));
    return found;
  });
  if (diagnostics.length > 0) return { documents: [], diagnostics: withoutRepeats(diagnostics) };

  await project.load(paths, directory);
  const main = binder.namespaceOf(project.packageOf(directory, Array.from(new Set(paths))));
  const errors = errorsIn(main);
  if (errors.length > 0) return { documents: [], diagnostics: errors };
  const result = await runUnit(project, {
    namespace: main,
    directory,
    files: main.source.files,
    runs: true,
    list: entryLists.get(directory),
  });
  return { documents: result.documents ?? [], diagnostics: result.diagnostics, printed: result.printed };
}

export async function validatorOf(
  codebase: Codebase,
  file: string,
  name: string | undefined,
): Promise<ValidatorResult> {
  const { project, binder } = codebase;
  const isDirectory = !project.snapshot.has(file);
  const paths = isDirectory ? project.pathsIn(file) : [file];
  const [unit] = await loadUnits(codebase, paths, []).then((units) =>
    units.filter(({ files }) => files.some(({ path }) => paths.includes(path))),
  );
  const main = unit?.namespace ?? binder.namespaceOf(project.packageOf(directoryOf(file), paths));
  const diagnostics = errorsIn(main);
  if (diagnostics.length > 0) return { diagnostics };

  const declarations = Array.from(main.byName.values());
  const all = declarations.filter(namesType).map((declaration) => declaration.name);
  if (name !== undefined && !all.includes(name)) {
    throw new UsageError(`${quote(file)} has no schema ${quote(name)}.${didYouMean(name, all)}`);
  }
  const chosen =
    name ??
    mainSchemaOf(
      file,
      declarations.filter(({ site }) => paths.includes(site.file.path)),
    );
  const { loadValidator } = await import('./evaluator/validator.js');
  return loadValidator(main, chosen, project.settings.options);
}

/** A variable such as `Pod = core.Pod` names a type too. */
function namesType(declaration: Declaration): boolean {
  const { kind, name, site } = declaration;
  return kind !== 'variable' || spellsType(declaration) || typeNamedBy(lookUpType(site, [name])).kind === 'instance';
}

/** The one public schema of a file that none of its others uses. */
function mainSchemaOf(file: string, declarations: readonly Declaration[]): string {
  const used = new Set<string>();
  for (const declaration of declarations) {
    forEachTypeName(declaration, ({ path }) => path.join('.') !== declaration.name && used.add(path.join('.')));
  }
  const schemas = declarations.flatMap((each) => (each.kind === 'schema' && each.noun === 'schema' ? each.name : []));
  const [only, other] = schemas.length === 1 ? schemas : schemas.filter((name) => !isPrivate(name) && !used.has(name));
  if (only !== undefined && other === undefined) return only;
  if (schemas.length === 0) throw new UsageError(`${quote(file)} declares no schema.`);
  throw new UsageError(
    `${quote(file)} has several schemas. Pick one with \`--name\`: ${listed(schemas.map(quote), 10, 'or')}.`,
  );
}
