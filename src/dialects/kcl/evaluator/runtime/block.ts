import type { SchemaDeclaration } from '../../binder/names.js';
import type { Branches, Statement } from '../../syntax/ast.js';
import { chosenBranch } from '../interpreter/collections.js';
import type { Place } from '../values/places.js';
import type { Val } from '../values/values.js';
import { spend } from './budget.js';
import { namesReadBy, type Plan, type Task } from './plan.js';
import type { Scope } from './scope.js';

const PENDING = 0;
const RUNNING = 1;
const DONE = 2;
/** In place of the branch that an `if` takes, while its conditions are evaluated. */
const DECIDING = -2;

interface Choice {
  readonly branch: number;
  readonly conditions: readonly Val[];
}

/**
 * Statements whose order does not matter. Reading a name first runs whatever still has to set it, so it gives
 * the final value; from inside one of those statements, it gives the value so far. Each statement runs once.
 */
export abstract class Block {
  /** The schema of the instance, when the statements are those of one. */
  abstract readonly schema: SchemaDeclaration | undefined;
  private readonly states: Uint8Array;
  private readonly choices = new Map<Branches<Statement>, Choice>();
  /** By name, how many of its setters are known to be done. */
  private readonly cursors = new Map<string, number>();
  private current: Task | undefined;

  constructor(protected readonly plan: Plan) {
    this.states = new Uint8Array(plan.tasks.length);
  }

  abstract write(name: string, value: Val, scope: Scope, statement: Statement): void;
  /** The value so far. */
  abstract peek(name: string): Val | undefined;
  protected abstract scopeOf(task: Task): Scope;
  protected abstract execute(task: Task): void;

  has(name: string): boolean {
    return this.plan.setters.has(name);
  }

  /** `undefined` if no statement has set it. */
  read(name: string): Val | undefined {
    this.advance(name, Infinity);
    return this.peek(name);
  }

  /** Whether the name's value is being worked out further up the stack. */
  isBusy(name: string): boolean {
    const next = this.nextSetter(name);
    if (!next) return false;
    return (
      this.states[next.position] === RUNNING ||
      next.guards.some(({ node }) => this.choices.get(node)?.branch === DECIDING)
    );
  }

  /** Whether the statement that is running sets this name. */
  isSetting(name: string): boolean {
    return this.current?.sets.includes(name) ?? false;
  }

  /** The conditions that let the running statement run. */
  protected get conditions(): readonly { readonly at: Place }[] {
    return this.current?.guards.flatMap(({ node }) => this.choices.get(node)?.conditions ?? []) ?? [];
  }

  protected advance(name: string, before: number): void {
    for (let task = this.nextSetter(name); task && task.position < before; task = this.nextSetter(name)) {
      if (this.isBusy(name) || this.mustWait(name, task)) return;
      this.perform(task);
    }
  }

  protected perform(task: Task): void {
    if (this.states[task.position] !== PENDING) return;
    if (task.sets.length > 1) for (const name of task.sets) this.advance(name, task.position);
    const outer = this.current;
    this.current = task;
    this.states[task.position] = RUNNING;
    try {
      spend();
      if (task.guards.every(({ node, branch }) => this.choose(node, task) === branch)) this.execute(task);
      this.states[task.position] = DONE;
    } catch (error) {
      // `runtime.catch` and validators go on after a failure, and must meet it again.
      this.states[task.position] = PENDING;
      throw error;
    } finally {
      this.current = outer;
    }
  }

  private nextSetter(name: string): Task | undefined {
    const setters = this.plan.setters.get(name) ?? [];
    const first = this.cursors.get(name) ?? 0;
    let cursor = first;
    while (this.states[setters[cursor]?.position ?? -1] === DONE) cursor++;
    if (cursor !== first) this.cursors.set(name, cursor);
    return setters[cursor];
  }

  /** A later reassignment must not run early if it reads a name that is still being computed. */
  private mustWait(name: string, task: Task): boolean {
    if (!this.current || task.position < this.current.position || !this.cursors.has(name)) return false;
    const names = [task.statement, ...task.guards.map(({ node }) => node)].flatMap((node) => [...namesReadBy(node)]);
    spend(names.length);
    return names.some((other) => other !== name && this.isBusy(other)) && this.peek(name) !== undefined;
  }

  private choose(node: Branches<Statement>, task: Task): number {
    const known = this.choices.get(node);
    if (known) return known.branch;
    const conditions: Val[] = [];
    this.choices.set(node, { branch: DECIDING, conditions });
    try {
      const branch = chosenBranch(this.scopeOf(task), node, conditions);
      this.choices.set(node, { branch, conditions });
      return branch;
    } catch (error) {
      this.choices.delete(node);
      throw error;
    }
  }
}
