/** Settings for a property test. `FUZZ_SEED` picks other inputs, and `FUZZ_RUNS` another number of them. */
export function runs(count: number) {
  return { seed: Number(process.env.FUZZ_SEED || 1), numRuns: Number(process.env.FUZZ_RUNS || count) };
}
