/** The limits of DataSheetLang. `docs/limits.md` is generated from these comments. */
export const DATASHEET_LIMITS = {
  /** Levels of inheritance, nested `$extends` included. @exceeded The error E503. */
  inheritance: 10,
  /** Keys and values that one `$extends`, reference or definition expands to. @exceeded The file gets an error. */
  valuesPerUse: 200_000,
  /** Keys and values that are kept before a file is known to fit. @exceeded The rest is only counted, and a file that fits is expanded again. */
  valuesBeforeCounting: 300_000,
  /** Entries that are reported for leaving one placeholder unbound. @exceeded Further ones are not listed. */
  callersPerFault: 10,
} as const;
