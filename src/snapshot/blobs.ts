import { readdirSync, existsSync } from 'node:fs';
import { LIMITS } from '../model/limits.js';
import { decode, PREVIEW_BYTES, tooLarge, withheld, type Content } from './decode.js';
import { absentObjects, REMOTE, tryFetch } from './fetch.js';
import { gitFailure, linesOf, runGit, tryGit, type Git } from './git.js';

export const MISSING_BLOB = withheld("The file's content is missing from the git repository. Fetch or clone it again.");

export function isPartialClone(packDirectory: string): boolean {
  return existsSync(packDirectory) && readdirSync(packDirectory).some((name) => name.endsWith('.promisor'));
}

/** Left to itself, a blobless clone makes one request for each blob that it lacks. */
export async function fetchAbsentBlobs(git: Git, ids: readonly string[]): Promise<void> {
  const absent = await absentObjects(git, 'blob', ids);
  if (absent.length === 0) return;
  const promisors = await tryGit(git, ['config', '--get-regexp', String.raw`^remote\..*\.promisor$`]);
  const remote = /^remote\.(.+)\.promisor true$/m.exec(promisors.output.toString())?.[1] ?? REMOTE;
  // Told which commits we have, the server would take their blobs as had too.
  const settings = [['fetch.negotiationAlgorithm', 'noop']] as const;
  const result = await tryFetch(git, ['--filter=blob:none', remote], { lines: absent, settings });
  if (!result.ok) throw gitFailure('fetch', result);
}

function parseBatch(output: Buffer, contents: Map<string, Content>): void {
  for (let start = 0, end = output.indexOf(10); end >= 0; end = output.indexOf(10, start)) {
    const [id = '', type, size] = output.toString('latin1', start, end).split(' ');
    start = end + 1;
    if (size === undefined) continue;
    const stop = start + Number(size);
    if (stop >= output.length) return;
    if (type === 'blob') contents.set(id, decode(output.subarray(start, stop)));
    start = stop + 1;
  }
}

/** Asks for sizes first, and so never holds more than one file of the largest size allowed. */
async function readBySize(git: Git, ids: readonly string[], contents: Map<string, Content>): Promise<void> {
  let batch: string[] = [];
  let batchBytes = 0;
  const flush = async (): Promise<void> => {
    if (batch.length > 0) parseBatch((await tryGit(git, ['cat-file', '--batch'], { lines: batch })).output, contents);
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
  const batch = await tryGit(git, ['cat-file', '--batch', '--buffer'], { lines: ids, maxBytes: LIMITS.fileBytes });
  parseBatch(batch.output, contents);
  const rest = ids.filter((id) => !contents.has(id));
  if (!batch.ok && rest.length > 0) await readBySize(git, rest, contents);
  return contents;
}
