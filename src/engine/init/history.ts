// What the history says about how a repository is versioned.
import { getOrAdd } from '../../model/collections.js';
import { LIMITS } from '../../model/limits.js';
import { fileNameOf } from '../../model/paths.js';
import { DEFAULT_POLICY } from '../../policy/policy.js';
import { parseTag, type ReleaseTag } from '../../policy/release-tags.js';
import { isShallow } from '../../snapshot/fetch.js';
import { runGit, linesOf, type Git } from '../../snapshot/git.js';
import { readLog, VERSION_LINE, type LoggedCommit } from '../../snapshot/log.js';
import type { Layout } from './layout.js';

/** For each file, the ids of some commits. */
type CommitsByFile = ReadonlyMap<string, ReadonlySet<string>>;

export interface History {
  /** The commits that touch a schema or a config, newest first. */
  readonly schemaCommits: readonly LoggedCommit[];
  /** The commits that edited a file. Creating it does not count. */
  readonly edits: CommitsByFile;
  /** The commits that moved the version in a file. */
  readonly bumps: CommitsByFile;
  /** Release tags up to the tip, in series that are still in use. */
  readonly tags: readonly ReleaseTag[];
  /** A shallow clone hides commits that would have been read. */
  readonly isCutShort?: boolean;
}

/** A series of tags that has had no new one for this long no longer says how the repository is released. */
const STALE_SECONDS = 2 * 365 * 24 * 3600;

function byFile(commits: readonly LoggedCommit[]): CommitsByFile {
  const result = new Map<string, Set<string>>();
  for (const { id, files } of commits) for (const file of files) getOrAdd(result, file, () => new Set()).add(id);
  return result;
}

async function currentTags(git: Git, tip: LoggedCommit): Promise<ReleaseTag[]> {
  const list = (filter: string): Promise<string> =>
    runGit(git, ['for-each-ref', '--format=%(creatordate:unix) %(refname:lstrip=2)', filter, 'refs/tags']);
  const lines = (await Promise.all([list(`--no-contains=${tip.id}`), list(`--points-at=${tip.id}`)])).flatMap(linesOf);
  const tags = lines.map((line) => ({ time: parseInt(line), tag: parseTag(line.slice(line.indexOf(' ') + 1)) }));
  const releases = tags.filter(({ tag }) => tag.version && DEFAULT_POLICY.isReleaseTag(tag.name));
  const inUse = new Set(releases.filter(({ time }) => time > tip.time - STALE_SECONDS).map(({ tag }) => tag.prefix));
  return releases.map(({ tag }) => tag).filter(({ prefix }) => inUse.has(prefix));
}

export async function readHistory(git: Git, tip: string | undefined, { files }: Layout): Promise<History> {
  const count = LIMITS.initHistoryCommits;
  const all = tip === undefined ? [] : await readLog(git, tip, { count, files: 'all' });
  const [newest] = all;
  if (!newest) return { schemaCommits: [], edits: new Map(), bumps: new Map(), tags: [] };
  const names = new Set(files.flatMap(({ versionFile, manifest }) => versionFile ?? manifest ?? []).map(fileNameOf));
  const paths = Array.from(names, (name) => `:(top,glob)**/${name.replace(/[*?[\\]/g, '\\$&')}`);
  const oldest = all.at(-1)?.parent;
  const range = oldest === undefined ? newest.id : `${oldest}..${newest.id}`;
  const [edited, bumped, tags] = await Promise.all([
    readLog(git, range, { count, files: 'edited' }),
    paths.length > 0
      ? readLog(git, range, { count, paths: paths.slice(0, 1000), files: 'edited', line: VERSION_LINE })
      : [],
    currentTags(git, newest),
  ]);
  const known = new Set(files.map(({ path }) => path));
  return {
    schemaCommits: all.filter((commit) => commit.parent !== undefined && commit.files.some((file) => known.has(file))),
    edits: byFile(edited),
    bumps: byFile(bumped),
    tags,
    isCutShort: all.length < count && (await isShallow(git)),
  };
}
