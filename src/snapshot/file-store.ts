import { getOrAdd } from '../model/collections.js';
import { quote } from '../model/wording.js';
import { fetchAbsentBlobs, MISSING_BLOB, readBlobs } from './blobs.js';
import { withheld, type Content } from './decode.js';
import { readInside } from './disk.js';
import type { Git } from './git.js';
import { LINK_MODE, ON_DISK, type Entry } from './listing.js';
import type { SourceFile } from './snapshot.js';
import { countText } from './text-meter.js';

/** Where contents come from. It is plain data, so that a worker thread can be given it. */
export interface Storage {
  readonly git: Git;
  /** The remote that has the blobs which a partial clone lacks. */
  readonly promisor?: string;
}

interface Batch {
  readonly ids: string[];
  readonly done: Promise<void>;
}

/** The contents of a repository's files, each read once however many snapshots hold it. */
export class FileStore {
  private readonly requests = new Map<string, Promise<void>>();
  private readonly files = new Map<string, SourceFile>();
  private nextBatch: Batch | undefined;

  constructor(
    readonly storage: Storage,
    private readonly blobs = new Map<string, Content>(),
  ) {}

  /** Shares the contents, but not the `SourceFile` objects, which keep alive what was parsed from them. */
  withNewFiles(): FileStore {
    return new FileStore(this.storage, this.blobs);
  }

  pathsRead(): string[] {
    return Array.from(this.files.values(), ({ path }) => path);
  }

  /** Calls made in one turn of the event loop share a process. */
  async load(entries: Iterable<Entry>): Promise<void> {
    const waits = new Set<Promise<void>>();
    for (const entry of entries) {
      if (!this.isLoaded(entry)) waits.add(getOrAdd(this.requests, entry.id, () => this.request(entry.id)));
    }
    await Promise.all(waits);
  }

  isLoaded({ id }: Entry): boolean {
    return id === ON_DISK || this.blobs.has(id);
  }

  contentOf(entry: Entry): Content {
    const content = entry.id === ON_DISK ? readInside(this.storage.git.directory, entry) : this.blobs.get(entry.id);
    if (!content) throw new Error(`${entry.path} was read before it was loaded`);
    return content;
  }

  fileOf(entry: Entry): SourceFile {
    return getOrAdd(this.files, `${entry.mode === LINK_MODE} ${entry.id} ${entry.path}`, () => {
      const stored = this.contentOf(entry);
      if (entry.id === ON_DISK) countText(stored.text.length);
      // Links that lead to a file were replaced by it when the listing was made.
      const content = entry.mode === LINK_MODE ? brokenLink(stored.text) : stored;
      return { path: entry.path, id: entry.id === ON_DISK ? content.text : entry.id, ...content };
    });
  }

  private request(id: string): Promise<void> {
    this.nextBatch ??= this.startBatch();
    this.nextBatch.ids.push(id);
    return this.nextBatch.done;
  }

  private startBatch(): Batch {
    const ids: string[] = [];
    const done = new Promise((resolve) => setImmediate(resolve)).then(async () => {
      this.nextBatch = undefined;
      const { git, promisor } = this.storage;
      const contents = await readBlobs(git, promisor === undefined ? ids : await fetchAbsentBlobs(git, promisor, ids));
      for (const id of ids) this.blobs.set(id, contents.get(id) ?? MISSING_BLOB);
    });
    return { ids, done };
  }
}

function brokenLink(target: string): Content {
  return withheld(`The file is a symbolic link to ${quote(target)}, which is not a file of the repository.`);
}
