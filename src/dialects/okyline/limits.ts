/** The limits of the Okyline dialect. `docs/limits.md` is generated from these comments. */
export const OKYLINE_LIMITS = {
  /** Operations inside each other, through all the computes that an expression uses. @exceeded The file gets an error. */
  computeNesting: 512,
  /** Branches inside branches. @exceeded The file gets an error. */
  branchNesting: 128,
  /** Variants of one field, with those of the definitions that it names. @exceeded The file gets an error. */
  variants: 10_000,
  /** Steps in a directive's path. @exceeded The file gets an error. */
  pathSteps: 64,
  /** Characters in one end of a string range. @exceeded The file gets an error. */
  rangeEndLength: 200,
  /** Steps of the computes for one document. @exceeded The document gets an error. */
  computeSteps: 10_000_000,
  /** Characters in a string that a compute builds. @exceeded The document gets an error. */
  computedStringLength: 1_000_000,
  /** Decimal places that a compute rounds to. @exceeded It rounds to this many. */
  roundingScale: 100,
  /** Values checked in one document. @exceeded The document gets an error. */
  checkedValues: 20_000_000,
  /** Values checked, and steps of the computes, for one candidate witness. @exceeded The candidate is not used. */
  witnessSteps: 200_000,
  /** Pairs of allowed values compared between a field and a branch's version of it. @exceeded The branch is assumed to accept more. */
  comparedValuePairs: 10_000,
  /** Fields of one object whose order under `$sequence` is compared pair by pair. @exceeded Any change to its list of fields counts as a change of order. */
  orderedFields: 24,
  /** Optional `#` fields of one object whose absence is compared pair by pair. @exceeded Removing a `#` may also be reported as loosening. */
  optionalKeyFields: 6,
  /** Fields that `resolve` writes out in place. @exceeded Shared objects are printed once, under `$defs`. */
  inlinedFields: 200_000,
  /** Objects inside each other that `resolve` writes out in place. @exceeded Shared objects are printed once, under `$defs`. */
  inlinedNesting: 64,
} as const;
