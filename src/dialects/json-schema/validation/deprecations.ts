import { uniqueBy } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { childOf, textOf } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { isTrue } from '../document.js';
import { appliedInPlace, schemasOfKey, tupleOf } from './members.js';
import { memberAt, Tasks, type Task } from './places.js';
import type { Run } from './run.js';

function tasksBelow(run: Run, { site, place }: Task): Task[] {
  const { value } = place;
  const { prefix, rest } = tupleOf(site);
  const keys = value.kind === 'scalar' ? [] : value.kind === 'map' ? value.entries.keys() : value.items.keys();
  return Array.from<string | number>(keys).flatMap((key) => {
    const schemas = typeof key === 'string' ? schemasOfKey(run, site, key) : [prefix[key] ?? rest ?? []].flat();
    return schemas.map((schema) => ({
      site: run.units.resolver.child(site, schema),
      place: memberAt(place, String(key)),
    }));
  });
}

/** The values of a document that a deprecated schema describes. */
export function deprecatedUses(run: Run, top: Task): Diagnostic[] {
  const uses: Diagnostic[] = [];
  const tasks = new Tasks(top);
  for (const task of tasks.all) {
    const { site, place } = task;
    const flag = childOf(site.value, 'deprecated');
    if (flag && isTrue(flag)) {
      const reason = textOf(childOf(site.value, 'deprecationMessage'));
      uses.push({
        kind: 'deprecated-use',
        message: `${place.path ? quote(place.path) : 'The schema'} is deprecated${reason ? `: ${quote(reason)}` : ''}.`,
        origin: place.keyOrigin ?? place.value.origin,
        subject: place.key,
        suspects: [flag.origin],
      });
    }
    for (const inner of appliedInPlace(run, site, place.json)) tasks.add({ site: inner, place });
    for (const inner of tasksBelow(run, task)) tasks.add(inner);
  }
  return uniqueBy(uses, ({ message }) => message);
}
