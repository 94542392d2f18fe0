/** The limits of the Compozy dialect. `docs/limits.md` is generated from these comments. */
export const COMPOZY_LIMITS = {
  /** References in a row. @exceeded The file gets an error. */
  referenceChain: 20,
  /** Characters in one reference. @exceeded The file gets an error. */
  referenceLength: 4096,
  /** Values that references add to one file. The engine's limit on expanded values holds for all files together. @exceeded The file gets an error. */
  copiedValues: 500_000,
  /** Steps to evaluate the paths of one file. @exceeded The file gets an error. */
  pathSteps: 10_000_000,
} as const;
