// Finds the sites of a document: the places that opaque tests read, and that the search for a witness varies.
import { isJsonArray, isJsonObject, memberOf, type Json } from '../../model/json.js';
import { LIMITS } from '../../model/limits.js';
import { schemasInPlace, type Constraint, type OpaqueConstraint, type Schema } from '../../model/schema.js';
import { schemasOfKey } from './evaluator.js';

const MOST_UNNAMED_READS = 12;
const DEEPEST_READ = 3;

export type Path = readonly (string | number)[];

/** The document may have no value there yet. */
export interface Site {
  readonly path: Path;
  /** What the value must meet on the valid side, whichever branches apply. */
  readonly schemas: readonly Schema[];
  /** `schemas` and the schemas of all branches, as a source of sample values. */
  readonly related: readonly Schema[];
  readonly constants: Json[];
  /** A test that only the invalid side has reads it. */
  isReadByNewTest: boolean;
}

interface Place {
  readonly path: Path;
  readonly value: Json | undefined;
  readonly parent?: Place;
  readonly unconditional: readonly Schema[];
  readonly valid: readonly Schema[];
  readonly invalid: readonly Schema[];
}

const withReferences = (schemas: Schema[]): Schema[] => schemasInPlace(schemas, ['reference']);
const withBranches = (schemas: Schema[]): Schema[] =>
  schemasInPlace(schemas, ['reference', 'union', 'conditional', 'not']);

export function constraintsOf(schemas: readonly Schema[]): Constraint[] {
  return schemas.flatMap(({ constraints }) => constraints);
}

function schemasBelow(schemas: readonly Schema[], step: string | number): Schema[] {
  return constraintsOf(schemas).flatMap((constraint) => {
    if (typeof step === 'string') return constraint.kind === 'attributes' ? (schemasOfKey(constraint, step) ?? []) : [];
    return constraint.kind === 'items' ? (constraint.prefix[step] ?? constraint.rest ?? []) : [];
  });
}

export function memberAt(value: Json | undefined, step: string | number): Json | undefined {
  if (typeof step === 'number') return isJsonArray(value) ? value[step] : undefined;
  return isJsonObject(value) ? memberOf(value, step) : undefined;
}

export function valueAt(document: Json, path: Path): Json | undefined {
  return path.reduce<Json | undefined>(memberAt, document);
}

function below(parent: Place, step: string | number): Place {
  return {
    path: [...parent.path, step],
    value: memberAt(parent.value, step),
    parent,
    unconditional: withReferences(schemasBelow(parent.unconditional, step)),
    valid: withBranches(schemasBelow(parent.valid, step)),
    invalid: withBranches(schemasBelow(parent.invalid, step)),
  };
}

function declaredAt({ valid }: Place): string[] {
  return constraintsOf(valid).flatMap((next) => (next.kind === 'attributes' ? [...next.attributes.keys()] : []));
}

function stepsIn(value: Json | undefined): (string | number)[] {
  return isJsonArray(value) ? [...value.keys()].slice(0, 3) : isJsonObject(value) ? Object.keys(value) : [];
}

/** How many subschemas a validator may try on this document. */
export function countApplied(schemas: Schema[], value: Json | undefined): number {
  const applied = withBranches(schemas);
  const steps = stepsIn(value).slice(0, MOST_UNNAMED_READS);
  return steps.reduce<number>(
    (sum, step) => sum + countApplied(schemasBelow(applied, step), memberAt(value, step)),
    applied.length,
  );
}

/** Looks up a name that a test reads, in the nearest enclosing object that declares it. `a.b` is nested. */
function placeOfRead(start: Place, read: string): Place | undefined {
  for (let place: Place | undefined = start; place; place = place.parent) {
    const declared = declaredAt(place);
    const steps = declared.includes(read) ? [read] : read.split('.');
    if (declared.includes(steps[0] ?? '')) return steps.reduce(below, place);
  }
  return undefined;
}

/** The place, and what a test that reads it may look at inside it. */
function withContents(place: Place, depth = 0): Place[] {
  if (depth >= DEEPEST_READ) return [place];
  const isList = constraintsOf(place.valid).some(({ kind }) => kind === 'items');
  const steps = new Set([...stepsIn(place.value), ...(isList ? [0] : declaredAt(place))]);
  const inner = [...steps].slice(0, MOST_UNNAMED_READS >> depth).map((step) => below(place, step));
  return [place, ...inner.flatMap((next) => withContents(next, depth + 1))];
}

function testsOf(schemas: readonly Schema[]): OpaqueConstraint[] {
  return constraintsOf(schemas).filter((constraint) => constraint.kind === 'opaque');
}

function placesReadBy(test: OpaqueConstraint, place: Place): Place[] {
  const named = (test.reads ?? []).flatMap((read) => placeOfRead(place, read) ?? []);
  const readsItself = named.length === 0 || !isJsonObject(place.value);
  return [...(readsItself ? [place] : []), ...named].flatMap((next) => withContents(next));
}

/**
 * The sites are what opaque tests read, and with `includesUnread` all other attributes too. If there are none, every
 * scalar is a site, since the validator may have rejected a number that it rounds.
 */
export function findSites(document: Json, valid: Schema, invalid: Schema, includesUnread = false): Site[] {
  const sites = new Map<string, Site>();
  const siteAt = ({ path, unconditional, valid: related }: Place): Site => {
    const key = JSON.stringify(path);
    const site = sites.get(key) ?? { path, schemas: unconditional, related, constants: [], isReadByNewTest: false };
    sites.set(key, site);
    return site;
  };
  const places: Place[] = [
    {
      path: [],
      value: document,
      unconditional: withReferences([valid]),
      valid: withBranches([valid]),
      invalid: withBranches([invalid]),
    },
  ];
  for (const place of places) {
    const own = testsOf(place.valid);
    for (const test of [...own, ...testsOf(place.invalid)]) {
      const isReadByNewTest = !own.some(({ fingerprint }) => fingerprint === test.fingerprint);
      for (const site of placesReadBy(test, place).map(siteAt)) {
        site.constants.push(...(test.constants ?? []));
        site.isReadByNewTest ||= isReadByNewTest;
      }
    }
    if (includesUnread && isJsonObject(place.value)) withContents(place).slice(1).forEach(siteAt);
    if (places.length < LIMITS.witnessValues) places.push(...stepsIn(place.value).map((step) => below(place, step)));
  }
  if (sites.size === 0) places.filter(({ value }) => stepsIn(value).length === 0).forEach(siteAt);
  const rank = ({ isReadByNewTest, path }: Site): number =>
    (isReadByNewTest ? 0 : 2) + (valueAt(document, path) === undefined ? 1 : 0);
  return [...sites.values()].sort((a, b) => rank(a) - rank(b)).slice(0, LIMITS.witnessVariedValues);
}
