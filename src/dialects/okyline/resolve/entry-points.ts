import { textOf, type Entry } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import type { NamedType } from '../effective.js';
import { membersOf } from './entries.js';
import type { FileResolver } from './file-resolver.js';
import { definitionOf } from './inference.js';
import type { Export } from './table.js';

/** The names in `$entries`, under which data can be validated against a definition (Annex E.2.5). */
export function readEntryPoints(resolver: FileResolver): Export<NamedType>[] {
  const { log, metadata } = resolver;
  const block = metadata.source.entries.get('$entries');
  const members = (block && log.attempt(() => membersOf('$entries', block), block)) ?? [];
  const targetOf = (name: string, { keyOrigin, value }: Entry): NamedType => {
    if (!/^[a-zA-Z]\w*$/.test(name))
      refuse(
        keyOrigin,
        `${quote(name)} is no valid name for an entry: use a letter, then letters, digits and underscores.`,
      );
    const problem = `The entry ${quote(name)} must be a reference such as \`"&Name"\`.`;
    if (textOf(value)?.includes('.')) refuse(value.origin, `${problem} Import a definition of another schema first.`);
    return definitionOf(resolver, value, problem);
  };
  return members.map(([name, entry]) => ({
    name,
    entry,
    origin: entry.keyOrigin,
    value: log.attempt(() => targetOf(name, entry), entry),
  }));
}
