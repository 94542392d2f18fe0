import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { getOrAdd } from '../model/collections.js';
import { LIMITS } from '../model/limits.js';
import { directoryOf, fileNameOf, joinPath } from '../model/paths.js';
import { childrenOf, pathFromRoot, readFromDisk } from '../snapshot/disk.js';
import type { SourceFile } from '../snapshot/snapshot.js';

export function isFolder(place: string): boolean {
  try {
    return statSync(place).isDirectory() && readdirSync(place).length > 0;
  } catch {
    return false;
  }
}

/** Where a folder of a checkout really is. `undefined` if it is absent, or if a link leads out or into `.git`. */
export function folderInside(root: string, path: string): string | undefined {
  if (!isFolder(join(root, path))) return undefined;
  const place = realpathSync(join(root, path));
  const real = pathFromRoot(realpathSync(root), place);
  return real === undefined || /(?:^|\/)\.git(?:\/|$)/i.test(real) ? undefined : place;
}

/** A folder on the disk, seen under another path. It lists and reads only what is asked for, and follows no link. */
export class DiskFolder {
  private readonly listings = new Map<string, readonly Dirent[]>();
  private readonly files = new Map<string, SourceFile>();

  constructor(
    /** The path under which its files are seen. */
    readonly root: string,
    private readonly place: string,
    private readonly shows: (name: string) => boolean = () => true,
  ) {}

  has(path: string): boolean {
    const name = fileNameOf(path);
    return (
      path !== this.root &&
      this.shows(name) &&
      this.childrenIn(directoryOf(path)).some((child) => child.name === name && child.isFile())
    );
  }

  filesIn(directory: string): string[] {
    const files = this.childrenIn(directory).filter((child) => child.isFile() && this.shows(child.name));
    return files.map(({ name }) => joinPath(directory, name)).sort();
  }

  filesUnder(top: string): string[] {
    const directories = [top];
    for (const directory of directories) {
      if (directories.length > LIMITS.plainFiles) break;
      for (const child of this.childrenIn(directory))
        if (child.isDirectory()) directories.push(joinPath(directory, child.name));
    }
    return directories.flatMap((directory) => this.filesIn(directory)).sort();
  }

  read(path: string): SourceFile | undefined {
    if (!this.files.has(path) && !this.has(path)) return undefined;
    return getOrAdd(this.files, path, () => {
      const content = readFromDisk(this.placeOf(path));
      return { path, id: content.text, ...content };
    });
  }

  private childrenIn(directory: string): readonly Dirent[] {
    return getOrAdd(this.listings, directory, () => {
      const isListed = (child: Dirent): boolean => child.name === fileNameOf(directory) && child.isDirectory();
      if (directory !== this.root && !this.childrenIn(directoryOf(directory)).some(isListed)) return [];
      return childrenOf(this.placeOf(directory)).filter(({ name }) => name !== '.git');
    });
  }

  private placeOf(path: string): string {
    return join(this.place, path.slice(this.root.length));
  }
}
