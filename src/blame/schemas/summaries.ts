// An object that is replaced, or that becomes free-form, loses all of its attributes for one reason.
import { distinctAltered } from '../../compare/pairing.js';
import { groupBy } from '../../model/collections.js';
import { quote } from '../../model/wording.js';
import { subjectOf } from './describe.js';
import type { Group } from './grouping.js';
import type { SchemaChange } from './schema-changes.js';

const FEWEST_PARTS = 3;

interface Part {
  readonly group: Group;
  readonly change: SchemaChange;
}

function sumUp(all: readonly [Part, ...Part[]]): SchemaChange[] {
  const parts = all.map(({ change }) => change);
  const [first] = all[0].group.occurrences;
  const { summary } = first.difference;
  if (!summary || parts.length < FEWEST_PARTS) return parts;
  const subject = subjectOf({ ...first, difference: { ...first.difference, member: undefined } });
  const members = all.flatMap(({ group }) => group.occurrences[0].difference.member ?? []);
  const observations = parts.map(({ observation }) => observation);
  const { observation } = all[0].change;
  const effects = new Set(observations.map(({ effect }) => effect).filter((effect) => effect !== 'none'));
  return [
    {
      observation: {
        ...observation,
        subject,
        message: summary(quote(subject), members),
        effect: effects.size > 1 ? 'both' : ([...effects][0] ?? 'none'),
        affected: observations.flatMap(({ affected }) => affected),
        witness: observations.find(({ witness }) => witness)?.witness,
        before: undefined,
        after: undefined,
      },
      altered: distinctAltered(parts.flatMap(({ altered }) => altered)),
      places: parts.flatMap(({ places = [] }) => places),
      parts,
    },
  ];
}

/** One change for the differences that share a `summary`, and the others as they are. */
export function withSummaries(all: readonly Part[]): SchemaChange[] {
  const keyOf = ({ group }: Part): object => group.occurrences[0].difference.summary ?? group;
  return [...groupBy(all, keyOf).values()].flatMap(sumUp);
}
