import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readlinkSync, readSync, statSync } from 'node:fs';
import { realpathSync, type Dirent } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { LIMITS } from '../model/limits.js';
import { joinPath } from '../model/paths.js';
import { decode, PREVIEW_BYTES, tooLarge, withheld, type Content } from './decode.js';
import { FILE_MODE, LINK_MODE, ON_DISK, type Entry } from './listing.js';

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a directory',
};

/** The repository path of a place on disk; `undefined` if it lies outside the root. */
export function pathFromRoot(root: string, place: string): string | undefined {
  const path = relative(root, place);
  return path === '..' || path.startsWith(`..${sep}`) || isAbsolute(path) ? undefined : path.split(sep).join('/');
}

function readPreview(place: string): Buffer {
  const preview = Buffer.alloc(PREVIEW_BYTES);
  const descriptor = openSync(place, 'r');
  try {
    return preview.subarray(0, readSync(descriptor, preview));
  } finally {
    closeSync(descriptor);
  }
}

function orUnreadable(read: () => Content): Content {
  try {
    return read();
  } catch (error) {
    const { code = 'unknown' } = error as NodeJS.ErrnoException;
    return withheld(`The file cannot be read: ${SYSTEM_ERRORS[code] ?? `system error ${code}`}.`);
  }
}

/** Any file that the user named. */
export function readFromDisk(place: string): Content {
  return orUnreadable(() =>
    statSync(place).size > LIMITS.fileBytes ? tooLarge(readPreview(place)) : decode(readFileSync(place)),
  );
}

/** A listed file, or the target of a listed link as text. A folder above it may have become a link since. */
export function readInside(root: string, { path, mode }: Entry): Content {
  const place = join(root, path);
  return orUnreadable(() => {
    if (pathFromRoot(root, realpathSync(mode === LINK_MODE ? dirname(place) : place)) === undefined) {
      return withheld('The file lies behind a symbolic link that leaves the repository.');
    }
    return mode === LINK_MODE ? { text: readlinkSync(place).split(sep).join('/') } : readFromDisk(place);
  });
}

function entryFor(path: string, kind: Pick<Dirent, 'isFile' | 'isSymbolicLink'>): Entry | undefined {
  if (kind.isSymbolicLink()) return { path, mode: LINK_MODE, id: ON_DISK };
  return kind.isFile() ? { path, mode: FILE_MODE, id: ON_DISK } : undefined;
}

/** `undefined` unless the path is a file or a link. */
export function entryOnDisk(root: string, path: string): Entry | undefined {
  try {
    return entryFor(path, lstatSync(join(root, path)));
  } catch {
    // A name that is not UTF-8 cannot be opened by its decoded form. Reading it will say so.
    return path.includes('\uFFFD') ? { path, mode: FILE_MODE, id: ON_DISK } : undefined;
  }
}

/** Empty if the folder cannot be read. */
export function childrenOf(place: string): Dirent[] {
  try {
    return readdirSync(place, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files of a directory that git does not know. */
export function walkDirectory(root: string, top = ''): Entry[] {
  const entries: Entry[] = [];
  const directories = [top];
  for (const directory of directories) {
    if (entries.length + directories.length > LIMITS.plainFiles) break;
    for (const child of childrenOf(join(root, directory))) {
      if (child.name === '.git' || child.name === 'node_modules') continue;
      const path = joinPath(directory, child.name);
      const entry = entryFor(path, child);
      if (entry) entries.push(entry);
      else if (child.isDirectory()) directories.push(path);
    }
  }
  return entries;
}
