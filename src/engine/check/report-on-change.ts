import { faultsOf } from '../../compare/faults.js';
import { EMPTY_MODEL } from '../../model/effective.js';
import type { Change } from '../../model/finding.js';
import type { Report } from '../../model/report.js';
import { assess, type Assessed } from '../../policy/assess.js';
import { DEFAULT_POLICY } from '../../policy/policy.js';
import { unmatchedGlobs } from '../../policy/unmatched-globs.js';
import { judgeFaults } from '../../policy/verdict.js';
import { WaiverBook } from '../../policy/waivers.js';
import { conclude } from '../conclude.js';
import type { PolicyForCheck } from '../load-policy.js';
import { review, type CheckRun } from './review.js';

/** `rules` and waivers do not apply to mistakes in the policy, because a broken policy stops every later run. */
function policyFaults({ mistakes, inheritedMistakes }: PolicyForCheck): Assessed[] {
  const inherited = faultsOf({ ...EMPTY_MODEL, diagnostics: inheritedMistakes }).map(({ observation }): Change => {
    const message = `${observation.message} That part of the base's policy was ignored.`;
    const location = { ...observation.location, side: 'base' } as const;
    return { observation: { ...observation, message, location }, altered: [], preexisting: true };
  });
  const faults = [...faultsOf({ ...EMPTY_MODEL, diagnostics: mistakes }), ...inherited];
  return faults.flatMap((fault) => assess(DEFAULT_POLICY, fault) ?? []);
}

export async function reportOnChange(run: CheckRun, inForce: PolicyForCheck): Promise<Report> {
  const { policy } = inForce;
  const waivers = new WaiverBook(policy.waivers);
  const { changes, versionFaults, versions, filesChecked } = await review(run, policy, waivers);
  const { commits, trees } = run.comparison;
  const files = (): string[] => [...trees.head.filesUnder(''), ...trees.base.filesUnder('')];
  const assessed = [
    ...changes,
    ...versionFaults,
    ...judgeFaults(policy, waivers, [...waivers.expired('missed'), ...unmatchedGlobs(policy.fileGlobs, files)]),
    ...policyFaults(inForce),
  ];
  return conclude({ command: 'check', ...commits, trees, assessed, versions, filesChecked }, inForce, waivers);
}
