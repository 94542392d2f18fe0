/** The limits of the JSON Schema dialect. `docs/limits.md` is generated from these comments. */
export const JSON_SCHEMA_LIMITS = {
  /** Dynamic scopes in which one schema resource is read. @exceeded The dynamic reference is compared by its text, with a notice. */
  dynamicScopes: 64,
  /** Values in the output of `resolve`, each of which carries its own chain of references. @exceeded `resolve` gives an error. */
  resolvedValues: 200_000,
  /** Subcharts of one Helm chart, at any depth. @exceeded The chart's `values.yaml` has an error. */
  subcharts: 500,
} as const;
