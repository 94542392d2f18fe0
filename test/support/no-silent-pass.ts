import fc from 'fast-check';
import { expect } from 'vitest';
import { runForReport } from './cli.js';
import { runs } from './property.js';
import { createRepository, type Files } from './repository.js';

/** What one commit holds. */
export interface Planted {
  readonly hasBreak: boolean;
  readonly hasFault: boolean;
}

/** Whether the base and the head have the fault. */
const TIMINGS = { repaired: [true, false], 'at both commits': [true, true], new: [false, true] } as const;

/**
 * Plants a break at the head, and an unrelated fault that is repaired, stays or is new. The check must give an error
 * or a warning. `write` returns all files of one commit of a sample. Where `isReadPast` holds, the fault is one that
 * the dialect reads past, so the break itself must be found.
 */
export function assertNoSilentPass<Sample>(
  samples: fc.Arbitrary<Sample>,
  write: (sample: Sample, planted: Planted) => Files,
  {
    count = 20,
    isReadPast,
  }: { count?: number; isReadPast?: (sample: Sample, timing: keyof typeof TIMINGS) => boolean } = {},
) {
  const timings = fc.constantFrom(...(Object.keys(TIMINGS) as (keyof typeof TIMINGS)[]));
  const property = fc.property(samples, timings, (sample, timing) => {
    const [atBase, atHead] = TIMINGS[timing];
    const base = write(sample, { hasBreak: false, hasFault: atBase });
    const head = write(sample, { hasBreak: true, hasFault: atHead });
    const deleted = Object.fromEntries(Object.keys(base).map((path) => [path, null]));
    const { directory, commits } = createRepository(base, { ...deleted, ...head });
    const { findings } = runForReport(directory, 'check', '--base', commits[0], '--head', commits[1]);
    const loud = findings.filter(({ level }) => level !== 'notice');
    const wanted = isReadPast?.(sample, timing) ? loud.filter(({ impact }) => impact !== null) : loud;
    expect(wanted, JSON.stringify({ base, head, findings }, null, 2)).not.toEqual([]);
  });
  fc.assert(property, { ...runs(count), endOnFailure: true });
}
