import type { Validate } from '../dialects/dialect.js';
import { groupBy } from '../model/collections.js';
import { errorAt, UsageError, type Diagnostic } from '../model/diagnostic.js';
import { EMPTY_MODEL, type Config, type DialectId, type EffectiveModel } from '../model/effective.js';
import { startOfFile, type Origin } from '../model/origin.js';
import type { Value } from '../model/value.js';
import { quote } from '../model/wording.js';
import type { ConfigBinding } from '../policy/policy.js';
import { loadParser } from '../syntax/data.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Workspaces } from './workspaces.js';

interface LoadedValidator {
  readonly dialect?: DialectId;
  readonly validate?: Validate;
  readonly diagnostics: readonly Diagnostic[];
}

/** If the file is missing or is not a schema, the error is reported at `usedAt`. */
export async function loadValidator(
  view: Workspaces,
  file: string,
  name: string | undefined,
  usedAt: Origin,
): Promise<LoadedValidator> {
  if (!view.snapshot.has(file) && !view.snapshot.hasDirectory(file))
    return { diagnostics: [errorAt(usedAt, `There is no schema file ${quote(file)}.`)] };
  const dialect = await view.ownerOf(file);
  const result = dialect && (await (await view.of(dialect)).validator?.(file, name));
  if (!result)
    return { diagnostics: [errorAt(usedAt, `${quote(file)} is not a schema that data can be validated against.`)] };
  return { ...result, dialect: dialect.id };
}

/** The faults of every document of a file. An empty file is one null document. */
export function faultsInData(
  file: string,
  { documents, diagnostics, duplicateKeys }: Parsed,
  validate: Validate,
): Diagnostic[] {
  if (diagnostics.length > 0) return [...diagnostics];
  const data: readonly Value[] =
    documents.length > 0 ? documents : [{ kind: 'scalar', value: null, origin: startOfFile(file) }];
  const repeated = duplicateKeys.map(({ key, origin }): Diagnostic => {
    return { kind: 'suspicious', message: `${quote(key)} is set twice, and only the last value counts.`, origin };
  });
  return [...repeated, ...data.flatMap((document) => validate(document))].map((fault) => ({ ...fault, owner: file }));
}

/** An unknown schema name is a usage error on the command line. In the policy it is a finding. */
async function validatorFor(view: Workspaces, { schema, name, origin }: ConfigBinding): Promise<LoadedValidator> {
  try {
    return await loadValidator(view, schema, name, origin);
  } catch (error) {
    if (error instanceof UsageError) return { diagnostics: [errorAt(origin, error.message)] };
    throw error;
  }
}

export interface BoundFiles {
  readonly binding: ConfigBinding;
  readonly files: readonly string[];
}

interface ValidatedFile extends Config {
  readonly faults: readonly Diagnostic[];
}

/** The data files that the policy binds to schemas, as configs that resolve when they are valid. */
export async function boundDataModel(view: Workspaces, bound: readonly BoundFiles[]): Promise<EffectiveModel> {
  const paths = bound.flatMap(({ files }) => files);
  const [parse] = await Promise.all([loadParser(paths), view.snapshot.load(paths)]);
  const schemaFaults: Diagnostic[] = [];
  const validated: ValidatedFile[] = [];
  for (const { binding, files } of bound) {
    const { dialect, validate, diagnostics } = await validatorFor(view, binding);
    if (!validate || !dialect) {
      schemaFaults.push(...diagnostics);
      continue;
    }
    for (const source of files.flatMap((file) => view.snapshot.read(file) ?? [])) {
      const parsed = parse(source);
      const value: Value = { kind: 'list', items: parsed.documents, origin: startOfFile(source.path) };
      const faults = faultsInData(source.path, parsed, validate);
      validated.push({ dialect, file: source.path, value, dependencies: [binding.schema], faults });
    }
  }
  const configs = Array.from(groupBy(validated, ({ file }) => file).values(), (all): Config => {
    const [{ dialect, file, value }] = all;
    const isValid = all.every(({ faults }) => faults.every(({ kind }) => kind !== 'error'));
    return {
      dialect,
      file,
      value: isValid ? value : undefined,
      dependencies: all.flatMap((each) => each.dependencies),
    };
  });
  return { ...EMPTY_MODEL, configs, diagnostics: [...schemaFaults, ...validated.flatMap(({ faults }) => faults)] };
}
