/**
 * One file of a snapshot. A file that is the same at the base and the head is the same object in both,
 * so a `WeakMap` keyed by it parses each file once.
 */
export interface SourceFile {
  readonly path: string;
  /** Equal for equal content. */
  readonly id: string;
  /** Decoded, without a byte-order mark, with `\n` line endings. A best effort when there is a `problem`. */
  readonly text: string;
  /** Why the text cannot be trusted: binary, badly encoded, too large, a Git LFS pointer, a missing blob, a bad link. */
  readonly problem?: FileProblem;
}

export interface FileProblem {
  readonly message: string;
  readonly line: number;
  readonly column: number;
  /** The content is not at hand, so nobody can tell what kind of file it is. */
  readonly withheld?: boolean;
}

/** The files of one commit or of the working tree. Paths are repository paths; lists are sorted. */
export interface Snapshot {
  has(path: string): boolean;
  hasDirectory(directory: string): boolean;
  /** The files directly in a directory. */
  filesIn(directory: string): readonly string[];
  /** The files at any depth below a directory; `''` gives all. */
  filesUnder(directory: string): readonly string[];
  /** Every file with this name, in any directory. */
  filesNamed(name: string): readonly string[];
  /** The submodule that holds this path, whose files are not in the snapshot. */
  submoduleOf(path: string): string | undefined;
  /** Where a path leads through links to things that the snapshot lacks. `undefined` if it leaves the repository. */
  realPathOf?(path: string): Promise<string | undefined>;
  /** Makes files readable. Each call may start a process, so ask for many at once. Unknown paths are ignored. */
  load(paths: Iterable<string>): Promise<void>;
  /** `undefined` if there is no such file. Throws if it exists and was not loaded. */
  read(path: string): SourceFile | undefined;
}

/** Loads and reads those of the files that exist. */
export async function readFiles(snapshot: Snapshot, paths: readonly string[]): Promise<SourceFile[]> {
  if (paths.length > 0) await snapshot.load(paths);
  return paths.flatMap((path) => snapshot.read(path) ?? []);
}
