// Brings a dependency into our cache, from a registry, from a git host, or from the history of the repository itself.
import { createHash } from 'node:crypto';
import semverCompare from 'semver/functions/compare-loose.js';
import semverValid from 'semver/functions/valid.js';
import { LIMITS } from '../../../../model/limits.js';
import { unpack } from '../../../../remote/archive.js';
import { cachePlaceOf, readCache, writeCache, type CacheEntry } from '../../../../remote/cache.js';
import {
  localArchive,
  localCommitOf,
  remoteArchive,
  remoteCommitOf,
  type Revision,
} from '../../../../remote/git-archive.js';
import { RegistryClient } from '../../../../remote/registry.js';
import { DownloadError } from '../../../../remote/request.js';
import { withRetries, type Transfer } from '../../../../remote/transfer.js';
import type { DialectSettings } from '../../../dialect.js';
import { KCL_LIMITS } from '../../limits.js';
import { baseNameOf, isPinned, referenceOf, type Source } from '../sources.js';
import { cachePlaceFor } from './kpm.js';

const limits = { ...KCL_LIMITS, redirects: LIMITS.redirects };

/** As kpm computes the `sum` of a lock file: the contents of all files, depth first, without their names. */
function checksumOf(files: ReadonlyMap<string, Uint8Array>): string {
  const hash = createHash('sha256');
  const counted = Array.from(files)
    .filter(([path]) => !/\.git|\.tar/.test(path))
    .map(([path, content]) => ({ order: Buffer.from(path.replaceAll('/', '\0')), content }));
  for (const { content } of counted.sort((a, b) => a.order.compare(b.order))) hash.update(content);
  return hash.digest('base64');
}

async function store(place: string, archive: Buffer): Promise<CacheEntry> {
  const files = await unpack(archive, limits);
  if (files.size === 0) throw new DownloadError('invalid', 'the archive is empty');
  return writeCache(place, files, checksumOf(files));
}

/** Tags such as `1.32` count too. */
function highestVersion(tags: readonly string[]): string {
  const versions = tags.flatMap((tag) => {
    const version = semverValid(tag.replace(/^v?\d+\.\d+$/, '$&.0'), true);
    return version === null ? [] : { tag, version };
  });
  const [highest] = versions.sort((a, b) => semverCompare(b.version, a.version));
  if (!highest) throw new DownloadError('invalid', 'the registry has no version of it');
  return highest.tag;
}

async function pin(source: Source, url: URL, transfer: Transfer): Promise<Source> {
  if (isPinned(source)) return source;
  if (source.kind === 'git') return { ...source, commit: await remoteCommitOf(url, source, transfer) };
  return { ...source, tag: highestVersion(await new RegistryClient(url, transfer).tags()) };
}

/** Throws a `DownloadError`. */
export async function download(source: Source, url: URL, settings: DialectSettings): Promise<CacheEntry> {
  const { remoteHosts: hosts, onStatus } = settings;
  const status = `Downloading ${baseNameOf(source)} from ${url.host}`.replace(/\p{C}/gu, '');
  const onBytes = (size: number): void => onStatus?.(`${status}: ${(size / 2 ** 20).toFixed(1)} MiB`);
  onStatus?.(status);
  try {
    return await withRetries({ hosts, limits, onBytes }, async (transfer) => {
      const pinned = await pin(source, url, transfer);
      const place = cachePlaceFor(pinned, url);
      const pull = (): Promise<Buffer> =>
        pinned.kind === 'git'
          ? remoteArchive(url, pinned, transfer)
          : new RegistryClient(url, transfer).pull(referenceOf(pinned) ?? '');
      return readCache(place) ?? store(place, await pull());
    });
  } finally {
    onStatus?.('');
  }
}

/** The first of these revisions. `undefined` if the clone lacks them or their files, as a shallow or partial one may. */
export async function takeFromHistory(
  directory: string,
  revisions: readonly Revision[],
): Promise<CacheEntry | undefined> {
  try {
    const commit = await localCommitOf(directory, revisions);
    if (commit === undefined) return undefined;
    const place = cachePlaceOf('kcl', 'commit', commit);
    return readCache(place) ?? (await store(place, await localArchive(directory, commit, limits)));
  } catch (error) {
    if (error instanceof DownloadError) return undefined;
    throw error;
  }
}
