import { getOrAdd, groupBy } from '../../../../model/collections.js';
import type { Namespace } from '../../binder/names.js';
import { typeNamedBy } from '../../binder/types.js';
import type { Instance, Statement } from '../../syntax/ast.js';
import { Block } from './block.js';
import { evaluateInstance } from '../interpreter/calls.js';
import { derivedPlace, type Place } from '../values/places.js';
import { namesReadBy, planOf, type Plan, type Task } from './plan.js';
import type { Run } from './run.js';
import type { Scope } from './scope.js';
import { execute } from '../interpreter/statements.js';
import { undefinedAt, type Val } from '../values/values.js';

const plans = new WeakMap<Namespace, Plan>();

function instanceOf({ statement, guards, sets }: Task): Instance | undefined {
  if (guards.length > 0 || sets.length !== 1) return undefined;
  const isWhole = statement.kind === 'unify' || (statement.kind === 'assign' && statement.targets[0]?.kind === 'name');
  return isWhole && statement.value.kind === 'instance' ? statement.value : undefined;
}

/** Each `name: Schema {...}` adds to the configs before it, and only the last makes the instance. */
function joinedConfigs(plan: Plan): Map<Task, readonly Task[]> {
  const joined = new Map<Task, readonly Task[]>();
  for (const setters of plan.setters.values()) {
    let group: Task[] = [];
    for (const task of setters.length > 1 ? setters.filter(instanceOf) : []) {
      if (task.statement.kind === 'assign') group = [];
      group.push(task);
      joined.set(task, group);
    }
  }
  return joined;
}

/** The variables of one package in one run. */
export class PackageState extends Block {
  readonly schema = undefined;
  /** The values of statements that are only an expression, which the main package prints. */
  readonly bareValues: Val[] = [];
  private readonly values = new Map<string, Val>();
  private readonly places = new Map<string, Place>();
  private readonly scopes: readonly Scope[];
  private readonly joined: ReadonlyMap<Task, readonly Task[]>;
  /** Once a variable has been updated from its own value, KCL reads it in the order of the statements. */
  private readonly accumulators = new Set<string>();

  constructor(
    private readonly run: Run,
    readonly namespace: Namespace,
  ) {
    const { files } = namespace.source;
    super(getOrAdd(plans, namespace, () => planOf(files.map((file) => file.statements))));
    this.scopes = files.map((file) => ({
      run,
      package: this,
      namespace,
      file,
      block: this,
      schema: undefined,
      locals: undefined,
    }));
    this.joined = joinedConfigs(this.plan);
  }

  runAll(): void {
    this.runInOrder(this.plan.tasks);
  }

  /** One piece of work for each file, so that a caller can go on after a file that fails. */
  fileRuns(): (() => void)[] {
    return Array.from(groupBy(this.plan.tasks, ({ body }) => body).values(), (tasks) => () => this.runInOrder(tasks));
  }

  private runInOrder(tasks: readonly Task[]): void {
    for (const task of tasks) {
      this.perform(task);
      for (const name of task.sets) {
        const isReassigned = this.plan.setters.get(name)?.[0] !== task;
        if (isReassigned && namesReadBy(task.statement).has(name)) this.accumulators.add(name);
      }
    }
  }

  /** Each variable that was set, with the place of its name. */
  *variables(): Generator<{ name: string; value: Val; at: Place }> {
    for (const name of this.plan.setters.keys()) {
      const value = this.values.get(name);
      if (value) yield { name, value, at: this.places.get(name) ?? value.at };
    }
  }

  /** A variable or a schema. */
  member(name: string, at: Place): Val | undefined {
    if (this.has(name)) return this.read(name) ?? undefinedAt(at);
    const binding = this.namespace.find(name);
    if (binding.kind !== 'declared') return undefined;
    const type = typeNamedBy(binding);
    return type.kind === 'instance' ? { kind: 'schema', at, schema: type.schema } : undefinedAt(at);
  }

  override read(name: string): Val | undefined {
    return this.accumulators.has(name) ? this.peek(name) : super.read(name);
  }

  override peek(name: string): Val | undefined {
    return this.values.get(name);
  }

  override write(name: string, value: Val, scope: Scope, statement: Statement): void {
    this.values.set(name, { ...value, at: derivedPlace(value.at, this.conditions) });
    const span = { start: statement.start, end: statement.start + name.length };
    this.places.set(name, { site: { file: scope.file, span }, via: [] });
  }

  protected override scopeOf(task: Task): Scope {
    return this.scopes[task.body] as Scope;
  }

  protected override execute(task: Task): void {
    const { run } = this;
    const { nesting, active } = run;
    // A variable is the same whether it is reached in order or asked for from inside an instance.
    run.nesting = { bodies: 0, expressions: 0 };
    run.active = this.namespace;
    try {
      run.withoutCollecting(() => this.executeAtTop(task));
    } finally {
      run.nesting = nesting;
      run.active = active;
    }
  }

  private executeAtTop(task: Task): void {
    const { statement } = task;
    const scope = this.scopeOf(task);
    const group = this.joined.get(task) ?? [];
    const node = instanceOf(task);
    if (node && group.length > 1) {
      if (task !== group.at(-1)) return;
      const earlier = group.slice(0, -1).map((part) => ({ scope: this.scopeOf(part), node: instanceOf(part) ?? node }));
      return this.write(task.sets[0] ?? '', evaluateInstance(scope, node, earlier), scope, statement);
    }
    const value = execute(scope, statement);
    if (statement.kind !== 'expression' || statement.values[0]?.kind === 'call') return;
    // Of several bare instances, only the last is printed.
    const previous =
      statement.values[0]?.kind === 'instance'
        ? this.bareValues.findIndex((bare) => bare.kind === 'dict' && bare.instance)
        : -1;
    if (previous >= 0) this.bareValues.splice(previous, 1);
    this.bareValues.push(value);
  }
}
