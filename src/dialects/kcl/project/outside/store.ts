// Gets the files of published dependencies that the snapshot lacks: from the repository's own history, from kpm's
// caches, from our cache, or by a download. One store serves both commits, so each is fetched and parsed once.
import { join } from 'node:path';
import { Budget } from '../../../../model/budget.js';
import { getOrAdd } from '../../../../model/collections.js';
import { counted, quote } from '../../../../model/wording.js';
import { readCache } from '../../../../remote/cache.js';
import { DiskFolder, isFolder } from '../../../../remote/folder.js';
import { isListed, policyLineFor } from '../../../../remote/hosts.js';
import { downloadErrorOf } from '../../../../remote/request.js';
import type { DialectSettings } from '../../../dialect.js';
import { KCL_LIMITS } from '../../limits.js';
import {
  baseNameOf,
  isPinned,
  kpmFolderOf,
  PUBLISHED_PREFIX,
  referenceOf,
  type RegistrySource,
  type Source,
} from '../sources.js';
import { addressOf, cachePlaceFor, hostsFor, kpmCaches, urlOf } from './kpm.js';

/** Why the files of a dependency are not at hand. */
export interface Absence {
  /** Completes "The dependency `x` ...". It holds no path of this machine. */
  readonly reason: string;
  readonly policyFix?: string;
  /** A download was allowed and tried, or the files are not those that were asked for. */
  readonly isFailure?: boolean;
}

export interface Stored {
  readonly folder: DiskFolder;
  /** Known for what we fetched ourselves. */
  readonly checksum?: string;
}

const NOT_HERE = 'is not in the repository or a cache';

const stores = new WeakMap<DialectSettings, Store>();

export function storeFor(settings: DialectSettings): Store {
  return getOrAdd(stores, settings, () => new Store(settings));
}

/** The git tags under which a registry's version is usually released, the most specific first. */
function releaseTagsOf({ name, tag = '' }: RegistrySource): string[] {
  const version = tag.replace(/^v/, '');
  return [`${name}-`, `${name}/`, `${name}@`, ''].flatMap((prefix) => [`${prefix}v${version}`, prefix + version]);
}

class Store {
  private readonly answers = new Map<string, Promise<Stored | Absence>>();
  private readonly commits = new Map<string, Promise<DiskFolder | undefined>>();
  private readonly roots = new Set<string>();
  private readonly downloads = new Budget(KCL_LIMITS.dependencyDownloads);

  constructor(private readonly settings: DialectSettings) {}

  /** The whole repository at the tag or commit that a source names, if its history has that. */
  fromHistory(source: Source): Promise<DiskFolder | undefined> {
    return getOrAdd(this.commits, JSON.stringify(source), async () => {
      const { directory } = this.settings;
      if (directory === undefined || !isPinned(source)) return undefined;
      const revisions = source.kind === 'git' ? [source] : releaseTagsOf(source).map((tag) => ({ tag }));
      const entry = await (await import('./download.js')).takeFromHistory(directory, revisions);
      return entry && new DiskFolder(this.rootFor(source), entry.folder);
    });
  }

  get(source: Source): Promise<Stored | Absence> {
    const url = urlOf(source);
    return getOrAdd(this.answers, url ? addressOf(source, url) : JSON.stringify(source), async () => {
      const found = await this.find(source, url);
      return 'reason' in found ? found : { ...found, folder: new DiskFolder(this.rootFor(source), found.folder) };
    });
  }

  /** The path under which the files are seen, which is the same on every machine. */
  private rootFor(source: Source): string {
    const name = `${PUBLISHED_PREFIX}${baseNameOf(source)}@${referenceOf(source) ?? 'latest'}`.replaceAll('/', '-');
    let root = name;
    for (let count = 2; this.roots.has(root); count++) root = `${name}~${count}`;
    this.roots.add(root);
    return root;
  }

  private async find(source: Source, url: URL | undefined): Promise<{ folder: string; checksum?: string } | Absence> {
    const { remoteHosts, offline } = this.settings;
    const name = kpmFolderOf(source);
    const folder =
      name &&
      kpmCaches()
        .map((cache) => join(cache, name))
        .find(isFolder);
    if (folder) return { folder };
    if (!url) return { reason: `${NOT_HERE}, and its address is not one that can be downloaded from` };
    const cached = isPinned(source) ? readCache(cachePlaceFor(source, url)) : undefined;
    if (cached) return cached;

    if (!isListed(url, remoteHosts)) {
      const reason = `${NOT_HERE}, and the policy's \`remote-hosts\` does not list ${quote(url.host)}`;
      return { reason, policyFix: policyLineFor(remoteHosts, hostsFor(url)) };
    }
    if (offline) return { reason: `${NOT_HERE}, and downloads are off in this run` };
    const failed = `could not be downloaded from ${quote(url.host)}`;
    if (!this.downloads.spend()) {
      const most = counted(this.downloads.limit, 'dependency', 'dependencies');
      return { reason: `${failed}: a run downloads at most ${most}`, isFailure: true };
    }
    try {
      return await (await import('./download.js')).download(source, url, this.settings);
    } catch (error) {
      const { message, host } = downloadErrorOf(error, KCL_LIMITS.attemptMs);
      const policyFix = host && policyLineFor(remoteHosts, [host, ...hostsFor(url)]);
      return { reason: `${failed}: ${message}`, policyFix, isFailure: true };
    }
  }
}
