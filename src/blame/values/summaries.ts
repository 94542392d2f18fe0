import { groupBy } from '../../model/collections.js';
import { headPathOf, type Edits } from '../../model/edits.js';
import { RULES } from '../../model/rules.js';
import { firstCauseOf, nearestFirst, type Cause } from './grouping.js';
import type { BlamedDifference } from './locate.js';
import { isKeyRemoval, keyOf } from '../../compare/values/differences.js';
import { digestOf } from '../../compare/values/digest.js';
import { ruleOf } from './rule.js';

/** This many edits to one template are one finding. */
const FEWEST_EDITS = 5;
/** The same edit to this many templates is one finding. */
const FEWEST_TEMPLATES = 3;

/** Joins the causes in one file that a reviewer reads as one edit, and would not want a comment each for. */
export function summarise(causes: readonly Cause[], edits: Edits): Cause[] {
  const fileOf = ({ location: { side, file } }: Cause): string => headPathOf(edits, file, side);
  return [...groupBy(causes, fileOf)].flatMap(([file, inFile]) => {
    const byTemplate = joinAlike(inFile, FEWEST_EDITS, (cause) => templateKeyOf(cause, file, edits));
    return joinAlike(byTemplate, FEWEST_TEMPLATES, ({ blamed, editCount }) =>
      editCount ? undefined : editKeyOf(blamed),
    );
  });
}

function joinAlike(
  causes: readonly Cause[],
  fewest: number,
  keyOfCause: (cause: Cause) => string | undefined,
): Cause[] {
  return [...groupBy(causes, (cause) => keyOfCause(cause) ?? cause).values()].flatMap((group) => {
    if (group.length < fewest) return group;
    const blamed = group.flatMap((cause) => cause.blamed);
    return { ...group[0], location: firstCauseOf(blamed), blamed, editCount: group.length };
  });
}

function editedTemplate(blamed: readonly BlamedDifference[]): BlamedDifference | undefined {
  const [nearest] = nearestFirst(blamed);
  return nearest?.definition?.value?.kind === 'map' ? nearest : undefined;
}

/** Equal for edits to one exported template, or to the private templates of one config. `undefined` is never joined. */
function templateKeyOf({ blamed, location }: Cause, file: string, edits: Edits): string | undefined {
  const name = editedTemplate(blamed)?.definition?.name;
  const rule = ruleOf(blamed);
  // A breaking edit stays a finding of its own. Only keys that are deleted as one block share the first line of that block.
  if (rule === 'attribute-removed' && location.side === 'base') {
    const block = edits.hunksOf('base', location.file).findIndex(({ base }) => location.line < base.end);
    return `${block} ${name ?? ''}`;
  }
  if (RULES[rule].impact === 'breaking') return undefined;
  if (name !== undefined) return name;
  return blamed.every(({ config }) => config?.templateRanges && config.file === file) ? '' : undefined;
}

/** Equal for edits that do the same thing to the same key of an exported template. */
function editKeyOf(blamed: readonly BlamedDifference[]): string | undefined {
  if (!editedTemplate(blamed)) return undefined;
  const [only, other] = new Set(
    blamed.map(({ difference }) => {
      const values = isKeyRemoval(difference) ? [] : [difference.base, difference.head];
      return [keyOf(difference), ...values.map((value) => value && digestOf(value))].join('\n');
    }),
  );
  return other === undefined ? only : undefined;
}
