// What to do about a finding or a failed run, in words that fit the contract.
import type { Finding } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { RULES, type RuleId } from '../model/rules.js';
import { listed } from '../model/wording.js';

const AT_RELEASE: Partial<Record<RuleId, string>> = {
  'version-bump-missing': 'Give the release a version that covers everything since the last one.',
  'version-taken': 'Update the branch, and give the release a version that is free.',
};

/** Where tags are the versions, a fault of the version sits in a schema, which has no row of its own. */
function movesAtRelease({ location }: Finding, { versions }: Report): boolean {
  const own = versions.filter(({ file }) => file === location.file);
  return (own.length > 0 ? own : versions).some(({ contract }) => contract === 'at-release');
}

/** How to avoid the finding, and how to accept it. Each of `otherWays` completes "If the change is intended, ...". */
export function adviceFor(finding: Finding, report: Report, otherWays: readonly string[] = []): string {
  const { rule, acceptBy } = finding;
  const advice = (rule in AT_RELEASE && movesAtRelease(finding, report) && AT_RELEASE[rule]) || RULES[rule].advice;
  const others = listed(otherWays, otherWays.length, 'or');
  const ways = acceptBy && others ? `${acceptBy}. You can also ${others}` : (acceptBy ?? others);
  return ways ? `${advice} If the change is intended, ${ways}.` : advice;
}

/** The defaults are strict, so a first failure may only mean that they do not fit the repository. */
export function initHint({ passed, hasPolicy }: Report): string | undefined {
  if (passed || hasPolicy !== false) return undefined;
  return 'There is no policy file, so the strict defaults apply. Run `schema-warden init` to get a policy that fits this repository.';
}
