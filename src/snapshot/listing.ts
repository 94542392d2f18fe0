import { getOrAdd } from '../model/collections.js';
import { ancestorsOf } from '../model/paths.js';

export const FILE_MODE = '100644';
export const LINK_MODE = '120000';
export const SUBMODULE_MODE = '160000';

/** The id of a file whose content is on disk. */
export const ON_DISK = '';

export interface Entry {
  readonly path: string;
  readonly mode: string;
  readonly id: string;
}

function recordOf({ path, mode, id }: Entry): string {
  return `${mode} ${mode === SUBMODULE_MODE ? 'commit' : 'blob'} ${id}\t${path}\0`;
}

function entryOf(record: string): Entry {
  const tab = record.indexOf('\t');
  const id = record.slice(record.lastIndexOf(' ', tab) + 1, tab);
  return { path: record.slice(tab + 1), mode: record.slice(0, 6), id };
}

function byPath(a: Pick<Entry, 'path'>, b: Pick<Entry, 'path'>): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

/**
 * The paths of a tree, kept as the one sorted string that `git ls-tree -r -z` prints and searched in place.
 * A check of one file then costs next to nothing for the other twenty thousand.
 */
export class Listing {
  private readonly entries = new Map<string, Entry | null>();
  private readonly byName = new Map<string, readonly string[]>();
  private everyFile: readonly string[] | undefined;

  constructor(readonly records: string) {}

  static fromTree(output: string): Listing {
    // git sorts by bytes, which differs from the order of strings only for these characters.
    if (!/[\uD800-\uFFFF]/.test(output)) return new Listing(output);
    return Listing.of(output.split('\0').slice(0, -1).map(entryOf));
  }

  static of(entries: Iterable<Entry>): Listing {
    return new Listing(Array.from(entries).sort(byPath).map(recordOf).join(''));
  }

  /** A copy in which each path has the given entry, or none. */
  with(changes: ReadonlyMap<string, Entry | undefined>): Listing {
    const parts: string[] = [];
    let copied = 0;
    for (const path of [...changes.keys()].sort()) {
      const start = this.seek(path);
      const entry = changes.get(path);
      parts.push(this.records.slice(copied, start), entry ? recordOf(entry) : '');
      copied = this.pathAt(start) === path ? this.after(start) : start;
    }
    return new Listing(parts.join('') + this.records.slice(copied));
  }

  /** A file or link; not a submodule. */
  file(path: string): Entry | undefined {
    const entry = this.entry(path);
    return entry?.mode === SUBMODULE_MODE ? undefined : entry;
  }

  submoduleOf(path: string): string | undefined {
    return [path, ...ancestorsOf(path)].find((place) => this.entry(place)?.mode === SUBMODULE_MODE);
  }

  hasDirectory(directory: string): boolean {
    const [start, end] = this.rangeOf(directory);
    return directory === '' || start < end;
  }

  filesIn(directory: string): string[] {
    const files: string[] = [];
    const [first, end] = this.rangeOf(directory);
    for (let start = first; start < end;) {
      const path = this.pathAt(start);
      const slash = path.indexOf('/', directory.length + 1);
      if (slash < 0 && this.isFileAt(start)) files.push(path);
      start = slash < 0 ? this.after(start) : this.rangeOf(path.slice(0, slash))[1];
    }
    return files;
  }

  filesUnder(directory: string): readonly string[] {
    return directory === '' ? (this.everyFile ??= this.walk('')) : this.walk(directory);
  }

  private walk(directory: string): string[] {
    const files: string[] = [];
    const [first, end] = this.rangeOf(directory);
    for (let start = first; start < end; start = this.after(start)) {
      if (this.isFileAt(start)) files.push(this.pathAt(start));
    }
    return files;
  }

  filesNamed(name: string): readonly string[] {
    return getOrAdd(this.byName, name, () => {
      const found = this.recordsWith(`${name}\0`).filter(
        ({ path, mode }) => mode !== SUBMODULE_MODE && (path === name || path.endsWith(`/${name}`)),
      );
      // Callers go on to read these files, which would otherwise take a search for each.
      for (const entry of found) this.entries.set(entry.path, entry);
      return found.map(({ path }) => path);
    });
  }

  links(): Entry[] {
    return this.recordsWith(`20000 blob `).filter(({ mode }) => mode === LINK_MODE);
  }

  private recordsWith(text: string): Entry[] {
    const entries: Entry[] = [];
    for (let at = this.records.indexOf(text); at >= 0; at = this.records.indexOf(text, this.after(at))) {
      entries.push(this.entryAt(this.startOf(at)));
    }
    return entries;
  }

  private entry(path: string): Entry | undefined {
    const find = (): Entry | null => {
      const start = this.seek(path);
      return path !== '' && this.pathAt(start) === path ? this.entryAt(start) : null;
    };
    return getOrAdd(this.entries, path, find) ?? undefined;
  }

  /** `0` is the character after `/`. */
  private rangeOf(directory: string): [start: number, end: number] {
    return directory === '' ? [0, this.records.length] : [this.seek(`${directory}/`), this.seek(`${directory}0`)];
  }

  /** The start of the first record whose path is not before this one. */
  private seek(path: string): number {
    let low = 0;
    for (let high = this.records.length; low < high;) {
      const start = this.startOf((low + high) >>> 1);
      if (this.pathAt(start) < path) low = this.after(start);
      else high = start;
    }
    return low;
  }

  private startOf(offset: number): number {
    return offset === 0 ? 0 : this.records.lastIndexOf('\0', offset - 1) + 1;
  }

  private after(offset: number): number {
    return this.records.indexOf('\0', offset) + 1;
  }

  private isFileAt(start: number): boolean {
    return !this.records.startsWith(SUBMODULE_MODE, start);
  }

  private pathAt(start: number): string {
    const tab = this.records.indexOf('\t', start);
    return tab < 0 ? '' : this.records.slice(tab + 1, this.after(tab) - 1);
  }

  private entryAt(start: number): Entry {
    return entryOf(this.records.slice(start, this.after(start) - 1));
  }
}
