import type { Report } from '../model/report.js';
import { compareRevisions, speculatively, type Comparison } from '../snapshot/comparison.js';
import { findRepository } from '../snapshot/repository.js';
import { loadPolicyForCheck } from './load-policy.js';
import type { CheckOptions } from './options.js';
import { isSourceName } from './workspaces.js';

/** Starts reading the changed files while the policy is read. */
function readAhead({ changes, trees }: Comparison): void {
  const paths = changes.flatMap(({ base, head }) => (base === head ? [base ?? ''] : [base ?? '', head ?? '']));
  const wanted = paths.filter(isSourceName);
  void speculatively(Promise.all([trees.base.load(wanted), trees.head.load(wanted)]));
}

/** Compares the merge base of `base` and `head` with `head`. */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const repository = findRepository(options.cwd, options.access);
  // The rest of the code loads while git works.
  const [comparison, { reportOnChange }] = await Promise.all([
    compareRevisions(repository, options),
    import('./check/report-on-change.js'),
  ]);
  readAhead(comparison);
  return reportOnChange({ repository, comparison, options }, await loadPolicyForCheck(comparison, options));
}
