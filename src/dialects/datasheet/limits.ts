/** The limits of DataSheetLang. `docs/limits.md` is generated from these comments. */
export const DATASHEET_LIMITS = {
  /** Levels of inheritance, nested `$extends` included. @exceeded The error E503. */
  inheritance: 10,
  /** Keys and values that one `$extends`, reference or definition expands to. @exceeded The file gets an error. */
  valuesPerUse: 200_000,
  /** Expanded keys and values that are held in memory while a file's size is still being counted. @exceeded The rest are only counted. If the file is within the limits, it is expanded a second time. */
  valuesBeforeCounting: 300_000,
  /** Entries that are reported for leaving one placeholder unbound. @exceeded Further ones are not listed. */
  callersPerFault: 10,
} as const;
