import { groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import { firstCauseOf, nearestFirst, type Cause } from './causes.js';
import { isKeyRemoval } from './differences.js';

/** Up to this many edits to one template each get a comment. More are a rewrite, which gets one. */
const MOST_SEPARATE_EDITS = 4;

/** Joins the causes that rewrite one exported template, or the templates that a config keeps for itself. */
export function bundleRewrites(causes: readonly Cause[], edits: Edits): Cause[] {
  return [...groupBy(causes, (cause) => rewrittenBy(cause, edits) ?? cause).values()].flatMap((group) => {
    if (group.length <= MOST_SEPARATE_EDITS) return group;
    const hits = group.flatMap((cause) => cause.hits);
    return { ...group[0], location: firstCauseOf(hits), hits, editCount: group.length };
  });
}

function rewrittenBy({ location, hits }: Cause, edits: Edits): string | undefined {
  const file = edits.changeOf(location.side, location.file)?.head ?? location.file;
  const [nearest] = nearestFirst(hits);
  if (nearest?.definition?.value?.kind === 'map') {
    // A removal breaks the contract, and must not hide among changes that do not.
    const isBreaking = hits.some(({ definition, difference }) => definition && isKeyRemoval(difference));
    return [file, isBreaking, nearest.definition.name].join('\n');
  }
  return hits.every(({ config }) => config?.templateRanges && config.file === file) ? file : undefined;
}
