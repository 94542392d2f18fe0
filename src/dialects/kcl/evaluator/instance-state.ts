import { getOrAdd } from '../../../model/collections.js';
import type { Attribute, Expression, Statement } from '../syntax/ast.js';
import { attributeType, type AttributeInfo, type SchemaInfo } from '../checker/schema-info.js';
import { Block } from './block.js';
import { allocate, spend, VALUE_BYTES } from './budget.js';
import { bindParameters } from './calls.js';
import { coerce, type Demand } from './coerce.js';
import { evaluateStored } from './expressions.js';
import { applyEntry, unite } from './merge.js';
import { derivedPlace, placeAt, type Place } from './places.js';
import { planOf, type Plan, type Task } from './plan.js';
import type { Run } from './run.js';
import { placeIn, type LocalScope, type Scope } from './scope.js';
import { execute } from './statements.js';
import { undefinedAt, type Arguments, type Entries, type Entry, type Val } from './values.js';

const plans = new WeakMap<SchemaInfo, Plan>();

/** A required attribute whose type is one literal has that literal as its default. */
function defaultOf({ value, optional, type }: Attribute): Expression | undefined {
  return value ?? (!optional && type.kind === 'literal' ? type.literal : undefined);
}

function demandOf({ name, owner, span }: AttributeInfo, at?: Place): Demand {
  return { subject: name, at, declaration: () => owner.rangeOf(span) };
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
    readonly schema: SchemaInfo,
    readonly config: Entries,
    readonly at: Place,
  ) {
    const { lineage } = schema.layout;
    super(getOrAdd(plans, schema, () => planOf(lineage.map(({ node }) => node.body))));
    spend(lineage.length * 4);
    allocate(schema.layout.attributes.size * VALUE_BYTES);
    this.scopes = lineage.map((owner) => ({
      run,
      package: run.stateOf(owner.symbols),
      file: owner.file,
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
    for (const { name, owner, span } of this.schema.layout.attributes.values()) {
      const configured = this.config.get(name);
      if (configured) this.attempt([name], () => this.peek(name));
      const value = this.values.get(name);
      const at = configured?.at ?? placeAt(owner.file, span);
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
    const attribute = entry && !this.merged.has(name) ? this.schema.layout.attributes.get(name) : undefined;
    if (!entry || !attribute) return current;
    const merging = { run: this.run, isStrict: false, reevaluates: true };
    const applied = applyEntry(merging, current ?? undefinedAt(entry.at), name, entry);
    const value = coerce(this.run, applied, attributeType(attribute), demandOf(attribute, entry.at));
    this.values.set(name, value);
    this.merged.add(name);
    return value;
  }

  override write(name: string, value: Val, scope: Scope, statement: Statement): void {
    if (this.isOverridden(name)) return;
    // A base's default has the base's type, which a child may have narrowed since.
    const own = scope.schema?.layout.attributes.get(name);
    const attribute = own?.typeNode ? own : this.schema.layout.attributes.get(name);
    const placed = { ...value, at: derivedPlace(value.at, this.conditions) };
    const demand = attribute && demandOf(attribute, placeIn(scope, statement));
    this.values.set(name, attribute ? coerce(this.run, placed, attributeType(attribute), demand) : placed);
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
    const node = defaultOf(statement);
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
