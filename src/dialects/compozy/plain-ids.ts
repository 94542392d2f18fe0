// The places in which Compozy reads plain text as the id of a schema, tool, agent or MCP server.
import { childOf, textOf, type Entry, type Value } from '../../model/value.js';
import { itemsOf } from '../../syntax/values.js';
import type { ResourceName } from './reference.js';
import { looksLikeSchema } from './schema-shape.js';

interface PlainId extends ResourceName {
  readonly value: Value;
  /** Missing for an item of a list. */
  readonly entry?: Entry;
}

const ID = /^[\p{L}\p{N}_][\p{L}\p{N}_.:/@-]*$/u;

/** For each kind of map, the keys that hold other such maps or lists of them, and their kind. */
const PARTS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  workflow: { config: 'config', tools: 'tool', agents: 'agent', tasks: 'task', actions: 'action', triggers: 'trigger' },
  task: { tasks: 'task', task: 'task', processor: 'task', tool: 'tool', agent: 'agent', tools: 'tool', mcps: 'mcp' },
  agent: { actions: 'action', tools: 'tool', mcps: 'mcp' },
  action: { tools: 'tool' },
  trigger: { webhook: 'trigger', events: 'trigger' },
};
const HAS_INPUT = new Set(['workflow', 'config', 'task', 'tool', 'action']);

/** Text here is always an id. In a list it may also name what a server provides at run time. */
const CALLED = new Set(['tool', 'agent']);
const LISTED = new Set(['tools', 'mcps']);

export function plainIdsIn(root: Value): PlainId[] {
  const found: PlainId[] = [];
  const add = (kind: string, value: Value, entry?: Entry): void => {
    const id = textOf(value);
    if (id !== undefined && ID.test(id)) found.push({ kind, id, value, entry });
  };
  const visit = (value: Value, kind: string): void => {
    if (value.kind === 'list') for (const item of value.items) visit(item, kind);
    if (value.kind !== 'map') return;
    for (const [key, entry] of value.entries) {
      const parts = PARTS[kind] ?? {};
      const part = Object.hasOwn(parts, key) ? parts[key] : undefined;
      if (part !== undefined) {
        if (CALLED.has(key)) add(part, entry.value, entry);
        if (LISTED.has(key) && kind !== 'workflow') for (const item of itemsOf(entry.value)) add(part, item);
        visit(entry.value, part);
      } else if (kind === 'trigger' ? key === 'schema' : HAS_INPUT.has(kind) && (key === 'input' || key === 'output')) {
        const named = wrappedSchema(entry.value) ?? entry;
        add('schema', named.value, named);
      } else if (key === '$merge' || key === 'sources') visit(entry.value, kind);
      else if (key === 'routes' && entry.value.kind === 'map')
        for (const route of entry.value.entries.values()) visit(route.value, 'task');
    }
  };
  visit(root, kindOfDocument(root));
  return found;
}

/** The `schema` of `input: { schema: ... }`. */
export function wrappedSchema(value: Value): Entry | undefined {
  return value.kind === 'map' && !looksLikeSchema(value) ? value.entries.get('schema') : undefined;
}

export function kindOfDocument(root: Value): string {
  const declared = textOf(childOf(root, 'resource'))?.trim().toLowerCase();
  if (declared !== undefined) return declared === 'project' ? 'workflow' : declared;
  if (childOf(root, 'instructions')) return 'agent';
  return childOf(root, 'type') && childOf(root, 'id') && !childOf(root, 'config') ? 'task' : 'workflow';
}
