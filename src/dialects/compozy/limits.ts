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
  /** The time to download one URL. @exceeded The dependency counts as unavailable. */
  downloadMs: 10_000,
  /** The size of one download. @exceeded The reference gets an error. */
  downloadBytes: 5 * 1024 * 1024,
  /** Redirects of one URL. @exceeded The reference gets an error. */
  redirects: 5,
  /** URLs downloaded in one run. @exceeded Further references to URLs get an error. */
  downloads: 200,
} as const;
