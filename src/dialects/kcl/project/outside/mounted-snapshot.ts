import { ancestorsOf } from '../../../../model/paths.js';
import type { DiskFolder } from '../../../../remote/folder.js';
import type { Snapshot, SourceFile } from '../../../../snapshot/snapshot.js';

/** A snapshot with folders from the disk added. Their files can be reached by path, but no listing above shows them. */
export class MountedSnapshot implements Snapshot {
  private readonly folders = new Map<string, DiskFolder>();
  onMount: (() => void) | undefined;

  constructor(readonly repository: Snapshot) {}

  mount(folder: DiskFolder): void {
    if (this.folderOf(folder.root)) return;
    this.folders.set(folder.root, folder);
    this.onMount?.();
  }

  /** The added folder that holds a path. */
  folderOf(path: string): DiskFolder | undefined {
    if (this.folders.size === 0) return undefined;
    const root = this.folders.has(path) ? path : ancestorsOf(path).find((each) => this.folders.has(each));
    return root === undefined ? undefined : this.folders.get(root);
  }

  /** Whether a file comes from the disk, and not from the repository. */
  isOutside(path: string): boolean {
    return this.folderOf(path) !== undefined && !this.repository.has(path);
  }

  has(path: string): boolean {
    return this.repository.has(path) || this.folderOf(path)?.has(path) === true;
  }

  hasDirectory(directory: string): boolean {
    return this.repository.hasDirectory(directory) || this.filesUnder(directory).length > 0;
  }

  filesIn(directory: string): readonly string[] {
    return merged(this.repository.filesIn(directory), this.folderOf(directory)?.filesIn(directory));
  }

  filesUnder(directory: string): readonly string[] {
    return merged(this.repository.filesUnder(directory), this.folderOf(directory)?.filesUnder(directory));
  }

  filesNamed(name: string): readonly string[] {
    return this.repository.filesNamed(name);
  }

  submoduleOf(path: string): string | undefined {
    return this.repository.submoduleOf(path);
  }

  load(paths: Iterable<string>): Promise<void> {
    return this.repository.load(paths);
  }

  read(path: string): SourceFile | undefined {
    return this.repository.read(path) ?? this.folderOf(path)?.read(path);
  }
}

function merged(tracked: readonly string[], added: readonly string[] | undefined): readonly string[] {
  return added ? Array.from(new Set([...tracked, ...added])).sort() : tracked;
}
