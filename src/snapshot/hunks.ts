import { diffArrays } from 'diff';
import { Budget } from '../model/budget.js';
import type { Hunk } from '../model/edits.js';
import { LIMITS } from '../model/limits.js';
import type { BothSides } from '../model/origin.js';

/** The search takes time in the square of this. A longer difference is split at lines that both sides have once. */
const LONGEST_SEARCH = 400;

type Anchor = readonly [base: number, head: number];

function comparable(line: string): string {
  const text = line.trim();
  return text.endsWith(',') ? text.slice(0, -1) : text;
}

function hunkOf([baseStart, headStart]: Anchor, [baseEnd, headEnd]: Anchor): Hunk {
  return { base: { start: baseStart + 1, end: baseEnd + 1 }, head: { start: headStart + 1, end: headEnd + 1 } };
}

function search(base: readonly string[], head: readonly string[], from: Anchor, to: Anchor): Hunk[] | undefined {
  const runs = diffArrays(base.slice(from[0], to[0]), head.slice(from[1], to[1]), { maxEditLength: LONGEST_SEARCH });
  if (!runs) return undefined;
  const hunks: Hunk[] = [];
  let [at, start]: [Anchor, Anchor | undefined] = [from, undefined];
  for (const { added, removed, count } of runs) {
    if (added || removed) start ??= at;
    else if (start) {
      hunks.push(hunkOf(start, at));
      start = undefined;
    }
    at = [at[0] + (added ? 0 : count), at[1] + (removed ? 0 : count)];
  }
  return start ? [...hunks, hunkOf(start, at)] : hunks;
}

/** Where each line is; -1 for one that occurs again. */
function positionsOf(lines: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  lines.forEach((line, index) => positions.set(line, positions.has(line) ? -1 : index));
  return positions;
}

/** The longest run of lines that each side has once, in the same order. */
function anchorsOf(base: readonly string[], head: readonly string[]): Anchor[] {
  interface Chain {
    readonly anchor: Anchor;
    readonly previous: Chain | undefined;
  }
  const inHead = positionsOf(head);
  const bestByLength: Chain[] = [];
  for (const [line, baseIndex] of positionsOf(base)) {
    const headIndex = inHead.get(line) ?? -1;
    if (baseIndex < 0 || headIndex < 0) continue;
    let low = 0;
    for (let high = bestByLength.length; low < high;) {
      const middle = (low + high) >> 1;
      if ((bestByLength[middle]?.anchor[1] ?? 0) < headIndex) low = middle + 1;
      else high = middle;
    }
    bestByLength[low] = { anchor: [baseIndex, headIndex], previous: bestByLength[low - 1] };
  }
  const anchors: Anchor[] = [];
  for (let chain = bestByLength.at(-1); chain; chain = chain.previous) anchors.push(chain.anchor);
  return anchors.reverse();
}

function searchAll(base: readonly string[], head: readonly string[]): Hunk[] {
  const end: Anchor = [base.length, head.length];
  if (base.length === 0 || head.length === 0) return base.length === head.length ? [] : [hunkOf([0, 0], end)];
  const whole = search(base, head, [0, 0], end);
  if (whole) return whole;

  const hunks: Hunk[] = [];
  let from: Anchor = [0, 0];
  const budget = new Budget(LIMITS.diffSteps);
  for (const to of [...anchorsOf(base, head), end]) {
    const size = to[0] - from[0] + to[1] - from[1];
    if (size > 0) {
      const found = budget.isSpent ? undefined : search(base, head, from, to);
      if (found?.length !== 0) budget.spend(Math.min(size, LONGEST_SEARCH) ** 2 / 2);
      hunks.push(...(found ?? [hunkOf(from, to)]));
    }
    from = [to[0] + 1, to[1] + 1];
  }
  return hunks;
}

/** Whether lines that are only added, or only deleted, could as well be taken `by` lines further on. */
function canSlide(hunk: Hunk, by: number, lines: BothSides<readonly string[]>): boolean {
  const side = hunk.base.start === hunk.base.end ? 'head' : 'base';
  if (side === 'base' && hunk.head.start !== hunk.head.end) return false;
  const { start, end } = hunk[side];
  for (let step = Math.min(0, by); step < Math.max(0, by); step += 1) {
    if (lines[side][start - 1 + step] !== lines[side][end - 1 + step]) return false;
  }
  return true;
}

/** Among equal lines, such as closing brackets, the search can split one edit into a deletion and an addition. */
function joined(first: Hunk, second: Hunk, lines: BothSides<readonly string[]>): Hunk | undefined {
  const gap = second.base.start - first.base.end;
  const span = (down: number, up: number): Hunk => ({
    base: { start: first.base.start + down, end: second.base.end - up },
    head: { start: first.head.start + down, end: second.head.end - up },
  });
  if (canSlide(second, -gap, lines)) return span(0, gap);
  return canSlide(first, gap, lines) ? span(gap, 0) : undefined;
}

/** Indentation and a trailing comma do not count. */
export function hunksBetween(baseLines: readonly string[], headLines: readonly string[]): Hunk[] {
  const lines = { base: baseLines.map(comparable), head: headLines.map(comparable) };
  const hunks: Hunk[] = [];
  for (const hunk of searchAll(lines.base, lines.head)) {
    const previous = hunks.at(-1);
    const whole = previous && joined(previous, hunk, lines);
    hunks.splice(whole ? -1 : hunks.length, 1, whole ?? hunk);
  }
  return hunks;
}
