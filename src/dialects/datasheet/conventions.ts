import { mapValue, textOf, withConventionalKeys, type Value } from '../../model/value.js';
import { referenceIn } from './directives.js';

/** Such as `id`, `itemIds` and `ZONE_ID`. */
const ID_KEY = /(?:^|_)ids?$|Ids?$|(?:^|_)IDS?$/;

/**
 * Declares what DataSheetLang's conventions mean to the comparison: entries are identified by their keys and not their
 * order, a key for IDs takes one ID or a set of them, and a `$NAME` that is left in a template is a placeholder.
 */
export function withConventions(value: Value): Value {
  return mapValue(value, (part, key) => {
    if (part.kind !== 'list') {
      const placeholder = referenceIn(textOf(part));
      return placeholder === undefined ? part : { ...part, placeholder };
    }
    const holdsIds = ID_KEY.test(key);
    // An empty list of entries is still keyed, so that it compares with a full one.
    const holdsEntries = part.items.length === 0 || part.items.some(({ kind }) => kind === 'map');
    const order = holdsEntries ? 'keyed' : holdsIds ? 'set' : 'ordered';
    return { ...withConventionalKeys(part), order, allowsSingleItem: holdsIds };
  });
}
