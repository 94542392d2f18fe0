import { uniqueBy } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, type DeclaredVersion, type Definition, type EffectiveModel } from '../../model/effective.js';
import { formatPosition, inclusionAt, startOfFile, trailOf, type Origin, type Range } from '../../model/origin.js';
import { childOf } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { compileEmbedded } from '../json-schema/embedded.js';
import { contractOf } from './contract.js';
import { holesIn } from './holes.js';
import type { Project } from './project.js';
import type { ParsedFile } from './library.js';
import { locate, workflowSources } from './locations.js';
import { isUrl } from './reference.js';
import { ownedBy, type ResolvedFile } from './resolver.js';

/** The schemas of the components that a file only calls. */
const copies = new WeakSet<Definition>();

/**
 * A failed directive drops only itself. `named` holds the positions of the values that files take by an id or a scoped
 * reference: such a schema comes and goes with the inputs that use it.
 */
export function modelOfFile(
  resolved: ResolvedFile,
  version: DeclaredVersion | undefined,
  named: ReadonlySet<string>,
): EffectiveModel {
  const { file, documents, links, dependencies } = resolved;
  const isBroken = resolved.diagnostics.some(({ kind }) => kind === 'error' || kind === 'not-evaluated');
  const contract = contractOf(documents);
  const found = [...contract.diagnostics];
  const definitions: Definition[] = [];
  const dropped: Range[] = [];
  for (const { name, origin, value, isListed, isCalled, isCopy } of contract.schemas) {
    const { schema, diagnostics, loadJudge } = compileEmbedded(value);
    const holes = isBroken ? holesIn(value) : [];
    for (const diagnostic of diagnostics) {
      const unread = diagnostic.unread === 'file' ? [] : (diagnostic.unread ?? []);
      // The hole is reported already, and the keyword that it spoils is no second fault.
      if (unread.some((range) => holes.some((hole) => holdsStart(range, hole)))) dropped.push(...unread);
      else found.push(diagnostic);
    }
    const definition: Definition = {
      dialect: 'compozy',
      scope: file,
      name,
      noun: 'schema',
      origin: seenFrom(file, origin),
      versionFile: version?.origin.file,
      movable: isListed,
      included: isCalled || (isListed && named.has(formatPosition(value.origin))),
      schema,
      loadJudge,
    };
    definitions.push(definition);
    if (isCopy) copies.add(definition);
  }
  const diagnostics = [
    ...withUnread(resolved.diagnostics, dropped),
    ...found.map((diagnostic) => ownedBy(file, diagnostic)),
  ];
  const value = contract.value ?? { kind: 'map', entries: new Map(), origin: startOfFile(file) };
  const isUnread = isBroken && documents.length === 0;
  const partialValue = isBroken && !isUnread ? value : undefined;
  return {
    definitions,
    configs: [{ dialect: 'compozy', file, value: isBroken ? undefined : value, partialValue, dependencies }],
    versions: version ? [version] : [],
    diagnostics: uniqueBy(diagnostics, identityOf),
    unreadable: isUnread ? [file] : [],
    links,
  };
}

function holdsStart(range: Range, { file, line, column }: Range): boolean {
  const isAfterStart = line > range.line || (line === range.line && column >= range.column);
  return (
    file === range.file &&
    isAfterStart &&
    (line < range.endLine || (line === range.endLine && column < range.endColumn))
  );
}

/** Adds each range to the fault that is written in it. */
function withUnread(diagnostics: readonly Diagnostic[], ranges: readonly Range[]): Diagnostic[] {
  return diagnostics.map((diagnostic) => {
    const { unread } = diagnostic;
    if (!unread || unread === 'file') return diagnostic;
    const around = ranges.filter((range) => unread.some((own) => holdsStart(range, own)));
    return { ...diagnostic, unread: [...unread, ...around] };
  });
}

/** A name that a reference brings in is located at that reference, which is where it can be edited. */
function seenFrom(file: string, origin: Origin): Origin {
  const trail = [inclusionAt(origin, 'context', 'declaration'), ...(origin.via ?? [])];
  const entry = trail.findLast((step) => step.file === file);
  if (origin.file === file || !entry) return origin;
  return { ...entry, via: trail.filter((step) => step !== entry) };
}

/** Marks the `input` and `output` schemas of a tool, task or agent that another file takes in. */
export function withInclusionsMarked(definitions: readonly Definition[]): Definition[] {
  const taken = new Set(
    definitions
      .filter((definition) => !copies.has(definition))
      .flatMap(({ scope, origin }) => origin.via?.filter(({ file }) => file !== scope) ?? [])
      .map(formatPosition),
  );
  return definitions.map((definition) =>
    !definition.movable &&
    trailOf(definition.origin).some((step) => step.file === definition.scope && taken.has(formatPosition(step)))
      ? { ...definition, included: true }
      : definition,
  );
}

/** An error is repeated for each file that it breaks. Other diagnostics are reported once. */
export function identityOf({ kind, origin, message, owner }: Diagnostic): string {
  if (kind === 'dependency-unavailable') return `${kind} ${origin.file}:${origin.line}`;
  return `${formatPosition(origin)} ${message} ${kind === 'error' ? (owner ?? '') : ''}`;
}

/** Each workflow that a project file lists must exist, and its `autoload` patterns must be usable. */
export function modelOfProject({ name, documents }: ParsedFile, project: Project, snapshot: Snapshot): EffectiveModel {
  const sources = documents.flatMap(workflowSources).filter(({ file }) => !isUrl(file));
  const listed = sources.map(({ file, value }) => ({ file, origin: value.origin, path: locate(name, file) }));
  const diagnostics = listed.flatMap(({ file, origin, path }) => {
    if (path === undefined) return [errorAt(origin, `The workflow ${quote(file)} is outside the repository.`)];
    const exists = snapshot.has(path) || snapshot.submoduleOf(path) !== undefined;
    return exists ? [] : [errorAt(origin, `The workflow ${quote(path)} does not exist.`)];
  });
  const autoload = childOf(documents[0], 'autoload');
  if (autoload && project.isTooSlow) {
    const message = 'The `autoload` patterns take too long to match, so no file is autoloaded.';
    diagnostics.push({ kind: 'not-evaluated', message, origin: autoload.origin, usualLevel: 'warning' });
  }
  const links = listed.flatMap(({ origin, path }) =>
    path !== undefined && snapshot.has(path) ? [{ from: origin, to: [startOfFile(path)] }] : [],
  );
  return { ...EMPTY_MODEL, diagnostics, links };
}
