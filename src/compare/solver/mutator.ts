import { getOrAdd } from '../../model/collections.js';
import { isJsonArray, isJsonObject, type Json } from '../../model/json.js';
import { samplesFor } from './samples.js';
import { memberAt, valueAt, type Path, type Site } from './sites.js';
import type { Solver } from './solver.js';

const SEED = 0x5eed;
/** How many other sites a value may be copied or computed from. */
const MOST_COMPARABLE_SITES = 5;
const MOST_SHARED_VALUES = 16;

/** A copy of the document with `value` at the path; `undefined` deletes it. Missing containers are created. */
export function withValue(
  document: Json | undefined,
  [step, ...rest]: Path,
  value: Json | undefined,
): Json | undefined {
  if (step === undefined) return value;
  if (value === undefined && memberAt(document, step) === undefined) return document;
  const member = withValue(memberAt(document, step), rest, value);
  if (typeof step === 'number') {
    return (isJsonArray(document) ? document : []).toSpliced(step, 1, ...(member === undefined ? [] : [member]));
  }
  const members = new Map(Object.entries(isJsonObject(document) ? document : {}));
  if (member === undefined) members.delete(step);
  else members.set(step, member);
  return Object.fromEntries(members);
}

/** Sums, differences and products. They are rounded, so that 0.1 + 0.2 is 0.3, as in decimal arithmetic. */
function combinationsOf(numbers: readonly number[]): number[] {
  const results = numbers.flatMap((a, first) => [
    ...[a, a + 1, a - 1],
    ...numbers.flatMap((b, second) => (first === second ? [] : [a + b, a - b, a * b])),
  ]);
  const sum = numbers.reduce((a, b) => a + b, 0);
  return [sum, ...results]
    .filter(Number.isFinite)
    .map((result) => (Number.isInteger(result) ? result : Number(result.toPrecision(12))));
}

/** Makes documents that differ from a given one at its sites. Its random numbers have a fixed seed. */
export class Mutator {
  private readonly samples = new Map<Site, Json[]>();
  private readonly comparableSites = new Map<Site, Site[]>();
  private readonly newlyTested: readonly Site[];
  private state = SEED;

  constructor(
    private readonly solver: Solver,
    private readonly seed: Json,
    private readonly sites: readonly Site[],
  ) {
    const newlyTested = sites.filter(({ isReadByNewTest }) => isReadByNewTest);
    this.newlyTested = newlyTested.length > 0 ? newlyTested : sites;
  }

  /** Documents that tests are likely to pass: each site holds its first sample, or its second, and so on. */
  *plausible(): Generator<Json> {
    for (const rank of [0, 1, 2]) {
      for (const fillsAbsent of [false, true]) {
        yield this.sites.reduce((document, site) => {
          const current = valueAt(document, site.path);
          const isScalar = typeof current !== 'object' || current === null;
          const isOpen =
            valueAt(document, site.path.slice(0, -1)) !== undefined && (fillsAbsent || current !== undefined);
          const sample = this.samplesOf(site)[rank];
          return isOpen && isScalar && sample !== undefined ? this.put(document, site, sample) : document;
        }, this.seed);
      }
    }
  }

  /** Each document that differs in one site, the likeliest values of all sites first. */
  *neighbours(document: Json, onlyNewlyTested: boolean): Generator<Json> {
    const sites = onlyNewlyTested ? this.newlyTested : this.sites;
    const options = sites.map((site) => this.optionsFor(document, site));
    for (let rank = 0; options.some(({ length }) => rank < length); rank += 1) {
      for (const [index, site] of sites.entries()) {
        const values = options[index] ?? [];
        if (rank < values.length) yield this.put(document, site, values[rank]);
      }
    }
  }

  /** Documents in which two sites take the same new value, as an amount and the total of amounts do. */
  *pairedChanges(document: Json): Generator<Json> {
    for (let rank = 0; rank < MOST_SHARED_VALUES; rank += 1) {
      for (const site of this.sites) {
        const value = this.derivedFor(document, site)[rank];
        if (typeof value !== 'number') continue;
        for (const comparable of this.comparableTo(site))
          yield this.put(this.put(document, site, value), comparable, value);
      }
    }
  }

  /** Changes a few sites at random, or many. */
  randomChanges(document: Json, onlyNewlyTested: boolean): Json {
    const changes = 1 + this.random(this.random(2) === 0 ? 3 : Math.min(this.sites.length * 2, 16));
    let result = document;
    for (let change = 0; change < changes; change += 1) {
      const sites = onlyNewlyTested && change < 2 ? this.newlyTested : this.sites;
      const site = sites[this.random(sites.length)];
      if (!site) break;
      const options = this.optionsFor(result, site);
      // Squaring favours the likelier options at the front.
      result = this.put(result, site, options[Math.floor(options.length * (this.random(1000) / 1000) ** 2)]);
    }
    return result;
  }

  private samplesOf(site: Site): Json[] {
    return getOrAdd(this.samples, site, () => samplesFor(this.solver, site, valueAt(this.seed, site.path)));
  }

  /** The nearest sites that a test could compare this one with: same type, or a list, whose length is a number. */
  private comparableTo(site: Site): Site[] {
    return getOrAdd(this.comparableSites, site, () => {
      const types = new Set(this.samplesOf(site).map((sample) => typeof sample));
      const isAlike = (sample: Json): boolean =>
        isJsonArray(sample) ? types.has('number') : !isJsonObject(sample) && types.has(typeof sample);
      const distance = ({ path }: Site): number =>
        path.filter((step, at) => step !== site.path[at]).length + Math.abs(path.length - site.path.length);
      const alike = this.sites.filter((other) => other !== site && this.samplesOf(other).some(isAlike));
      return alike.sort((a, b) => distance(a) - distance(b)).slice(0, MOST_COMPARABLE_SITES);
    });
  }

  private derivedFor(document: Json, site: Site): Json[] {
    const held = this.comparableTo(site).map(({ path }) => valueAt(document, path) ?? null);
    const numbers = held.flatMap((other) =>
      typeof other === 'number' ? [other] : isJsonArray(other) ? [other.length] : [],
    );
    const derived = [
      ...(numbers.length > 0 ? combinationsOf(numbers) : []),
      ...held.filter((other) => typeof other !== 'object'),
    ];
    return [...new Set(derived)];
  }

  /** Samples alternate with values derived from other sites, which tests often compare. `undefined` deletes. */
  private optionsFor(document: Json, site: Site): (Json | undefined)[] {
    const samples = this.samplesOf(site);
    const derived = this.derivedFor(document, site);
    const options = new Set<Json | undefined>();
    for (let rank = 0; rank < Math.max(samples.length, derived.length); rank += 1)
      options.add(samples[rank]).add(derived[rank]);
    return [...options.add(undefined)];
  }

  private put(document: Json, { path }: Site, value: Json | undefined): Json {
    // An object that is made on the way needs its required attributes too.
    const holder = this.sites.find(
      (site) => site.path.length === path.length - 1 && site.path.every((step, at) => step === path[at]),
    );
    const isMissing = holder && value !== undefined && valueAt(document, holder.path) === undefined;
    const start = isMissing
      ? this.put(
          document,
          holder,
          this.samplesOf(holder).find((sample) => typeof sample === 'object'),
        )
      : document;
    const result = withValue(start, path, value);
    return result === undefined ? document : result;
  }

  private random(bound: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }
}
