import { getOrAdd, uniqueBy } from '../../../model/collections.js';
import { errorAt, type Diagnostic } from '../../../model/diagnostic.js';
import type { Judge } from '../../../model/effective.js';
import { formatPosition, startOfFile } from '../../../model/origin.js';
import { directoryOf } from '../../../model/paths.js';
import { fromJson, type Value } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import type { Validate } from '../../dialect.js';
import { checkPackage } from '../checker/check-package.js';
import { symbolsOf, type PackageSymbols } from '../checker/symbols.js';
import { describeType, type Type } from '../checker/types.js';
import { resetBudget } from './budget.js';
import { coerce } from './coerce.js';
import { fromData } from './data.js';
import { diagnosticOf, failureOf } from './diagnostics.js';
import { fail, Failure, passing } from './failure.js';
import type { Host, Package } from './host.js';
import { FileNotLoaded } from './library/file-view.js';
import { link, loadYamlParser } from './linking.js';
import { Run } from './run.js';
import { isNothing } from './values.js';

/** Each finding loads a validator, and a package may have thousands of files. */
const linkings = new WeakMap<PackageSymbols, ReturnType<typeof link>>();

export interface Validator {
  /** Both are missing when the schema cannot be used. */
  readonly validate?: Validate;
  readonly judge?: Judge;
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks data against a schema or an alias. An unavailable import matters only to data that needs it. */
export async function loadValidator(
  host: Host,
  source: Package,
  name: string,
  options: ReadonlyMap<string, string> = new Map(),
): Promise<Validator> {
  const symbols = symbolsOf(host, source);
  const linked = getOrAdd(linkings, symbols, () => link(host, source));
  const file = source.files[0]?.path ?? '';
  const type = symbols.typeNamed(name);
  let diagnostics = linked.diagnostics.filter(({ kind }) => kind === 'error');
  if (diagnostics.length === 0) diagnostics = [...checkPackage(host, source)];
  if (diagnostics.length > 0) return { diagnostics };
  if (!type) return { diagnostics: [errorAt(startOfFile(file), `There is no schema ${quote(name)}.`)] };

  const program = { files: source.files, directory: directoryOf(file), options };
  const run = new Run(host, program, symbols, await loadYamlParser(linked));
  const validate: Validate = (data) => {
    const found = failuresOf(run, type, data, true).map((failure) =>
      diagnosticOf(failure, (site) => 'path' in site, data.origin.file),
    );
    return uniqueBy(found, ({ origin, message }) => formatPosition(origin) + message);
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
  resetBudget();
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
    passing(failure, at);
    failures.push(failure);
  }
  return [...failures, ...run.warnings.splice(0)];
}
