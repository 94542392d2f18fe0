import { groupBy } from '../../model/collections.js';
import type { Edits } from '../../model/edits.js';
import { RULES } from '../../model/rules.js';
import { firstCauseOf, nearestFirst, type Cause, type Hit } from './causes.js';
import { isKeyRemoval, keyOf } from './differences.js';
import { digestOf } from './digest.js';
import { ruleOf } from './rule.js';

/** This many edits to one template are a rewrite. */
const FEWEST_IN_REWRITE = 5;
/** This many templates with the same edit are a sweep. */
const FEWEST_IN_SWEEP = 3;

/** Joins the causes in one file that a reviewer reads as one edit, and would not want a comment each for. */
export function bundleCauses(causes: readonly Cause[], edits: Edits): Cause[] {
  const fileOf = ({ location: { side, file } }: Cause): string => edits.changeOf(side, file)?.head ?? file;
  return [...groupBy(causes, fileOf)].flatMap(([file, inFile]) => {
    const rewrites = bundle(inFile, FEWEST_IN_REWRITE, (cause) => rewrittenBy(cause, file, edits));
    return bundle(rewrites, FEWEST_IN_SWEEP, ({ hits, editCount }) => (editCount ? undefined : sweepOf(hits)));
  });
}

function bundle(causes: readonly Cause[], fewest: number, keyOfCause: (cause: Cause) => string | undefined): Cause[] {
  return [...groupBy(causes, (cause) => keyOfCause(cause) ?? cause).values()].flatMap((group) => {
    if (group.length < fewest) return group;
    const hits = group.flatMap((cause) => cause.hits);
    return { ...group[0], location: firstCauseOf(hits), hits, editCount: group.length };
  });
}

function editedTemplate(hits: readonly Hit[]): Hit | undefined {
  const [nearest] = nearestFirst(hits);
  return nearest?.definition?.value?.kind === 'map' ? nearest : undefined;
}

/** One exported template, or all that a config keeps for itself. */
function rewrittenBy({ hits, location }: Cause, file: string, edits: Edits): string | undefined {
  const name = editedTemplate(hits)?.definition?.name;
  const rule = ruleOf(hits);
  // A break keeps its own line. Only keys that are deleted as one block share the first line of that block.
  if (rule === 'attribute-removed' && location.side === 'base') {
    const block = edits.hunksOf('base', location.file).findIndex(({ base }) => location.line < base.end);
    return `${block} ${name ?? ''}`;
  }
  if (RULES[rule].impact === 'breaking') return undefined;
  if (name !== undefined) return name;
  return hits.every(({ config }) => config?.templateRanges && config.file === file) ? '' : undefined;
}

/** The one thing that happens to one key of an exported template. */
function sweepOf(hits: readonly Hit[]): string | undefined {
  if (!editedTemplate(hits)) return undefined;
  const [only, other] = new Set(
    hits.map(({ difference }) => {
      const values = isKeyRemoval(difference) ? [] : [difference.base, difference.head];
      return [keyOf(difference), ...values.map((value) => value && digestOf(value))].join('\n');
    }),
  );
  return other === undefined ? only : undefined;
}
