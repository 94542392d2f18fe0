import type { FileStore } from './file-store.js';
import { followLinks, type LinkedListing } from './links.js';
import type { Listing } from './listing.js';
import type { Snapshot, SourceFile } from './snapshot.js';

/** A snapshot over a listing. */
export class Tree implements Snapshot {
  readonly listing: Listing;
  readonly aliases: ReadonlyMap<string, string>;
  private allFiles: readonly string[] | undefined;

  constructor(
    readonly store: FileStore,
    { listing, aliases }: LinkedListing,
  ) {
    this.listing = listing;
    this.aliases = aliases;
  }

  static async open(store: FileStore, listing: Listing): Promise<Tree> {
    return new Tree(store, await followLinks(listing, store));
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
    return directory === '' ? (this.allFiles ??= this.listing.filesUnder('')) : this.listing.filesUnder(directory);
  }

  filesNamed(name: string): readonly string[] {
    return this.listing.filesNamed(name);
  }

  submoduleOf(path: string): string | undefined {
    return this.listing.submoduleOf(path);
  }

  load(paths: Iterable<string>): Promise<void> {
    return this.store.load(Array.from(paths).flatMap((path) => this.listing.file(path) ?? []));
  }

  read(path: string): SourceFile | undefined {
    const entry = this.listing.file(path);
    return entry && this.store.fileOf(entry);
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
