// Downloaded folders, kept between runs. An entry is written beside its place and then renamed, so another run sees
// all of it or nothing.
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { quote } from '../model/wording.js';
import { DownloadError } from './request.js';

export interface CacheEntry {
  readonly folder: string;
  /** Of the content, as it was downloaded. */
  readonly checksum: string;
}

/** `address` identifies the content. `label` only helps a person who looks into the cache. */
export function cachePlaceOf(section: string, label: string, address: string): string {
  const name = `${label.replace(/[^\w.-]/g, '_').slice(0, 80)}-${createHash('sha256').update(address).digest('hex').slice(0, 32)}`;
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'schema-warden', section, name);
}

export function readCache(place: string): CacheEntry | undefined {
  try {
    return { folder: join(place, 'files'), checksum: readFileSync(join(place, 'checksum'), 'utf8') };
  } catch {
    return undefined;
  }
}

/** The paths of `files` are known to stay inside their folder. */
export function writeCache(place: string, files: ReadonlyMap<string, Uint8Array>, checksum: string): CacheEntry {
  let draft: string | undefined;
  try {
    mkdirSync(dirname(place), { recursive: true, mode: 0o700 });
    draft = mkdtempSync(join(dirname(place), '.draft-'));
    for (const [path, content] of files) {
      mkdirSync(dirname(join(draft, 'files', path)), { recursive: true });
      writeFileSync(join(draft, 'files', path), content);
    }
    writeFileSync(join(draft, 'checksum'), checksum);
    renameSync(draft, place);
    return { folder: join(place, 'files'), checksum };
  } catch (error) {
    // Another run may have been faster.
    const entry = readCache(place);
    if (entry) return entry;
    const { code = 'unknown' } = error as NodeJS.ErrnoException;
    throw new DownloadError('refused', `writing it to the cache failed with ${quote(code)}`);
  } finally {
    if (draft !== undefined) rmSync(draft, { recursive: true, force: true });
  }
}
