import type { Origin } from '../../../model/origin.js';
import type { MapValue } from '../../../model/value.js';
import type { NamedType, ObjectShape, Type } from '../effective.js';
import type { Catalog } from './catalog.js';
import type { Imports } from './imports.js';
import type { Log } from './log.js';
import type { Metadata } from './metadata.js';
import type { Composer } from './structure.js';
import type { Table } from './table.js';

/** What the parts of the resolver share while they work on one file. */
export interface FileResolver {
  readonly log: Log;
  readonly metadata: Metadata;
  readonly imports: Imports;
  readonly catalog: Catalog;
  readonly definitions: Table<NamedType>;
  readonly composer: Composer;
  /** The resolver of the file in which something is written. Its names are looked up there (Annex E.8). */
  ownerOf(origin: Origin): FileResolver;
  /** The one shape of an object in the source. */
  objectAt(source: MapValue): ObjectShape;
  /** Queues the objects of this type to be resolved, so that their errors are reported. */
  schedule(type: Type): void;
}
