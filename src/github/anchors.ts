// One comment on a line outside GitHub's diff makes it reject the whole review.
import type { Location } from '../model/finding.js';
import type { BothSides } from '../model/origin.js';
import type { Api } from './api.js';

export interface Anchor {
  readonly path: string;
  readonly line: number;
  readonly side: 'LEFT' | 'RIGHT';
}

export type FindAnchor = (location: Location) => Anchor | undefined;

type LineAnchors = Map<number, Anchor>;

/** Reads the pull request's files until it has seen those of all the locations. */
export async function loadAnchors(api: Api, pullNumber: number, locations: readonly Location[]): Promise<FindAnchor> {
  const { octokit, repo } = api;
  const keyOf = (side: string, file: string): string => `${side} ${file}`;
  const missing = new Set(locations.map(({ side, file }) => keyOf(side, file)));
  const files = new Map<string, LineAnchors>();
  if (missing.size > 0) {
    const query = { ...repo, pull_number: pullNumber, per_page: 100 };
    for await (const page of octokit.paginate.iterator(octokit.rest.pulls.listFiles, query)) {
      for (const { filename, previous_filename: oldName, status, patch = '' } of page.data) {
        const keys = {
          head: keyOf('head', filename),
          base: keyOf('base', status === 'copied' ? filename : (oldName ?? filename)),
        };
        for (const side of ['base', 'head'] as const) {
          if (missing.delete(keys[side])) files.set(keys[side], anchorsIn(filename, patch)[side]);
        }
      }
      if (missing.size === 0) break;
    }
  }
  return ({ side, file, line, endLine = line }) => {
    const anchors = files.get(keyOf(side, file));
    for (let candidate = line; anchors && candidate <= endLine; candidate++) {
      if (anchors.has(candidate)) return anchors.get(candidate);
    }
    return undefined;
  };
}

/** By line number at each commit. GitHub takes an unchanged line only by its number on the right. */
function anchorsIn(path: string, patch: string): BothSides<LineAnchors> {
  const anchors: BothSides<LineAnchors> = { base: new Map(), head: new Map() };
  let [base, head] = [0, 0];
  for (const row of patch.split('\n')) {
    const header = /^@@ -(\d+)(?:,\d+)? \+(\d+)/.exec(row);
    if (header) [base, head] = [Number(header[1]), Number(header[2])];
    else if (row.startsWith('-')) anchors.base.set(base, { path, line: base++, side: 'LEFT' });
    else if (row.startsWith('+') || row.startsWith(' ')) {
      const anchor: Anchor = { path, line: head, side: 'RIGHT' };
      anchors.head.set(head++, anchor);
      if (row.startsWith(' ')) anchors.base.set(base++, anchor);
    }
  }
  return anchors;
}
