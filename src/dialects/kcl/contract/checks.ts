import { getOrAdd } from '../../../model/collections.js';
import { isJsonArray, type Json } from '../../../model/json.js';
import { includedVia, inclusionAt } from '../../../model/origin.js';
import { schemaOf, type Constraint, type OpaqueConstraint, type Schema } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import { attributeType, type Condition, type Shape } from '../binder/shapes.js';
import { STR } from '../binder/types.js';
import { soleWrite } from '../binder/writes.js';
import { KCL_LIMITS } from '../limits.js';
import type { Expression } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, type Node } from '../syntax/walk.js';
import { ConstantFolder } from './constants.js';
import { fingerprintOf, implicationOf, operandsOf, unchained } from './logic.js';
import type { NormalForm, Normaliser } from './normal-form.js';
import { PredicateReader } from './predicates.js';
import { accepts, objectWith, type Fact, type Reading } from './readings.js';
import { isAttribute, placesOf, type Scope } from './scope.js';
import { PRESENT_KINDS, subjectOf } from './subjects.js';

/** One conjunct of a test or a guard. */
interface Term {
  readonly expression: Expression;
  readonly form: NormalForm;
  readonly shown: string;
}

/** The constants in a test, near which its result is likely to change. */
function constantsIn(node: Node, folder: ConstantFolder, scope: Scope, found: Json[] = []): Json[] {
  if (found.length >= KCL_LIMITS.witnessConstants) return found;
  const isOperand = node.kind === 'string' || node.kind === 'number' || node.kind === 'name' || node.kind === 'member';
  const value = isOperand ? folder.fold(node, scope) : undefined;
  if (value === undefined) forEachChild(node, (child) => constantsIn(child, folder, scope, found));
  else found.push(...(isJsonArray(value) ? value.slice(0, KCL_LIMITS.witnessConstants) : [value]));
  return found;
}

/** For `len(str(x)) == 16`: the least number with that many digits. */
function withDigits(count: Json): number[] {
  return typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= 16 ? [10 ** (count - 1)] : [];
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
    const guards = [...outer, ...(check.guard ? [check.guard] : [])].flatMap((guard) => this.termsOf(guard, scope));
    const written = rangeOf(site.file, { start: check.start, end: (check.guard ?? check.test).end });
    const enclosing = outer.map((guard) => inclusionAt(rangeOf(site.file, guard), 'context', 'if'));
    for (const test of this.termsOf(check.test, scope)) {
      const uses = [test, ...guards].flatMap(({ form }) => form.uses);
      const origin = includedVia(written, [...uses, ...enclosing, ...via]);
      const conditions = guards.map(({ shown }) => shown);
      this.addTest(test, guards, scope, { origin, text: spell(test.shown, conditions) });
    }
  }

  /** A chain of comparisons stays whole if it is about one attribute. */
  private termsOf(whole: Expression, scope: Scope): Term[] {
    const termOf = (expression: Expression): Term => ({
      expression,
      form: this.normaliser.of(expression, scope),
      shown: this.normaliser.show(expression, scope),
    });
    return operandsOf(whole, 'and').flatMap((expression) => {
      const term = termOf(expression);
      const isChain = expression.kind === 'comparison' && expression.links.length > 1;
      return isChain && term.form.reads.length > 1 ? unchained(expression).map(termOf) : term;
    });
  }

  private addTest(test: Term, guards: readonly Term[], scope: Scope, fact: Fact): void {
    const implication =
      test.form.reads.length > 1 && guards.length < KCL_LIMITS.guards ? implicationOf(test.expression) : undefined;
    if (implication) {
      const conditions = [...guards, ...this.termsOf(implication.guard, scope)];
      for (const term of this.termsOf(implication.test, scope)) this.addTest(term, conditions, scope, fact);
      return;
    }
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
    return { constraints: [this.opaque(test, significant, scope, fact)], passesUnset };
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
    if (read.length === 0) return this.opaque(test, guards, scope, fact);
    const { origin } = fact;
    const exact = rest.length === 0 ? this.asObject(test, scope, fact, false) : undefined;
    return {
      kind: 'conditional',
      when: schemaOf(origin, ...triggers.flatMap((trigger) => trigger?.constraints ?? [])),
      then: exact ?? schemaOf(origin, this.opaque(test, rest, scope, fact)),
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
    const value = write && new ConstantFolder().fold(write.value, { site: write.site, shape: this.shape });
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
    const subject = subjectOf(name, member ? attributeType(member) : STR);
    const conditions = guards.map(({ expression }) => expression);
    return new PredicateReader(scope, subject, fact).read(test.expression, conditions);
  }

  private opaque(test: Term, guards: readonly Term[], scope: Scope, fact: Fact): OpaqueConstraint {
    const terms = [test, ...guards];
    const textOf = (operand: Expression): string => this.normaliser.of(operand, scope).text;
    const isOptional = (name: string): boolean => this.shape.members.get(name)?.optional === true;
    const print = ({ expression }: Term): string => fingerprintOf(expression, textOf, isOptional);
    const folder = new ConstantFolder();
    const constants = terms.flatMap(({ expression }) => constantsIn(expression, folder, scope));
    return {
      kind: 'opaque',
      fingerprint: spell(print(test), guards.map(print).sort()),
      reads: Array.from(new Set(terms.flatMap(({ form }) => form.reads))),
      constants: test.form.text.includes('len(str(') ? [...constants.flatMap(withDigits), ...constants] : constants,
      uses: terms.flatMap(({ form }) => form.uses),
      ...fact,
    };
  }

  private mayBeUnset(name: string): boolean {
    return this.shape.members.get(name)?.optional === true && !this.shape.writes.has(name);
  }
}
