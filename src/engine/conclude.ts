import { groupBy, uniqueBy } from '../model/collections.js';
import type { Change } from '../model/finding.js';
import { formatPosition, type BothSides, type Side } from '../model/origin.js';
import { REPORT_FORMAT_VERSION, type Report } from '../model/report.js';
import type { Assessed } from '../policy/assess.js';
import { toFindings } from '../policy/findings.js';
import type { WaiverBook } from '../policy/waivers.js';
import { linesOfFile } from '../snapshot/edits.js';
import type { Tree } from '../snapshot/tree.js';
import type { PolicyInForce } from './load-policy.js';

/** Merges repeated findings. They arise when a file is also read through a symbolic link, or by several audit groups. */
export function withoutRepeats(changes: readonly Change[], trees: BothSides<Tree>): Change[] {
  const relocated = changes.map((change) => {
    const { location } = change.observation;
    const file = trees[location.side].aliases.get(location.file);
    if (file === undefined) return { change, isAlias: false };
    return {
      change: { ...change, observation: { ...change.observation, location: { ...location, file } } },
      isAlias: true,
    };
  });
  const placeOf = ({ observation: { rule, location } }: Change): string =>
    `${rule} ${location.side} ${formatPosition(location)}`;
  const direct = groupBy(
    relocated.flatMap(({ change, isAlias }) => (isAlias ? [] : [change])),
    placeOf,
  );
  const sorted = relocated.toSorted((a, b) => Number(a.isAlias) - Number(b.isAlias));
  const groups = groupBy(sorted, ({ change, isAlias }) => {
    // A finding made through a link has the link's name in its message, so it is matched by rule and place alone.
    const [twin, another] = (isAlias && direct.get(placeOf(change))) || [];
    return `${placeOf(change)} ${(twin && !another ? twin : change).observation.message}`;
  });
  return Array.from(groups.values(), (group) => {
    const [{ change: first }] = group;
    if (group.length === 1) return first;
    const all = group.map(({ change }) => change);
    const affected = uniqueBy(
      all.flatMap(({ observation }) => observation.affected),
      (each) => JSON.stringify(each),
    );
    return {
      ...first,
      observation: { ...first.observation, affected },
      altered: all.flatMap(({ altered }) => altered),
      preexisting: all.every(({ preexisting }) => preexisting),
    };
  });
}

/** What a check or an audit found, before findings get their order, fingerprints and excerpts. */
interface Results extends Pick<Report, 'command' | 'base' | 'head' | 'versions' | 'filesChecked'> {
  readonly assessed: readonly Assessed[];
  readonly trees: BothSides<Tree>;
}

export async function conclude(
  results: Results,
  { policy, file, source }: PolicyInForce,
  waivers: WaiverBook,
): Promise<Report> {
  const { command, base, head, versions, filesChecked, assessed, trees } = results;
  await Promise.all(assessed.map(({ observation: { location } }) => trees[location.side].load([location.file])));
  const lineText = (side: Side, path: string, line: number): string | undefined =>
    linesOfFile(trees[side], path)[line - 1];
  const findings = toFindings(assessed, lineText, file);
  return {
    formatVersion: REPORT_FORMAT_VERSION,
    command,
    base,
    head,
    passed: findings.every(({ level }) => level !== 'error'),
    findings,
    versions,
    waivers: waivers.used(),
    policyFile: file,
    waiversFrom: policy.waiversFrom,
    approvalLabel: policy.approvalLabel,
    approvalCovers: policy.approvalCovers,
    hasPolicy: source !== undefined,
    filesChecked,
  };
}
