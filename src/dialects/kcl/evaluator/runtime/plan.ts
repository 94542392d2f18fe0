import { getOrAdd } from '../../../../model/collections.js';
import type { Branches, Statement } from '../../syntax/ast.js';
import { namesSetBy } from '../../syntax/names.js';
import { freeNames } from '../../syntax/walk.js';

interface Guard {
  readonly node: Branches<Statement>;
  readonly branch: number;
}

/** One statement that is not an `if`, with the branches that lead to it. */
export interface Task {
  readonly statement: Statement;
  readonly guards: readonly Guard[];
  /** Which of the bodies holds it. */
  readonly body: number;
  readonly position: number;
  readonly sets: readonly string[];
}

/** The statements of a package, or of a schema with its bases and mixins. */
export interface Plan {
  readonly tasks: readonly Task[];
  /** By name, in the order that the names first appear. */
  readonly setters: ReadonlyMap<string, readonly Task[]>;
}

export function planOf(bodies: readonly (readonly Statement[])[]): Plan {
  const tasks: Task[] = [];
  const setters = new Map<string, Task[]>();
  const add = (statement: Statement, guards: readonly Guard[], body: number): void => {
    if (statement.kind === 'schema' || statement.kind === 'import' || statement.kind === 'alias') return;
    if (statement.kind === 'if') {
      for (const [branch, { body: statements }] of statement.branches.entries()) {
        const inner = [...guards, { node: statement, branch }];
        for (const each of statements) add(each, inner, body);
      }
      return;
    }
    const sets = namesSetBy(statement).map(({ name }) => name);
    const task = { statement, guards, body, position: tasks.length, sets };
    tasks.push(task);
    for (const name of sets) getOrAdd(setters, name, () => []).push(task);
  };
  bodies.forEach((statements, body) => statements.forEach((statement) => add(statement, [], body)));
  return { tasks, setters };
}

const namesByNode = new WeakMap<Statement, ReadonlySet<string>>();

/** The names that a statement mentions, besides one that it merely assigns to. Of an `if`, those in its conditions. */
export function namesReadBy(statement: Statement): ReadonlySet<string> {
  return getOrAdd(namesByNode, statement, () => {
    if (statement.kind === 'if') {
      return new Set(statement.branches.flatMap(({ condition }) => (condition ? [...freeNames(condition)] : [])));
    }
    const isPlain = statement.kind === 'assign' && statement.targets.every(({ kind }) => kind === 'name');
    return freeNames(isPlain ? statement.value : statement);
  });
}
