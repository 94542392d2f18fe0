// The repository as the registry of Annex E: each Okyline file with an `$id` and a `$version` publishes that version.
import { closure, getOrAdd, groupBy } from '../../../model/collections.js';
import type { DependencyRange } from '../../../model/effective.js';
import { childOf, textOf, type MapValue } from '../../../model/value.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import type { Parsed } from '../../../syntax/parsed.js';
import { uncommented } from '../resolve/entries.js';
import { parseRange, parseVersion, selectVersion, type Version, type VersionRange } from './ranges.js';

/** What the registry knows of one file. */
export interface Listing {
  readonly path: string;
  /** Missing if the file does not parse. */
  readonly document?: MapValue;
  readonly id?: string;
  readonly version?: Version;
  /** The valid entries of `$deps`, by `$id`. */
  readonly ranges: ReadonlyMap<string, VersionRange>;
}

/** A file that does not parse keeps the `$id` and `$version` in its text, so that its importers are not blamed. */
export function listingOf({ path, text }: SourceFile, { documents: [first] }: Parsed): Listing {
  const document = first?.kind === 'map' ? first : undefined;
  const read = (key: string): string | undefined => {
    if (!document) return new RegExp(String.raw`\$${key}["']?\s*:\s*["']?([\w.+-]+)`).exec(text)?.[1];
    const value = childOf(document, `$${key}`);
    return value?.kind === 'scalar' ? (value.spelling ?? String(value.value)) : undefined;
  };
  const block = childOf(document, '$deps');
  const ranges = (block?.kind === 'map' ? uncommented(block) : []).flatMap(([id, { value }]) => {
    const range = parseRange(textOf(value) ?? '');
    return range ? [[id, range] as const] : [];
  });
  return { path, document, id: read('id'), version: parseVersion(read('version') ?? ''), ranges: new Map(ranges) };
}

function sharedFolders(one: string, other: string): number {
  const theirs = other.split('/').slice(0, -1);
  return one.split('/').findIndex((name, index) => name !== theirs[index]);
}

export class Registry {
  private readonly byPath: ReadonlyMap<string, Listing>;
  private readonly byId: ReadonlyMap<string | undefined, readonly Listing[]>;
  private readonly selections = new Map<Listing, ReadonlyMap<string, readonly Listing[]>>();
  private readonly closures = new Map<Listing, ReadonlySet<Listing>>();

  constructor(readonly listings: readonly Listing[]) {
    this.byPath = new Map(listings.map((listing) => [listing.path, listing]));
    this.byId = groupBy(listings, ({ id }) => id);
  }

  at(path: string): Listing | undefined {
    return this.byPath.get(path);
  }

  ids(): string[] {
    return [...this.byId.keys()].filter((id) => id !== undefined);
  }

  withId(id: string): readonly Listing[] {
    return this.byId.get(id) ?? [];
  }

  /** The file that an importer's range selects. Of several with one version, those in the nearest folder are given. */
  selected(importer: Listing, id: string): readonly Listing[] {
    return this.selectionsOf(importer).get(id) ?? [];
  }

  /** The file, and all that its ranges select, directly or not. Nearest first. */
  closureOf(listing: Listing): ReadonlySet<Listing> {
    const next = (importer: Listing): Listing[] =>
      [...this.selectionsOf(importer).values()].flatMap((files) => files.slice(0, 1));
    return getOrAdd(this.closures, listing, () => closure([listing], next));
  }

  /** The entries of `$deps` through which a file uses others, directly or not. */
  rangesOf(path: string): DependencyRange[] {
    const start = this.at(path);
    return [...(start ? this.closureOf(start) : [])].flatMap((importer) =>
      [...importer.ranges.keys()].flatMap((id) => {
        const value = childOf(childOf(importer.document, '$deps'), id);
        const [selected] = this.selected(importer, id);
        if (!value || !selected) return [];
        const filesOf = (): string[] => Array.from(this.closureOf(selected), (listing) => listing.path);
        const name = importer === start ? id : `${importer.id} ${id}`;
        return {
          name,
          text: textOf(value) ?? '',
          origin: value.origin,
          // Only an edited range needs them.
          get files() {
            return filesOf();
          },
        };
      }),
    );
  }

  private selectionsOf(importer: Listing): ReadonlyMap<string, readonly Listing[]> {
    const select = (id: string, range: VersionRange): Listing[] => {
      const published = this.withId(id);
      const versions = published.flatMap(({ version }) => version ?? []);
      const wanted = selectVersion(range, versions, importer.version);
      const files = published.filter(({ version }) => wanted && version?.compare(wanted) === 0);
      const nearest = Math.max(...files.map(({ path }) => sharedFolders(path, importer.path)));
      return files.filter(({ path }) => sharedFolders(path, importer.path) === nearest);
    };
    return getOrAdd(
      this.selections,
      importer,
      () => new Map(Array.from(importer.ranges, ([id, range]) => [id, select(id, range)])),
    );
  }
}
