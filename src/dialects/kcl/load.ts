import { uniqueBy } from '../../model/collections.js';
import { ownerOf, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, mergeModels, type EffectiveModel } from '../../model/effective.js';
import { formatPosition } from '../../model/origin.js';
import { directoryOf } from '../../model/paths.js';
import { findDeprecatedUses } from './audit/deprecated-uses.js';
import { findUnusedDefinitions } from './audit/unused-definitions.js';
import type { Context } from './context.js';
import { DefinitionBuilder } from './contract/definitions.js';
import { linksOf } from './contract/links.js';
import { hasErrors, Soundness } from './declarations/soundness.js';
import { configFilesOf, configsOf, runUnit, variablesOf, type Outcome } from './programs/configs.js';
import { listsEntries, loadUnits, type Unit } from './programs/units.js';
import { isProjectFile, isSource } from './project/file-kinds.js';
import { checkPackage } from './typecheck/check-package.js';

/** Checks a unit and, if it is a program, runs it. An error stops the stages after it. */
async function examine(context: Context, soundness: Soundness, unit: Unit): Promise<Outcome & { hasRun: boolean }> {
  const { project, declarations } = context;
  const { list, runs } = unit;
  const stopped = (diagnostics: readonly Diagnostic[]): Outcome & { hasRun: boolean } => ({
    diagnostics,
    dependencies: [],
    hasRun: false,
  });
  // With an entry missing, so are the names that it declares.
  if (list?.diagnostics.length) return stopped(runs ? list.diagnostics : []);
  const isSound = soundness.isSound(unit.package);
  if (hasErrors(declarations.faultsOf(unit.package))) return stopped([]);
  const faults = checkPackage(project, unit.package);
  const isProgram = runs && (listsEntries(list) || configFilesOf(unit).length > 0);
  if (!isProgram || !isSound || hasErrors(faults)) return stopped(faults);
  return { ...(await runUnit(project, unit)), hasRun: true };
}

export async function loadModel(
  context: Context,
  files: readonly string[],
  purpose: 'check' | 'audit',
): Promise<EffectiveModel> {
  const { project, declarations, names, importers } = context;
  const present = files.filter((path) => project.snapshot.has(path));
  const sources = present.filter((path) => isSource(path, project.settings));
  const units = await loadUnits(context, sources, present.filter(isProjectFile));
  const soundness = new Soundness(declarations);
  const builder = purpose === 'check' ? new DefinitionBuilder(declarations, importers) : undefined;

  const parts: EffectiveModel[] = [];
  for (const unit of units) {
    const outcome = await examine(context, soundness, unit);
    const { configs, diagnostics } = outcome.hasRun ? configsOf(names, unit, outcome) : { configs: [], ...outcome };
    // Audits find deprecated uses in the text.
    const faults = diagnostics.filter(({ kind }) => kind !== 'deprecated-use');
    const definitions = (await builder?.of(unit, variablesOf(names, unit, outcome.documents))) ?? [];
    const links = builder ? linksOf(declarations, unit) : [];
    const remarks = builder ? [] : await remarksOn(context, unit, faults);
    parts.push({ ...EMPTY_MODEL, definitions, configs, links, diagnostics: [...faults, ...remarks] });
  }

  const directories = new Set(files.map(directoryOf));
  const manifests = Array.from(
    new Set(Array.from(directories).flatMap((directory) => project.modules.owning(directory) ?? [])),
  );
  const broken = sources.flatMap((path) => project.file(path).error ?? []);
  const merged = mergeModels(parts);
  const all = [
    ...manifests.flatMap(({ error }) => error ?? []),
    ...broken,
    ...soundness.diagnostics,
    ...merged.diagnostics,
  ];
  const wanted = new Set(files);
  return {
    ...merged,
    versions: manifests.flatMap(({ version }) => version ?? []),
    // In an audit, the other files' faults come with their own groups.
    diagnostics: uniqueBy(
      builder ? all : all.filter((each) => wanted.has(ownerOf(each))),
      (each) => `${formatPosition(each.origin)} ${ownerOf(each)} ${each.message}`,
    ),
    unreadable: broken.map(({ origin }) => origin.file),
  };
}

async function remarksOn(context: Context, unit: Unit, faults: readonly Diagnostic[]): Promise<Diagnostic[]> {
  const isRejected = ({ origin: { file, line } }: Diagnostic): boolean =>
    faults.some(({ kind, origin }) => kind === 'error' && origin.file === file && origin.line === line);
  const uses = findDeprecatedUses(context.declarations, unit).filter((use) => !isRejected(use));
  return [...uses, ...(await findUnusedDefinitions(context, unit))];
}
