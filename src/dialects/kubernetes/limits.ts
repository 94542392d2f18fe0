/** The limits of the Kubernetes dialect. `docs/limits.md` is generated from these comments. */
export const KUBERNETES_LIMITS = {
  /** Characters in one CEL rule. @exceeded The rule is compared by its text and is not run, with a notice. */
  ruleCharacters: 20_000,
  /** Expressions inside each other in one CEL rule. @exceeded The rule is compared by its text and is not run, with a notice. */
  ruleNesting: 100,
  /** Steps, list items and characters that the CEL rules of one document go through. @exceeded Its remaining rules count as neither passed nor failed. */
  ruleSteps: 2_000_000,
  /** Values that defaults add to one document. @exceeded The document counts as neither valid nor invalid. */
  defaultedValues: 200_000,
  /** Fields of one served version that are reported as missing from the stored version. @exceeded The rest are not reported. */
  lostFields: 20,
} as const;
