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
  /** Characters of a string that count as one value towards the limit on expanded values. @exceeded A longer string counts as several values. */
  charactersPerValue: 100,
  /** Comparisons of names that are made to suggest corrections for misspellings. @exceeded Further errors come without a suggestion. */
  hintCandidates: 500_000,
  /** Symbolic links that lead to each other. @exceeded The link counts as broken. */
  linkHops: 40,
  /** Paths that are reached through symbolic links. @exceeded Further links count as broken. */
  linkedPaths: 200_000,
  /** Files and folders listed in a directory that is not in git. @exceeded The deepest ones are left out. */
  plainFiles: 100_000,
  /** Pairs of a deleted and an added file that are compared to find renames that git missed. @exceeded Only files with matching names are compared. */
  renamePairs: 10_000,
  /** Steps to find the edited lines of one file. @exceeded The diff gets coarser: everything between two unique, unchanged lines counts as one edit. */
  diffSteps: 4_000_000,
  /** Files that the remote of a partial clone refuses to send in one fetch. @exceeded The other files of the fetch count as missing too. */
  refusedBlobs: 32,
  /** How long a git fetch may print nothing. @exceeded It is stopped, and the run fails. */
  fetchSilenceMs: 10 * 60 * 1000,
  /** One match of a pattern. @exceeded Validation gives an error, and a comparison that needs the match is undecided. */
  patternMs: 1000,

  /** Pairs of old and new subschemas compared in one run. @exceeded The rest are reported as `constraint-changed`. */
  schemaPairs: 500_000,
  /** Branches of one union that are compared one by one. @exceeded The union is compared as a whole, with a warning. */
  unionBranches: 100_000,
  /** Combinations of branches where several unions apply to one value. @exceeded The rest are compared as wholes, with a warning. */
  unionCombinations: 64,
  /** Pairs of old and new union branches that are tested for similarity. @exceeded Each branch is tested only against those that share its name, its tag or a rare attribute. */
  branchPairs: 40_000,
  /** Changed members of one object or list that are tested for whether a valid document can contain them at all. @exceeded Changes in the rest are reported without that test. */
  reachedPlaces: 20,
  /** Edited constraints of one sort on one value. @exceeded The rest may show as removed and added, and are judged without the value's other conditional rules. */
  editedConstraints: 100,
  /** Parts of one constraint that are searched for the edited line. @exceeded The finding may point at an outer line. */
  constraintParts: 500,
  /** New attributes, keys or similar definitions that are considered as the new name of a removed one. @exceeded No rename is recognised. */
  renameCandidates: 50,
  /** Keys by which the items of a list without identity keys are matched. @exceeded The remaining items are matched by position. */
  itemKeysTried: 16,
  /** Steps in one run to find the definitions that changes affect, counted separately for breaking, risky and safe changes. @exceeded Only the nearest ones are listed, and a `not-evaluated` warning says so. */
  reachSteps: 400_000,
  /** Lines of one hunk that are searched for what an edited line became. @exceeded The finding is put on the old line. */
  hunkLinesSearched: 50,
  /** Bases and references of one mapping that are searched for the replacement of a deleted one. @exceeded The finding is put on the deleted line. */
  inclusionsSearched: 64,

  /** Steps that the solver takes to decide the effect of one change. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverSteps: 100_000,
  /** Steps that a run spends on hard solver questions. @exceeded Each time that this many are spent, the limit for one change is halved, down to 1% of it. */
  hardSolverSteps: 200_000,
  /** Nested values and choices between branches that the solver follows. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverDepth: 400,
  /** Nested constraints through which the solver checks one value. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverCheckDepth: 600,
  /** Values in a document that the solver builds. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverValues: 50_000,
  /** Items in a list that the solver builds. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverItems: 10_000,
  /** Keys in an object that the solver builds. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverKeys: 1000,
  /** Characters in a string that the solver builds. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverCharacters: 100_000,
  /** Rules about the undeclared keys of one object, such as key patterns. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverKeyRules: 100,
  /** Numbers that the solver skips because they have too many digits. @exceeded The solver gives up, and assumes that the change may have an effect. */
  solverLongNumbers: 2000,
  /** Parts of a pattern, with its repetitions written out. @exceeded The pattern is compared by trying strings. */
  patternParts: 20_000,
  /** Lookaheads that apply at one position of a pattern. @exceeded The pattern is compared by trying strings. */
  patternLookaheads: 100,
  /** Strings tried on a pattern with backreferences or long lookbehinds. @exceeded The solver gives up, and assumes that the change may have an effect. */
  patternGuesses: 256,

  /** Documents that are validated in the search for one witness. @exceeded The finding has no witness. */
  witnessDocuments: 600,
  /** Documents that a run makes in failed searches for witnesses. @exceeded Each time that this many are spent, the limit for one search is halved. */
  failedWitnessDocuments: 1200,
  /** Values of a document that a search for a witness examines. @exceeded The deepest ones are not varied. */
  witnessValues: 400,
  /** Values of a document that a search for a witness varies. @exceeded The rest are not varied. */
  witnessVariedValues: 48,
  /** Corrections to one witness, made so that other changes do not reject it too. @exceeded The witness may also fail for another reason. */
  witnessRepairs: 24,
  /** Subschemas of very large schemas that are tried on witnesses in one run. @exceeded Further findings in those schemas have none. */
  witnessSchemas: 25_000,
  /** Findings that get a witness, worst first. @exceeded The rest have none. */
  witnesses: 200,
  /** Levels of nesting above a change that gets a witness. @exceeded It has none. */
  witnessDepth: 40,
  /** Changed definitions in which a witness for one finding is sought. @exceeded The rest are not tried. */
  witnessDefinitions: 3,

  /** The time to download one URL. @exceeded The dependency counts as unavailable. */
  downloadMs: 10_000,
  /** The size of one download. @exceeded The reference gets an error. */
  downloadBytes: 5 * 1024 * 1024,
  /** Redirects of one URL. @exceeded The reference gets an error. */
  redirects: 5,
  /** URLs downloaded in one run. @exceeded Further references to URLs get an error. */
  downloads: 200,

  /** Commits of the first-parent history that `init` reads. @exceeded Older commits do not count as evidence. */
  initHistoryCommits: 1000,
  /** Commits that `init` replays. @exceeded Use `replay` for more. */
  initReplayCommits: 15,
  /** The time that `init` spends replaying. @exceeded It stops after the current commit. */
  initReplayMs: 20_000,
} as const;
