import { uniqueBy, lazily } from '../../model/collections.js';
import { ownerOf, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, mergeModels, type Config, type EffectiveModel } from '../../model/effective.js';
import { formatPosition } from '../../model/origin.js';
import { directoryOf } from '../../model/paths.js';
import type { Purpose } from '../dialect.js';
import { findDeprecatedUses } from './audit/deprecated-uses.js';
import { findUnusedDefinitions } from './audit/unused-definitions.js';
import type { Context } from './context.js';
import { DefinitionBuilder } from './contract/definitions.js';
import { linksOf } from './contract/links.js';
import { Soundness } from './binder/soundness.js';
import { configFilesOf, configsOf, runUnit, variablesOf, type Outcome } from './programs/configs.js';
import { listsEntries, loadUnits, type Unit } from './programs/units.js';
import { isProjectFile, isSource } from './project/file-kinds.js';
import { checkPackage } from './checker/check-package.js';

interface Examination extends Outcome {
  readonly configs: readonly Config[];
}

const UNEXAMINED: Examination = { configs: [], diagnostics: [], dependencies: [] };

function isRun(unit: Unit): boolean {
  return unit.runs && (listsEntries(unit.list) || configFilesOf(unit).length > 0);
}

/** Checks a unit and, if it is a program, runs it. */
async function examine(context: Context, soundness: Soundness, unit: Unit): Promise<Examination> {
  const { project, names } = context;
  const { list, runs } = unit;
  // With an entry missing, so are the names that it declares.
  if (list?.diagnostics.length) return { ...UNEXAMINED, diagnostics: runs ? list.diagnostics : [] };
  const obstacle = soundness.obstacleTo(unit.package);
  const faults = checkPackage(project, unit.package);
  if (!isRun(unit)) return { ...UNEXAMINED, diagnostics: faults };
  // A program owns the error that stops it too, or the day that error is mended its own would pass for new.
  const stop = obstacle ?? faults[0];
  const outcome = stop ? { diagnostics: [stop], dependencies: [] } : await runUnit(project, unit);
  const { configs, diagnostics } = configsOf(names, unit, outcome);
  return { ...outcome, configs, diagnostics: [...faults, ...diagnostics] };
}

export async function loadModel(context: Context, files: readonly string[], purpose: Purpose): Promise<EffectiveModel> {
  const { project, declarations, names, importers } = context;
  const present = files.filter((path) => project.snapshot.has(path));
  const sources = present.filter((path) => isSource(path, project.settings));
  const units = await loadUnits(context, sources, present.filter(isProjectFile));
  const soundness = new Soundness(declarations);
  const builder = purpose === 'audit' ? undefined : new DefinitionBuilder(declarations, importers, purpose === 'check');

  const parts: EffectiveModel[] = [];
  for (const unit of units) {
    const { configs, diagnostics, documents } =
      purpose === 'contract' && !isRun(unit) ? UNEXAMINED : await examine(context, soundness, unit);
    // Audits find deprecated uses in the text.
    const faults = diagnostics.filter(({ kind }) => kind !== 'deprecated-use');
    const definitions = (await builder?.of(unit, variablesOf(names, unit, documents))) ?? [];
    const links = lazily(() => linksOf(declarations, unit));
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
  const declared = new Set(soundness.diagnostics.map(({ origin }) => origin));
  const isForeign = ({ kind, origin }: Diagnostic): boolean =>
    kind === 'error' && declared.has(origin) && !wanted.has(origin.file);
  return {
    ...merged,
    versions: manifests.flatMap(({ version }) => version ?? []),
    // In an audit, the other files' faults come with their own groups.
    diagnostics: uniqueBy(
      builder ? all : all.filter((each) => wanted.has(ownerOf(each)) && !isForeign(each)),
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
