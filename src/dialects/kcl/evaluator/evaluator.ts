import { uniqueBy } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { formatPosition } from '../../../model/origin.js';
import type { Value } from '../../../model/value.js';
import { checkPackage } from '../checker/check-package.js';
import { symbolsOf } from '../checker/symbols.js';
import { meter, resetBudget } from './budget.js';
import { diagnosticOf, failureOf } from './diagnostics.js';
import type { Failure } from './failure.js';
import type { Host, Package, Program } from './host.js';
import { FileNotLoaded } from './library/file-view.js';
import { link, loadYamlParser } from './linking.js';
import { documentsOf } from './output.js';
import type { Site } from './places.js';
import { Run } from './run.js';

export { loadValidator } from './validator.js';

export interface Outcome {
  /** Missing when the program failed or was not evaluated. */
  readonly documents: readonly Value[] | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** What it wrote with `print`, even if it then failed. */
  readonly printed?: string;
  /** Every file that was read besides the program's own. */
  readonly dependencies: readonly string[];
}

export async function runProgram(host: Host, program: Program): Promise<Outcome> {
  const main: Package = { name: '__main__', files: program.files };
  const linked = link(host, main);
  const imported = linked.packages.slice(0, -1).flatMap(({ files }) => files.map(({ path }) => path));
  const isError = ({ kind }: Diagnostic): boolean => kind === 'error';
  let errors = linked.diagnostics.filter(isError);
  if (errors.length === 0) errors = linked.packages.flatMap((source) => checkPackage(host, source));
  const obstacles = errors.length > 0 ? errors : uniqueBy(linked.diagnostics, ({ message }) => message);
  if (obstacles.length > 0) return { documents: undefined, diagnostics: obstacles, dependencies: imported };

  const parseYaml = await loadYamlParser(linked);
  const requested = new Set<string>();
  // Each new start for a file's sake carries on with what is left of the steps.
  for (let steps = 0; ;) {
    resetBudget();
    meter.steps = steps;
    const run = new Run(host, program, symbolsOf(host, main), parseYaml);
    run.files.requested = requested;
    try {
      const outcome = execute(run, linked.packages);
      return { ...outcome, printed: run.printed, dependencies: [...new Set([...imported, ...run.files.touched])] };
    } catch (error) {
      if (!(error instanceof FileNotLoaded)) throw error;
      steps = meter.steps;
      for (const path of error.paths) requested.add(path);
      await Promise.all(error.paths.map((path) => host.loadFile(path)));
    }
  }
}

function execute(run: Run, packages: readonly Package[]): Omit<Outcome, 'dependencies'> {
  const { files } = run.program;
  const isOwn = (site: Site): boolean => 'file' in site && files.includes(site.file);
  const describe = (failures: readonly Failure[]): Diagnostic[] =>
    uniqueBy(
      failures.map((failure) => diagnosticOf(failure, isOwn, files[0]?.path ?? '')),
      ({ origin, message }) => formatPosition(origin) + message,
    );
  try {
    for (const source of packages.slice(0, -1)) run.stateOf(symbolsOf(run.host, source)).runAll();
    const failures = runMain(run);
    if (failures.length > 0) return { documents: undefined, diagnostics: describe(failures) };
    return { documents: documentsOf(run, run.stateOf(run.main)), diagnostics: describe(run.warnings) };
  } catch (error) {
    return { documents: undefined, diagnostics: describe([failureOf(error)]) };
  }
}

/** Goes on after a file that fails, so that `dev.k` does not hide that `prod.k` is broken too. */
function runMain(run: Run): Failure[] {
  const failures: Failure[] = [];
  for (const runFile of run.stateOf(run.main).fileRuns()) {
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
