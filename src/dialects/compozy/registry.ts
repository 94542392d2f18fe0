// Finds what a plain id or a `resource::` reference names.
import type { Budget } from '../../model/budget.js';
import { getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { startOfFile, type Range } from '../../model/origin.js';
import { childOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { spanning } from '../../syntax/values.js';
import { listedIn, normalised, resourceIn, type Declaration, type Follow } from './declarations.js';
import type { Directive } from './directives.js';
import type { Library } from './library.js';
import { kindOfDocument } from './plain-ids.js';
import type { Projects } from './project.js';
import type { ResourceName } from './reference.js';
import {
  failure,
  NO_PROJECT,
  type Document,
  type Failure,
  type LookupResult,
  type Pending,
  type Target,
} from './target.js';

/** The tools that are built into Compozy. */
const BUILT_IN = /^cp__/;

/** The declarations of one kind in a project. */
interface Registry {
  readonly status: 'ready';
  readonly autoloaded: readonly Declaration[];
  /** The items of the lists in the project file and in the workflows. */
  readonly listed: readonly Declaration[];
  /** Of the files that could not be read, and so may declare more. */
  readonly faults: readonly Diagnostic[];
}

export class NameLookup {
  private readonly registries = new Map<string, Registry>();
  private readonly lists = new WeakMap<Value, Map<string, readonly Declaration[]>>();

  /** `find` follows the directives that bring items into a list. */
  constructor(
    private readonly library: Library,
    private readonly projects: Projects,
    private readonly project: string | undefined,
    private readonly find: (directive: Directive, current: Document, budget: Budget) => LookupResult,
  ) {}

  findResource(directive: Directive, name: ResourceName, budget: Budget): LookupResult {
    if (this.project === undefined) return failure(directive, `\`resource::\`${NO_PROJECT}`);
    const registry = this.registry(this.project, name.kind, budget, false);
    if (registry.status === 'pending') return registry;
    const [found, twin] = autoloadedAs(registry, name.id);
    if (!found) return missing(directive, name, 'No autoloaded file declares', registry.autoloaded, registry.faults);
    return { ...this.targetOf(found), warning: declaredTwice(found, twin) };
  }

  /** An id is searched in its own document, and then in the whole project. */
  findId(directive: Directive, name: ResourceName, current: Document, budget: Budget): LookupResult {
    const own = this.listed(current, name.kind, budget);
    if ('status' in own) return own;
    const isWanted = ({ id }: Declaration): boolean => id === name.id;
    const local = own.find(isWanted);
    if (local) return this.targetOf(local);
    if (this.project === undefined || BUILT_IN.test(name.id)) return { status: 'text' };
    const registry = this.registry(this.project, name.kind, budget, true);
    if (registry.status === 'pending') return registry;
    const [autoloaded, twin] = autoloadedAs(registry, name.id);
    const found = autoloaded ?? registry.listed.find(isWanted);
    if (found) return { ...this.targetOf(found), warning: declaredTwice(found, twin) };
    // An item of a list may name what an MCP server provides, and a file that Compozy does not load may hold anything.
    const isRequired = directive.key === name.kind && this.projects.get(this.project).files.has(current.name);
    if (!isRequired) return { status: 'text' };
    const known = [...own, ...registry.autoloaded, ...registry.listed];
    return missing(directive, name, 'No file of the project declares', known, registry.faults);
  }

  private targetOf(found: Declaration): Target {
    return { status: 'found', value: found.value, document: found.document, evidence: this.evidenceFor(found) };
  }

  private evidenceFor({ name, value, document }: Declaration): Range[] {
    const autoload = childOf(this.library.parsed(this.project ?? '')?.documents[0], 'autoload');
    const resource = value === document.root ? childOf(value, 'resource') : undefined;
    const conditions = resource && autoload ? [resource.origin, spanning(autoload.origin, autoload)] : [];
    return [name.origin, ...conditions, value.origin, startOfFile(document.name)];
  }

  private listed(document: Document, kind: string, budget: Budget): readonly Declaration[] | Pending {
    const byKind = getOrAdd(this.lists, document.root, () => new Map<string, readonly Declaration[]>());
    const files: string[] = [];
    const follow: Follow = (directive, holder) => {
      const result = this.find(directive, holder, budget);
      if (result.status === 'pending') files.push(...result.files);
      return result.status === 'found' ? result : undefined;
    };
    const found = byKind.get(kind) ?? listedIn(document, kind, follow);
    if (files.length > 0) return { status: 'pending', files };
    if (!budget.isSpent) byKind.set(kind, found);
    return found;
  }

  private registry(file: string, kind: string, budget: Budget, withLists: boolean): Registry | Pending {
    const key = `${withLists} ${kind}`;
    const known = this.registries.get(key);
    if (known) return known;
    if (!this.library.get(file)) return { status: 'pending', files: [file] };
    const project = this.projects.get(file);
    const names = withLists ? [...project.files] : [file, ...project.autoloaded];
    const unloaded = names.filter((name) => !this.library.get(name));
    if (unloaded.length > 0) return { status: 'pending', files: unloaded };
    const documentsOf = (files: readonly string[]): Document[] =>
      files.flatMap(
        (name) =>
          this.library
            .parsed(name)
            ?.documents.slice(0, 1)
            .map((root) => ({ name, root })) ?? [],
      );
    const lists = withLists ? documentsOf(names).filter(({ root }) => kindOfDocument(root) === 'workflow') : [];
    const found = lists.map((document) => this.listed(document, kind, budget));
    const files = found.flatMap((each) => ('status' in each ? each.files : []));
    if (files.length > 0) return { status: 'pending', files };
    const registry: Registry = {
      status: 'ready',
      autoloaded: documentsOf(project.autoloaded).flatMap((document) => resourceIn(document, kind)),
      listed: found.flatMap((each) => ('status' in each ? [] : each)),
      faults: names.flatMap((name) => this.library.parsed(name)?.faults ?? []),
    };
    if (!budget.isSpent) this.registries.set(key, registry);
    return registry;
  }
}

function autoloadedAs({ autoloaded }: Registry, id: string): Declaration[] {
  return autoloaded.filter((each) => normalised(each.id) === normalised(id));
}

function declaredTwice(first: Declaration, second: Declaration | undefined): string | undefined {
  const files = second && `${quote(first.document.name)} and ${quote(second.document.name)}`;
  return files && `Both ${files} declare ${quote(first.id)}. The first is used here.`;
}

/** A file that cannot be read may be the one that declares it, so its fault is reported instead. */
function missing(
  directive: Directive,
  { kind, id }: ResourceName,
  opening: string,
  known: readonly Declaration[],
  faults: readonly Diagnostic[],
): Failure {
  if (faults.length > 0) return { status: 'failed', faults };
  const hint = didYouMean(
    id,
    known.map((each) => each.id),
  );
  const fault = errorAt(directive.origin, `${opening} the ${kind} ${quote(id)}.${hint}`);
  return { status: 'failed', faults: [{ ...fault, subject: id }] };
}
