import { fromJson, childOf, type Value } from '../../../model/value.js';
import { numberValue } from '../../../syntax/parsed.js';
import { declaresNull } from '../declarations.js';
import type { Body, Condition, Subject } from '../effective.js';
import { Amount, ComputeError, isList, Place, textOf, type Datum } from '../expression/datum.js';
import type { Evaluator } from '../expression/evaluate.js';
import type { Path } from '../syntax/path.js';
import { admits, hasType } from '../values.js';

/** One object of the data, with its schema and the objects around it. */
export class Scope {
  readonly virtuals = new Map<string, Datum>();

  constructor(
    readonly place: Place,
    readonly body: Body,
    private readonly nullIsAbsent: boolean,
    private readonly parent?: Scope,
  ) {}

  /** A virtual field that fails to evaluate is null. */
  computeVirtuals(evaluator: Evaluator): void {
    const { place, virtuals } = this;
    for (const { name, call } of this.body.virtuals) {
      try {
        virtuals.set(name, evaluator.evaluate(call, { place, origin: place, it: null, virtuals }));
      } catch (error) {
        if (!(error instanceof ComputeError)) throw error;
        virtuals.set(name, null);
      }
    }
  }

  /** `undefined` if the field is absent, or is a null that counts as absent. */
  find(path: Path): Value | undefined {
    const { from, names } = path;
    if (from !== 0 && this.parent) return this.parent.find({ from: from === 'root' ? from : from - 1, names });
    if (from !== 0 && from !== 'root') return undefined;
    const value = names.reduce<Value | undefined>(childOf, this.place.object);
    return value && this.nullIsAbsent && hasType(value, 'Null') && !declaresNull(this.body, names) ? undefined : value;
  }

  holds(condition: Condition): boolean {
    switch (condition.kind) {
      case 'present':
        return this.find(condition.path) !== undefined;
      case 'matches': {
        const value = this.valueOf(condition.subject);
        return value !== undefined && condition.alternatives.some((alternative) => admits(alternative, value));
      }
      case 'not':
        return !this.holds(condition.condition);
      case 'all':
        return condition.conditions.every((part) => this.holds(part));
      case 'any':
        return condition.conditions.some((part) => this.holds(part));
    }
  }

  private valueOf(subject: Subject): Value | undefined {
    return 'path' in subject ? this.find(subject.path) : this.asValue(this.virtuals.get(subject.virtual.name) ?? null);
  }

  private asValue(datum: Datum): Value {
    const { origin } = this.place.object;
    if (datum instanceof Place) return datum.object;
    if (isList(datum)) return { kind: 'list', items: datum.map((item) => this.asValue(item)), origin };
    if (datum instanceof Amount) return numberValue(textOf(datum), datum.value.toNumber(), origin);
    return fromJson(datum === null || typeof datum === 'boolean' ? datum : textOf(datum), origin);
  }
}
