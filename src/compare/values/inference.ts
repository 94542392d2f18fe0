// A computed value moves when an input does, and its own line stays as it was. This looks for that input.
import { getOrAdd } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import type { Location } from '../../model/finding.js';
import type { Side } from '../../model/origin.js';
import { firstEdited, firstEditIn } from '../cause.js';
import { OWN, type Verdict } from './blame.js';
import { factOf, keyOf, sideWithValue, type Difference } from './differences.js';

const MOST_ROUNDS = 8;
const MOST_LINES_READ = 20;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;

export interface Inferred {
  readonly verdict: Verdict;
  /** Other edits could be the cause as well. */
  readonly isGuess: boolean;
}

/** The edits of a run that say something, by the first name on their line, which is what they assign. */
export class EditedNames {
  private readonly byFile = new Map<string, ReadonlyMap<string, Location>>();

  constructor(readonly edits: Edits) {}

  in(file: string): ReadonlyMap<string, Location> {
    return getOrAdd(this.byFile, file, () => {
      const names = new Map<string, Location>();
      const paths = { head: file, base: this.edits.changeOf('head', file)?.base ?? file };
      const hunks = this.edits.hunksOf('head', file);
      for (const side of ['head', 'base'] as const)
        for (const { [side]: span } of hunks)
          for (let line = span.start; line < span.end; line += 1) this.add(names, side, paths[side], line);
      return names;
    });
  }

  private add(names: Map<string, Location>, side: Side, file: string, line: number): void {
    const text = this.edits.lineText(side, file, line) ?? '';
    if (/^\s*(?:#|\/\/|$)/.test(text)) return;
    const name = text.slice(0, 200).match(WORD)?.[0] ?? '';
    const range = { file, line, column: text.search(/\S/) + 1, endLine: line, endColumn: text.trimEnd().length + 1 };
    const location = firstEdited(this.edits, side, [range]);
    if (location && !names.has(name)) names.set(name, location);
  }
}

/**
 * Causes for the differences that have no verdict. The input is, in this order: a moved value or an edit in
 * `files` that the line names, what moved the other values from outside, or the first edit in `files`.
 */
export function inferCauses(
  verdicts: ReadonlyMap<Difference, Verdict>,
  files: readonly string[],
  names: EditedNames,
  hasOwnEdits: boolean,
): Map<Difference, Inferred> {
  const inferred = new Map<Difference, Inferred>();
  let open = [...verdicts.keys()].filter((difference) => !verdicts.get(difference));
  if (open.length === 0) return inferred;

  const edited = new Map(files.toReversed().flatMap((file) => [...names.in(file)]));
  const inputs = new Map<string, Verdict>(edited);
  const learn = (difference: Difference, verdict: Verdict): void => {
    if (verdict && (verdict !== OWN || !inputs.has(keyOf(difference)))) inputs.set(keyOf(difference), verdict);
  };
  for (const [difference, verdict] of verdicts) if (verdict === OWN) inputs.set(keyOf(difference), OWN);
  for (const [difference, verdict] of verdicts) learn(difference, verdict);

  const words = new Map(open.map((difference) => [difference, wordsAt(difference, names.edits)]));
  for (let round = 0, before = 0; round < MOST_ROUNDS && open.length !== before; round += 1) {
    before = open.length;
    open = open.filter((difference) => {
      const named = (words.get(difference) ?? []).flatMap((word) => inputs.get(word) ?? []);
      const verdict = named.find((input) => input !== OWN) ?? named[0];
      if (!verdict) return true;
      inferred.set(difference, { verdict, isGuess: false });
      learn(difference, verdict);
      return false;
    });
  }

  const outside = [...verdicts.values()].find((verdict) => verdict && verdict !== OWN);
  const editedFiles = files.filter((file) => names.in(file).size > 0);
  const [first] = editedFiles.flatMap((file) => [...names.in(file).values()].slice(0, 1));
  const verdict = outside ?? first ?? (hasOwnEdits ? OWN : firstEditIn(names.edits, files));
  for (const difference of open) inferred.set(difference, { verdict, isGuess: hasOwnEdits || edited.size > 1 });
  return inferred;
}

/** The names in the expression that a value comes from, without the key that it is assigned to. */
function wordsAt(difference: Difference, edits: Edits): string[] {
  const side = sideWithValue(difference);
  const fact = factOf(difference, side);
  if (!fact) return [];
  const length = Math.min(fact.endLine - fact.line + 1, MOST_LINES_READ);
  const text = Array.from({ length }, (_, offset) => edits.lineText(side, fact.file, fact.line + offset) ?? '');
  const words = text.join('\n').slice(0, 2000).match(WORD) ?? [];
  return words.slice(words[0] === keyOf(difference) ? 1 : 0);
}
