import { uniqueBy } from '../model/collections.js';
import { headPathOf, type Edits, type FileChange } from '../model/edits.js';
import type { EffectiveModel } from '../model/effective.js';
import type { Change } from '../model/finding.js';
import type { BothSides } from '../model/origin.js';
import { directoryOf } from '../model/paths.js';
import type { RuleId } from '../model/rules.js';
import { listed, quote } from '../model/wording.js';
import { altersContract, notAChange } from './assess.js';
import { contractOf } from './contracts.js';
import type { Policy } from './policy.js';
import { versionsByFile } from './units.js';

function breach(rule: RuleId, message: string, { observation }: Change): Change {
  const { location, affected, subject, dialect } = observation;
  return { observation: { ...notAChange(rule, message, location), affected, subject, dialect }, altered: [] };
}

function frozenFilesOf(policy: Policy, { altered, observation }: Change, isNew: (file: string) => boolean): string[] {
  const reached = observation.rule === 'value-changed' ? [...altered, ...observation.affected] : altered;
  const files = [...new Set(reached.map(({ file }) => file))].filter(policy.isFrozen);
  // Publishing one more version is what frozen folders are for.
  return observation.rule === 'definition-added' ? files.filter((file) => !isNew(file)) : files;
}

/** A move is silent elsewhere, but the users of a frozen path rely on the path too. */
function frozenMoves(policy: Policy, scopeOf: Compared['baseScopes'], files: readonly FileChange[]): Change[] {
  return files.flatMap(({ base, head }) => {
    if (base === undefined || head === undefined || base === head || !policy.isFrozen(base)) return [];
    if (!scopeOf.has(base) || scopeOf.get(base) === directoryOf(head)) return [];
    const message = `${quote(base)}, which the policy freezes, is moved to ${quote(head)}.`;
    const location = { file: head, line: 1, column: 1, side: 'head' } as const;
    return [{ observation: { ...notAChange('frozen-path-changed', message, location), subject: base }, altered: [] }];
  });
}

/** Otherwise one change could drop the final state, and the next could edit the contract under the same version. */
export function reopenedFinals(models: BothSides<EffectiveModel>, edits: Edits): Change[] {
  const finals = uniqueBy(
    models.base.definitions.filter(({ state }) => state === 'final'),
    ({ origin }) => origin.file,
  );
  const versions = { base: versionsByFile(models.base), head: versionsByFile(models.head) };
  return finals.flatMap(({ origin, versionFile }) => {
    const file = headPathOf(edits, origin.file);
    const now = models.head.definitions.find((definition) => definition.origin.file === file);
    if (!now || now.state === 'final') return [];
    if (versions.base.get(versionFile ?? '')?.text !== versions.head.get(now.versionFile ?? '')?.text) return [];
    const message = `${quote(file)} was declared final, and no longer is. Give it a new version.`;
    const location = { file, line: edits.hunksOf('head', file)[0]?.head.start ?? 1, column: 1, side: 'head' } as const;
    return [{ observation: { ...notAChange('frozen-path-changed', message, location), subject: file }, altered: [] }];
  });
}

interface Compared {
  readonly changes: readonly Change[];
  readonly baseScopes: ReadonlyMap<string, string>;
  readonly files: readonly FileChange[];
}

/** The findings that the policy's own demands add. No bump or label excuses them, nor that the change's rule is off. */
export function governanceBreaches(
  policy: Policy,
  { changes, baseScopes, files }: Compared,
  isBumped: (versionFile: string | undefined) => boolean,
): Change[] {
  const scopes = new Set(baseScopes.values());
  const isNew = (file: string): boolean => !scopes.has(file) && !scopes.has(directoryOf(file));
  const breaches = frozenMoves(policy, baseScopes, files);
  for (const change of changes.filter(altersContract).flatMap((each) => each.parts ?? [each])) {
    const { subject } = change.observation;
    const isPublished = change.altered.some((each) => contractOf(policy, each).kind !== 'internal');
    if (policy.requireDeprecation && change.unannounced && isPublished) {
      const message = `${subject === undefined ? 'This' : quote(subject)} is removed without having been deprecated first, which the policy requires.`;
      breaches.push(breach('deprecation-missing', message, change));
    }
    const frozen = frozenFilesOf(policy, change, isNew);
    if (frozen.length > 0) {
      const cause = subject === undefined ? 'This change' : `The change to ${quote(subject)}`;
      const message = `${cause} alters the contract of ${listed(frozen.map(quote), 3)}, which the policy freezes.`;
      breaches.push(breach('frozen-path-changed', message, change));
    }
    const final = change.altered.find(({ state, versionFile }) => state === 'final' && !isBumped(versionFile));
    if (final && frozen.length === 0) {
      const message = `This changes ${quote(final.file)}, which is declared final. Give it a new version.`;
      breaches.push(breach('frozen-path-changed', message, change));
    }
  }
  return breaches;
}
