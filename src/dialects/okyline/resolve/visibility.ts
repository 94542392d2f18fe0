import { includedVia, inclusionAt, type Origin } from '../../../model/origin.js';
import type { Entry } from '../../../model/value.js';
import { quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { extentOf, namesIn } from './entries.js';
import type { Log } from './log.js';

/** What `$public` or `$private` lets other schemas import from one block (Annex E.4.5). */
export class Visibility {
  constructor(
    private readonly list?: { readonly isPublic: boolean; readonly origin: Origin },
    private readonly names: ReadonlyMap<string, Origin> = new Map(),
  ) {}

  exposes(name: string): boolean {
    return !this.list || this.names.has(name) === this.list.isPublic;
  }

  /** The lines that decide whether the name is public. */
  placesOf(name: string): Origin[] {
    return [this.names.get(name), this.list?.origin].filter((place) => place !== undefined);
  }

  originOf(name: string, key: Origin): Origin {
    const steps = this.placesOf(name).map((place) => inclusionAt(place, 'import', name, '$public'));
    return includedVia(key, steps);
  }
}

export function readVisibility(
  block: string,
  members: ReadonlyMap<string, Entry>,
  declared: ReadonlyMap<string, unknown>,
  log: Log,
): Visibility {
  const [allowed, denied] = [members.get('$public'), members.get('$private')];
  if (allowed && denied) log.error(denied.keyOrigin, `${quote(block)} takes \`$public\` or \`$private\`, not both.`);
  const entry = allowed ?? denied;
  if (!entry) return new Visibility();
  const key = allowed ? '$public' : '$private';
  const read = (): Visibility => {
    const names = namesIn(key, entry.value, 'names');
    if (!allowed && names.length === 0)
      refuse(entry.value.origin, '`$private` must not be empty. Without it, every entry is public.');
    for (const { name, origin } of names)
      if (!declared.has(name))
        log.error(
          origin,
          `${quote(key)} names ${quote(name)}, which ${quote(block)} lacks.${log.hint(name, declared)}`,
        );
    const list = { isPublic: allowed !== undefined, origin: extentOf(entry) };
    return new Visibility(list, new Map(names.map(({ name, origin }) => [name, origin])));
  };
  return log.attempt(read, entry) ?? new Visibility();
}
