import { getOrAdd, lazily, uniqueBy } from '../../model/collections.js';
import { ownerOf, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, mergeModels, type Config, type EffectiveModel } from '../../model/effective.js';
import { formatPosition, type Range } from '../../model/origin.js';
import { directoryOf } from '../../model/paths.js';
import type { Purpose } from '../dialect.js';
import { filesImportedBy, ImportWalk } from './binder/import-walk.js';
import { checkPackage, knownFaultsOf } from './checker/checker.js';
import { DefinitionBuilder } from './contract/definitions.js';
import { linksOf } from './contract/links.js';
import type { RunResult } from './evaluator/evaluator.js';
import type { Codebase } from './programs/codebase.js';
import { configFilesOf, configsOf, runUnit, variablesOf } from './programs/configs.js';
import { errorLimitWarning, isUnreached, linesHiddenBy, withUnread } from './programs/faults.js';
import { listsEntries, loadUnits, type Unit } from './programs/units.js';
import { isProjectFile, isSource } from './project/file-kinds.js';
import type { Project } from './project/project.js';

// Builds the model of some files: groups them into units, checks each, runs those that are programs, and adds either
// their public definitions or, for an audit, the notices about them.

interface UnitResult extends RunResult {
  readonly configs: readonly Config[];
  /** The first fault in its declarations or imports. */
  readonly obstacle?: Diagnostic;
}

const UNCHECKED: UnitResult = { configs: [], diagnostics: [], dependencies: [] };

function isRun(unit: Unit): boolean {
  return unit.runs && (listsEntries(unit.list) || configFilesOf(unit).length > 0);
}

/** Checks a unit and, if it is a program, runs it. */
async function checkUnit(project: Project, walk: ImportWalk, unit: Unit): Promise<UnitResult> {
  const { list, runs } = unit;
  // With an entry missing, so are the names that it declares.
  if (list?.diagnostics.length) {
    if (!runs) return UNCHECKED;
    const dependencies = filesImportedBy(unit.namespace);
    return { ...UNCHECKED, ...configsOf(unit, { diagnostics: [], dependencies }), diagnostics: list.diagnostics };
  }
  const obstacle = walk.visit(unit.namespace);
  const faults = checkPackage(unit.namespace);
  if (!isRun(unit)) return { ...UNCHECKED, diagnostics: faults, obstacle };
  // The program gets the error that stops it too. Otherwise, once that is fixed, its own old errors would look new.
  const stop = obstacle ?? faults[0];
  const result = stop
    ? { diagnostics: [stop], dependencies: filesImportedBy(unit.namespace) }
    : await runUnit(project, unit);
  const { configs, diagnostics } = configsOf(unit, result);
  return { ...result, configs, diagnostics: [...faults, ...diagnostics], obstacle };
}

export async function loadModel(
  codebase: Codebase,
  files: readonly string[],
  purpose: Purpose,
): Promise<EffectiveModel> {
  const { project, importers, entryLists } = codebase;
  const present = files.filter((path) => project.snapshot.has(path));
  const sources = present.filter((path) => isSource(path, project.settings));
  const units = await loadUnits(codebase, sources, present.filter(isProjectFile));
  const walk = new ImportWalk();
  const entries = new Set(Array.from(entryLists.values()).flatMap(({ paths }) => paths));
  const builder =
    purpose === 'audit' ? undefined : new DefinitionBuilder(project, importers, entries, purpose === 'check');
  const audit = builder ? undefined : await import('./audit/notices.js');
  const hidden = new Map<Diagnostic['origin'], Range[]>();

  const parts: EffectiveModel[] = [];
  for (const unit of units) {
    const { configs, diagnostics, documents, obstacle } =
      purpose === 'contract' && !isRun(unit) ? UNCHECKED : await checkUnit(project, walk, unit);
    // Audits find deprecated uses in the text.
    const faults = diagnostics.filter(({ kind }) => kind !== 'deprecated-use');
    const definitions = (await builder?.of(unit.namespace, unit.files, variablesOf(unit, documents))) ?? [];
    const links = lazily(() => linksOf(unit.namespace, unit.files));
    const fault = obstacle ?? (documents ? undefined : faults[0]);
    if (fault && purpose === 'check') {
      const lines = getOrAdd(hidden, fault.origin, () => []);
      for (const range of linesHiddenBy(fault, unit, definitions)) lines.push(range);
    }
    const limits =
      faults.length > 0 && purpose === 'check' && !unit.list?.diagnostics.length ? errorLimitWarning(unit) : [];
    const notices = audit ? await audit.auditNoticesOf(codebase, unit, faults) : limits;
    parts.push({ ...EMPTY_MODEL, definitions, configs, links, diagnostics: [...faults, ...notices] });
  }

  const directories = new Set(files.map(directoryOf));
  const manifests = Array.from(
    new Set(Array.from(directories).flatMap((directory) => project.modules.owning(directory) ?? [])),
  );
  const broken = sources.flatMap((path) => project.file(path).error ?? []);
  const merged = mergeModels(parts);
  const all = [...manifests.flatMap(({ error }) => error ?? []), ...broken, ...walk.diagnostics, ...merged.diagnostics];
  const wanted = new Set(files);
  const declared = new Set(walk.diagnostics.map(({ origin }) => origin));
  const isForeign = ({ kind, origin }: Diagnostic): boolean =>
    kind === 'error' && declared.has(origin) && !wanted.has(origin.file) && !project.isOutside(origin.file);
  const isStatic = new Set([...declared, ...walk.packages.flatMap(knownFaultsOf).map(({ origin }) => origin)]);
  const forCheck = (each: Diagnostic): Diagnostic => {
    const isOld =
      isStatic.has(each.origin) && !project.isOutside(each.origin.file) && isUnreached(project, each, wanted);
    return withUnread(isOld ? { ...each, isUnreached: true } : each, hidden.get(each.origin));
  };
  return {
    ...merged,
    versions: manifests.flatMap(({ version }) => version ?? []),
    // In an audit, the other files' faults come with their own groups.
    diagnostics: uniqueBy(
      builder ? all.map(forCheck) : all.filter((each) => wanted.has(ownerOf(each)) && !isForeign(each)),
      (each) => `${formatPosition(each.origin)} ${ownerOf(each)} ${each.message}`,
    ),
    unreadable: broken.flatMap(({ origin, unread }) => (unread === 'file' ? origin.file : [])),
  };
}
