/** The limits of the engine, which hold for every dialect. `docs/limits.md` is generated from these comments. */
export const LIMITS = {
  /** The size of one file. @exceeded The file gets an error. */
  fileBytes: 64 * 1024 * 1024,
  /** Brackets, blocks or expressions inside each other. @exceeded The file gets an error. */
  nesting: 256,
  /** Values in one document after aliases, templates and references are expanded. @exceeded The file gets an error. */
  expandedValues: 2_000_000,
} as const;
