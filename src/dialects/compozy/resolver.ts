import { getOrAdd } from '../../model/collections.js';
import { DiagnosticError, errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { startOfFile, type Origin } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { projectOf } from './candidates.js';
import { expand } from './expand.js';
import { explainRefusal, type Library } from './library.js';
import { Finder } from './lookup.js';
import { isUrl } from './reference.js';
import { Survey } from './survey.js';

export interface ResolvedFile {
  readonly file: string;
  /** With holes where references failed; none at all if the file does not parse or passes a limit. */
  readonly documents: readonly Value[];
  readonly diagnostics: readonly Diagnostic[];
  readonly links: readonly Link[];
  readonly dependencies: readonly string[];
}

/** Applies the references of files, loading what they need one batch at a time. */
export class Resolver {
  private readonly finders = new Map<string | undefined, Finder>();
  private copied = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly library: Library,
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

  /** Nothing if files are missing from the library, which are then added to `wanted`. */
  private attempt(file: string, wanted: Set<string>): ResolvedFile | undefined {
    const unread = { file, documents: [], links: [], dependencies: [] };
    const parsed = this.library.get(file);
    if (!parsed) return undefined;
    if ('reason' in parsed)
      return { ...unread, diagnostics: [errorAt(startOfFile(file), explainRefusal(file, parsed))] };
    if (parsed.faults.length > 0) return { ...unread, diagnostics: parsed.faults };
    const project = projectOf(this.snapshot, file);
    const survey = new Survey(
      getOrAdd(this.finders, project, () => new Finder(this.library, project)),
      this.copied,
    );
    const dependencies = (): string[] => [...survey.dependencies].filter((name) => name !== file && !isUrl(name));
    try {
      for (const root of parsed.documents) survey.addDocument({ name: file, root });
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return { ...unread, diagnostics: [ownedBy(file, error.diagnostic)], dependencies: dependencies() };
    }
    for (const name of survey.pending) wanted.add(name);
    if (survey.pending.size > 0) return undefined;
    this.copied += survey.copied;
    return {
      file,
      documents: parsed.documents.map((root) => expand(root, survey)),
      diagnostics: survey.diagnostics.map((diagnostic) => ownedBy(file, diagnostic)),
      links: survey.links,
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
