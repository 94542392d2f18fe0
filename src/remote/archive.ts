// Unpacks a tar archive in memory. No link is ever written to the disk: one that stays in the archive becomes a copy.
import { gunzipSync } from 'node:zlib';
import { unpackTar, type ParsedTarEntryWithData, type TarHeader } from 'modern-tar';
import { Budget } from '../model/budget.js';
import { directoryOf, isInside, resolvePath } from '../model/paths.js';
import { counted, quote } from '../model/wording.js';
import { DownloadError, tooLarge } from './request.js';

export interface ArchiveLimits {
  readonly unpackedBytes: number;
  readonly archiveFiles: number;
}

export function tooLargeUnpacked({ unpackedBytes }: ArchiveLimits): DownloadError {
  return tooLarge(unpackedBytes, 'the unpacked archive');
}

function pathOf(name: string): string {
  // A backslash or a drive letter would lead elsewhere on Windows.
  const path = /^\/|^[a-z]:|[\\\0]/i.test(name) ? undefined : resolvePath('', name);
  if (path === undefined) throw new DownloadError('invalid', `the archive's entry ${quote(name)} leaves its folder`);
  return path;
}

async function entriesOf(archive: Buffer, limits: ArchiveLimits, count: Budget): Promise<ParsedTarEntryWithData[]> {
  try {
    const isCompressed = archive[0] === 0x1f && archive[1] === 0x8b;
    const tar = isCompressed ? gunzipSync(archive, { maxOutputLength: limits.unpackedBytes }) : archive;
    const filter = ({ type, size }: TarHeader): boolean => {
      if (size > limits.unpackedBytes) throw tooLargeUnpacked(limits);
      return type !== 'directory' && count.spend();
    };
    return await unpackTar(tar, { strict: true, filter });
  } catch (error) {
    if (error instanceof DownloadError) throw error;
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLargeUnpacked(limits);
    throw new DownloadError('invalid', 'it is not a valid tar archive');
  }
}

/** The content of each file, by its path. */
export async function unpack(archive: Buffer, limits: ArchiveLimits): Promise<Map<string, Uint8Array>> {
  const count = new Budget(limits.archiveFiles, () => {
    throw new DownloadError('invalid', `the archive holds more than ${counted(limits.archiveFiles, 'file')}`);
  });
  const size = new Budget(limits.unpackedBytes, () => {
    throw tooLargeUnpacked(limits);
  });
  const files = new Map<string, Uint8Array>();
  const add = (path: string, content: Uint8Array): void => {
    size.spend(content.length);
    files.set(path, content);
  };
  const links: [path: string, target: string | undefined][] = [];
  for (const { header, data = new Uint8Array() } of await entriesOf(archive, limits, count)) {
    const { name, type = 'file', linkname = '' } = header;
    const path = pathOf(name);
    if (type === 'file') add(path, data);
    else if (type === 'link') links.push([path, pathOf(linkname)]);
    else if (type === 'symlink' && !linkname.startsWith('/'))
      links.push([path, resolvePath(directoryOf(path), linkname)]);
  }
  const originals = Array.from(files);
  for (const [path, target] of links) {
    if (target === undefined || isInside(path, target)) continue;
    for (const [original, content] of originals) {
      if (original.startsWith(target) && isInside(original, target) && count.spend())
        add(path + original.slice(target.length), content);
    }
  }
  return files;
}
