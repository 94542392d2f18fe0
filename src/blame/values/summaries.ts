import { digestOf } from '../../compare/values/digest.js';
import { groupBy } from '../../model/collections.js';
import { headPathOf, type Edits } from '../../model/edits.js';
import { RULES } from '../../model/rules.js';
import { firstCauseOf, nearestFirst, type Cause } from './grouping.js';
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
    return joinAlike(byTemplate, FEWEST_TEMPLATES, editKeyOf);
  });
}

function joinAlike(causes: readonly Cause[], fewest: number, keyOf: (cause: Cause) => string | undefined): Cause[] {
  return [...groupBy(causes, (cause) => keyOf(cause) ?? cause).values()].flatMap((group) => {
    const differences = group.flatMap((cause) => cause.differences);
    const renumberedLines = new Set(differences.flatMap((each) => (each.isRenumbering ? each.facts.head?.line : [])));
    const editCount = group.length + renumberedLines.size;
    if (group.length === 1 || editCount < fewest) return group;
    return { ...group[0], location: firstCauseOf(differences), differences, editCount };
  });
}

function editedTemplate({ differences }: Cause): string | undefined {
  const definition = nearestFirst(differences)[0]?.definition;
  return definition?.value?.kind === 'map' ? definition.name : undefined;
}

/** Equal for edits to one exported template, or to the private templates of one config. `undefined` is never joined. */
function templateKeyOf(cause: Cause, file: string, edits: Edits): string | undefined {
  const { differences, location } = cause;
  const [name, rule] = [editedTemplate(cause), ruleOf(differences)];
  // A breaking edit stays a finding of its own, unless it deletes keys that are in one hunk.
  if (rule === 'attribute-removed' && location.side === 'base')
    return `${edits.hunksOf('base', location.file).findIndex(({ base }) => location.line < base.end)} ${name ?? ''}`;
  if (RULES[rule].impact === 'breaking') return undefined;
  return name ?? (differences.every(({ config }) => config?.templateRanges && config.file === file) ? '' : undefined);
}

/** Equal for edits that do the same thing to the same key of an exported template. */
function editKeyOf(cause: Cause): string | undefined {
  if (cause.editCount || editedTemplate(cause) === undefined) return undefined;
  const [only, other] = new Set(
    cause.differences.map(({ kind, key, base, head }) =>
      kind === 'key-removed' ? key : [key, digestOf(base), digestOf(head)].join('\n'),
    ),
  );
  return other === undefined ? only : undefined;
}
