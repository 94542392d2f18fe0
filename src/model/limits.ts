/** Limits that every dialect shares. Past one, the file gets a positioned error. */
export const LIMITS = {
  fileBytes: 64 * 1024 * 1024,
  /** Brackets, blocks or expressions inside each other. */
  nesting: 256,
  /** Values that one document may grow to through aliases, templates and references. */
  expandedValues: 2_000_000,
} as const;
