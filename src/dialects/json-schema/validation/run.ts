import { getOrAdd } from '../../../model/collections.js';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Resolver, SchemaNode } from '../resolver.js';
import type { Failure } from './checks.js';
import { unitOf } from './units.js';

/** Units inside each other on the call stack. A deeper one is deferred, and run first from an empty stack. */
const DEEPEST_CALL = 100;

export interface UnitError {
  /** From the value that the unit was given. */
  readonly pointer: string;
  readonly failure: Failure;
}

export type Errors = readonly UnitError[];

type Container = JsonObject | readonly Json[];

class Deferred extends Error {
  constructor(
    readonly node: SchemaNode,
    readonly data: Json,
  ) {
    super();
  }
}

/** The validation of one document. Each subschema meets each value once, however many references lead there. */
export class Run {
  /** Whether a validator that computes with doubles would decide some keyword differently. */
  dependsOnRounding = false;
  /** Parts of the schema that were taken to pass, and why. */
  readonly skipped = new Map<Origin, string>();
  private readonly results = new Map<SchemaNode, Map<Json, Errors | 'running'>>();
  private readonly rounded = new Map<Container, Container>();
  private readonly originals = new Map<unknown, Container>();
  private depth = 0;

  constructor(readonly resolver: Resolver) {}

  errorsOf(node: SchemaNode, data: Json): Errors {
    if (this.depth === 0) return this.fromEmptyStack(node, data);
    const known = this.resultsAt(node).get(data);
    if (known !== 'running') return known ?? this.apply(node, data);
    this.skipped.set(node.value.origin, 'a reference leads back to itself for the same value');
    return [];
  }

  passes(node: SchemaNode, data: Json): boolean {
    return this.errorsOf(node, data).length === 0;
  }

  /** The document's own value for one that Ajv holds, in which large integers are rounded. */
  exact(data: Json, holder: unknown, key: string | number): Json {
    if (typeof data !== 'number') return this.originals.get(data) ?? data;
    const original: unknown = Reflect.get(this.originals.get(holder) ?? {}, key);
    return typeof original === 'bigint' ? original : data;
  }

  /** The value as `JSON.parse` would give it. */
  round(data: Json): Json {
    if (typeof data === 'bigint') return Number(data);
    if (!isJsonArray(data) && !isJsonObject(data)) return data;
    return getOrAdd(this.rounded, data, () => {
      const copy = isJsonArray(data)
        ? data.map((item) => this.round(item))
        : Object.fromEntries(Object.entries(data).map(([key, item]) => [key, this.round(item)]));
      this.originals.set(copy, data);
      return copy;
    });
  }

  private fromEmptyStack(node: SchemaNode, data: Json): Errors {
    const waiting = [{ node, data }];
    let errors: Errors = [];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      try {
        errors = this.apply(next.node, next.data);
        waiting.pop();
      } catch (error) {
        if (!(error instanceof Deferred)) throw error;
        this.resultsAt(next.node).set(next.data, 'running');
        waiting.push(error);
      }
    }
    return errors;
  }

  private resultsAt(node: SchemaNode): Map<Json, Errors | 'running'> {
    return getOrAdd(this.results, node, () => new Map<Json, Errors | 'running'>());
  }

  private apply(node: SchemaNode, data: Json): Errors {
    const results = this.resultsAt(node);
    const known = results.get(data);
    if (known !== undefined && known !== 'running') return known;
    if (this.depth >= DEEPEST_CALL) throw new Deferred(node, data);
    results.set(data, 'running');
    this.depth += 1;
    let errors: Errors | undefined;
    try {
      errors = unitOf(this.resolver, node)(this, data);
      return errors;
    } finally {
      this.depth -= 1;
      if (errors) results.set(data, errors);
      else results.delete(data);
    }
  }
}
