import { uniqueBy } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Value } from '../../../model/value.js';
import { filesImportedBy, ImportWalk } from '../binder/import-walk.js';
import type { Import, Namespace } from '../binder/names.js';
import { checkPackage } from '../checker/checker.js';
import { withoutRepeats } from '../fault.js';
import { rangeOf } from '../syntax/positions.js';
import { pluginMessage } from './interpreter/names.js';
import { FileNotLoaded } from './library/file-view.js';
import { loadLibrary } from './library/modules.js';
import { documentsOf } from './output/output.js';
import { budgets, currentStep, resetBudgets } from './runtime/budget.js';
import { diagnosticOf, failureOf } from './runtime/diagnostics.js';
import type { Failure } from './runtime/failure.js';
import { Run, type Program } from './runtime/run.js';
import type { Location } from './values/places.js';

// The evaluator runs a program by walking its syntax tree. Statements run on demand (`runtime/block.ts`), values are
// immutable and remember where they come from (`values/`), and every step is counted (`runtime/budget.ts`). It reads
// nothing but the repository. It is synchronous, so a run that needs a data file stops, loads it and starts again.

export interface RunResult {
  /** Missing when the program failed or was not evaluated. */
  readonly documents?: readonly Value[];
  readonly diagnostics: readonly Diagnostic[];
  /** What it wrote with `print`, even if it then failed. */
  readonly printed?: string;
  /** Every file that was read besides the program's own. */
  readonly dependencies: readonly string[];
}

/** The caller has found no errors in the declarations and imports. */
export async function runProgram(program: Program): Promise<RunResult> {
  const walk = new ImportWalk();
  walk.visit(program.main);
  const imported = filesImportedBy(program.main);
  const errors = walk.packages.flatMap(checkPackage);
  const obstacles =
    errors.length > 0 ? errors : uniqueBy(walk.outsideImports.flatMap(obstacleIn), ({ message }) => message);
  if (obstacles.length > 0) return { diagnostics: obstacles, dependencies: imported };

  const library = await loadLibrary(walk);
  const requested = new Set<string>();
  // The steps of all starts count together.
  for (let steps = 0; ;) {
    resetBudgets();
    budgets.steps.spent = steps;
    const run = new Run(program, library);
    run.files.requested = requested;
    try {
      const result = execute(run, walk.packages);
      return { ...result, printed: run.printed, dependencies: [...new Set([...imported, ...run.files.touched])] };
    } catch (error) {
      if (!(error instanceof FileNotLoaded)) throw error;
      steps = currentStep();
      for (const path of error.paths) requested.add(path);
      await Promise.all(error.paths.map((path) => program.main.binder.project.loadFile(path)));
    }
  }
}

function obstacleIn({ file, statement, target }: Import): Diagnostic[] {
  const origin = rangeOf(file, statement);
  if (target.kind === 'unavailable')
    return [{ kind: 'dependency-unavailable', message: target.message, origin, ...target.details }];
  const isPlugin = target.kind === 'standard' && statement.path[0] === 'kcl_plugin';
  return isPlugin ? [{ kind: 'not-evaluated', message: pluginMessage(statement.path.join('.')), origin }] : [];
}

function execute(run: Run, packages: readonly Namespace[]): Omit<RunResult, 'dependencies'> {
  const { files } = run.program.main.source;
  const isOwn = (site: Location): boolean => 'file' in site && files.includes(site.file);
  const describe = (failures: readonly Failure[]): Diagnostic[] =>
    withoutRepeats(failures.map((failure) => diagnosticOf(failure, isOwn, files[0]?.path ?? '')));
  try {
    for (const namespace of packages.slice(0, -1)) run.stateOf(namespace).runAll();
    const failures = runMain(run);
    if (failures.length > 0) return { diagnostics: describe(failures) };
    return { documents: documentsOf(run, run.stateOf(run.program.main)), diagnostics: describe(run.warnings) };
  } catch (error) {
    return { diagnostics: describe([failureOf(error)]) };
  }
}

/** Goes on after a file that fails, so that `dev.k` does not hide that `prod.k` is broken too. */
function runMain(run: Run): Failure[] {
  const failures: Failure[] = [];
  for (const runFile of run.stateOf(run.program.main).fileRuns()) {
    try {
      runFile();
    } catch (error) {
      const failure = failureOf(error);
      const standsAlone = failure.isCatchable && failure.details.missingOption === undefined && !run.hasListedInstances;
      if (standsAlone || failures.length === 0) failures.push(failure);
      if (!standsAlone) break;
    }
  }
  return failures;
}
