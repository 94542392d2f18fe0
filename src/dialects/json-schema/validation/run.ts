import { getOrAdd } from '../../../model/collections.js';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Resolver, Subschema } from '../resolver.js';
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
    readonly site: Subschema,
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
  private readonly results = new Map<Subschema, Map<Json, Errors | 'running'>>();
  private readonly rounded = new Map<Container, Container>();
  private readonly originals = new Map<unknown, Container>();
  private depth = 0;

  constructor(readonly resolver: Resolver) {}

  errorsOf(site: Subschema, data: Json): Errors {
    if (this.depth === 0) return this.fromEmptyStack(site, data);
    const known = this.resultsAt(site).get(data);
    if (known !== 'running') return known ?? this.apply(site, data);
    this.skipped.set(site.value.origin, 'a reference leads back to itself for the same value');
    return [];
  }

  passes(site: Subschema, data: Json): boolean {
    return this.errorsOf(site, data).length === 0;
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

  private fromEmptyStack(site: Subschema, data: Json): Errors {
    const waiting = [{ site, data }];
    let errors: Errors = [];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      try {
        errors = this.apply(next.site, next.data);
        waiting.pop();
      } catch (error) {
        if (!(error instanceof Deferred)) throw error;
        this.resultsAt(next.site).set(next.data, 'running');
        waiting.push(error);
      }
    }
    return errors;
  }

  private resultsAt(site: Subschema): Map<Json, Errors | 'running'> {
    return getOrAdd(this.results, site, () => new Map<Json, Errors | 'running'>());
  }

  private apply(site: Subschema, data: Json): Errors {
    const results = this.resultsAt(site);
    const known = results.get(data);
    if (known !== undefined && known !== 'running') return known;
    if (this.depth >= DEEPEST_CALL) throw new Deferred(site, data);
    results.set(data, 'running');
    this.depth += 1;
    let errors: Errors | undefined;
    try {
      errors = unitOf(this.resolver, site)(this, data);
      return errors;
    } finally {
      this.depth -= 1;
      if (errors) results.set(data, errors);
      else results.delete(data);
    }
  }
}
