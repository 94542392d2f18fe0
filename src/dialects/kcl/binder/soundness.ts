import type { Diagnostic } from '../../../model/diagnostic.js';
import { inclusionAt } from '../../../model/origin.js';
import { quote } from '../../../model/wording.js';
import type { Package } from '../evaluator/host.js';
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
  obstacle: Diagnostic | null;
}

/** Walks imports, each package once, and gathers the faults in the declarations that it meets. */
export class Soundness {
  readonly diagnostics: Diagnostic[] = [];
  private readonly verdicts = new Map<Package, Diagnostic | null>();

  constructor(private readonly declarations: Declarations) {}

  /** The first error in the package or in anything that it imports. */
  obstacleTo(start: Package): Diagnostic | undefined {
    const path = this.verdicts.has(start) ? [] : [this.enter(start)];
    const open = new Set([start]);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const edge = visit.edges[visit.next];
      const verdict = edge && this.verdicts.get(edge.target);
      if (!edge) {
        this.verdicts.set(visit.package, visit.obstacle);
        path.pop();
      } else if (verdict === undefined && !open.has(edge.target)) {
        open.add(edge.target);
        path.push(this.enter(edge.target));
      } else {
        const obstacle = verdict === undefined ? this.reportCycle(edge, path) : verdict;
        visit.obstacle ??= obstacle;
        visit.next += 1;
      }
    }
    return this.verdicts.get(start) ?? undefined;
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
    return { package: owner, edges, next: 0, obstacle: faults.find(({ kind }) => kind === 'error') ?? null };
  }

  private reportCycle({ file, statement, target }: Edge, path: readonly Visit[]): Diagnostic | null {
    const cycle = path
      .slice(path.findIndex((visit) => visit.package === target))
      .flatMap(({ edges, next }) => edges[next] ?? []);
    const others = cycle
      .slice(0, -1)
      .map((edge) => inclusionAt(rangeOf(edge.file, edge.statement), 'import', spellImport(edge.statement), 'import'));
    const message = `Packages import each other in a cycle, which includes ${quote(spellImport(statement))}.`;
    const faults = sharedFault(message, rangeOf(file, statement), others);
    this.diagnostics.push(...faults);
    return faults[0] ?? null;
  }
}
