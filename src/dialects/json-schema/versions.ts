import type { DeclaredVersion } from '../../model/effective.js';
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import { childOf, type Value } from '../../model/value.js';

const CHART = 'Chart.yaml';

export function isChart(path: string): boolean {
  return fileNameOf(path) === CHART;
}

export function chartBeside(path: string): string {
  return joinPath(directoryOf(path), CHART);
}

/** The top-level `version` of a schema or a Helm chart. */
export function versionOf(root: Value | undefined): DeclaredVersion | undefined {
  const version = childOf(root, 'version');
  if (version?.kind !== 'scalar' || version.value === null) return undefined;
  return { text: version.spelling ?? String(version.value), origin: version.origin };
}
