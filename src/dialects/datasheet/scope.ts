import { Budget } from '../../model/budget.js';
import { getOrAdd, uniqueBy } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { LIMITS } from '../../model/limits.js';
import { didYouMean } from '../../model/near-miss.js';
import { inclusionAt, type Inclusion, type Origin, type Range } from '../../model/origin.js';
import type { Entry } from '../../model/value.js';
import { listed, quote } from '../../model/wording.js';
import type { Module, Template } from './module.js';
import type { Project, ResolvedImport } from './project.js';
import type { Name } from './sections.js';

/** What a name stands for. */
export interface Found<T> {
  readonly target: T;
  /** Of the file that declares it. */
  readonly scope: Scope;
  /** The imports that brought it, nearest to it first. */
  readonly hops: readonly Inclusion[];
  /** The declaration, exports and imports without which the name would not resolve. */
  readonly needs: readonly Range[];
}

/** The name cannot be resolved because of a fault that is reported elsewhere. */
export const BROKEN = 'broken';

export type Lookup<T> = Found<T> | typeof BROKEN | undefined;

export type Kind = 'definitions' | 'variables';

/** The scope of each module in a project. */
export class Scopes {
  private readonly scopes = new Map<Module, Scope>();
  /** Lookups in progress, which re-exports nest. */
  depth = 0;

  /** Each suggestion compares with every known name, so a file full of unknown names would take quadratic time. */
  private readonly hints = new Budget(LIMITS.hintCandidates);

  constructor(readonly project: Project) {}

  /** A sentence to append to a message, or an empty string. */
  suggest(name: string, candidates: () => readonly string[]): string {
    const known = this.hints.isSpent ? [] : candidates();
    this.hints.spend(known.length);
    return didYouMean(name, known);
  }

  of(module: Module): Scope {
    return getOrAdd(this.scopes, module, () => new Scope(module, this));
  }
}

/** The names that one file can use and gives to others. */
export class Scope {
  readonly imports: readonly ResolvedImport[];
  readonly exported: Record<Kind, ReadonlyMap<string, Name>>;
  private readonly importedVariables = new Map<string, { source: ResolvedImport; name: Name }>();
  private readonly variables = new Map<string, Lookup<Entry>>();
  private readonly templates = new Map<string, readonly Found<Template>[]>();

  constructor(
    readonly module: Module,
    private readonly scopes: Scopes,
  ) {
    this.imports = scopes.project.wiringOf(module).imports;
    const byText = (names: readonly Name[] = []): Map<string, Name> => new Map(names.map((name) => [name.text, name]));
    this.exported = { definitions: byText(module.exports?.definitions), variables: byText(module.exports?.variables) };
    for (const source of this.imports)
      for (const name of source.variables) getOrAdd(this.importedVariables, name.text, () => ({ source, name }));
  }

  variable(name: string): Lookup<Entry> {
    const target = this.module.variables.get(name);
    if (target) return { target, scope: this, hops: [], needs: [target.keyOrigin] };
    const imported = this.importedVariables.get(name);
    if (!imported) return undefined;
    const found = this.guarded(this.variables, name, undefined, () =>
      this.importVariable(imported.source, imported.name),
    );
    return found === undefined && this.scopes.depth === 0 ? BROKEN : found;
  }

  /** More than one is ambiguous. */
  templatesNamed(written: string): readonly Found<Template>[] {
    return this.guarded(this.templates, written, [], () => {
      const dot = written.lastIndexOf('.');
      const name = written.slice(dot + 1);
      const qualifier = dot < 0 ? undefined : written.slice(0, dot);
      const isLocal =
        qualifier === undefined || qualifier === this.scopes.project.namespaceOf(this.module)?.package.name;
      const local = isLocal ? this.localTemplate(name) : undefined;
      if (local) return [local];
      const sources = this.imports.filter(({ from }) => qualifier === undefined || from.text === qualifier);
      const asking = sources.filter(({ definitions }) => definitions.some(({ text }) => text === name));
      const found = (asking.length > 0 ? asking : sources).flatMap((source) => this.importTemplate(source, name));
      return uniqueBy(found, ({ target }) => target);
    });
  }

  /** Whether a definition may be missing only because of a fault that is reported elsewhere. */
  mayHide(written: string): boolean {
    const dot = written.lastIndexOf('.');
    const name = written.slice(dot + 1);
    if (this.members().some(({ isReadable }) => !isReadable)) return true;
    return this.imports.some(({ from, module, definitions }) => {
      if (dot >= 0 && from.text !== written.slice(0, dot)) return false;
      if (!module || definitions.some(({ text }) => text === name)) return true;
      return this.scopes.of(module).exported.definitions.has(name);
    });
  }

  explainUnknownTemplate(written: string): string {
    const dot = written.lastIndexOf('.');
    const name = written.slice(dot + 1);
    const qualifier = written.slice(0, Math.max(0, dot));
    const sources = this.imports.filter(({ from }) => dot < 0 || from.text === qualifier);
    const opening = `Unknown definition ${quote(written)}`;
    if (dot >= 0 && sources.length === 0) return `${opening}: this file does not import ${quote(qualifier)}.`;
    const holder = sources.find(({ module }) => module && this.scopes.of(module).localTemplate(name));
    if (holder) return `${opening}: ${quote(holder.from.text)} does not export it.`;
    return `${opening}.${this.scopes.suggest(name, () => [
      ...(dot < 0 ? this.members().flatMap(({ templates }) => [...templates.keys()]) : []),
      ...sources.flatMap(({ module }) => module?.exports?.definitions.map(({ text }) => text) ?? []),
    ])}`;
  }

  /** A sentence to append to an unknown variable's message, or an empty string. */
  hintAtVariable(name: string): string {
    const holder = this.imports.find(({ module }) => module && this.scopes.of(module).exported.variables.has(name));
    if (holder) return ` ${quote(holder.from.text)} exports it: list it under \`use.variables\`.`;
    return this.scopes.suggest(name, () => [...this.module.variables.keys(), ...this.importedVariables.keys()]);
  }

  /** Whether it imports the variable in a circle, or through too many files. */
  isEndless(name: string): boolean {
    return this.variable(name) === BROKEN && this.variables.get(name) === undefined;
  }

  /** Remembers a lookup, and answers `fallback` where it needs itself or nests too deeply. */
  private guarded<T>(cache: Map<string, T>, name: string, fallback: T, find: () => T): T {
    if (cache.has(name) || this.scopes.depth >= LIMITS.nesting) return cache.get(name) ?? fallback;
    cache.set(name, fallback);
    this.scopes.depth += 1;
    const found = find();
    this.scopes.depth -= 1;
    cache.set(name, found);
    return found;
  }

  members(): Module[] {
    return [...(this.scopes.project.namespaceOf(this.module)?.members ?? [this.module])];
  }

  private localTemplate(name: string): Found<Template> | undefined {
    const holder = this.module.templates.has(name) ? this.module : this.members().find((m) => m.templates.has(name));
    const target = holder?.templates.get(name);
    if (!holder || !target) return undefined;
    const inclusion = this.imports.filter(({ module }) => module === holder).map(({ from }) => from.origin);
    return { target, scope: this.scopes.of(holder), hops: [], needs: [target.origin, ...inclusion] };
  }

  importTemplate(source: ResolvedImport, name: string): Found<Template>[] {
    if (!source.module) return [];
    const scope = this.scopes.of(source.module);
    const listing = scope.exported.definitions.get(name);
    const isOpen = !source.module.exports && source.registration.length === 0;
    const [found] = listing || isOpen ? scope.templatesNamed(name) : [];
    return found ? [through(found, source, listing ? [listing.origin] : [])] : [];
  }

  importVariable(source: ResolvedImport, name: Name): Lookup<Entry> {
    const scope = source.module && this.scopes.of(source.module);
    const listing = scope?.exported.variables.get(name.text);
    if (!scope || !listing) return BROKEN;
    if (!scope.module.variables.has(name.text) && !scope.importedVariables.has(name.text)) return BROKEN;
    const found = scope.variable(name.text);
    return found === undefined || found === BROKEN ? found : through(found, source, [listing.origin, name.origin]);
  }
}

function through<T>(found: Found<T>, { from, registration }: ResolvedImport, listings: readonly Range[]): Found<T> {
  return {
    ...found,
    hops: [...found.hops, inclusionAt(from.origin, 'import', from.text, 'from')],
    needs: [...found.needs, ...listings, from.origin, ...registration],
  };
}

export function ambiguity(name: string, origin: Origin, matches: readonly Found<Template>[]): Diagnostic {
  const sources = matches.map(({ hops }) => quote(hops.at(-1)?.name ?? ''));
  const message = `The definition ${quote(name)} is ambiguous: ${listed(sources)} each export one. Qualify it with its package.`;
  const suspects = matches.flatMap(({ needs }) => needs);
  return { ...errorAt(origin, message, 'E504'), suspects, subject: name };
}
