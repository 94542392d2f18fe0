import { closureByLevel, getOrAdd, groupBy } from '../../model/collections.js';
import { fileNameOf } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { isProjectFile } from './candidates.js';

const FILE_MENTION = /(?<![\w-])[\w-]*\.(?:ya?ml|jsonc?)\b/gi;
/** Finds the names that `FILE_MENTION` cannot, since they end in something else. */
const REFERRED_PATH = /(?:\$ref|\bfile)["']?[ \t]*:\s{0,200}["']?(\.{0,2}\/(?:(?! #)[^\n:!"',}]){1,300})/g;
export const GLOBAL_MENTION = '$global';

/** For each mention, the files whose text has it. */
export type Mentions = ReadonlyMap<string, readonly string[]>;

/** The end of a file's name, which any path that leads to it must spell out. */
export function mentionOf(path: string): string {
  const name = fileNameOf(path);
  return name.match(FILE_MENTION)?.at(-1) ?? name;
}

/** Searches the candidates, and each file with a name that they mention, since it can pass a reference on. */
export async function indexMentions(snapshot: Snapshot, candidates: readonly string[]): Promise<Mentions> {
  const filesByMention = groupBy(snapshot.filesUnder(''), mentionOf);
  const mentions = new Map<string, string[]>();
  await closureByLevel(candidates, async (files) => {
    await snapshot.load(files);
    const fresh: string[] = [];
    for (const file of files) {
      for (const name of mentionsIn(file, snapshot.read(file)?.text ?? '')) {
        if (!mentions.has(name)) fresh.push(name);
        getOrAdd(mentions, name, () => []).push(file);
      }
    }
    return fresh.flatMap((name) => filesByMention.get(name) ?? []);
  });
  return mentions;
}

function mentionsIn(file: string, text: string): Set<string> {
  if (!isProjectFile(file) && !/\$(?:ref|use)/.test(text)) return new Set();
  const referred = Array.from(text.matchAll(REFERRED_PATH), ([, path = '']) => mentionOf(path.trim()));
  return new Set([
    ...(text.match(FILE_MENTION) ?? []),
    ...referred,
    ...(text.includes('global') ? [GLOBAL_MENTION] : []),
  ]);
}
