import { getOrAdd } from '../../model/collections.js';
import { isJsonArray, isJsonObject, type Json } from '../../model/json.js';
import { samplesFor } from './samples.js';
import { memberAt, valueAt, type Path, type Slot } from './slots.js';
import type { Solver } from './solver.js';

const SEED = 0x5eed;
/** Other slots whose values a slot may take or combine. */
const MOST_PARTNERS = 5;
const MOST_SHARED_VALUES = 16;

/** A copy with another value at the path, or with none. Missing containers are made on the way. */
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

/** Rounded, so that 0.1 and 0.2 give the sum that decimal arithmetic expects. */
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

/** Makes documents that differ from a given one in the slots. The same calls give the same documents. */
export class Variation {
  private readonly samples = new Map<Slot, Json[]>();
  private readonly partners = new Map<Slot, Slot[]>();
  private readonly decisive: readonly Slot[];
  private state = SEED;

  constructor(
    private readonly solver: Solver,
    private readonly seed: Json,
    private readonly slots: readonly Slot[],
  ) {
    const decisive = slots.filter(({ isDecisive }) => isDecisive);
    this.decisive = decisive.length > 0 ? decisive : slots;
  }

  /** Documents that tests are likely to pass: each slot holds its first sample, or its second, and so on. */
  *plausible(): Generator<Json> {
    for (const rank of [0, 1, 2]) {
      for (const fillsAbsent of [false, true]) {
        yield this.slots.reduce((document, slot) => {
          const current = valueAt(document, slot.path);
          const isScalar = typeof current !== 'object' || current === null;
          const isOpen =
            valueAt(document, slot.path.slice(0, -1)) !== undefined && (fillsAbsent || current !== undefined);
          const sample = this.samplesOf(slot)[rank];
          return isOpen && isScalar && sample !== undefined ? this.put(document, slot, sample) : document;
        }, this.seed);
      }
    }
  }

  /** Each document that differs in one slot, the likeliest values of all slots first. */
  *neighbours(document: Json, onlyDecisive: boolean): Generator<Json> {
    const slots = onlyDecisive ? this.decisive : this.slots;
    const options = slots.map((slot) => this.optionsFor(document, slot));
    for (let rank = 0; options.some(({ length }) => rank < length); rank += 1) {
      for (const [index, slot] of slots.entries()) {
        const values = options[index] ?? [];
        if (rank < values.length) yield this.put(document, slot, values[rank]);
      }
    }
  }

  /** Documents in which two slots take the same new value, as an amount and the total of amounts do. */
  *inStep(document: Json): Generator<Json> {
    for (let rank = 0; rank < MOST_SHARED_VALUES; rank += 1) {
      for (const slot of this.slots) {
        const value = this.derivedFor(document, slot)[rank];
        if (typeof value !== 'number') continue;
        for (const partner of this.partnersOf(slot)) yield this.put(this.put(document, slot, value), partner, value);
      }
    }
  }

  /** Changes a few slots at random, or many. */
  shuffled(document: Json, onlyDecisive: boolean): Json {
    const changes = 1 + this.random(this.random(2) === 0 ? 3 : Math.min(this.slots.length * 2, 16));
    let result = document;
    for (let change = 0; change < changes; change += 1) {
      const slots = onlyDecisive && change < 2 ? this.decisive : this.slots;
      const slot = slots[this.random(slots.length)];
      if (!slot) break;
      const options = this.optionsFor(result, slot);
      // Squaring favours the likelier options at the front.
      result = this.put(result, slot, options[Math.floor(options.length * (this.random(1000) / 1000) ** 2)]);
    }
    return result;
  }

  private samplesOf(slot: Slot): Json[] {
    return getOrAdd(this.samples, slot, () => samplesFor(this.solver, slot, valueAt(this.seed, slot.path)));
  }

  /** The slots nearest to this one that hold the same types of value, or lists, whose lengths are numbers. */
  private partnersOf(slot: Slot): Slot[] {
    return getOrAdd(this.partners, slot, () => {
      const types = new Set(this.samplesOf(slot).map((sample) => typeof sample));
      const isAlike = (sample: Json): boolean =>
        isJsonArray(sample) ? types.has('number') : !isJsonObject(sample) && types.has(typeof sample);
      const distance = ({ path }: Slot): number =>
        path.filter((step, at) => step !== slot.path[at]).length + Math.abs(path.length - slot.path.length);
      const alike = this.slots.filter((other) => other !== slot && this.samplesOf(other).some(isAlike));
      return alike.sort((a, b) => distance(a) - distance(b)).slice(0, MOST_PARTNERS);
    });
  }

  private derivedFor(document: Json, slot: Slot): Json[] {
    const held = this.partnersOf(slot).map(({ path }) => valueAt(document, path) ?? null);
    const numbers = held.flatMap((other) =>
      typeof other === 'number' ? [other] : isJsonArray(other) ? [other.length] : [],
    );
    const derived = [
      ...(numbers.length > 0 ? combinationsOf(numbers) : []),
      ...held.filter((other) => typeof other !== 'object'),
    ];
    return [...new Set(derived)];
  }

  /** Samples, taking turns with what other slots hold, since tests often compare them. `undefined` removes the slot. */
  private optionsFor(document: Json, slot: Slot): (Json | undefined)[] {
    const samples = this.samplesOf(slot);
    const derived = this.derivedFor(document, slot);
    const options = new Set<Json | undefined>();
    for (let rank = 0; rank < Math.max(samples.length, derived.length); rank += 1)
      options.add(samples[rank]).add(derived[rank]);
    return [...options.add(undefined)];
  }

  private put(document: Json, { path }: Slot, value: Json | undefined): Json {
    // An object that is made on the way needs its required attributes too.
    const holder = this.slots.find(
      (slot) => slot.path.length === path.length - 1 && slot.path.every((step, at) => step === path[at]),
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
