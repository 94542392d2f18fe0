import { existsSync, readFileSync } from 'node:fs';
import { LIMITS } from '../model/limits.js';
import { decode, PREVIEW_BYTES, tooLarge, withheld, type Content } from './decode.js';
import { absentObjects, tryFetch } from './fetch.js';
import { gitFailure, linesOf, runGit, tryGit, type Git } from './git.js';
import { countText } from './text-meter.js';

export const MISSING_BLOB = withheld("The file's content is missing from the git repository. Fetch or clone it again.");

/** The remote that a partial clone gets absent objects from. The file is read directly, to spare a process. */
export function promisorIn(configFile: string): string | undefined {
  const config = existsSync(configFile) ? readFileSync(configFile, 'utf8') : '';
  const remote = /^\[remote "(.+)"\][^[]*^\s*promisor\s*=\s*true/im.exec(config);
  return (remote ?? /^\s*partialclone\s*=\s*(\S+)/im.exec(config))?.[1];
}

/**
 * Left to itself, a blobless clone makes one request for each blob that it lacks.
 * Returns the ids that are present afterwards.
 */
export async function fetchAbsentBlobs(git: Git, remote: string, ids: readonly string[]): Promise<string[]> {
  const absent = new Set(await absentObjects(git, 'blob', ids));
  if (absent.size === 0) return [...ids];
  // If the server learnt which commits we have, it would assume that we have their blobs too.
  const settings = [['fetch.negotiationAlgorithm', 'noop']] as const;
  const wanted = new Set(absent);
  while (wanted.size > 0 && absent.size - wanted.size < LIMITS.refusedBlobs) {
    const result = await tryFetch(git, [remote], { lines: [...wanted], settings });
    if (result.ok) return ids.filter((id) => wanted.has(id) || !absent.has(id));
    const refused = /not our ref (\w+)/.exec(result.complaint)?.[1] ?? '';
    if (!wanted.delete(refused)) throw gitFailure('fetch', result);
  }
  return ids.filter((id) => !absent.has(id));
}

/** Decodes each blob as soon as all of it has arrived, so that git's output is never held whole. */
function batchReader(contents: Map<string, Content>): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let lacking = 0;
  return (chunk) => {
    chunks.push(chunk);
    if ((lacking -= chunk.length) > 0) return;
    const output = Buffer.concat(chunks);
    let start = 0;
    for (let end = output.indexOf(10); end >= 0; end = output.indexOf(10, start)) {
      const [id = '', type, size] = output.toString('latin1', start, end).split(' ');
      const stop = size === undefined ? end : end + 1 + Number(size);
      if ((lacking = stop + 1 - output.length) > 0) break;
      const bytes = output.subarray(end + 1, stop);
      countText(bytes.length);
      if (type === 'blob') contents.set(id, bytes.length > LIMITS.fileBytes ? tooLarge(bytes) : decode(bytes));
      start = stop + 1;
    }
    chunks = [output.subarray(start)];
  };
}

/** Asks for sizes first, and so never holds more than one file of the largest size allowed. */
async function readBySize(git: Git, ids: readonly string[], contents: Map<string, Content>): Promise<void> {
  let batch: string[] = [];
  let batchBytes = 0;
  const flush = async (): Promise<void> => {
    if (batch.length > 0) await tryGit(git, ['cat-file', '--batch'], { lines: batch, onOutput: batchReader(contents) });
    [batch, batchBytes] = [[], 0];
  };
  for (const line of linesOf(await runGit(git, ['cat-file', '--batch-check'], { lines: ids }))) {
    const [id = '', , size = '0'] = line.split(' ');
    if (Number(size) > LIMITS.fileBytes) {
      contents.set(id, tooLarge((await tryGit(git, ['cat-file', 'blob', id], { maxBytes: PREVIEW_BYTES })).output));
      continue;
    }
    if (batchBytes + Number(size) > LIMITS.fileBytes) await flush();
    batch.push(id);
    batchBytes += Number(size);
  }
  await flush();
}

/** Decoded blobs by id, without the missing ones. One process does it, unless they are very large. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<Map<string, Content>> {
  const contents = new Map<string, Content>();
  const options = { lines: ids, maxBytes: LIMITS.fileBytes, onOutput: batchReader(contents) };
  const batch = await tryGit(git, ['cat-file', '--batch', '--buffer'], options);
  const rest = ids.filter((id) => !contents.has(id));
  if (!batch.ok && rest.length > 0) await readBySize(git, rest, contents);
  return contents;
}
