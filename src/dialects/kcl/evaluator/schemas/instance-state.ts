import { getOrAdd } from '../../../../model/collections.js';
import type { SchemaDeclaration } from '../../binder/names.js';
import { attributeType, rangeOfMember, spanOfMember, type Member } from '../../binder/shapes.js';
import { initialValueOf } from '../../binder/writes.js';
import type { Statement } from '../../syntax/ast.js';
import { Block } from '../runtime/block.js';
import { allocate, spend, VALUE_BYTES } from '../runtime/budget.js';
import { bindParameters } from '../interpreter/calls.js';
import { coerce, type TypeUse } from './coerce.js';
import { evaluateStored } from '../interpreter/expressions.js';
import { applyEntry, unite } from './merge.js';
import { derivedPlace, placeAt, type Place } from '../values/places.js';
import { planOf, type Plan, type Task } from '../runtime/plan.js';
import type { Run } from '../runtime/run.js';
import { placeIn, type LocalScope, type Scope } from '../runtime/scope.js';
import { execute } from '../interpreter/statements.js';
import { undefinedAt, type Arguments, type Entries, type Entry, type Val } from '../values/values.js';

const plans = new WeakMap<SchemaDeclaration, Plan>();

function useOf(member: Member, at?: Place): TypeUse {
  return { subject: member.name, at, declaration: () => rangeOfMember(member) };
}

/** The attributes of one instance while its schema's statements run. */
export class InstanceState extends Block {
  /** One for each body of the lineage. */
  readonly scopes: readonly LocalScope[];
  /** Attributes that failed while faults were being collected. */
  readonly broken = new Set<string>();
  private readonly values = new Map<string, Val>();
  /** The attributes whose value already holds what the config says. */
  private readonly merged = new Set<string>();

  constructor(
    readonly run: Run,
    readonly schema: SchemaDeclaration,
    readonly config: Entries,
    readonly at: Place,
  ) {
    const { lineage } = schema.shape;
    super(getOrAdd(plans, schema, () => planOf(lineage.map(({ node }) => node.body.statements))));
    spend(lineage.length * 4);
    allocate(schema.shape.members.size * VALUE_BYTES);
    this.scopes = lineage.map((owner) => ({
      run,
      package: run.stateOf(owner.site.namespace),
      namespace: owner.site.namespace,
      file: owner.site.file,
      block: this,
      schema: owner,
      locals: { kind: 'schema', variables: new Map(), parent: undefined },
    }));
  }

  /** Runs every statement, and gives the attributes. */
  evaluate(given: Arguments): Map<string, Entry> {
    for (const scope of this.scopes) {
      bindParameters(scope, scope.schema?.node.parameters ?? [], given, this.at, scope.schema === this.schema);
    }
    for (const task of this.plan.tasks) this.attempt(task.sets, () => this.perform(task));
    const entries = new Map<string, Entry>();
    for (const [name, member] of this.schema.shape.members) {
      const configured = this.config.get(name);
      if (configured) this.attempt([name], () => this.peek(name));
      const value = this.values.get(name);
      const at = configured?.at ?? placeAt(member.site.file, spanOfMember(member));
      entries.set(name, { value: value ?? undefinedAt(at), operator: configured?.operator ?? (value ? '=' : ':'), at });
    }
    return entries;
  }

  /** A key that an index signature admits, which checks can then read. */
  addOther(name: string, value: Val): void {
    this.values.set(name, value);
    this.merged.add(name);
  }

  override peek(name: string): Val | undefined {
    const entry = this.config.get(name);
    const current = this.values.get(name);
    const attribute = entry && !this.merged.has(name) ? this.schema.shape.members.get(name) : undefined;
    if (!entry || !attribute) return current;
    const mode = { run: this.run, isStrict: false, reevaluates: true };
    const applied = applyEntry(mode, current ?? undefinedAt(entry.at), name, entry);
    const value = coerce(this.run, applied, attributeType(attribute), useOf(attribute, entry.at));
    this.values.set(name, value);
    this.merged.add(name);
    return value;
  }

  override write(name: string, value: Val, scope: Scope, statement: Statement): void {
    if (this.isOverridden(name)) return;
    // A base's default has the base's type, which a child may have narrowed since.
    const own = scope.schema?.shape.members.get(name);
    const attribute = own?.type ? own : this.schema.shape.members.get(name);
    const placed = { ...value, at: derivedPlace(value.at, this.conditions) };
    const use = attribute && useOf(attribute, placeIn(scope, statement));
    this.values.set(name, attribute ? coerce(this.run, placed, attributeType(attribute), use) : placed);
    const alreadyInserted = statement.kind === 'augment' && this.config.get(name)?.operator === '+=';
    if (!alreadyInserted) this.merged.delete(name);
  }

  protected override scopeOf(task: Task): Scope {
    return this.scopes[task.body] as Scope;
  }

  protected override execute(task: Task): void {
    const { statement } = task;
    const scope = this.scopeOf(task);
    if (statement.kind !== 'attribute') return void execute(scope, statement);
    const { name } = statement.name;
    const node = initialValueOf(statement);
    if (!node || this.isOverridden(name)) return;
    const value = evaluateStored(scope, node);
    const current = statement.operator === '|' ? this.values.get(name) : undefined;
    this.write(name, current ? unite(this.run, current, value, value.at) : value, scope, statement);
  }

  private isOverridden(name: string): boolean {
    const entry = this.config.get(name);
    return entry?.operator === '=' && entry.index === undefined;
  }

  private attempt(names: readonly string[], work: () => void): void {
    if (!this.run.attempt(work)) for (const name of names) this.broken.add(name);
  }
}
