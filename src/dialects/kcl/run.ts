import { uniqueBy } from '../../model/collections.js';
import { errorAt, UsageError, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { formatPosition, startOfFile } from '../../model/origin.js';
import { directoryOf } from '../../model/paths.js';
import { listed, quote } from '../../model/wording.js';
import type { Resolution, ValidatorResult } from '../dialect.js';
import type { Context } from './context.js';
import { forEachTypeName } from './binder/declarations.js';
import { isPrivate, type Declaration } from './binder/names.js';
import { nounOf } from './binder/schema-faults.js';
import { Soundness } from './binder/soundness.js';
import type { Package } from './evaluator/host.js';
import { runUnit } from './programs/configs.js';
import { listsEntries, loadUnits } from './programs/units.js';
import { isProjectFile } from './project/file-kinds.js';

function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return uniqueBy(diagnostics, ({ origin, message }) => formatPosition(origin) + message);
}

/** Empty if the package and its imports are sound. */
function errorsIn({ declarations }: Context, main: Package): Diagnostic[] {
  const soundness = new Soundness(declarations);
  soundness.obstacleTo(main);
  return withoutRepeats(soundness.diagnostics.filter(({ kind }) => kind === 'error'));
}

/** Runs files as one program. A directory, a `kcl.mod` or a `kcl.yaml` stands for what KCL would run there. */
export async function resolveProgram(
  context: Context,
  targets: readonly string[],
  directory: string,
): Promise<Resolution> {
  const { project, entryLists } = context;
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

  await project.load(paths);
  const main = project.packageOf(directory, Array.from(new Set(paths)));
  const errors = errorsIn(context, main);
  if (errors.length > 0) return { documents: [], diagnostics: errors };
  const outcome = await runUnit(project, {
    package: main,
    directory,
    files: main.files,
    runs: true,
    list: entryLists.get(directory),
  });
  return { documents: outcome.documents ?? [], diagnostics: outcome.diagnostics, printed: outcome.printed };
}

export async function validatorOf(context: Context, file: string, name: string | undefined): Promise<ValidatorResult> {
  const { project, names } = context;
  const isDirectory = !project.snapshot.has(file);
  const paths = isDirectory ? project.pathsIn(file) : [file];
  const [unit] = await loadUnits(context, paths, []).then((units) =>
    units.filter(({ files }) => files.some(({ path }) => paths.includes(path))),
  );
  const main = unit?.package ?? project.packageOf(directoryOf(file), paths);
  const diagnostics = errorsIn(context, main);
  if (diagnostics.length > 0) return { diagnostics };

  const types = Array.from(names.of(main).byName.values()).filter(({ kind }) => kind !== 'variable');
  const all = types.map((declaration) => declaration.name.name);
  if (name !== undefined && !all.includes(name)) {
    throw new UsageError(`${quote(file)} has no schema ${quote(name)}.${didYouMean(name, all)}`);
  }
  const chosen =
    name ??
    mainSchemaOf(
      file,
      types.filter(({ site }) => paths.includes(site.file.path)),
    );
  const { loadValidator } = await import('./evaluator/evaluator.js');
  return loadValidator(project, main, chosen, project.settings.options);
}

/** The one public schema of a file that none of its others uses. */
function mainSchemaOf(file: string, declarations: readonly Declaration[]): string {
  const used = new Set<string>();
  for (const declaration of declarations) {
    forEachTypeName(declaration, ({ path }) => path.join('.') !== declaration.name.name && used.add(path.join('.')));
  }
  const schemas = declarations.flatMap((each) =>
    each.kind === 'schema' && nounOf(each) === 'schema' ? each.name.name : [],
  );
  const [only, other] = schemas.length === 1 ? schemas : schemas.filter((name) => !isPrivate(name) && !used.has(name));
  if (only !== undefined && other === undefined) return only;
  if (schemas.length === 0) throw new UsageError(`${quote(file)} declares no schema.`);
  throw new UsageError(
    `${quote(file)} has several schemas. Pick one with \`--name\`: ${listed(schemas.map(quote), 10, 'or')}.`,
  );
}
