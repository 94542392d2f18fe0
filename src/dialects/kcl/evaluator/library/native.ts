import { counted, quote } from '../../../../model/wording.js';
import { spendOnText } from '../runtime/budget.js';
import { fail } from '../runtime/failure.js';
import type { Place } from '../values/places.js';
import type { Run } from '../runtime/run.js';
import { isNothing, isTruthy, kindNameOf, type Arguments, type Val } from '../values/values.js';

/** A function of the standard library. `parameters` names them in order; `...` takes any number more. */
export type Native = readonly [parameters: string, body: (call: Call) => Val];

export type Natives = Readonly<Record<string, Native>>;

/** The arguments of one call of a native function, read by the name of their parameter. */
export class Call {
  private readonly parameters: readonly string[];

  constructor(
    readonly run: Run,
    private readonly callee: string,
    parameters: string,
    readonly given: Arguments,
    readonly at: Place,
  ) {
    this.parameters = parameters === '' ? [] : parameters.split(' ');
    if (this.parameters.includes('...')) return;
    if (given.positional.length > this.parameters.length) {
      const most = counted(this.parameters.length, 'argument');
      fail('arguments', `${quote(callee)} takes at most ${most}, but is given ${given.positional.length}.`);
    }
    for (const name of given.named.keys()) {
      if (!this.parameters.includes(name)) fail('arguments', `${quote(callee)} has no parameter ${quote(name)}.`);
    }
  }

  /** `undefined` if the argument is left out or None. */
  optional(name: string): Val | undefined {
    const value = this.written(name);
    return value && !isNothing(value) ? value : undefined;
  }

  written(name: string): Val | undefined {
    return this.given.named.get(name) ?? this.given.positional[this.parameters.indexOf(name)];
  }

  value(name: string): Val {
    return this.written(name) ?? fail('arguments', `${quote(this.callee)} needs the argument ${quote(name)}.`);
  }

  text(name: string, fallback?: string): string {
    if (fallback !== undefined && !this.optional(name)) return fallback;
    const value = this.value(name);
    if (value.kind !== 'str') this.refuse(name, 'a string');
    spendOnText(value.value);
    return value.value;
  }

  integer(name: string): bigint {
    const value = this.value(name);
    return value.kind === 'int' ? value.value : this.refuse(name, 'an integer');
  }

  /** An integer that is small by nature: an index, a count. */
  count(name: string, fallback: number): number {
    return this.optional(name) ? Number(this.integer(name)) : fallback;
  }

  number(name: string): number {
    const value = this.value(name);
    return value.kind === 'int' || value.kind === 'float' || value.kind === 'unit'
      ? Number(value.value)
      : this.refuse(name, 'a number');
  }

  items(name: string): readonly Val[] {
    const value = this.value(name);
    return value.kind === 'list' ? value.items : this.refuse(name, 'a list');
  }

  flag(name: string): boolean {
    const value = this.optional(name);
    return value !== undefined && isTruthy(value);
  }

  refuse(name: string, wanted: string): never {
    fail(
      'type',
      `${quote(this.callee)} takes ${wanted} for ${quote(name)}, not ${quote(kindNameOf(this.value(name)))}.`,
    );
  }
}

export function nativeFunction(run: Run, name: string, [parameters, body]: Native, at: Place): Val {
  return { kind: 'function', at, call: (given, place) => body(new Call(run, name, parameters, given, place)) };
}

export function nativeNamed(natives: Natives, name: string): Native | undefined {
  return Object.hasOwn(natives, name) ? natives[name] : undefined;
}
