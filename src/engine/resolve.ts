import type { Resolution } from '../dialects/dialect.js';
import { DIALECTS, type Dialect } from '../dialects/registry.js';
import { groupBy } from '../model/collections.js';
import { errorAt, UsageError, type Diagnostic } from '../model/diagnostic.js';
import type { DialectId } from '../model/effective.js';
import { startOfFile } from '../model/origin.js';
import { quote } from '../model/wording.js';
import type { SourceFile } from '../snapshot/snapshot.js';
import { isYamlPath, loadParser } from '../syntax/data.js';
import { loadPolicy } from './load-policy.js';
import { openNamedFiles } from './named-files.js';
import type { ResolveOptions } from './options.js';
import { isDataFile, settingsOf, Workspaces } from './workspaces.js';

/** A file that was named is tried by the dialect whose directives it uses, so that errors are that dialect's. */
function guessDialect({ path, text }: SourceFile): DialectId | undefined {
  if (isYamlPath(path) && /\$(?:extends|with|remove|params)\b/.test(text)) return 'datasheet';
  if (!isDataFile(path) || !text.includes('$ref')) return undefined;
  const hasPointerOrBareFile = /\$ref["']?\s*:\s*["']?(?:[^\s"'#]*#[/"']|[\w-]+\.(?:json|ya?ml)["',\s])/.test(text);
  return hasPointerOrBareFile || !isYamlPath(path) ? 'json-schema' : 'compozy';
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

interface ResolvedFiles extends Resolution {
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
  const [{ policy }] = await Promise.all([loadPolicy(tree, options), tree.load(paths)]);
  const probe = new Workspaces(tree, settingsOf(policy, undefined, options.defines));
  const guesses = new Map<string, DialectId>();
  const dialects = new Map<string, Dialect | undefined>();
  for (const path of paths) {
    const [recognised, source] = [await probe.dialectOf(path), tree.read(path)];
    if (!recognised && !source) throw new UsageError(`${quote(path || '.')} is a directory without KCL files.`);
    const guess = source && !recognised ? guessDialect(source) : undefined;
    if (guess !== undefined) guesses.set(path, guess);
    dialects.set(path, recognised ?? DIALECTS.find(({ id }) => id === guess));
  }

  const view = guesses.size === 0 ? probe : new Workspaces(tree, settingsOf(policy, guesses, options.defines));
  const results: Resolution[] = [];
  for (const [dialect, files] of groupBy(dialects.keys(), (path) => dialects.get(path))) {
    if (dialect) results.push(await (await view.of(dialect)).resolve(files));
    else results.push(...(await resolvePlain(files.flatMap((path) => tree.read(path) ?? []))));
  }
  return {
    resolved: results.every(isComplete),
    printed: results.map(({ printed = '' }) => printed).join(''),
    documents: results.flatMap(({ documents }) => documents),
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
  };
}
