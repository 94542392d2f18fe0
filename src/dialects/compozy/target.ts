import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import type { Inclusion, Range } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import type { Directive } from './directives.js';

/** Follows the name of a scope. */
export const NO_PROJECT = ' needs a `compozy.yaml` in the directory of the file or above it, and there is none.';

/** The document in which a reference is written. */
export interface Document {
  readonly name: string;
  readonly root: Value;
}

/** What a reference picks, before the references inside it are applied. */
export interface Target {
  readonly status: 'found';
  readonly value: Value;
  readonly document: Document;
  /** What the lookup relied on, the most specific first. */
  readonly evidence: readonly Range[];
  /** For an item picked by its index: its `id` or first value. An edit there means that another item has that index now. */
  readonly item?: Inclusion;
  readonly warning?: string;
}

export interface Failure {
  readonly status: 'failed';
  readonly faults: readonly Diagnostic[];
  /** The file that was wanted, if the reference got as far as naming one. */
  readonly file?: string;
}

/** The library must load files first. */
export interface Pending {
  readonly status: 'pending';
  readonly files: readonly string[];
}

/** What stands in the place of an id names nothing here, and is no fault. */
interface PlainText {
  readonly status: 'text';
}

export type LookupResult = Target | Failure | Pending | PlainText;

export function failure(directive: Directive, message: string): Failure {
  return { status: 'failed', faults: [errorAt(directive.origin, message)] };
}
