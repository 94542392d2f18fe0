import { uniqueBy } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { EMPTY_MODEL, type DeclaredVersion, type Definition, type EffectiveModel } from '../../model/effective.js';
import { formatPosition, inclusionAt, startOfFile, trailOf, type Origin } from '../../model/origin.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { compileEmbedded } from '../json-schema/embedded.js';
import { contractOf } from './contract.js';
import { hasHole } from './expand.js';
import type { ParsedFile } from './library.js';
import { locate, workflowSources } from './locations.js';
import { isUrl } from './reference.js';
import { ownedBy, type ResolvedFile } from './resolver.js';

/** A file with a failed reference still gives the schemas that the failure does not touch. */
export function modelOfFile(resolved: ResolvedFile, version: DeclaredVersion | undefined): EffectiveModel {
  const { file, documents, links, dependencies } = resolved;
  const isBroken = resolved.diagnostics.some(({ kind }) => kind === 'error' || kind === 'not-evaluated');
  const contract = contractOf(documents);
  const found = [...contract.diagnostics];
  const definitions: Definition[] = [];
  for (const { name, origin, value, isListed, isCalled } of contract.schemas) {
    if (isBroken && hasHole(value)) continue;
    const { schema, diagnostics, loadJudge } = compileEmbedded(value);
    found.push(...diagnostics);
    definitions.push({
      dialect: 'compozy',
      scope: file,
      name,
      noun: 'schema',
      origin: seenFrom(file, origin),
      versionFile: version?.origin.file,
      movable: isListed,
      included: isCalled,
      schema,
      loadJudge,
    });
  }
  const diagnostics = [...resolved.diagnostics, ...found.map((diagnostic) => ownedBy(file, diagnostic))];
  const value = contract.value ?? { kind: 'map', entries: new Map(), origin: startOfFile(file) };
  return {
    definitions,
    configs: [{ dialect: 'compozy', file, value: isBroken ? undefined : value, dependencies }],
    versions: version ? [version] : [],
    diagnostics: uniqueBy(diagnostics, identityOf),
    unreadable: isBroken ? [file] : [],
    links,
  };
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

/** Each workflow that a project file lists must exist. */
export function modelOfWorkflowList({ name, documents }: ParsedFile, snapshot: Snapshot): EffectiveModel {
  const sources = documents.flatMap(workflowSources).filter(({ file }) => !isUrl(file));
  const listed = sources.map(({ file, value }) => ({ file, origin: value.origin, path: locate(name, file) }));
  const diagnostics = listed.flatMap(({ file, origin, path }) => {
    if (path === undefined) return [errorAt(origin, `The workflow ${quote(file)} is outside the repository.`)];
    const exists = snapshot.has(path) || snapshot.submoduleOf(path) !== undefined;
    return exists ? [] : [errorAt(origin, `The workflow ${quote(path)} does not exist.`)];
  });
  const links = listed.flatMap(({ origin, path }) =>
    path !== undefined && snapshot.has(path) ? [{ from: origin, to: [startOfFile(path)] }] : [],
  );
  return { ...EMPTY_MODEL, diagnostics, links };
}
