import { getOrAdd } from '../../model/collections.js';
import { DiagnosticError, errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { formatPosition, startOfFile, type Origin } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { projectOf } from './candidates.js';
import { Expander } from './expand.js';
import { explainRefusal, type Library } from './library.js';
import { TargetLookup } from './lookup.js';
import type { Projects } from './project.js';
import { isLaterSyntax, isUrl } from './reference.js';
import { ReferenceWalk } from './reference-walk.js';

export interface ResolvedFile {
  readonly file: string;
  /** A directive that failed leaves a hole. Empty if the file does not parse or passes a limit. */
  readonly documents: readonly Value[];
  readonly diagnostics: readonly Diagnostic[];
  readonly links: readonly Link[];
  readonly dependencies: readonly string[];
  /** The positions of the values that it takes by an id or a scoped reference. */
  readonly named: readonly string[];
}

/** Applies the references of files, loading what they need one batch at a time. */
export class Resolver {
  private readonly lookups = new Map<string | undefined, TargetLookup>();
  private copied = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly library: Library,
    private readonly projects: Projects,
  ) {}

  async resolve(files: readonly string[]): Promise<ResolvedFile[]> {
    const results = new Map<string, ResolvedFile>();
    for (let wanted = new Set(files); wanted.size > 0;) {
      await this.library.load(wanted);
      wanted = new Set();
      for (const file of files) {
        const result = results.get(file) ?? this.attempt(file, wanted);
        if (result) results.set(file, result);
      }
    }
    return files.flatMap((file) => results.get(file) ?? []);
  }

  /** `undefined` if files are missing from the library, which are then added to `wanted`. */
  private attempt(file: string, wanted: Set<string>): ResolvedFile | undefined {
    const unread = { file, documents: [], links: [], dependencies: [], named: [] };
    const parsed = this.library.get(file);
    if (!parsed) return undefined;
    if ('reason' in parsed)
      return { ...unread, diagnostics: [errorAt(startOfFile(file), explainRefusal(file, parsed))] };
    if (parsed.faults.length > 0) return { ...unread, diagnostics: parsed.faults };
    const project = projectOf(this.snapshot, file);
    const walk = new ReferenceWalk(
      getOrAdd(this.lookups, project, () => new TargetLookup(this.library, this.projects, project)),
      this.copied,
    );
    const dependencies = (): string[] => [...walk.dependencies].filter((name) => name !== file && !isUrl(name));
    try {
      for (const root of parsed.documents) walk.addDocument({ name: file, root });
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      // An edit to a file that it reads cannot be compared for this file either.
      const lines = [file, ...dependencies()].map((name) => ({ ...startOfFile(name), endLine: Infinity }));
      const fault = { ...error.diagnostic, unread: lines };
      return { ...unread, diagnostics: [ownedBy(file, fault)], dependencies: dependencies() };
    }
    for (const name of walk.pending) wanted.add(name);
    if (walk.pending.size > 0) return undefined;
    this.copied += walk.copied;
    const expander = new Expander(walk);
    const documents = parsed.documents.map((root) => expander.expand(root));
    return {
      file,
      documents,
      diagnostics: [...walk.diagnostics, ...expander.diagnostics].map((diagnostic) => ownedBy(file, diagnostic)),
      links: walk.links,
      named: [...walk.targets].flatMap(([{ reference }, { value }]) =>
        reference.type !== 'malformed' && isLaterSyntax(reference) ? formatPosition(value.origin) : [],
      ),
      dependencies: dependencies(),
    };
  }
}

/** For a place in a fetched document: the reference in the repository that leads there. */
function inRepository(origin: Origin): Origin {
  if (!isUrl(origin.file)) return origin;
  const [step, ...via] = origin.via?.filter(({ file }) => !isUrl(file)) ?? [];
  return step ? { ...step, via } : origin;
}

/** Marks a diagnostic as what keeps `file` from resolving, at a place that a reviewer can open. */
export function ownedBy(file: string, diagnostic: Diagnostic): Diagnostic {
  const { origin: found, message } = diagnostic;
  const origin = inRepository(found);
  const prefix = origin === found ? '' : `In ${quote(found.file)}, line ${found.line}: `;
  return { ...diagnostic, origin, message: prefix + message, owner: origin.file === file ? undefined : file };
}
