import { alteredBy, displayName, type Pairing } from '../compare/pairing.js';
import { compareTraits } from '../compare/traits.js';
import { groupBy } from '../model/collections.js';
import type { Change } from '../model/finding.js';
import { formatPosition, locationOf } from '../model/origin.js';
import { RULES } from '../model/rules.js';
import type { CauseSearch } from './search.js';

/** The changes to what definitions promise besides their schemas. One that a family repeats is one change. */
export function traitChanges({ pairs }: Pairing, search: CauseSearch): Change[] {
  const found = pairs
    .filter(({ base, head }) => base.traits ?? head.traits)
    .flatMap(({ base, head }) =>
      compareTraits({ base: base.traits ?? [], head: head.traits ?? [] }).map((each) => ({ ...each, base, head })),
    );
  const alike = groupBy(
    found,
    ({ head, trait, message }) => `${head.family ?? formatPosition(head.origin)}\0${trait.name}\0${message}`,
  );
  return Array.from(alike.values(), (group): Change => {
    const first = group.find(({ base, trait }) => base.state !== 'draft' && !trait.isDraft) ?? group[0];
    const { rule, effect, impact = RULES[rule].impact, hurts = RULES[rule].hurts, message, evidence, trait } = first;
    const location = search.find(evidence) ?? locationOf(evidence.facts.head?.length ? 'head' : 'base', trait.origin);
    const affected = group.map(({ head }) => ({
      file: head.origin.file,
      name: displayName(head),
      path: trait.path ?? '',
    }));
    const altered = alteredBy(
      group.map(({ base, head, trait: { isDraft, path } }) => {
        const protects = path === undefined ? undefined : base.protects;
        return { base: { ...base, state: isDraft ? 'draft' : base.state, protects }, head, path };
      }),
    );
    const subject = `${displayName(first.head)}.${trait.name}`;
    const { dialect } = first.head;
    return {
      observation: { rule, effect, impact, hurts, message, location, affected, subject, dialect },
      altered,
      unannounced: first.unannounced,
    };
  });
}
