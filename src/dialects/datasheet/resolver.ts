import { Budget } from '../../model/budget.js';
import { getOrAdd, uniqueBy } from '../../model/collections.js';
import { DiagnosticError, type Diagnostic } from '../../model/diagnostic.js';
import type { Link } from '../../model/effective.js';
import { LIMITS } from '../../model/limits.js';
import { formatPosition, type Origin } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import type { Environment } from './environment.js';
import { withEntities } from './entities.js';
import { Expander } from './expander.js';
import { checkHeader, type Checked } from './header-check.js';
import { DATASHEET_LIMITS } from './limits.js';
import type { Module, Template } from './module.js';
import { References } from './references.js';
import type { Scopes } from './scope.js';
import { Trace } from './trace.js';

/** A definition expanded on its own. */
interface OpenTemplate {
  readonly value: Value;
  /** A part of it does not resolve. */
  readonly isIncomplete: boolean;
  /** The names that it leaves to its callers. They stand in the value as written. */
  readonly placeholders: ReadonlyMap<string, Origin>;
}

/** One file with all of its parts expanded. */
export interface ResolvedFile {
  /** Missing when the file, or one that it needs, has a fault. */
  readonly document: Value | undefined;
  /** What does resolve of a file that has a fault. */
  readonly partialDocument?: Value;
  readonly templates: ReadonlyMap<Template, OpenTemplate>;
  readonly variables: ReadonlyMap<string, Value>;
  readonly dependencies: readonly Module[];
  /** All that stops it from resolving, wherever that is written, and its own warnings. */
  readonly diagnostics: readonly Diagnostic[];
  readonly links: readonly Link[];
  readonly used: ReadonlySet<Template>;
}

export function isBlocking({ kind }: Diagnostic): boolean {
  return kind !== 'suspicious';
}

export class Resolver {
  private readonly resolved = new Map<Module, ResolvedFile>();
  private readonly checked = new Map<Module, Checked>();

  constructor(
    readonly scopes: Scopes,
    private readonly entityKeys: ReadonlyMap<string, readonly string[]>,
  ) {}

  resolve(module: Module): ResolvedFile {
    return getOrAdd(this.resolved, module, () => this.expandFile(module, DATASHEET_LIMITS.valuesBeforeCounting));
  }

  check(module: Module): Checked {
    return getOrAdd(this.checked, module, () => checkHeader(module, this.scopes));
  }

  /** A file with more than `valuesKept` values is counted first, so that one over the limit takes little memory. */
  private expandFile(module: Module, valuesKept: number): ResolvedFile {
    const budget = new Budget(LIMITS.expandedValues);
    const scope = this.scopes.of(module);
    const trace = new Trace();
    const top: Environment = { scope, via: [], chain: [], variables: [] };
    const expand = (value: Value, env: Environment, root?: Origin, open?: Map<string, Origin>): Value =>
      new Expander(new References(scope, trace, open), budget, valuesKept, root).expand({ value, env });

    const templates = new Map<Template, OpenTemplate>();
    const variables = new Map<string, Value>();
    let document: Value | undefined;
    let isBodyComplete = false;
    try {
      // The entries come first, so that a fault in a definition is reported with the chain that reaches it.
      const body = expand(module.body, top);
      document = body.kind === 'map' ? withEntities(body, this.entityKeys, budget) : undefined;
      isBodyComplete = trace.failures === 0;
      for (const template of module.templates.values()) {
        const placeholders = new Map<string, Origin>();
        const { failures } = trace;
        const value = expand(template.body, { ...top, chain: [template] }, template.origin, placeholders);
        templates.set(template, { value, placeholders, isIncomplete: trace.failures > failures });
      }
      for (const [name, entry] of module.variables)
        variables.set(name, expand(entry.value, { ...top, variables: [entry] }, entry.keyOrigin));
      if (budget.spent > valuesKept) return this.expandFile(module, Infinity);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      trace.diagnostics.push({ ...error.diagnostic, unread: module.templateRanges });
      document = undefined;
      if (budget.spent > valuesKept) for (const unfinished of [templates, variables]) unfinished.clear();
    }

    const dependencies = this.scopes.project.dependenciesOf(module);
    const inherited = dependencies.flatMap((other) => this.check(other).diagnostics.filter(isBlocking));
    const own = [...this.check(module).diagnostics, ...trace.diagnostics].sort(byPlaceIn(module.file));
    const diagnostics = uniqueBy([...inherited, ...own], identityOf);
    const isWhole = isBodyComplete && !diagnostics.some(isBlocking);
    const documents = isWhole ? { document } : { document: undefined, partialDocument: document };
    return { ...documents, templates, variables, dependencies, diagnostics, links: trace.links, used: trace.used };
  }
}

export function identityOf({ origin, message, owner }: Diagnostic): string {
  return [owner, message, formatPosition(origin), ...(origin.via ?? []).map(formatPosition)].join('\n');
}

/** Orders faults by the line of this file at which each arises. */
function byPlaceIn(file: string): (a: Diagnostic, b: Diagnostic) => number {
  const placeOf = ({ origin }: Diagnostic): Origin => (origin.file === file ? origin : (origin.via?.at(-1) ?? origin));
  return (a, b) => placeOf(a).line - placeOf(b).line || placeOf(a).column - placeOf(b).column;
}
