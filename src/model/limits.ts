/** The limits of the engine, which hold for every dialect. `docs/limits.md` is generated from these comments. */
export const LIMITS = {
  /** The size of one file. @exceeded The file gets an error. */
  fileBytes: 64 * 1024 * 1024,
  /** Brackets, blocks or expressions inside each other. @exceeded The file gets an error. */
  nesting: 256,
  /** Values in one document after aliases, templates and references are expanded. @exceeded The file gets an error. */
  expandedValues: 2_000_000,
  /** The size of one YAML file. @exceeded The file gets an error. */
  yamlBytes: 16 * 1024 * 1024,
  /** Tokens in one YAML document. @exceeded The file gets an error. */
  yamlTokens: 3_000_000,
  /** The size of one TOML file. @exceeded The file gets an error. */
  tomlBytes: 2 * 1024 * 1024,
  /** Characters of a string that count as one value in an expanded document. @exceeded The string counts as several values. */
  charactersPerValue: 100,
  /** Known names that are compared with misspelt ones, in one run of a resolver. @exceeded Further errors come without a suggestion. */
  hintCandidates: 500_000,
  /** Symbolic links that lead to each other. @exceeded The link counts as broken. */
  linkHops: 40,
  /** Paths that are reached through symbolic links. @exceeded Further links count as broken. */
  linkedPaths: 200_000,
  /** Files and folders listed in a directory that is not in git. @exceeded The deepest ones are left out. */
  plainFiles: 100_000,
  /** Pairs of a deleted and an added file that are compared to find renames that git missed. @exceeded Only files with matching names are compared. */
  renamePairs: 10_000,
  /** Steps to find the edited lines of one file. @exceeded What is left between two lines that both sides have once counts as one edit. */
  diffSteps: 4_000_000,
  /** Files that the remote of a partial clone refuses to send in one fetch. @exceeded The other files of the fetch count as missing too. */
  refusedBlobs: 32,
  /** How long a git fetch may print nothing. @exceeded It is stopped, and the run fails. */
  fetchSilenceMs: 10 * 60 * 1000,

  /** Findings that get a witness, worst first. @exceeded The rest have none. */
  witnesses: 200,
  /** Levels of nesting above a change that gets a witness. @exceeded It has none. */
  witnessDepth: 40,
  /** Changed definitions in which a witness for one finding is sought. @exceeded The rest are not tried. */
  witnessDefinitions: 3,
} as const;
