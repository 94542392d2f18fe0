import { alteredBy, displayName } from '../../compare/pairing.js';
import { directionsOf } from '../../compare/schemas/difference.js';
import { uniqueBy } from '../../model/collections.js';
import type { Affected, Audience, Change } from '../../model/finding.js';
import { formatPosition } from '../../model/origin.js';
import { RULES, type RuleId } from '../../model/rules.js';
import { counted, listed, quote } from '../../model/wording.js';
import { notEvaluated } from '../unread.js';
import { TYPE_RULES, type Group } from './grouping.js';
import type { Occurrence } from './occurrences.js';

const MOST_FURTHER_STATEMENTS = 2;
const PARTIAL_REACH = 'So much changed that not all it reaches is listed.';

const CONSEQUENCES: Partial<Record<RuleId, string>> = {
  'required-attribute-added': 'Configs that do not set it are rejected.',
  'attribute-made-required': 'Configs that leave it out are rejected.',
  'attribute-made-optional': 'Code that reads it may find it missing.',
  'type-changed': 'Existing values may be rejected, and code that reads it may meet new ones.',
  'type-narrowed': 'Existing values may be rejected.',
  'type-widened': 'Code that reads it may meet values that it does not handle.',
  'enum-value-removed': 'Configs that use such a value are rejected.',
  'enum-value-added': 'Code that reads it may meet a value that it does not know.',
  'constraint-tightened': 'Configs that were valid may be rejected.',
  'constraint-loosened': 'Code that reads it may meet values that were ruled out.',
  'constraint-changed': 'Whether this rejects configs that were valid could not be decided.',
  'default-removed': 'Configs that relied on it are rejected.',
};

const IGNORED_SETTING = 'Configs that set it stay valid, but the setting is now ignored.';

function consequenceOf({ rule, effect }: Group): string | undefined {
  return rule === 'attribute-removed' && !directionsOf(effect).base ? IGNORED_SETTING : CONSEQUENCES[rule];
}

function memberPath({ difference: { member } }: Occurrence): string {
  return member === undefined ? '' : `.${member}`;
}

export function subjectOf(occurrence: Occurrence): string {
  const { difference, trail, root } = occurrence;
  if (difference.declaration?.name) return difference.declaration.name;
  const { head } = root.definitions;
  const [name, path] = trail.owner?.declaration.name
    ? [trail.owner.declaration.name, trail.owner.path]
    : [root.parameter === undefined ? head.name : `${head.name}(${root.parameter})`, trail.path];
  const subject = name + path + memberPath(occurrence);
  return subject.startsWith('.') ? subject.slice(1) : name === '' ? displayName(head) + subject : subject;
}

function affectedBy(occurrence: Occurrence): Affected {
  const { root, trail } = occurrence;
  const { head } = root.definitions;
  const path = (root.parameter === undefined ? '' : `(${root.parameter})`) + trail.path + memberPath(occurrence);
  return { file: head.origin.file, name: displayName(head), path: path.replace(/^\./, '') };
}

function hurtBy({ rule, effect, occurrences, isSettledOneWay }: Group): readonly Audience[] | undefined {
  if (isSettledOneWay) return ['writers', 'readers'];
  if (effect === 'both' && (TYPE_RULES.includes(rule) || rule === 'constraint-tightened'))
    return ['writers', 'readers'];
  return occurrences[0].difference.hurts ?? RULES[rule].hurts;
}

/** A sentence for each fact that changed, once however many schemas inherit it. */
function statementsOf({ occurrences }: Group): string[] {
  const factOf = ({ difference: { aspect, evidence } }: Occurrence): string => {
    const origin = evidence.facts.head?.[0] ?? evidence.facts.base?.[0];
    return `${aspect} ${origin && formatPosition(origin)}`;
  };
  const own = occurrences[0].root.definitions.head;
  const isRepeat = ({
    root: {
      definitions: { head },
    },
  }: Occurrence): boolean => head !== own && own.family !== undefined && head.family === own.family;
  const distinct = uniqueBy(
    occurrences.filter((each) => !isRepeat(each)),
    factOf,
  );
  const sentences = distinct.map((occurrence) => {
    const fact = occurrence.difference.say(quote(subjectOf(occurrence)));
    const { condition } = occurrence.trail;
    const conditional = condition ? `${fact.slice(0, -1)}, ${condition}.` : fact;
    return [conditional, occurrence.difference.note].filter(Boolean).join(' ');
  });
  const [first = '', ...rest] = new Set(sentences);
  const summary = `The same edit makes ${counted(rest.length, 'more change')} like this.`;
  return rest.length > MOST_FURTHER_STATEMENTS ? [first, summary] : [first, ...rest];
}

function repeatsOf({ occurrences: [first], repeats = [] }: Group): string | undefined {
  const places = repeats.map(({ root, location: { file } }) =>
    quote(file === first.location.file ? displayName(root.definitions.head) : file),
  );
  return places.length > 0 ? `The same edit is made in ${listed([...new Set(places)], 3)}.` : undefined;
}

export function changeOf(group: Group, remark = ''): Change {
  const { rule, effect, occurrences } = group;
  const [first] = occurrences;
  const { difference, root, location } = first;
  const subject = subjectOf(first);
  const affected = uniqueBy(occurrences.map(affectedBy), ({ file, name, path }) => `${file}\0${name}\0${path}`);
  const { dialect } = root.definitions.head;
  if (rule === 'not-evaluated') {
    const gap = notEvaluated(difference.say(quote(subject)), location, subject);
    return { ...gap, observation: { ...gap.observation, affected, dialect } };
  }

  const impact = (rule === difference.rule ? difference.impact : undefined) ?? RULES[rule].impact;
  const consequence = impact === RULES[rule].impact ? consequenceOf(group) : undefined;
  const [before, after] = [difference.view?.base, difference.view?.head].map((view) =>
    view === undefined ? undefined : subject + view,
  );
  return {
    observation: {
      rule,
      effect,
      impact,
      message: [
        ...statementsOf(group),
        consequence,
        remark,
        repeatsOf(group),
        occurrences.some(({ trail }) => trail.isPartial) && PARTIAL_REACH,
      ]
        .filter(Boolean)
        .join(' '),
      location,
      affected,
      subject,
      dialect,
      hurts: hurtBy(group),
      ...(before !== after && { before, after }),
    },
    altered: alteredBy(occurrences.map((each) => ({ ...each.root.definitions, path: affectedBy(each).path }))),
    unannounced: difference.unannounced && root.definitions.base.canDeprecate,
  };
}
