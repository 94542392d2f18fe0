/** The limits of the KCL dialect. `docs/limits.md` is generated from these comments. */
export const KCL_LIMITS = {
  /** Operators, calls and selectors in one chain. @exceeded The file gets an error. */
  operatorChain: 1000,
  /** Bases, mixins or type aliases that lead to each other. @exceeded The declaration gets an error. */
  declarationChain: 256,
  /** Attributes and checks that all schemas inherit. Each counts once more for every 8 levels that it comes through. @exceeded The declaration gets an error. */
  inheritedMembers: 2_000_000,
  /** Bases and mixins of one schema, at any depth. @exceeded Making an instance is an error. */
  ancestors: 1000,
  /** Type errors in one package, syntax errors in one file, or errors in one validated document. @exceeded The rest is not read, and a check warns of that. */
  errors: 100,
  /** Warnings of one program. @exceeded The rest are not reported. */
  warnings: 1000,
  /** Steps of one program or one validation. @exceeded It gets an error. */
  steps: 10_000_000,
  /** Levels of evaluation inside each other; a call takes several. @exceeded The program gets an error. */
  evaluationDepth: 1500,
  /** The estimated size of all values that one program builds, kept or not. @exceeded It gets an error. */
  valueBytes: 256 * 1024 * 1024,
  /** The time that one program spends on matching patterns. @exceeded It gets an error. */
  patternMs: 10_000,
  /** Matches that one call of a `regex` function finds. @exceeded The program gets an error. */
  patternMatches: 1_000_000,
  /** Values in the output of one program. @exceeded It gets an error. */
  outputValues: 500_000,
  /** Values and references that are recorded as the sources of one value. @exceeded An edit to a later one is not named as a cause. */
  originSteps: 16,
  /** Steps to work out a constant in a check or a default. @exceeded It is compared by its syntax. */
  constantSteps: 20_000,
  /** Characters of a string constant that is built with `+`. @exceeded It is compared by its syntax. */
  constantLength: 100_000,
  /** Variables that lead to each other in a check or a default. @exceeded The later ones are compared as they are written. */
  variableChain: 64,
  /** Variables that are recorded for one check or default. @exceeded An edit to a later one is not named as a cause. */
  variableUses: 200,
  /** Operands of one `or` that are read as guards of a check. @exceeded The rest are compared by their syntax. */
  guards: 8,
  /** Constants of one check that the search for a witness starts from. @exceeded The rest are not tried. */
  witnessConstants: 20,
  /** Dependencies that one run downloads. @exceeded The programs that need a further one are not evaluated. */
  dependencyDownloads: 200,
  /** The time for one attempt to download a dependency. @exceeded The attempt fails. */
  attemptMs: 180_000,
  /** The time in which no more of a dependency arrives. @exceeded The attempt fails. */
  silenceMs: 20_000,
  /** Attempts to download a dependency while the network or the server fails. @exceeded The download fails. */
  attempts: 3,
  /** The size of a registry's manifest, token or list of tags. @exceeded The download fails. */
  indexBytes: 4 * 1024 * 1024,
  /** The size of a dependency as it is downloaded. @exceeded The download fails. */
  archiveBytes: 128 * 1024 * 1024,
  /** The size of a dependency once it is unpacked. @exceeded The download fails. */
  unpackedBytes: 256 * 1024 * 1024,
  /** Files and links in one dependency. @exceeded The download fails. */
  archiveFiles: 20_000,
} as const;
