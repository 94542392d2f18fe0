import type { Diagnostic } from '../../../model/diagnostic.js';
import { quote } from '../../../model/wording.js';
import { spellImport } from '../project/imports.js';
import { rangeOf } from '../syntax/positions.js';
import { importStep, type Import, type Namespace } from './names.js';
import { findPackageFaults } from './package-faults.js';
import { sharedFault } from './shared-fault.js';

interface Visit {
  readonly namespace: Namespace;
  readonly imports: readonly Import[];
  next: number;
  error: Diagnostic | null;
}

/** The files of the packages that it imports, directly or not. */
export function filesImportedBy(main: Namespace): string[] {
  const reached = new Set([main]);
  for (const namespace of reached)
    for (const { target } of namespace.source.files.flatMap((file) => namespace.importsOf(file)))
      if (target.kind === 'package') reached.add(main.binder.namespaceOf(target.package));
  reached.delete(main);
  return Array.from(reached).flatMap(({ source }) => source.files.map(({ path }) => path));
}

/** Follows imports depth first, each package once. It keeps its own stack, because a chain of imports may be long. */
export class ImportWalk {
  /** Each package comes after those that it imports. */
  readonly packages: Namespace[] = [];
  /** The imports that lead to no package of the repository, in the order that they are met. */
  readonly outsideImports: Import[] = [];
  /** The faults in the declarations of all packages, and the cycles of imports. */
  readonly diagnostics: Diagnostic[] = [];
  hasCycle = false;
  private readonly firstErrors = new Map<Namespace, Diagnostic | null>();

  /** Gives the first error in the package or in anything that it imports. */
  visit(start: Namespace): Diagnostic | undefined {
    const stack = this.firstErrors.has(start) ? [] : [this.enter(start)];
    const entered = new Set([start]);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const edge = top.imports[top.next];
      if (!edge) {
        this.firstErrors.set(top.namespace, top.error);
        this.packages.push(top.namespace);
        stack.pop();
      } else if (edge.target.kind !== 'package') {
        this.outsideImports.push(edge);
        top.next += 1;
      } else {
        const target = start.binder.namespaceOf(edge.target.package);
        const known = this.firstErrors.get(target);
        if (known === undefined && !entered.has(target)) {
          entered.add(target);
          stack.push(this.enter(target));
          continue;
        }
        const error = known === undefined ? this.reportCycle(edge, target, stack) : known;
        top.error ??= error;
        top.next += 1;
      }
    }
    return this.firstErrors.get(start) ?? undefined;
  }

  private enter(namespace: Namespace): Visit {
    const faults = findPackageFaults(namespace);
    for (const fault of faults) this.diagnostics.push(fault);
    const imports = namespace.source.files.flatMap((file) => namespace.importsOf(file));
    return { namespace, imports, next: 0, error: faults.find(({ kind }) => kind === 'error') ?? null };
  }

  private reportCycle({ file, statement }: Import, target: Namespace, stack: readonly Visit[]): Diagnostic | null {
    const others = stack
      .slice(
        stack.findIndex(({ namespace }) => namespace === target),
        -1,
      )
      .flatMap(({ imports, next }) => imports[next] ?? []);
    const message = `Packages import each other in a cycle, which includes ${quote(spellImport(statement))}.`;
    const faults = sharedFault(message, rangeOf(file, statement), others.map(importStep));
    this.diagnostics.push(...faults);
    this.hasCycle = true;
    return faults[0] ?? null;
  }
}
