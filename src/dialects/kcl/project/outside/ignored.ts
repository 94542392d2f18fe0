import ignore from 'ignore';
import { ancestorsOf, directoryOf, joinPath } from '../../../../model/paths.js';
import { readFiles, type Snapshot } from '../../../../snapshot/snapshot.js';

/** Whether the snapshot's `.gitignore` files exclude a file, or a folder above it. */
export async function isIgnored(snapshot: Snapshot, path: string): Promise<boolean> {
  const folders = ancestorsOf(path).reverse();
  const files = await readFiles(
    snapshot,
    folders.map((folder) => joinPath(folder, '.gitignore')),
  );
  // The nearest file that says anything about the path decides.
  for (const { path: file, text } of files.reverse()) {
    const relative = path.slice(joinPath(directoryOf(file), '').length);
    const { ignored, unignored } = ignore({ ignorecase: false, allowRelativePaths: true }).add(text).test(relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}
