// The level of each change. A change can reach definitions under different contracts. It is judged once for each
// contract, and the worst result is reported.
import { groupBy } from '../model/collections.js';
import type { Config } from '../model/effective.js';
import type { AlteredDefinition, Change, Excuse, Level } from '../model/finding.js';
import { listed, quote } from '../model/wording.js';
import { assess, excused, type Assessed } from './assess.js';
import { contractOf, releaseUnitOf, type Contract } from './contracts.js';
import type { Policy } from './policy.js';
import { releaseExcuse, type Release } from './release-rules.js';
import { isJudged, unitsByFile, type Unit, type UnitsByFile } from './units.js';
import { baselineOf, coverOf } from './version-rules.js';
import { nextVersion, readVersion } from './version.js';
import type { WaiverBook } from './waivers.js';

/** What can excuse a change, or make it worse. */
export interface Circumstances {
  readonly units: readonly Unit[];
  readonly releases?: readonly Release[];
  /** The approval label, if the pull request has it and it covers this change. */
  readonly labelOf?: (change: Change) => string | undefined;
  /** The line of the title or of a commit message that announces a break. */
  readonly announcement?: string;
  /** Configs at the head that are neither valid nor broken. */
  readonly unevaluated?: readonly Config[];
}

/** One change under one contract. `altered` holds only the definitions under that contract. */
export interface Judged extends Assessed {
  readonly contract: Contract;
}

const SEVERITY: Readonly<Record<Level, number>> = { error: 2, warning: 1, notice: 0 };
const ANNOUNCE =
  'announce it with `!` in the title, as in `feat!: ...`, or with `BREAKING CHANGE:` in a commit message';

export function waived<Item extends Assessed>(assessed: Item, waivers: WaiverBook): Item {
  const isLoud = assessed.level !== 'notice' || assessed.observation.impact !== 'safe';
  return isLoud && !assessed.excuse ? { ...assessed, ...excused(assessed, waivers.excuse(assessed)) } : assessed;
}

export function worstOf(change: Change, results: readonly Judged[]): Assessed | undefined {
  const rank = ({ level, observation, excuse }: Judged): number =>
    4 * SEVERITY[level] + (observation.impact === 'safe' ? 0 : 2) + (excuse?.by === 'internal' ? 0 : 1);
  const [worst] = results.toSorted((a, b) => rank(b) - rank(a));
  return worst && { ...worst, altered: change.altered };
}

export class ChangeJudge {
  private readonly units: UnitsByFile;
  private readonly releases: ReadonlyMap<string, Release>;

  constructor(
    private readonly policy: Policy,
    private readonly waivers: WaiverBook,
    private readonly circumstances: Circumstances,
  ) {
    this.units = unitsByFile(circumstances.units);
    this.releases = new Map(circumstances.releases?.map((release) => [release.unit, release]));
  }

  unitOf({ versionFile }: Pick<AlteredDefinition, 'versionFile'>): Unit | undefined {
    const unit = this.units.get(versionFile);
    return unit && isJudged(unit) ? unit : undefined;
  }

  judge(change: Change): Judged[] {
    const { policy } = this;
    const definitions = change.altered.map((definition) => ({ definition, contract: this.contractOf(definition) }));
    const keyOf = ({ kind, protect, entry, isExample }: Contract): string =>
      `${kind} ${isExample} ${protect?.join()} ${entry && policy.contracts.indexOf(entry)}`;
    const parts = Array.from(groupBy(definitions, ({ contract }) => keyOf(contract)).values(), (group) => ({
      altered: group.map(({ definition }) => definition),
      contract: group[0].contract,
    }));
    if (parts.length === 0) parts.push({ altered: [], contract: contractOf(policy, change.observation.location) });
    return parts.flatMap(({ altered, contract }) => {
      const assessed = assess(policy, { ...change, altered }, undefined, contract);
      return assessed ? [this.withExcuse(this.withDoubt({ ...assessed, contract }), change)] : [];
    });
  }

  /** A version in a name is its own release, so it is judged in the change that adds it. */
  private contractOf(definition: AlteredDefinition): Contract {
    const contract = contractOf(this.policy, definition);
    return contract.kind === 'at-release' && this.unitOf(definition)?.head?.inName
      ? { ...contract, kind: 'per-change' }
      : contract;
  }

  /** An internal break is a warning if it reaches a config that could not be tried against it. */
  private withDoubt(judged: Judged): Judged {
    const { observation, altered, excuse } = judged;
    if (excuse?.by !== 'internal' || observation.impact !== 'breaking') return judged;
    const files = new Set([observation.location.file, ...altered.map(({ file }) => file)]);
    const reached = (this.circumstances.unevaluated ?? []).filter(({ dialect, file, ownFiles = [], dependencies }) =>
      dependencies.length === 0
        ? dialect === observation.dialect
        : [file, ...ownFiles, ...dependencies].some((each) => files.has(each)),
    );
    if (reached.length === 0) return judged;
    const message = `${observation.message} It may break ${listed(
      reached.map(({ file }) => quote(file)),
      3,
    )}, which could not be evaluated.`;
    const stableText = judged.stableText ?? observation.message;
    return { ...judged, observation: { ...observation, message }, stableText, level: 'warning', excuse: undefined };
  }

  private withExcuse(judged: Judged, change: Change): Judged {
    const {
      contract,
      level,
      observation: { impact },
    } = judged;
    const breaks = !judged.excuse && (impact === 'breaking' || (impact !== null && level === 'error'));
    // Nobody uses a new version yet, so its major bump covers risky changes too.
    const isNewVersion =
      impact === 'risky' && !judged.excuse && judged.altered.every((each) => this.unitOf(each)?.head?.inName);
    const versionExcuse =
      (breaks || isNewVersion) && contract.kind !== 'internal' ? this.versionExcuse(judged) : undefined;
    const result = waived({ ...judged, ...excused(judged, versionExcuse) }, this.waivers);
    if (!breaks || result.excuse) return result;
    const { announcement, labelOf } = this.circumstances;
    if (contract.kind === 'at-release' && announcement !== undefined)
      return { ...result, level: 'notice', excuse: { by: 'announcement', reason: announcement } };
    const label = labelOf?.(change);
    if (label !== undefined) return { ...result, level: 'notice', excuse: { by: 'label', reason: label } };
    if (level !== 'error' || contract.kind === 'internal') return result;
    if (contract.kind === 'at-release') return { ...result, acceptBy: ANNOUNCE };
    const versionFiles = this.versionsToRaise(judged);
    if (!versionFiles) return { ...result, acceptBy: this.newVersionAdvice(judged) };
    // The version rules ask only a minor bump for a change that `rules` made an error, but that does not excuse it.
    return impact === 'breaking'
      ? { ...result, versionFiles }
      : { ...result, acceptBy: 'give it a major version bump' };
  }

  /** Every unit that the change reaches must allow a break. */
  private versionExcuse({ altered, contract, observation }: Judged): Excuse | undefined {
    const excuses = altered.map((definition): Excuse | undefined => {
      const unit = this.unitOf(definition);
      const cover = unit && coverOf(unit);
      if (cover !== undefined) return { by: 'version', reason: cover };
      const release =
        contract.kind === 'at-release' && this.releases.get(releaseUnitOf(this.policy, definition, this.units).name);
      return release ? releaseExcuse(release, unit?.head?.inName ? undefined : unit, observation) : undefined;
    });
    if (!excuses.every((excuse) => excuse !== undefined)) return undefined;
    const covers = new Set(excuses.flatMap(({ by, reason }) => (by === 'version' ? [reason] : [])));
    return covers.size > 0 ? { by: 'version', reason: [...covers].slice(0, 5).join(', ') } : excuses[0];
  }

  /** `undefined` if no bump could cover the change, because something that it reaches has no version to raise. */
  private versionsToRaise({ altered }: Change): string[] | undefined {
    const units = new Set(altered.map((definition) => this.unitOf(definition)));
    const behind = [...units].filter((unit) => !unit || coverOf(unit) === undefined);
    const files = behind.flatMap((unit) => (unit?.head && baselineOf(unit) ? [unit.head.origin.file] : []));
    return files.length > 0 && files.length === behind.length ? files : undefined;
  }

  private newVersionAdvice({ altered: [first] }: Change): string | undefined {
    const { base, head } = this.units.get(first?.versionFile) ?? {};
    const version = base?.inName && head ? readVersion(base) : undefined;
    if (first?.acceptBy !== undefined || !version) return first?.acceptBy;
    const example = version.scheme === 'date' ? '' : `, such as ${quote(nextVersion(version, 'major'))}`;
    return `leave ${quote(version.text)} as it is and publish a new version beside it${example}`;
  }
}
