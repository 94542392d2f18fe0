import { Budget } from '../../../model/budget.js';
import { getOrAdd } from '../../../model/collections.js';
import { KCL_LIMITS } from '../limits.js';
import type { Package, Project } from '../project/project.js';
import { Namespace } from './names.js';

// The binder says what the names of a KCL project mean, once, for the checker, the evaluator and the contract.
// A package's top-level names are collected when it is first used (`names.ts`). Everything else is worked out for
// one name at a time and cached: the type that an annotation means (`types.ts`), and a schema with its bases and
// mixins applied (`shapes.ts`). `import-walk.ts` orders packages and finds cycles of imports. Nothing is evaluated.

export class Binder {
  /** Counts the attributes and checks that are copied from bases and mixins. */
  readonly inherited = new Budget(KCL_LIMITS.inheritedMembers);
  private readonly namespaces = new Map<Package, Namespace>();

  constructor(readonly project: Project) {}

  namespaceOf(source: Package): Namespace {
    return getOrAdd(this.namespaces, source, () => new Namespace(this, source));
  }
}
