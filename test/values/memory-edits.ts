import type { Edits } from '../../src/model/edits.js';
import type { Side } from '../../src/model/origin.js';
import { hunksBetween } from '../../src/snapshot/hunks.js';

export type Texts = Record<string, string>;

/** The edits between two sets of files, without git and so without renames. */
export function memoryEdits(base: Texts, head: Texts): Edits {
  const split = (texts: Texts) => new Map(Object.entries(texts).map(([path, text]) => [path, text.split('\n')]));
  const lines = { base: split(base), head: split(head) };
  const paths = Object.keys({ ...base, ...head }).filter((path) => base[path] !== head[path]);
  const changes = new Map(
    paths.map((path) => {
      const change = { base: path in base ? path : undefined, head: path in head ? path : undefined };
      return [path, { change, hunks: hunksBetween(lines.base.get(path) ?? [], lines.head.get(path) ?? []) }];
    }),
  );
  const entry = (side: Side, file: string) => (lines[side].has(file) ? changes.get(file) : undefined);
  return {
    files: Array.from(changes.values(), ({ change }) => change),
    changeOf: (side, file) => entry(side, file)?.change,
    hunksOf: (side, file) => entry(side, file)?.hunks ?? [],
    lineText: (side, file, line) => lines[side].get(file)?.[line - 1],
  };
}

/** Replaces the first occurrence of each `from` with the `to` that follows it. */
export function edited(files: Texts, edits: Record<string, readonly string[]>): Texts {
  const result = { ...files };
  for (const [path, pairs] of Object.entries(edits)) {
    for (let index = 0; index < pairs.length; index += 2) {
      if (!result[path].includes(pairs[index])) throw new Error(`${path} lacks ${pairs[index]}`);
      result[path] = result[path].replace(pairs[index], () => pairs[index + 1]);
    }
  }
  return result;
}
