import type { Diagnostic } from '../../../model/diagnostic.js';
import { inclusionAt } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import type { Package } from '../eval/host.js';
import { spellImport } from '../project/imports.js';
import type { ImportStatement, KclFile } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import type { Declarations } from './declarations.js';
import { sharedFault } from './shared-fault.js';

interface Edge {
  readonly file: KclFile;
  readonly statement: ImportStatement;
  readonly target: Package;
}

interface Visit {
  readonly package: Package;
  readonly edges: readonly Edge[];
  next: number;
  isSound: boolean;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ kind }) => kind === 'error');
}

/** Walks imports, each package once, and gathers the faults in the declarations that it meets. */
export class Soundness {
  readonly diagnostics: Diagnostic[] = [];
  private readonly verdicts = new Map<Package, boolean>();

  constructor(private readonly declarations: Declarations) {}

  /** Whether the package and all that it imports are free of errors. */
  isSound(start: Package): boolean {
    const path = this.verdicts.has(start) ? [] : [this.enter(start)];
    const open = new Set([start]);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const edge = visit.edges[visit.next];
      const verdict = edge && this.verdicts.get(edge.target);
      if (!edge) {
        this.verdicts.set(visit.package, visit.isSound);
        path.pop();
      } else if (verdict === undefined && !open.has(edge.target)) {
        open.add(edge.target);
        path.push(this.enter(edge.target));
      } else {
        if (verdict === undefined) this.reportCycle(edge, path);
        visit.isSound &&= verdict === true;
        visit.next += 1;
      }
    }
    return this.verdicts.get(start) ?? false;
  }

  private enter(owner: Package): Visit {
    const faults = this.declarations.faultsOf(owner);
    for (const fault of faults) this.diagnostics.push(fault);
    const edges = owner.files.flatMap((file) =>
      file.imports.flatMap((statement) => {
        const target = this.declarations.project.resolveImport(file, statement);
        return target.kind === 'package' ? { file, statement, target: target.package } : [];
      }),
    );
    return { package: owner, edges, next: 0, isSound: !hasErrors(faults) };
  }

  private reportCycle({ file, statement, target }: Edge, path: readonly Visit[]): void {
    const cycle = path
      .slice(path.findIndex((visit) => visit.package === target))
      .flatMap(({ edges, next }) => edges[next] ?? []);
    const others = cycle
      .slice(0, -1)
      .map((edge) => inclusionAt(rangeOf(edge.file, edge.statement), `import ${spellImport(edge.statement)}`));
    const message = `Packages import each other in a cycle, which includes ${quote(spellImport(statement))}.`;
    for (const fault of sharedFault(message, rangeOf(file, statement), others)) this.diagnostics.push(fault);
  }
}
