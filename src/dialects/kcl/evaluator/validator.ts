import { getOrAdd } from '../../../model/collections.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Judge } from '../../../model/effective.js';
import { startOfFile } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import { fromJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Validate } from '../../dialect.js';
import { ImportWalk } from '../binder/import-walk.js';
import { asType, type Namespace } from '../binder/names.js';
import { describeType, typeNamedBy, type Type } from '../binder/types.js';
import { checkPackage } from '../checker/checker.js';
import { withoutRepeats } from '../fault.js';
import { FileNotLoaded } from './library/file-view.js';
import { loadLibrary } from './library/modules.js';
import { resetBudgets } from './runtime/budget.js';
import { diagnosticOf, failureOf } from './runtime/diagnostics.js';
import { addToTrace, fail, Failure } from './runtime/failure.js';
import { Run } from './runtime/run.js';
import { coerce } from './schemas/coerce.js';
import { fromData } from './values/data.js';
import { isNothing } from './values/values.js';

/** Each finding loads a validator, and a package may have thousands of files. */
const walks = new WeakMap<Namespace, ImportWalk>();

export interface Validator {
  /** Both are missing when the schema cannot be used. */
  readonly validate?: Validate;
  readonly judge?: Judge;
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks data against a schema or an alias. An unavailable import matters only to data that needs it. */
export async function loadValidator(
  main: Namespace,
  name: string,
  options: ReadonlyMap<string, string> = new Map(),
): Promise<Validator> {
  const walk = getOrAdd(walks, main, () => new ImportWalk());
  walk.visit(main);
  const isUnlinked =
    walk.hasCycle ||
    walk.packages.some(({ isIncomplete }) => isIncomplete) ||
    walk.outsideImports.some(({ target }) => target.kind === 'missing');
  const diagnostics = isUnlinked ? walk.diagnostics.filter(({ kind }) => kind === 'error') : checkPackage(main);
  if (diagnostics.length > 0) return { diagnostics };
  const file = main.source.files[0]?.path ?? '';
  const binding = asType(main.find(name));
  if (binding.kind !== 'declared')
    return { diagnostics: [errorAt(startOfFile(file), `There is no schema ${quote(name)}.`)] };

  const type = typeNamedBy(binding);
  const run = new Run({ main, directory: directoryOf(file), options }, await loadLibrary(walk));
  const validate: Validate = (data) => {
    const found = failuresOf(run, type, data, true).map((failure) =>
      diagnosticOf(failure, (site) => 'path' in site, data.origin.file),
    );
    return withoutRepeats(found);
  };
  const judge: Judge = (document) => {
    const failure = failuresOf(run, type, fromJson(document, startOfFile('')), false).find(
      ({ isWarning }) => !isWarning,
    );
    if (!failure) return true;
    return failure.isCatchable && failure.details.missingOption === undefined ? false : undefined;
  };
  return { validate, judge, diagnostics: [] };
}

function failuresOf(run: Run, type: Type, data: Value, findsAll: boolean): Failure[] {
  const failures: Failure[] = [];
  const at = { site: { origin: data.origin, path: '' }, via: [] };
  resetBudgets();
  run.collected = findsAll ? failures : undefined;
  run.missingOption = run.cycle = undefined;
  run.instances.clear();
  run.printed = '';
  try {
    const value = fromData(data);
    if (isNothing(value)) fail('type', `The document must be ${quote(describeType(type))}, not null.`);
    coerce(run, value, type);
  } catch (error) {
    const failure =
      error instanceof FileNotLoaded
        ? new Failure('file', 'The schema reads files, which validation does not do.', { kind: 'not-evaluated' })
        : failureOf(error);
    addToTrace(failure, at);
    failures.push(failure);
  }
  return [...failures, ...run.warnings.splice(0)];
}
