import type { Change } from '../model/finding.js';
import { quote } from '../model/wording.js';
import { notAChange } from './assess.js';
import type { FileGlob } from './policy.js';

/** A glob that matches nothing is usually a mistake, and under `include` it switches the check off. */
export function unmatchedGlobs(globs: readonly FileGlob[], files: () => readonly string[]): Change[] {
  const all = globs.length > 0 ? files() : [];
  return globs.flatMap(({ glob, matches, origin: { file, line, column, endLine, endColumn } }) => {
    if (all.some(matches)) return [];
    const hint = glob.startsWith('*.')
      ? ` Globs start at the root: ${quote(`**/${glob}`)} matches in every folder.`
      : '';
    const location = { file, line, column, endLine, endColumn, side: 'head' } as const;
    const observation = notAChange(
      'suspicious-construct',
      `The glob ${quote(glob)} matches no file, so it has no effect.${hint}`,
      location,
    );
    return [{ observation: { ...observation, subject: glob }, altered: [] }];
  });
}
