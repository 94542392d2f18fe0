import type { Dialect, Resolution } from '../dialects/dialect.js';
import { groupBy } from '../model/collections.js';
import { errorAt, UsageError, type Diagnostic } from '../model/diagnostic.js';
import { startOfFile } from '../model/origin.js';
import { quote } from '../model/wording.js';
import type { SourceFile } from '../snapshot/snapshot.js';
import { isJsonPath, isYamlPath, loadParser } from '../syntax/data.js';
import { loadPolicy } from './load-policy.js';
import { openNamedFiles } from './named-files.js';
import type { ResolveOptions } from './options.js';
import { environmentOf, guessDialects, settingsOf } from './settings.js';
import { Workspaces } from './workspaces.js';

/** Data without directives is its own effective document. */
async function resolvePlain(sources: readonly SourceFile[]): Promise<Resolution[]> {
  const parse = await loadParser(sources.map(({ path }) => path));
  return sources.map((source) => {
    if (isJsonPath(source.path) || isYamlPath(source.path)) return parse(source);
    const message =
      'No dialect recognises the file, and it is not JSON or YAML. The policy can assign it a dialect under `dialects`.';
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
  const guesses = await guessDialects(policy, paths, 'document', [tree]);
  const view = new Workspaces(tree, settingsOf(policy, environmentOf(tree.store.storage.git, options), guesses));
  const dialects = new Map<string, Dialect | undefined>();
  for (const path of paths) {
    dialects.set(path, await view.ownerOf(path));
    if (!dialects.get(path) && !tree.has(path))
      throw new UsageError(`${quote(path || '.')} is a directory, and holds no program. Name a file in it.`);
  }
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
