import { uniqueBy } from '../../../model/collections.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { quote } from '../../../model/wording.js';
import { deprecatedUse, deprecationOf } from '../annotations.js';
import { appliedInPlace, schemasOfKey, tupleOf } from './members.js';
import { memberAt, Tasks, type Task } from './places.js';
import type { Run } from './run.js';

function tasksBelow(run: Run, { node, place }: Task): Task[] {
  const { value } = place;
  const { prefix, rest } = tupleOf(node);
  const keys = value.kind === 'scalar' ? [] : value.kind === 'map' ? value.entries.keys() : value.items.keys();
  return Array.from<string | number>(keys).flatMap((key) => {
    const schemas = typeof key === 'string' ? schemasOfKey(node, key) : [prefix[key] ?? rest ?? []].flat();
    return schemas.map((schema) => ({
      node: run.resolver.child(node, schema),
      place: memberAt(place, String(key)),
    }));
  });
}

/** The values of a document that a deprecated schema describes. */
export function deprecatedUses(run: Run, top: Task): Diagnostic[] {
  const uses: Diagnostic[] = [];
  const tasks = new Tasks(top);
  for (const task of tasks.all) {
    const { node, place } = task;
    const deprecation = deprecationOf(node.value);
    if (deprecation) {
      const what = place.path ? quote(place.path) : 'The schema';
      uses.push({ ...deprecatedUse(what, deprecation, place.keyOrigin ?? place.value.origin), subject: place.key });
    }
    for (const inner of appliedInPlace(run, node, place.json)) tasks.add({ node: inner, place });
    for (const inner of tasksBelow(run, task)) tasks.add(inner);
  }
  return uniqueBy(uses, ({ message }) => message);
}
