import { getOrAdd } from '../../../model/collections.js';
import { isJsonArray, type Json } from '../../../model/json.js';
import { nearMiss } from '../../../model/near-miss.js';
import { includedVia, inclusionAt } from '../../../model/origin.js';
import { schemaOf, type Constraint, type OpaqueConstraint, type Schema } from '../../../model/schema.js';
import { quote } from '../../../model/wording.js';
import { attributeType, type Condition, type Shape } from '../binder/shapes.js';
import { STR } from '../binder/types.js';
import { placesOf, soleWrite } from '../binder/writes.js';
import { KCL_LIMITS } from '../limits.js';
import type { Expression } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import { forEachChild, type Node } from '../syntax/walk.js';
import { ConstantFolder } from './constants.js';
import { unreadCheck } from './gaps.js';
import { fingerprintOf, implicationOf, operandsOf, unchained } from './logic.js';
import type { NormalForm, Normaliser } from './normal-form.js';
import { PredicateReader } from './predicates.js';
import { isAttribute, type Scope } from './scope.js';
import { PRESENT_KINDS, subjectOf } from './subjects.js';
import { accepts, asSchema, objectWith, type CheckSource, type ValueTest } from './value-tests.js';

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

/** A constraint on the keys that an index signature admits, which the declared attributes need not meet. */
export function onOtherKeys({ members }: Shape, allowed: Schema, text?: string): Constraint {
  const { origin } = allowed;
  const declared = schemaOf(origin, {
    kind: 'enum',
    members: Array.from(members.keys(), (value) => ({ value, origin })),
    origin,
  });
  const either = schemaOf(origin, { kind: 'union', branches: [allowed, declared], exclusive: false, origin });
  return { kind: 'keys', schema: members.size > 0 ? either : allowed, origin, text };
}

/** Turns the checks and asserts of one schema into constraints, each on the narrowest thing that it is about. */
export class CheckReader {
  readonly byAttribute = new Map<string, Constraint[]>();
  readonly onWhole: Constraint[] = [];
  /** The attributes whose default may decide a check in a way that the constraints do not show. */
  readonly checkedDefaults = new Set<string>();
  private readonly unguardedReads = new Set<string>();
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
    const range = rangeOf(site.file, { start: check.start, end: (check.guard ?? check.test).end });
    const enclosing = outer.map((guard) => inclusionAt(rangeOf(site.file, guard), 'context', 'if'));
    for (const test of this.termsOf(check.test, scope)) {
      const uses = [test, ...guards].flatMap(({ form }) => form.uses);
      const origin = includedVia(range, [...uses, ...enclosing, ...via]);
      const conditions = guards.map(({ shown }) => shown);
      const written = { origin, text: spell(test.shown, conditions) };
      const forms = [test, ...guards].map(({ form }) => form);
      if (forms.some(({ unresolved }) => unresolved.length > 0)) this.addUnread(forms, written);
      else this.addTest(test, guards, scope, written);
    }
  }

  /** A check with an unresolved name may be about the attributes that it reads, or one whose name it misspells. */
  private addUnread(forms: readonly NormalForm[], { origin }: CheckSource): void {
    const unread = unreadCheck(forms.map(({ text }) => text).join(' if '), origin);
    const meant = (name: string): string => nearMiss(name, this.shape.members.keys()) ?? name;
    for (const name of new Set(forms.flatMap(({ reads, unresolved }) => [...reads, ...unresolved.map(meant)])))
      getOrAdd(this.byAttribute, name, () => []).push(unread);
    this.onWhole.push(unread);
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

  private addTest(test: Term, guards: readonly Term[], scope: Scope, written: CheckSource): void {
    const implication =
      test.form.reads.length > 1 && guards.length < KCL_LIMITS.guards ? implicationOf(test.expression) : undefined;
    if (implication) {
      const conditions = [...guards, ...this.termsOf(implication.guard, scope)];
      for (const term of this.termsOf(implication.test, scope)) this.addTest(term, conditions, scope, written);
      return;
    }
    const [name, other] = new Set([test, ...guards].flatMap(({ form }) => form.reads));
    const isAboutOne = name !== undefined && other === undefined;
    if (isAboutOne && isAttribute(this.shape, name)) return this.addToAttribute(name, test, guards, scope, written);
    const key = isAboutOne && name === this.keyName ? this.read(name, test, guards, scope, written) : undefined;
    this.onWhole.push(
      key
        ? onOtherKeys(this.shape, asSchema(key, written), written.text)
        : this.onSeveral(test, guards, scope, written),
    );
  }

  private addToAttribute(name: string, test: Term, guards: readonly Term[], scope: Scope, written: CheckSource): void {
    const valueTest =
      this.read(name, test, guards, scope, written) ?? this.asOpaque(name, test, guards, scope, written);
    this.noteDefault(name, valueTest, false);
    getOrAdd(this.byAttribute, name, () => []).push(...valueTest.constraints);
    if (valueTest.passesUnset || !this.mayBeUnset(name) || this.unguardedReads.has(name)) return;
    this.unguardedReads.add(name);
    // Most tests fail on a missing value. The condition is opaque, so that the attribute still counts as optional.
    const { origin } = written;
    const condition = `a check reads ${quote(name)} without a guard`;
    const when = schemaOf(origin, { kind: 'opaque', fingerprint: `unset ${name}`, text: condition, origin });
    this.onWhole.push({ kind: 'conditional', when, then: this.withRequired(name, [], written), condition, ...written });
  }

  private asOpaque(name: string, test: Term, guards: readonly Term[], scope: Scope, written: CheckSource): ValueTest {
    const valueTests = guards.map((guard) => this.read(name, guard, [], scope, written));
    const significant = guards.filter((_, index) => valueTests[index]?.constraints.length !== 0);
    const firstOperand = operandsOf(test.expression, 'or').slice(0, 1);
    const passesUnset =
      valueTests.some((valueTest) => valueTest && !valueTest.passesUnset) ||
      firstOperand.some((expression) => this.read(name, { ...test, expression }, [], scope, written)?.passesUnset);
    return { constraints: [this.opaque(test, significant, scope, written)], passesUnset };
  }

  /** A test that several attributes decide: a conditional as far as its guards can be read. */
  private onSeveral(test: Term, guards: readonly Term[], scope: Scope, written: CheckSource): Constraint {
    const triggers = guards.map((guard) => this.asObject(guard, scope, written, true));
    const read = guards.filter((_, index) => triggers[index]);
    const rest = guards.filter((_, index) => !triggers[index]);
    if (read.length === 0) return this.opaque(test, guards, scope, written);
    const { origin } = written;
    const exact = rest.length === 0 ? this.asObject(test, scope, written, false) : undefined;
    return {
      kind: 'conditional',
      when: schemaOf(origin, ...triggers.flatMap((trigger) => trigger?.constraints ?? [])),
      then: exact ?? schemaOf(origin, this.opaque(test, rest, scope, written)),
      condition: `${quote(read.map(({ shown }) => shown).join(' and '))} holds`,
      ...written,
    };
  }

  /** The configs for which a term about one attribute holds. For a guard, the attribute's default decides too. */
  private asObject(term: Term, scope: Scope, whole: CheckSource, isGuard: boolean): Schema | undefined {
    const [name, other] = term.form.reads;
    if (name === undefined || other !== undefined || !isAttribute(this.shape, name)) return undefined;
    const writes = this.shape.writes.get(name);
    const origin = includedVia(whole.origin, isGuard ? (writes ?? []).flatMap(placesOf) : []);
    const written = { origin, text: term.shown };
    const valueTest = this.read(name, term, [], scope, written);
    if (!valueTest) return undefined;
    this.noteDefault(name, valueTest, isGuard);
    const passesOmitted = writes ? !isGuard || this.passesDefault(name, valueTest) : valueTest.passesUnset;
    if (passesOmitted === undefined) return undefined;
    if (!passesOmitted) return this.withRequired(name, valueTest.constraints, written);
    return objectWith(origin, name, { origin, constraints: valueTest.constraints }, false);
  }

  /**
   * Constraints describe the value that a config gives. They take a default to pass its tests, and leave out that
   * KCL merges a list or a dict into its default before it runs the checks.
   */
  private noteDefault(name: string, valueTest: ValueTest, isGuard: boolean): void {
    const value = this.constantDefault(name);
    const isMerged = typeof value === 'object' && value !== null && Object.keys(value).length > 0;
    if (isMerged || !(isGuard || this.passesDefault(name, valueTest))) this.checkedDefaults.add(name);
  }

  private constantDefault(name: string): Json | undefined {
    const write = soleWrite(this.shape.writes.get(name) ?? []);
    return write && new ConstantFolder().fold(write.value, { site: write.site, shape: this.shape });
  }

  private passesDefault(name: string, valueTest: ValueTest): boolean | undefined {
    const value = this.constantDefault(name);
    if (value === undefined) return undefined;
    return value === null ? valueTest.passesUnset : accepts(valueTest.constraints, value);
  }

  private withRequired(name: string, constraints: readonly Constraint[], { origin }: CheckSource): Schema {
    return objectWith(
      origin,
      name,
      schemaOf(origin, { kind: 'type', kinds: PRESENT_KINDS, origin }, ...constraints),
      true,
    );
  }

  private read(
    name: string,
    test: Term,
    guards: readonly Term[],
    scope: Scope,
    written: CheckSource,
  ): ValueTest | undefined {
    const member = this.shape.members.get(name);
    const subject = subjectOf(name, member ? attributeType(member) : STR);
    const conditions = guards.map(({ expression }) => expression);
    return new PredicateReader(scope, subject, written).read(test.expression, conditions);
  }

  private opaque(test: Term, guards: readonly Term[], scope: Scope, written: CheckSource): OpaqueConstraint {
    const terms = [test, ...guards];
    const textOf = (operand: Expression): string => this.normaliser.of(operand, scope).text;
    const isOptional = (name: string): boolean => this.shape.members.get(name)?.optional === true;
    const print = ({ expression }: Term): string => fingerprintOf(expression, textOf, isOptional);
    const folder = new ConstantFolder();
    const constants = terms.flatMap(({ expression }) => constantsIn(expression, folder, scope));
    const reads = Array.from(new Set(terms.flatMap(({ form }) => form.reads)));
    for (const name of reads) this.checkedDefaults.add(name);
    return {
      kind: 'opaque',
      fingerprint: spell(print(test), guards.map(print).sort()),
      reads,
      constants: test.form.text.includes('len(str(') ? [...constants.flatMap(withDigits), ...constants] : constants,
      uses: terms.flatMap(({ form }) => form.uses),
      ...written,
    };
  }

  private mayBeUnset(name: string): boolean {
    return this.shape.members.get(name)?.optional === true && !this.shape.writes.has(name);
  }
}
