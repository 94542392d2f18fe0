import type { MapValue } from '../../../model/value.js';
import type { NamedType, ObjectShape, Type } from '../effective.js';
import type { Catalog } from './catalog.js';
import type { Log } from './log.js';
import type { Table } from './table.js';

/** What the parts of the resolver share while they work on one file. */
export interface FileResolver {
  readonly log: Log;
  readonly catalog: Catalog;
  readonly definitions: Table<NamedType>;
  /** The one shape of an object in the source. */
  objectAt(source: MapValue): ObjectShape;
  /** Queues the objects of this type to be resolved, so that their errors are reported. */
  schedule(type: Type): void;
}
