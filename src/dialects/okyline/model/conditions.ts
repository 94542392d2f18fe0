import { KINDS } from '../../../model/json.js';
import type { Origin } from '../../../model/origin.js';
import type { Constraint, OpaqueConstraint } from '../../../model/schema.js';
import { fromJson } from '../../../model/value.js';
import { declarationsOf, declaresNull } from '../declarations.js';
import { describeCondition, ruleText } from '../describe.js';
import type { Body, Condition, Match, PresenceRule, Target } from '../effective.js';
import type { Fingerprints } from '../expression/fingerprint.js';
import { pathText, type Path } from '../syntax/path.js';
import { admits, alternativeText, spanOf } from '../values.js';
import { allowing } from './alternatives.js';
import { allOf, anyOf, not, ofKinds, usedBy } from './building.js';

const NOT_NULL = KINDS.filter((kind) => kind !== 'null');

function holding(name: string, constraints: readonly Constraint[], origin: Origin): Constraint {
  return { kind: 'attributes', attributes: new Map([[name, { schema: allOf(origin, constraints), origin }]]), origin };
}

function requiring(name: string, origin: Origin): Constraint {
  return { kind: 'required', names: new Map([[name, { origin }]]), origin };
}

/** Turns the conditions and presence rules of one object into constraints on it. */
export class Conditions {
  constructor(
    private readonly body: Body,
    private readonly nullIsAbsent: boolean,
    private readonly fingerprints: Fingerprints,
  ) {}

  holds(condition: Condition, origin: Origin): readonly Constraint[] {
    switch (condition.kind) {
      case 'present':
        return this.present({ path: condition.path, origin });
      case 'matches':
        return this.matches(condition, origin);
      case 'not':
        return [not(origin, this.holds(condition.condition, origin))];
      case 'all':
        return condition.conditions.flatMap((part) => this.holds(part, origin));
      case 'any':
        return anyOf(
          origin,
          condition.conditions.map((part) => this.holds(part, origin)),
        );
    }
  }

  presence(rule: PresenceRule): Constraint[] {
    const { origin, when } = rule;
    const text = ruleText(rule);
    const demands = this.demands(rule);
    if (!when) return demands.map((demand) => ({ ...demand, text }));
    const trigger = allOf(origin, this.holds(when, origin));
    return [
      {
        kind: 'conditional',
        when: trigger,
        then: allOf(origin, demands),
        condition: describeCondition(when),
        text,
        origin,
      },
    ];
  }

  private demands({ group, targets, origin }: PresenceRule): readonly Constraint[] {
    const present = targets.map((target) => this.present(target));
    const none = targets.map((target, index) => not(target.origin, present[index] ?? []));
    const oneOf = (choices: readonly (readonly Constraint[])[]): Constraint[] => [
      { kind: 'union', branches: choices.map((choice) => allOf(origin, choice)), exclusive: true, origin },
    ];
    switch (group) {
      case '$required':
        return present.flat();
      case '$forbidden':
        return none;
      case '$atLeastOne':
        return anyOf(origin, present);
      case '$exactlyOne':
        return oneOf(present);
      case '$mutuallyExclusive':
        return oneOf([...present, none]);
      case '$allOrNone':
        return anyOf(origin, [present.flat(), none]);
    }
  }

  /** The test of a field's value is put under `not`. Otherwise the field would count as declared in a closed object. */
  private present({ path, origin }: Target): readonly Constraint[] {
    if (path.from !== 0) return [this.outside(path, 'is present', true, origin)];
    const [name, ...rest] = path.names;
    if (name === undefined) return [];
    const inside = this.along(rest, this.dropsNull(path) ? [ofKinds(origin, NOT_NULL)] : [], origin);
    if (inside.length === 0) return [requiring(name, origin)];
    return [requiring(name, origin), not(origin, [holding(name, [not(origin, inside)], origin)])];
  }

  private matches({ subject, alternatives }: Match, origin: Origin): readonly Constraint[] {
    const block = { text: `(${alternatives.slice(0, 20).map(alternativeText).join(',')})`, origin };
    const nullValue = fromJson(null, origin);
    if ('path' in subject && subject.path.from === 0) {
      const { path } = subject;

      const dropsNull = this.dropsNull(path) && alternatives.some((one) => admits(one, nullValue));
      const atEnd = [...allowing(alternatives, block, false), ...(dropsNull ? [ofKinds(origin, NOT_NULL)] : [])];
      return this.along(path.names, atEnd, origin).slice(path.names.length > 0 ? 1 : 0);
    }
    const dependencies = 'virtual' in subject ? this.fingerprints.dependenciesOf(subject.virtual.call) : undefined;
    const tests = alternatives.map((alternative): Constraint[] => {
      const test = `is ${alternativeText(alternative)}`;
      const place = usedBy(alternative.origin, block);
      const span = spanOf(alternative);
      const own = [span?.min?.value, span?.max?.value].filter((end) => end !== undefined);
      if ('path' in subject)
        return [{ ...this.outside(subject.path, test, admits(alternative, nullValue), place), constants: own }];
      const { virtual } = subject;
      const [constants, uses] = [
        [...own, ...(dependencies?.constants ?? [])],
        [virtual.origin, ...(dependencies?.uses ?? [])],
      ];
      const fingerprint = `${this.fingerprints.ofVirtual(virtual)} ${test}`;
      return [
        {
          kind: 'opaque',
          fingerprint,
          text: `${virtual.name} ${test}`,
          reads: dependencies?.reads,
          constants,
          uses,
          origin: place,
        },
      ];
    });
    return anyOf(origin, tests);
  }

  /** An object in which the names lead to a value that meets `atEnd`. The first constraint is its type. */
  private along(names: readonly string[], atEnd: readonly Constraint[], origin: Origin): readonly Constraint[] {
    return names.reduceRight(
      (inner, name) => [
        ofKinds(origin, ['object']),
        requiring(name, origin),
        ...(inner.length > 0 ? [holding(name, inner, origin)] : []),
      ],
      atEnd,
    );
  }

  /** Whether a null there counts as absent. Where the field is always required, null is invalid anyway. */
  private dropsNull({ names }: Path): boolean {
    const [name] = names;
    if (!this.nullIsAbsent || name === undefined || declaresNull(this.body, names)) return false;
    const isRequired =
      this.body.fields.has(name) &&
      declarationsOf(this.body)
        .get(name)
        ?.every(({ required }) => required);
    return names.length > 1 || !isRequired;
  }

  /** The model describes a value by itself, so it cannot look at the objects around it. */
  private outside(path: Path, test: string, passesNull: boolean, origin: Origin): OpaqueConstraint {
    const text = `${pathText(path)} ${test}`;
    return {
      kind: 'opaque',
      fingerprint: this.nullIsAbsent && passesNull ? `${text}, null aside` : text,
      text,
      reads: path.names,
      origin,
    };
  }
}
