// Compozy's later syntax: `scope::path!merge:<strategy,conflict>`, alone or inside `$use`.
import { quote } from '../../model/wording.js';
import { DEFAULT_MERGE, KEY_CONFLICTS, STRATEGIES } from './merge.js';
import type { Malformed, Reference } from './reference.js';

export const SCOPE = /^(local|global|resource)::/;
export const COMPONENT = /^(agent|tool|task|mcp)\(/;
const SUFFIX = /!merge:<([^<>]*)>$/;
const SELECTOR = /^(?:#\(\s*id\s*==?\s*(?:"([^"]+)"|'([^']+)')\s*\)|([^.#]+))(?:\.(.+))?$/;

export function malformed(message: string): Malformed {
  return { type: 'malformed', message };
}

export function parseScoped(text: string): Reference | Malformed {
  const body = text.replace(SUFFIX, '');
  const [prefix = '', scope] = SCOPE.exec(body) ?? [];
  const path = body.slice(prefix.length).trim();
  if (path === '') return malformed(`${quote(prefix)} needs a path after it.`);
  const common = { file: '', ...parseSuffix(SUFFIX.exec(text)?.[1] ?? '') };
  if (scope !== 'resource') return { ...common, type: scope === 'local' ? 'property' : 'global', path };
  const [kind = '', selector = '', ...extra] = path.split('::').map((part) => part.trim());
  const [, doubleQuoted, singleQuoted, bare, field = ''] = SELECTOR.exec(selector) ?? [];
  const id = doubleQuoted ?? singleQuoted ?? bare;
  if (kind === '' || id === undefined || extra.length > 0)
    return malformed(
      `${quote(body)} names no resource. Write \`resource::type::id\` or \`resource::type::#(id=="id")\`, and then any path.`,
    );
  return { ...common, type: 'resource', resource: { kind, id }, path: field };
}

export function parseUse(text: string): Reference | Malformed {
  const call = text.replace(SUFFIX, '');
  const [start = '', component] = COMPONENT.exec(call) ?? [];
  const inner = call.slice(start.length, -1);
  if (component === undefined || !call.endsWith(')') || !SCOPE.test(inner))
    return malformed(
      'A `$use` takes `agent`, `tool`, `task` or `mcp`, and then a reference in brackets, as in `tool(local::tools.0)`.',
    );
  const reference = parseScoped(inner + text.slice(call.length));
  return reference.type === 'malformed' ? reference : { ...reference, component };
}

/** The words may come in any order, and `replace` is always the strategy. */
function parseSuffix(text: string): Pick<Reference, 'mode' | 'options' | 'warning'> {
  let options = DEFAULT_MERGE;
  let warning: string | undefined;
  for (const word of text.split(',').map((part) => part.trim())) {
    if (STRATEGIES.includes(word)) options = { ...options, strategy: word };
    else if (KEY_CONFLICTS.includes(word)) options = { ...options, keyConflict: word };
    else if (word !== '') warning = `${quote(word)} is no merge option, and Compozy ignores it.`;
  }
  return { mode: options.strategy === 'replace' ? 'replace' : 'merge', options, warning };
}
