import type { Diagnostic } from '../../../model/diagnostic.js';
import { directoryOf } from '../../../model/paths.js';
import { quote } from '../../../model/wording.js';
import { rangeOfName, type Declaration } from '../binder/names.js';
import type { Codebase } from '../programs/codebase.js';
import type { Unit } from '../programs/units.js';
import { isSource, withoutExtension } from '../project/file-kinds.js';
import { configures } from '../project/outputs.js';
import type { KclFile, Span } from '../syntax/ast.js';
import { isPrivate } from '../syntax/names.js';

// Finds the private top-level names that neither their own package nor any file that can see them mentions.

const WORD_CHARACTER = /[\p{L}\p{N}_]/u;

/** Searches the text, so that a name in a comment or a string counts: a missed notice is better than a false one. */
function mentions(text: string, name: string, ignored: readonly Span[]): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const isWhole = !WORD_CHARACTER.test((text[at - 1] ?? '') + (text[at + name.length] ?? ''));
    if (isWhole && !ignored.some(({ start, end }) => start <= at && at < end)) return true;
  }
  return false;
}

function isMentionedIn(file: KclFile, declaration: Declaration): boolean {
  const own =
    declaration.kind === 'variable'
      ? declaration.writes.map(({ name, value, site }) => ({ site, start: name.start, end: value.end }))
      : [{ site: declaration.site, start: declaration.node.start, end: declaration.node.end }];
  return mentions(
    file.text,
    declaration.name,
    own.filter(({ site }) => site.file === file),
  );
}

/** An instance or a call may be there for its checks, or for `instances()`. */
function hasEffects(declaration: Declaration): boolean {
  return (
    declaration.kind === 'variable' &&
    declaration.writes.some(({ value }) => value.kind === 'call' || configures(value))
  );
}

/** KCL lets tests, other entries of the same program and importers use a private name too. */
async function possibleUsersOf({ project, importers, entryLists }: Codebase, path: string): Promise<string[]> {
  const directory = directoryOf(path);
  await importers.scanImportersOf([directory]);
  const paths = [
    ...project.snapshot.filesIn(directory).filter((each) => isSource(each, project.settings)),
    ...Array.from(entryLists.values()).flatMap((list) => (list.paths.includes(path) ? list.paths : [])),
    ...importers.of(directory),
    ...importers.of(withoutExtension(path)),
  ];
  await project.snapshot.load(paths);
  return paths;
}

export async function findUnusedDefinitions(codebase: Codebase, unit: Unit): Promise<Diagnostic[]> {
  const { project } = codebase;
  const { files } = unit.namespace.source;
  if (unit.namespace.isIncomplete) return [];
  const unused: Diagnostic[] = [];
  for (const declaration of unit.namespace.declarations) {
    const { name } = declaration;
    const { file } = declaration.site;
    if (!isPrivate(name) || name === '_' || !unit.files.includes(file) || hasEffects(declaration)) continue;
    if ([file, ...files].some((each) => isMentionedIn(each, declaration))) continue;
    const others = (await possibleUsersOf(codebase, file.path)).filter(
      (path) => !files.some((each) => each.path === path),
    );
    if (others.some((path) => mentions(project.snapshot.read(path)?.text ?? '', name, []))) continue;
    const noun = declaration.kind === 'schema' ? declaration.noun : declaration.kind === 'alias' ? 'type' : 'variable';
    const message = `Nothing uses the private ${noun} ${quote(name)}.`;
    unused.push({ kind: 'unused-definition', message, origin: rangeOfName(declaration), subject: name });
  }
  return unused;
}
