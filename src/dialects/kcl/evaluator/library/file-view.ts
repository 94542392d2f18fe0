import { directoryOf, isInside, resolvePath } from '../../../../model/paths.js';
import { quote } from '../../../../model/wording.js';
import type { Project } from '../../project/project.js';
import { allocate, spend } from '../runtime/budget.js';
import { fail, skipEvaluation } from '../runtime/failure.js';

/** Unwinds a run, which starts again once the project has loaded these files. */
export class FileNotLoaded extends Error {
  constructor(readonly paths: readonly string[]) {
    super('A file is not loaded.');
  }
}

/** The repository as a program sees it, with `/` as its root. What it writes stays in memory. */
export class FileView {
  /** The repository's files that the program looked at. */
  readonly touched = new Set<string>();
  /** Files that the project was asked to load already. */
  requested: ReadonlySet<string> = new Set();
  /** A deleted file has no text. */
  private readonly changes = new Map<string, string | undefined>();
  private readonly madeDirectories = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly directory: string,
  ) {}

  resolve(reference: string): string {
    return (
      resolvePath(this.directory, reference) ??
      skipEvaluation(`It needs ${quote(reference)}, which is outside the repository.`)
    );
  }

  /**
   * KCL reads from the folder in which it is started, which the repository does not record. So a path that is not in
   * the program's folder is tried in the root of its module, and then in that of the repository.
   */
  locate(reference: string): string {
    const starts = [this.directory, this.project.modules.rootOf(this.directory) ?? '', ''];
    const paths = new Set(starts.flatMap((start) => resolvePath(start, reference) ?? []));
    return Array.from(paths).find((path) => this.holds(path)) ?? this.resolve(reference);
  }

  filesUnder(directory: string): string[] {
    const paths = [...this.project.snapshot.filesUnder(directory), ...this.changes.keys()];
    spend(paths.length);
    return [...new Set(paths)].filter((path) => isInside(path, directory) && !this.isDeleted(path));
  }

  /** A bare name, such as `values.yaml`, is too likely to be some other file of a root. */
  exists(reference: string): boolean {
    return this.holds(/[^.]\//.test(reference) ? this.locate(reference) : this.resolve(reference));
  }

  read(reference: string): string {
    const path = this.locate(reference);
    if (!this.isFile(path)) this.refuseMissing(reference);
    const text = this.changes.get(path) ?? this.project.readFile(path);
    if (text !== undefined) return text;
    if (this.requested.has(path)) skipEvaluation(`It needs ${quote(reference)}, which cannot be read as text.`);
    // A program that reads one file of a folder often reads them all, and each start costs a whole run.
    const isSecond = [...this.requested].some((other) => directoryOf(other) === directoryOf(path));
    throw new FileNotLoaded(
      isSecond
        ? this.project.snapshot
            .filesUnder(directoryOf(path))
            .filter((other) => directoryOf(other) === directoryOf(path))
        : [path],
    );
  }

  write(reference: string, text: string): void {
    allocate(text.length + 200);
    this.changes.set(this.resolve(reference), text);
  }

  makeDirectory(reference: string): void {
    allocate(200);
    this.madeDirectories.add(this.resolve(reference));
  }

  delete(reference: string): void {
    if (!this.exists(reference)) this.refuseMissing(reference);
    const path = this.locate(reference);
    for (const each of [path, ...this.filesUnder(path)]) this.changes.set(each, undefined);
    this.madeDirectories.delete(path);
  }

  private holds(path: string): boolean {
    return this.isFile(path) || this.madeDirectories.has(path) || this.filesUnder(path).length > 0;
  }

  private isDeleted(path: string): boolean {
    return this.changes.has(path) && this.changes.get(path) === undefined;
  }

  private isFile(path: string): boolean {
    if (this.changes.has(path)) return !this.isDeleted(path);
    this.touched.add(path);
    return this.project.snapshot.has(path);
  }

  private refuseMissing(reference: string): never {
    if (reference.startsWith('/') && !this.exists(directoryOf(reference) || '/')) {
      skipEvaluation(`It needs ${quote(reference)}, which is outside the repository.`);
    }
    fail('file', `There is no file ${quote(reference)}.`);
  }
}
