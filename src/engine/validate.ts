import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError, type Diagnostic } from '../model/diagnostic.js';
import { startOfFile } from '../model/origin.js';
import { quote } from '../model/wording.js';
import { readFromDisk } from '../snapshot/disk.js';
import { loadParser } from '../syntax/data.js';
import type { Source } from '../syntax/parsed.js';
import { faultsInData, loadValidator } from './bound-data.js';
import { loadPolicy } from './load-policy.js';
import { openNamedFiles } from './named-files.js';
import type { ValidateOptions } from './options.js';
import { environmentOf, guessDialects, settingsOf } from './settings.js';
import { Workspaces } from './workspaces.js';

export interface Validation {
  /** False too when the schema does not resolve, or the data could not be evaluated. */
  readonly valid: boolean;
  /** Of the schema, then of each data file. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A data file may be outside the repository. Messages name it as the user did. */
function readData(cwd: string, name: string): Source {
  const place = resolve(cwd, name);
  if (!existsSync(place)) throw new UsageError(`There is no file ${quote(name)}.`);
  return { path: name, ...readFromDisk(place) };
}

/** Validates every document of some JSON or YAML files. */
export async function validate(options: ValidateOptions): Promise<Validation> {
  const cwd = options.cwd ?? '.';
  const { tree, paths } = await openNamedFiles(cwd, [options.schema]);
  const [schema = ''] = paths;
  const sources = options.data.map((name) => readData(cwd, name));
  const [{ policy }, parse] = await Promise.all([loadPolicy(tree, options), loadParser(options.data)]);
  const guesses = await guessDialects(policy, paths, 'schema', [tree]);
  const view = new Workspaces(tree, settingsOf(policy, environmentOf(tree.store.storage.git, options), guesses));
  const { validate: validateData, diagnostics } = await loadValidator(view, schema, options.name, startOfFile(schema));
  if (!validateData) return { valid: false, diagnostics };
  const faults = sources.flatMap((source) => faultsInData(source.path, parse(source), validateData));
  const valid = faults.every(({ kind }) => kind !== 'error' && kind !== 'not-evaluated');
  return {
    valid: valid && diagnostics.every(({ kind }) => kind !== 'error'),
    diagnostics: [...diagnostics, ...faults],
  };
}
