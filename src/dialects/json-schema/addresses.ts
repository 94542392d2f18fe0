// Reads the address in a reference, or in the `$schema` of data, as a path of the repository.
import { ancestorsOf, directoryOf, resolvePath } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { decodePercents } from './document.js';

export function isAbsolute(address: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address);
}

/**
 * Authors write `file:a.json`, `file://a.json` and `file:///home/me/project/a.json`. The longest end of the path that
 * names a file counts, from the referring file's folder or one above it.
 */
function pathOfFileUrl(address: string, from: string, snapshot: Snapshot): string | undefined {
  const written = decodePercents(address.replace(/^file:\/*/i, ''));
  const isRooted = /^file:(?:\/\/\/|\/\/localhost\/|\/(?!\/))/i.test(address);
  const parts = written.split('/');
  const folders = isRooted ? ['', ...ancestorsOf(from)] : ancestorsOf(from);
  const found = (isRooted ? parts : [written])
    .flatMap((_, start) => folders.map((folder) => resolvePath(folder, parts.slice(start).join('/'))))
    .find((path) => path !== undefined && snapshot.has(path));
  return found ?? (/^\.\.?\//.test(written) ? resolvePath(directoryOf(from), written) : undefined);
}

/** The file that an address names when read as a path. It need not exist. */
export function pathOfAddress(address: string, from: string, snapshot: Snapshot): string | undefined {
  if (/^file:/i.test(address)) return pathOfFileUrl(address, from, snapshot);
  return isAbsolute(address) ? undefined : resolvePath(directoryOf(from), decodePercents(address));
}
