import { getOrAdd } from '../../model/collections.js';
import type { Origin } from '../../model/origin.js';
import { childOf, type Entry, type Value } from '../../model/value.js';
import { itemsOf } from '../../syntax/values.js';
import { useOf } from './expand.js';
import { isHole } from './holes.js';
import { idOf, withIdentity } from './identity.js';
import { kindOfDocument } from './plain-ids.js';

/** The keys under which a task or an agent uses a component, and the list of a workflow that would declare it. */
const DECLARED_IN = new Map([
  ['tool', 'tools'],
  ['tools', 'tools'],
  ['agent', 'agents'],
  ['mcp', 'mcps'],
  ['mcps', 'mcps'],
]);

/** The tools, agents and MCP servers that one document uses by name but does not list. */
export class UsedComponents {
  /** By list and id. */
  private readonly used = new Map<string, Map<string, Value>>();
  /** A use that failed, so that `used` may lack components. */
  private failedUse?: Origin;

  /** `prefix` starts each name of the document. `split` takes the schemas out of a component. */
  constructor(
    private readonly root: Value,
    private readonly prefix: readonly string[],
    private readonly split: (component: Value, path: readonly string[], list: string) => Value,
  ) {}

  /** Lists the components of other files as if they were declared here, so that moving one changes nothing. */
  addedTo(root: Value): Value {
    if (root.kind !== 'map') return root;
    const entries = new Map(root.entries);
    for (const [list, components] of this.used) {
      const items = [...components.values()];
      const origin = items[0]?.origin ?? root.origin;
      const { keyOrigin, value } = entries.get(list) ?? {
        keyOrigin: origin,
        value: { kind: 'list', items: [], origin },
      };
      const key = value.kind === 'list' && value.items.every(({ kind }) => kind === 'map') ? list : `used ${list}`;
      const listed = key === list ? [...itemsOf(value), ...items] : items;
      entries.set(key, { keyOrigin, value: withIdentity({ kind: 'list', items: listed, origin: value.origin }) });
    }
    return withMissingComponents({ ...root, entries }, this.failedUse);
  }

  /** For the use of a tool, agent or task by name: its id. The component itself is compared once, under that id. */
  use(value: Value, path: readonly string[], section: string): Value | undefined {
    const { root, prefix } = this;
    const [origin, id] = [useOf(value), idOf(value)];
    if (value.kind !== 'map') return undefined;
    const isWorkflow = kindOfDocument(root) === 'workflow';
    const list = DECLARED_IN.get(section);
    if (isWorkflow && section === list && path.length === prefix.length + 2) return undefined;
    if (isHole(value) && (list !== undefined || section === 'tasks' || section === 'task'))
      this.failedUse = value.origin;
    if (!origin || id === undefined) return undefined;
    const isDeclaredIn = (key: string): boolean =>
      itemsOf(childOf(root, key)).some((item) => idOf(item) === id && (isWorkflow || !useOf(item)));
    const name: Value = { kind: 'scalar', value: id, origin };
    const isTask = section === 'task' || path.at(-2) === 'routes';
    if (list === undefined) return isTask && isDeclaredIn('tasks') ? name : undefined;
    if (isDeclaredIn(list)) return name;
    const components = getOrAdd(this.used, list, () => new Map<string, Value>());
    if (components.has(id)) return name;
    components.set(id, name);
    const entries = new Map([...value.entries].filter(([key]) => key !== 'resource'));
    components.set(id, this.split({ ...value, entries }, [...prefix, list, id], list));
    return name;
  }
}

/** Marks the lists of components as incomplete, so that what a failed use leaves out is not taken as removed. */
function withMissingComponents(root: Value, origin: Origin | undefined): Value {
  if (!origin || root.kind !== 'map') return root;
  const id: Entry = { keyOrigin: origin, value: { kind: 'scalar', value: '?', origin } };
  const gap: Value = { kind: 'map', entries: new Map([['id', id]]), origin, isIncomplete: true };
  const entries = new Map(root.entries);
  for (const [key, entry] of entries) {
    const { value } = entry;
    if (value.kind === 'list' && /^(?:used )?(?:tools|agents|mcps)$/.test(key))
      entries.set(key, { ...entry, value: { ...value, items: [...value.items, gap] } });
  }
  return { ...root, entries, isIncomplete: true };
}
