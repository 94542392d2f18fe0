import { getOrAdd } from '../../../model/collections.js';
import type { Json } from '../../../model/json.js';
import { includedVia } from '../../../model/origin.js';
import { schemaOf, type Constraint, type OpaqueConstraint, type Schema } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import type { Condition, Shape } from '../declarations/shapes.js';
import type { Types } from '../declarations/types.js';
import { soleWrite } from '../declarations/writes.js';
import type { Expression } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, type Node } from '../syntax/walk.js';
import { Folder } from './constants.js';
import type { NormalForm, Normaliser } from './normal-form.js';
import { operandsOf, PredicateReader } from './predicates.js';
import { accepts, objectWith, type Fact, type Reading } from './readings.js';
import { isAttribute, placesOf, type Scope } from './scope.js';
import { PRESENT_KINDS, subjectOf } from './subjects.js';

/** One conjunct of a test or a guard. */
interface Term {
  readonly expression: Expression;
  readonly form: NormalForm;
  readonly shown: string;
}

const MOST_CONSTANTS = 20;

function literalsIn(node: Node, found: Json[] = []): Json[] {
  if ((node.kind === 'string' || node.kind === 'number') && found.length < MOST_CONSTANTS) found.push(node.value);
  forEachChild(node, (child) => literalsIn(child, found));
  return found;
}

function spell(test: string, guards: readonly string[]): string {
  return guards.length > 0 ? `${test} if ${guards.join(' and ')}` : test;
}

/** Turns the checks and asserts of one schema into constraints, each on the narrowest thing that it is about. */
export class CheckReader {
  readonly byAttribute = new Map<string, Constraint[]>();
  readonly onWhole: Constraint[] = [];
  private readonly readWhileUnset = new Set<string>();
  private readonly keyName: string | undefined;

  constructor(
    private readonly types: Types,
    private readonly normaliser: Normaliser,
    private readonly shape: Shape,
    private readonly parameters: readonly string[],
  ) {
    this.keyName = shape.signature?.node.alias?.name;
    for (const condition of shape.conditions.values()) this.addCondition(condition);
  }

  private addCondition({ check, guards: outer, site, via }: Condition): void {
    const bound = this.keyName === undefined ? this.parameters : [...this.parameters, this.keyName];
    const scope = { site, shape: this.shape, bound };
    const termsOf = (whole: Expression): Term[] =>
      operandsOf(whole, 'and').map((expression) => ({
        expression,
        form: this.normaliser.of(expression, scope),
        shown: this.normaliser.show(expression, scope),
      }));
    const guards = [...outer, ...(check.guard ? [check.guard] : [])].flatMap(termsOf);
    const written = rangeOf(site.file, { start: check.start, end: (check.guard ?? check.test).end });
    const enclosing = outer.map((guard) => ({ ...rangeOf(site.file, guard), label: 'if' }));
    for (const test of termsOf(check.test)) {
      const uses = [test, ...guards].flatMap(({ form }) => form.uses);
      const origin = includedVia(written, [...uses, ...enclosing, ...via]);
      this.addTest(test, guards, scope, {
        origin,
        text: spell(
          test.shown,
          guards.map(({ shown }) => shown),
        ),
      });
    }
  }

  private addTest(test: Term, guards: readonly Term[], scope: Scope, fact: Fact): void {
    const [name, other] = new Set([test, ...guards].flatMap(({ form }) => form.reads));
    const isAboutOne = name !== undefined && other === undefined;
    if (isAboutOne && isAttribute(this.shape, name)) return this.addToAttribute(name, test, guards, scope, fact);
    const key = isAboutOne && name === this.keyName ? this.read(name, test, guards, scope, fact) : undefined;
    this.onWhole.push(key ? this.onOtherKeys(key, fact) : this.across(test, guards, scope, fact));
  }

  private addToAttribute(name: string, test: Term, guards: readonly Term[], scope: Scope, fact: Fact): void {
    const reading = this.read(name, test, guards, scope, fact) ?? this.unread(name, test, guards, scope, fact);
    getOrAdd(this.byAttribute, name, () => []).push(...reading.constraints);
    if (reading.passesUnset || !this.mayBeUnset(name) || this.readWhileUnset.has(name)) return;
    this.readWhileUnset.add(name);
    // Most tests fail on a missing value. Only the evaluator knows, and the attribute is still declared optional.
    const { origin } = fact;
    const condition = `a check reads ${quote(name)} without a guard`;
    const when = schemaOf(origin, { kind: 'opaque', fingerprint: `unset ${name}`, text: condition, origin });
    this.onWhole.push({ kind: 'conditional', when, then: this.holding(name, [], fact), condition, ...fact });
  }

  private unread(name: string, test: Term, guards: readonly Term[], scope: Scope, fact: Fact): Reading {
    const readings = guards.map((guard) => this.read(name, guard, [], scope, fact));
    const significant = guards.filter((_, index) => readings[index]?.constraints.length !== 0);
    const escapes = operandsOf(test.expression, 'or').slice(0, 1);
    const passesUnset =
      readings.some((reading) => reading && !reading.passesUnset) ||
      escapes.some((expression) => this.read(name, { ...test, expression }, [], scope, fact)?.passesUnset);
    return { constraints: [this.opaque(test, significant, fact)], passesUnset };
  }

  private onOtherKeys({ constraints }: Reading, fact: Fact): Constraint {
    const { origin } = fact;
    const members = Array.from(this.shape.members.keys(), (value) => ({ value, origin }));
    const branches = [schemaOf(origin, ...constraints), schemaOf(origin, { kind: 'enum', members, origin })];
    const allowed: readonly Constraint[] =
      members.length === 0 ? constraints : [{ kind: 'union', branches, exclusive: false, origin }];
    return { kind: 'keys', schema: { origin, constraints: allowed }, ...fact };
  }

  /** A test that several attributes decide: a conditional as far as its guards can be read. */
  private across(test: Term, guards: readonly Term[], scope: Scope, fact: Fact): Constraint {
    const triggers = guards.map((guard) => this.asObject(guard, scope, fact, true));
    const read = guards.filter((_, index) => triggers[index]);
    const rest = guards.filter((_, index) => !triggers[index]);
    if (read.length === 0) return this.opaque(test, guards, fact);
    const { origin } = fact;
    const exact = rest.length === 0 ? this.asObject(test, scope, fact, false) : undefined;
    return {
      kind: 'conditional',
      when: schemaOf(origin, ...triggers.flatMap((trigger) => trigger?.constraints ?? [])),
      then: exact ?? schemaOf(origin, this.opaque(test, rest, fact)),
      condition: `${quote(read.map(({ shown }) => shown).join(' and '))} holds`,
      ...fact,
    };
  }

  /** The configs for which a term about one attribute holds. For a guard, the attribute's default decides too. */
  private asObject(term: Term, scope: Scope, written: Fact, isGuard: boolean): Schema | undefined {
    const [name, other] = term.form.reads;
    if (name === undefined || other !== undefined || !isAttribute(this.shape, name)) return undefined;
    const writes = this.shape.writes.get(name);
    const origin = includedVia(written.origin, isGuard ? (writes ?? []).flatMap(placesOf) : []);
    const fact = { origin, text: term.shown };
    const reading = this.read(name, term, [], scope, fact);
    if (!reading) return undefined;
    const passesOmitted = writes ? !isGuard || this.passesDefault(name, reading) : reading.passesUnset;
    if (passesOmitted === undefined) return undefined;
    if (!passesOmitted) return this.holding(name, reading.constraints, fact);
    return objectWith(origin, name, { origin, constraints: reading.constraints }, false);
  }

  private passesDefault(name: string, reading: Reading): boolean | undefined {
    const write = soleWrite(this.shape.writes.get(name) ?? []);
    const value = write && new Folder(this.types.names).fold(write.value, { site: write.site, shape: this.shape });
    if (value === undefined) return undefined;
    return value === null ? reading.passesUnset : accepts(reading.constraints, value);
  }

  private holding(name: string, constraints: readonly Constraint[], { origin }: Fact): Schema {
    return objectWith(
      origin,
      name,
      schemaOf(origin, { kind: 'type', kinds: PRESENT_KINDS, origin }, ...constraints),
      true,
    );
  }

  private read(name: string, test: Term, guards: readonly Term[], scope: Scope, fact: Fact): Reading | undefined {
    const member = this.shape.members.get(name);
    const subject = member
      ? subjectOf(this.types, name, member.type && [{ node: member.type, site: member.site }])
      : { name, kinds: ['string' as const] };
    const conditions = guards.map(({ expression }) => expression);
    return new PredicateReader(this.types, scope, subject, fact).read(test.expression, conditions);
  }

  private opaque(test: Term, guards: readonly Term[], fact: Fact): OpaqueConstraint {
    const terms = [test, ...guards];

    return {
      kind: 'opaque',
      fingerprint: spell(test.form.text, guards.map(({ form }) => form.text).sort()),
      reads: Array.from(new Set(terms.flatMap(({ form }) => form.reads))),
      constants: terms.flatMap(({ expression }) => literalsIn(expression)),
      uses: terms.flatMap(({ form }) => form.uses),
      ...fact,
    };
  }

  private mayBeUnset(name: string): boolean {
    return this.shape.members.get(name)?.optional === true && !this.shape.writes.has(name);
  }
}
