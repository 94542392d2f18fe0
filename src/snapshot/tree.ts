import { getOrAdd } from '../model/collections.js';
import type { FileStore } from './file-store.js';
import { followLinks, realPathIn } from './links.js';
import type { Listing } from './listing.js';
import type { Snapshot, SourceFile } from './snapshot.js';

/** A snapshot over a listing. */
export class Tree implements Snapshot {
  private readonly files = new Map<string, SourceFile>();

  constructor(
    readonly store: FileStore,
    readonly listing: Listing,
    readonly aliases: ReadonlyMap<string, string> = new Map(),
  ) {}

  static async open(store: FileStore, withLinks: Listing): Promise<Tree> {
    const { listing, aliases } = await followLinks(withLinks, store);
    return new Tree(store, listing, aliases);
  }

  has(path: string): boolean {
    return this.listing.file(path) !== undefined;
  }

  hasDirectory(directory: string): boolean {
    return this.listing.hasDirectory(directory);
  }

  filesIn(directory: string): readonly string[] {
    return this.listing.filesIn(directory);
  }

  filesUnder(directory: string): readonly string[] {
    return this.listing.filesUnder(directory);
  }

  filesNamed(name: string): readonly string[] {
    return this.listing.filesNamed(name);
  }

  submoduleOf(path: string): string | undefined {
    return this.listing.submoduleOf(path);
  }

  realPathOf(path: string): Promise<string | undefined> {
    return realPathIn(this.listing, this.store, path);
  }

  load(paths: Iterable<string>): Promise<void> {
    return this.store.load(Array.from(paths).flatMap((path) => this.listing.file(path) ?? []));
  }

  read(path: string): SourceFile | undefined {
    const entry = this.listing.file(path);
    return entry && getOrAdd(this.files, path, () => this.store.fileOf(entry));
  }

  isLoaded(path: string): boolean {
    const entry = this.listing.file(path);
    return entry !== undefined && this.store.isLoaded(entry);
  }

  async fetch(path: string): Promise<SourceFile | undefined> {
    await this.load([path]);
    return this.read(path);
  }
}
