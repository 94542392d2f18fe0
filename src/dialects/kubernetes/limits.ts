/** The limits of the Kubernetes dialect. `docs/limits.md` is generated from these comments. */
export const KUBERNETES_LIMITS = {
  /** Characters in one CEL rule. @exceeded The rule is compared by its text and is not run, with a notice. */
  ruleCharacters: 20_000,
  /** Expressions inside each other in one CEL rule. @exceeded The rule is compared by its text and is not run, with a notice. */
  ruleNesting: 100,
  /** Steps, list items and characters that the CEL rules of one document go through. @exceeded The document gets no verdict from its remaining rules. */
  ruleSteps: 2_000_000,
  /** Values that defaults add to one document. @exceeded The document gets no verdict. */
  defaultedValues: 200_000,
  /** Fields of one served version that are reported as missing from the stored version. @exceeded The rest are not reported. */
  lostFields: 20,
} as const;
