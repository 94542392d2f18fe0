import { getOrAdd } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { childOf } from '../../../model/value.js';
import type { SourceFile } from '../../../snapshot/snapshot.js';
import { parseToml } from '../../../syntax/toml.js';
import { importNameOf, lineOfVersion, type Dependency } from './manifest.js';
import { baseNameOf, fieldOf, isPinned, lockedSource, referenceOf, type Source } from './sources.js';

export interface LockedDependency extends Dependency {
  readonly checksum?: string;
}

/** A `kcl.mod.lock`. */
export interface Lock {
  /** By the name that imports use, indirect ones included. A path dependency has only its name here. */
  readonly dependencies: ReadonlyMap<string, LockedDependency>;
  readonly error?: Diagnostic;
}

const locks = new WeakMap<SourceFile, Lock>();

export function parseLock(file: SourceFile): Lock {
  return getOrAdd(locks, file, () => {
    const { documents, diagnostics } = parseToml(file);
    const table = childOf(documents[0], 'dependencies');
    const lines = file.text.split('\n');
    const dependencies = new Map<string, LockedDependency>();
    for (const [key, { keyOrigin, value }] of table?.kind === 'map' ? table.entries : []) {
      const source = lockedSource(key, value);
      const name = fieldOf(value, 'package');
      dependencies.set(importNameOf(key), {
        key,
        moduleName: importNameOf(name ?? (source?.kind === 'registry' ? source.name : key)),
        version: source?.kind === 'registry' ? source.tag : undefined,
        source,
        wanted: { name },
        checksum: fieldOf(value, 'sum'),
        origin: lineOfVersion(value, keyOrigin, lines),
      });
    }
    return { dependencies, error: diagnostics[0] };
  });
}

/** Whether an entry of a lock file is about what `kcl.mod` declares now. The lock may be out of date. */
export function locksSource(locked: Source | undefined, declared: Source): locked is Source {
  if (locked?.kind !== declared.kind || baseNameOf(locked) !== baseNameOf(declared)) return false;
  if (isPinned(declared)) return referenceOf(locked) === referenceOf(declared);
  return locked.kind !== 'git' || declared.kind !== 'git' || (locked.branch ?? declared.branch) === declared.branch;
}

/** A dependency without a tag or commit, at the one that the lock gives. The address always comes from `kcl.mod`. */
export function pinnedBy(locked: LockedDependency | undefined, dependency: Dependency): Dependency {
  const { source } = dependency;
  const pin = locked?.source;
  if (!locked || !source || !locksSource(pin, source) || !isPinned(pin)) return dependency;
  const commit = pin.kind === 'git' ? { commit: pin.commit } : {};
  const version = dependency.version ?? locked.version;
  return {
    ...dependency,
    source: { ...source, tag: pin.tag, ...commit },
    version,
    origin: locked.origin,
    declared: dependency,
  };
}
