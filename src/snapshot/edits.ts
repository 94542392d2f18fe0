import { getOrAdd } from '../model/collections.js';
import type { Edits, FileChange, Hunk } from '../model/edits.js';
import type { BothSides, Side } from '../model/origin.js';
import { hunksBetween } from './hunks.js';
import type { SourceFile } from './snapshot.js';
import type { Tree } from './tree.js';

const splitFiles = new WeakMap<SourceFile, readonly string[]>();

/** Empty for a file that is absent or not loaded. */
export function linesOfFile(tree: Tree, path: string | undefined): readonly string[] {
  const file = path !== undefined && tree.isLoaded(path) ? tree.read(path) : undefined;
  if (!file?.text) return [];
  return getOrAdd(splitFiles, file, () => (file.text.endsWith('\n') ? file.text.slice(0, -1) : file.text).split('\n'));
}

/** The line differences of two trees, worked out for a file when it is first asked about. */
export class TreeEdits implements Edits {
  private readonly byPath = { base: new Map<string, FileChange>(), head: new Map<string, FileChange>() };
  private readonly hunks = new Map<FileChange, readonly Hunk[]>();

  constructor(
    readonly files: readonly FileChange[],
    private readonly trees: BothSides<Tree>,
  ) {
    for (const change of files) {
      if (change.base !== undefined) this.byPath.base.set(change.base, change);
      if (change.head !== undefined) this.byPath.head.set(change.head, change);
    }
  }

  changeOf(side: Side, file: string): FileChange | undefined {
    return this.byPath[side].get(file);
  }

  hunksOf(side: Side, file: string): readonly Hunk[] {
    const change = this.changeOf(side, file);
    if (!change) return [];
    return getOrAdd(this.hunks, change, () =>
      hunksBetween(linesOfFile(this.trees.base, change.base), linesOfFile(this.trees.head, change.head)),
    );
  }

  hasFolder(side: Side, folder: string): boolean {
    return this.trees[side].filesUnder(folder).length > 0;
  }

  lineText(side: Side, file: string, line: number): string | undefined {
    return linesOfFile(this.trees[side], file)[line - 1];
  }

  /** Loads the other side of each changed file that was read on one side only. */
  async loadCounterparts(): Promise<void> {
    const { base, head } = this.trees;
    const read = this.files.filter((change) => base.isLoaded(change.base ?? '') || head.isLoaded(change.head ?? ''));
    await Promise.all([
      base.load(read.flatMap((change) => change.base ?? [])),
      head.load(read.flatMap((change) => change.head ?? [])),
    ]);
  }
}
