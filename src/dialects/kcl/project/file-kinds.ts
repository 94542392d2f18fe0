import { fileNameOf } from '../../../model/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { DialectSettings } from '../../dialect.js';

export const MANIFEST = 'kcl.mod';
export const LOCK = 'kcl.mod.lock';
export const RUN_SETTINGS = 'kcl.yaml';

/** `kcl.mod`, its lock file, or `kcl.yaml`. */
export function isProjectFile(path: string): boolean {
  const name = fileNameOf(path);
  return name === MANIFEST || name === LOCK || name === RUN_SETTINGS;
}

export function isSource(path: string, settings: DialectSettings): boolean {
  const assigned = settings.assignedDialect(path);
  if (assigned === undefined) return /\.k$/i.test(path);
  return assigned === 'kcl' && !isProjectFile(path) && !/\.(?:lock|md|json|ya?ml)$/i.test(path);
}

/** A source, a project file, or a directory that holds one. */
export function isKclPath(path: string, snapshot: Snapshot, settings: DialectSettings): boolean {
  const isKclFile = (file: string): boolean => isSource(file, settings) || isProjectFile(file);
  return isKclFile(path) || (!snapshot.has(path) && snapshot.filesIn(path).some(isKclFile));
}

/** A file that a program is likely to read with the `file` module. */
export function isDataFile(path: string): boolean {
  return /\.(?:json|ya?ml|toml|txt|csv|tpl|tmpl|conf|cfg|ini|env|properties|sh)$/i.test(path) && !isProjectFile(path);
}

/** KCL leaves tests, and files whose name starts with `_`, out of their directory's package. */
export function joinsPackage(path: string): boolean {
  return !/(?:^|\/)_[^/]*$|_test\.k$/i.test(path);
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]*$/, '');
}
