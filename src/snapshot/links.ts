import { LIMITS } from '../model/limits.js';
import { ancestorsOf, directoryOf, isInside, joinPath } from '../model/paths.js';
import type { FileStore } from './file-store.js';
import { LINK_MODE, type Entry, type Listing } from './listing.js';

interface LinkedListing {
  readonly listing: Listing;
  /** The real file behind each path that is, or passes through, a link. */
  readonly aliases: ReadonlyMap<string, string>;
}

/** Where a link leads, step by step as the system would go. `undefined` if it leaves the repository or loops. */
function destinationOf(link: string, targets: ReadonlyMap<string, string>): string | undefined {
  const steps = link.split('/').reverse();
  let place = '';
  for (let hops = 0, step = steps.pop(); step !== undefined; step = steps.pop()) {
    if (step === '..' && place === '') return undefined;
    if (step === '.' || step === '') continue;
    const next = step === '..' ? directoryOf(place) : joinPath(place, step);
    const target = targets.get(next);
    if (target === undefined) place = next;
    else if (++hops > LIMITS.linkHops || target.length > 4096 || /^(?:\/|[a-z]:|$)/i.test(target)) return undefined;
    else steps.push(...target.split('/').reverse());
  }
  return place;
}

async function targetsOf(links: readonly Entry[], store: FileStore): Promise<Map<string, string>> {
  await store.load(links);
  return new Map(links.map((link) => [link.path, store.contentOf(link).text]));
}

/** Where a path leads through the links that a listing still has. */
export async function realPathIn(listing: Listing, store: FileStore, path: string): Promise<string | undefined> {
  const passesLink = [path, ...ancestorsOf(path)].some((place) => listing.file(place)?.mode === LINK_MODE);
  return passesLink ? destinationOf(path, await targetsOf(listing.links(), store)) : path;
}

/** Replaces each symbolic link that stays in the repository by the file or files that it leads to. */
export async function followLinks(listing: Listing, store: FileStore): Promise<LinkedListing> {
  const aliases = new Map<string, string>();
  const links = listing.links();
  if (links.length === 0) return { listing, aliases };
  const targets = await targetsOf(links, store);
  const changes = new Map<string, Entry | undefined>();

  const mount = (alias: string, source: string, linksTaken: readonly string[]): void => {
    const real = targets.has(source) ? destinationOf(source, targets) : source;
    if (real === undefined || changes.size > LIMITS.linkedPaths || linksTaken.length > LIMITS.linkHops) return;
    const file = listing.file(real);
    if (file) {
      changes.set(alias, { ...file, path: alias });
      aliases.set(alias, real);
    } else if (listing.hasDirectory(real)) {
      changes.set(alias, undefined);
      const taken = [...linksTaken, source];
      if (taken.some((link) => isInside(link, real))) return;
      for (const path of listing.filesUnder(real)) mount(alias + path.slice(real.length), path, taken);
    }
  };
  for (const { path } of links) mount(path, path, []);
  return { listing: listing.with(changes), aliases };
}
