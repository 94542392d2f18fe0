import type { Resolution } from '../dialects/dialect.js';
import { DIALECTS, type Dialect } from '../dialects/registry.js';
import { groupBy } from '../model/collections.js';
import { errorAt, UsageError, type Diagnostic } from '../model/diagnostic.js';
import type { DialectId } from '../model/effective.js';
import { startOfFile } from '../model/origin.js';
import { quote } from '../model/wording.js';
import type { SourceFile } from '../snapshot/snapshot.js';
import type { Tree } from '../snapshot/tree.js';
import { isYamlPath, loadParser } from '../syntax/data.js';
import { loadPolicy } from './load-policy.js';
import { openNamedFiles } from './named-files.js';
import type { ResolveOptions } from './options.js';
import { isDataFile, settingsOf, Workspaces } from './workspaces.js';

/** A file that was asked for by name is tried by the dialect whose directives it uses, so that errors are that dialect's. */
function guessDialect({ path, text }: SourceFile): DialectId | undefined {
  if (!isDataFile(path)) return undefined;
  if (/\$(?:extends|with|remove|params)\b/.test(text) && isYamlPath(path)) return 'datasheet';
  if (!text.includes('$ref')) return undefined;
  if (/^(?:openapi|swagger|asyncapi)\s*:|"(?:openapi|swagger|asyncapi)"\s*:/m.test(text)) return undefined;
  const usesPointers = /\$ref["']?\s*:\s*["']?(?:[^\s"'#]*#(?:\/|["'])|[^\s"':]+\.(?:json|ya?ml)["',\s])/.test(text);
  return usesPointers || !isYamlPath(path) ? 'json-schema' : 'compozy';
}

/** As with `kcl run`, a directory stands for the KCL files in it. */
function filesAt(tree: Tree, path: string): readonly string[] {
  if (tree.has(path)) return [path];
  const files = tree.filesIn(path).filter((file) => /(?<!_test)\.k$/i.test(file));
  if (files.length === 0) throw new UsageError(`${quote(path || '.')} is a directory without KCL files. Name a file.`);
  return files;
}

/** Data without directives is its own effective document. */
async function resolvePlain(sources: readonly SourceFile[]): Promise<Resolution[]> {
  const parse = await loadParser(sources.map(({ path }) => path));
  return sources.map((source) => {
    if (isDataFile(source.path)) return parse(source);
    const message = 'The file is not KCL, JSON or YAML. The policy can assign it a dialect under `dialects`.';
    return { documents: [], diagnostics: [errorAt(startOfFile(source.path), message)] };
  });
}

export interface ResolvedFiles extends Resolution {
  /** False when a file has an error or could not be evaluated. `documents` is then incomplete. */
  readonly resolved: boolean;
}

function isComplete({ documents, diagnostics }: Resolution): boolean {
  const isMissing = ({ kind }: Diagnostic): boolean => kind === 'not-evaluated' || kind === 'dependency-unavailable';
  return !diagnostics.some((each) => each.kind === 'error' || (isMissing(each) && documents.length === 0));
}

/** The effective documents of files, once inheritance and references are applied. */
export async function resolve(options: ResolveOptions): Promise<ResolvedFiles> {
  const { tree, paths } = await openNamedFiles(options.cwd ?? '.', options.files, options.rev);
  const files = [...new Set(paths.flatMap((path) => filesAt(tree, path)))];
  const [{ policy }] = await Promise.all([loadPolicy(tree, options), tree.load(files)]);
  const sources = files.flatMap((file) => tree.read(file) ?? []);

  const probe = new Workspaces(tree, settingsOf(policy, undefined, options.defines));
  const guesses = new Map<string, DialectId>();
  const dialects = new Map<SourceFile, Dialect | undefined>();
  for (const source of sources) {
    const recognised = await probe.dialectOf(source.path);
    const guess = recognised ? undefined : guessDialect(source);
    if (guess !== undefined) guesses.set(source.path, guess);
    dialects.set(source, recognised ?? DIALECTS.find(({ id }) => id === guess));
  }

  const view = guesses.size === 0 ? probe : new Workspaces(tree, settingsOf(policy, guesses, options.defines));
  const results: Resolution[] = [];
  for (const [dialect, group] of groupBy(sources, (source) => dialects.get(source))) {
    if (dialect) results.push(await (await view.of(dialect)).resolve(group.map(({ path }) => path)));
    else results.push(...(await resolvePlain(group)));
  }
  return {
    resolved: results.every(isComplete),
    documents: results.flatMap(({ documents }) => documents),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
  };
}
