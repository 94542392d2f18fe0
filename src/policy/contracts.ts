// Which contract a file is under: who depends on it, and when its version moves.
import type { AlteredDefinition, Audience } from '../model/finding.js';
import { ancestorsOf } from '../model/paths.js';
import type { ContractEntry, Policy } from './policy.js';
import type { Unit, UnitsByFile } from './units.js';

export interface Contract {
  /** The first two are published. */
  readonly kind: 'per-change' | 'at-release' | 'internal';
  /** `undefined` means everyone. */
  readonly protect?: readonly Audience[];
  readonly entry?: ContractEntry;
  /** Internal only because of its folder's name. A change to an example breaks nothing. */
  readonly isExample?: boolean;
}

/** A file that moves is judged by its contract at the base. */
export function contractOf(policy: Policy, { file, baseFile = file, state, protects }: AlteredDefinition): Contract {
  const entry = policy.contracts.find(({ matches }) => matches(baseFile));
  const isExample = entry?.audience === undefined && policy.isExample(baseFile);
  const audience = entry?.audience ?? (state === 'draft' || isExample ? 'internal' : 'published');
  const kind = audience === 'internal' ? 'internal' : (entry?.bump ?? 'per-change');
  const protect = entry?.protect ?? policy.protect ?? protects;
  return { kind, protect, entry, isExample };
}

/** The unit that a definition is released with. Its name is its version file, or else the folder that its entry names. */
export function releaseUnitOf(
  policy: Policy,
  definition: AlteredDefinition,
  units: UnitsByFile,
): { name: string; unit?: Unit } {
  const unit = units.get(definition.versionFile);
  const version = unit?.head ?? unit?.base;
  if (version && !version.inName) return { name: version.origin.file, unit };
  const { entry } = contractOf(policy, definition);
  const folders = ancestorsOf(definition.baseFile ?? definition.file);
  return { name: folders.findLast((folder) => entry?.matches(folder)) ?? folders[0] ?? '' };
}
