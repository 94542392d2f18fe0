import { DiagnosticError } from '../../../model/diagnostic.js';
import { inclusionAt, type Inclusion, type Origin } from '../../../model/origin.js';
import { textOf, type Entry, type MapValue } from '../../../model/value.js';
import { listed, quote } from '../../../model/wording.js';
import { refuse } from '../../../syntax/parsed.js';
import { isSuperseded, parseRange } from '../registry/ranges.js';
import type { Listing, Registry } from '../registry/registry.js';
import { membersOf } from './entries.js';
import type { FileResolver } from './file-resolver.js';
import { AlreadyReported, type Log } from './log.js';
import type { Metadata } from './metadata.js';

/** The other files of one resolution. */
export interface ImportedFiles {
  readonly registry: Registry;
  resolverOf(document: MapValue): FileResolver;
}

interface Opened {
  readonly file: FileResolver;
  /** The entry of `$deps` that selects it. */
  readonly step: Inclusion;
}

/** The `$deps` of one file. A dependency is looked for when something is first imported from it (Annex E.3.3). */
export class Imports {
  private readonly declared: ReadonlyMap<string, Entry>;
  private readonly isUnreadable: boolean;
  private readonly opened = new Map<string, Opened | undefined>();

  constructor(
    private readonly metadata: Metadata,
    private readonly files: ImportedFiles,
    private readonly log: Log,
  ) {
    const block = metadata.source.entries.get('$deps');
    const members = block ? log.attempt(() => membersOf('$deps', block), block) : [];
    this.declared = new Map(members);
    this.isUnreadable = !members;
    if (block && members?.length === 0) log.error(block.keyOrigin, '`$deps` must not be empty. Leave it out instead.');
    else if (block && !metadata.source.entries.has('$version'))
      log.report({
        kind: 'error',
        message: 'A schema with `$deps` needs a `$version`.',
        origin: block.keyOrigin,
        unread: [],
      });
    for (const [id, { value }] of this.declared)
      if (!parseRange(textOf(value) ?? ''))
        log.error(value.origin, `The range of ${quote(id)} must have the form \`1.3.4\`, \`~1.3.0\` or \`^1.3.0\`.`);
  }

  /** Whether the name has the form of an import, such as `common.Address`. */
  isExternal(name: string): boolean {
    return name.includes('.') && this.declared.has(name.slice(0, name.lastIndexOf('.')));
  }

  open(id: string, from: Origin): Opened {
    const { declared, log, opened } = this;
    const entry = declared.get(id);
    if (this.isUnreadable) throw new AlreadyReported();
    if (!entry) refuse(from, `${quote(id)} is imported from, but is not in \`$deps\`.${log.hint(id, declared)}`, id);
    if (!opened.has(id))
      opened.set(
        id,
        log.attempt(() => this.find(id, entry), entry),
      );
    const found = opened.get(id);
    if (!found) throw new AlreadyReported();
    return found;
  }

  private find(id: string, { value }: Entry): Opened {
    const { registry } = this.files;
    const { origin } = value;
    const importer = registry.at(this.metadata.source.origin.file);
    if (!importer?.ranges.has(id)) throw new AlreadyReported();
    const [listing, twin] = registry.selected(importer, id);
    if (!listing) return this.refuseRange(importer, id, value.origin, textOf(value) ?? '');
    const { path, document, version } = listing;
    if (twin)
      this.log.suspect(
        origin,
        `${quote(path)} and ${quote(twin.path)} are both version ${quote(String(version))} of ${quote(id)}. The first is used.`,
      );
    if (!document) unavailable(origin, `${quote(path)} does not parse, so what is imported from it is not read.`, id);
    if (registry.closureOf(listing).has(importer))
      refuse(origin, `Schemas may not depend on each other in a cycle, but ${quote(id)} leads back to this one.`, id);
    const identity = ['$version', '$id'].flatMap((key) => document.entries.get(key)?.value.origin ?? []);
    this.log.links.push({ from: origin, to: identity });
    return { file: this.files.resolverOf(document), step: inclusionAt(origin, 'import', id, '$deps') };
  }

  /** A version that a later one has replaced is still released, so its importers are not broken. */
  private refuseRange(importer: Listing, id: string, origin: Origin, text: string): never {
    const { registry } = this.files;
    const published = registry.withId(id);
    if (published.length === 0) {
      const hint = this.log.hint(id, new Set(registry.ids()));
      refuse(origin, `No schema in the repository has the \`$id\` ${quote(id)}.${hint}`, id);
    }
    const versions = published.flatMap(({ version }) => version ?? []);
    const range = importer.ranges.get(id);
    if (range && isSuperseded(range, versions))
      unavailable(
        origin,
        `The version of ${quote(id)} that ${quote(text)} takes is no longer in the repository, so what is imported from it is not read.`,
        id,
      );
    const found = listed(
      versions.map((version) => quote(String(version))),
      5,
    );
    const present = versions.length > 0 ? `The repository has ${found}.` : 'That schema has no valid `$version`.';
    return refuse(origin, `No version of ${quote(id)} matches ${quote(text)}. ${present}`, id);
  }
}

function unavailable(origin: Origin, message: string, subject: string): never {
  throw new DiagnosticError({ kind: 'dependency-unavailable', message, origin, subject });
}
