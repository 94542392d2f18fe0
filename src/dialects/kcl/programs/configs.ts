import { groupBy } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import type { Config } from '../../../model/effective.js';
import { startOfFile, trailOf, type Range } from '../../../model/origin.js';
import { directoryOf, fileNameOf } from '../../../model/paths.js';
import { withConventionalKeys, type MapValue, type Value } from '../../../model/value.js';
import type { RunResult } from '../evaluator/evaluator.js';
import { hasOutput } from '../project/outputs.js';
import type { Project } from '../project/project.js';
import type { KclFile } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { listsEntries, type Unit } from './units.js';

export async function runUnit(project: Project, { namespace: main, directory, list }: Unit): Promise<RunResult> {
  const { runProgram } = await import('../evaluator/evaluator.js');
  const options = new Map([...(list?.options ?? []), ...project.settings.options]);
  return runProgram({ main, directory, options });
}

/** The files of a unit that are configs, the main one first. */
export function configFilesOf({ namespace, files: own, directory, list }: Unit): KclFile[] {
  const beside = namespace.source.files.filter(({ path }) => directoryOf(path) === directory);
  const configs = listsEntries(list) ? beside : own.filter(hasOutput);
  const rank = (file: KclFile): number => (fileNameOf(file.path) === 'main.k' ? 0 : hasOutput(file) ? 1 : 2);
  return configs.sort((a, b) => rank(a) - rank(b));
}

/** The one document of a program that prints its own variables. */
export function variablesOf(unit: Unit, documents: RunResult['documents']): MapValue | undefined {
  const [only, other] = documents ?? [];
  const { byName } = unit.namespace;
  if (only?.kind !== 'map' || other) return undefined;
  return Array.from(only.entries.keys()).every((name) => byName.get(name)?.kind === 'variable') ? only : undefined;
}

function schemaRangesIn(files: readonly KclFile[]): Range[] {
  return files.flatMap((file) =>
    file.statements.flatMap((node) => (node.kind === 'schema' ? rangeOf(file, node) : [])),
  );
}

/**
 * An entry list is one config. A package is one config for each file that prints something, so that a finding
 * can name `prod.k` and spare `dev.k`.
 */
export function configsOf(unit: Unit, result: RunResult): { configs: Config[]; diagnostics: Diagnostic[] } {
  const { list } = unit;
  const files = configFilesOf(unit);
  const main = files[0]?.path ?? list?.path ?? '';
  const read = [...unit.namespace.source.files.map(({ path }) => path), ...result.dependencies];
  const configOf = (file: string, own: readonly KclFile[], value: Value | undefined): Config => {
    const ownFiles = [...own.map(({ path }) => path), ...(list ? [list.path] : [])];
    const dependencies = read.filter((path) => !ownFiles.includes(path));
    return { dialect: 'kcl', file, value, ownFiles, templateRanges: schemaRangesIn(own), dependencies };
  };
  const ownerOf = ({ origin, suspects = [] }: Diagnostic): string => {
    const places = listsEntries(list) ? [] : [...trailOf(origin), ...suspects];
    return places.find(({ file }) => files.some(({ path }) => path === file))?.file ?? main;
  };
  const diagnostics = result.diagnostics.map((diagnostic): Diagnostic => {
    const owner = ownerOf(diagnostic);
    if (diagnostic.kind !== 'dependency-unavailable') return { ...diagnostic, owner };
    const extended = (text: string): string => `${text} The programs that need it were not evaluated.`;
    const stableText = diagnostic.stableText && extended(diagnostic.stableText);
    return { ...diagnostic, kind: 'not-evaluated', message: extended(diagnostic.message), stableText, owner };
  });

  const { documents } = result;
  const variables = variablesOf(unit, documents);
  if (listsEntries(list) || (documents && !variables)) {
    const stream = documents && withConventionalKeys({ kind: 'list', items: documents, origin: startOfFile(main) });
    return { configs: [configOf(main, files, variables ?? stream)], diagnostics };
  }
  const { byName } = unit.namespace;
  const printed = groupBy(variables?.entries ?? [], ([name]) => byName.get(name)?.site.file);
  const configs = files.flatMap((file) => {
    const entries = new Map(printed.get(file));
    const writers = Array.from(entries.keys(), (name) => byName.get(name)).flatMap((variable) =>
      variable?.kind === 'variable' ? variable.writes.map(({ site }) => site.file) : [],
    );
    const value = variables && { kind: 'map' as const, entries, origin: startOfFile(file.path) };
    const isExplained = value ?? diagnostics.some(({ owner }) => owner === file.path);
    return isExplained ? configOf(file.path, Array.from(new Set([file, ...writers])), value) : [];
  });
  return { configs, diagnostics };
}
