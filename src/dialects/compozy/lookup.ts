import type { Budget } from '../../model/budget.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { inclusionAt, startOfFile, type Inclusion, type Range } from '../../model/origin.js';
import { childOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { didYouMean } from '../../model/near-miss.js';
import { getOrAdd } from '../../model/collections.js';
import { listedIn, normalised, resourceIn, type Declaration, type Follow } from './declarations.js';
import type { Projects } from './project.js';
import { evaluatePath, type Miss } from './gjson/evaluate.js';
import { explainMiss, missingName } from './gjson/explain.js';
import { parsePath } from './gjson/parse.js';
import { PathError, type Path } from './gjson/path.js';
import { explainRefusal, type Library } from './library.js';
import { kindOfDocument } from './plain-ids.js';
import { spanning } from '../../syntax/values.js';
import { locate } from './locations.js';
import { isUrl, type Reference, type ResourceName } from './reference.js';
import { isRootReference, REF, withoutRootReferences, type Directive } from './directives.js';

/** Follows the name of a scope. */
export const NO_PROJECT = ' needs a `compozy.yaml` in the directory of the file or above it, and there is none.';

/** The tools that are built into Compozy. */
const BUILT_IN = /^cp__/;

/** The document in which a reference is written. */
export interface Document {
  readonly name: string;
  readonly root: Value;
}

/** What a reference picks, before the references inside it are applied. */
export interface Target {
  readonly status: 'found';
  readonly value: Value;
  readonly document: Document;
  /** What the lookup relied on, the most specific first. */
  readonly evidence: readonly Range[];
  /** For an item picked by its index: its `id` or first value. An edit there means that another item has that index now. */
  readonly item?: Inclusion;
  readonly warning?: string;
}

export interface Failure {
  readonly status: 'failed';
  readonly faults: readonly Diagnostic[];
  /** The file that was wanted, if the reference got as far as naming one. */
  readonly file?: string;
}

/** The library must load files first. */
export interface Pending {
  readonly status: 'pending';
  readonly files: readonly string[];
}

/** What stands in the place of an id names nothing here, and is no fault. */
interface PlainText {
  readonly status: 'text';
}

type Result = Target | Failure | Pending | PlainText;

/** The declarations of one kind in a project. */
interface Registry {
  readonly status: 'ready';
  readonly autoloaded: readonly Declaration[];
  /** The items of the lists in the project file and in the workflows. */
  readonly listed: readonly Declaration[];
  /** Of the files that could not be read, and so may declare more. */
  readonly faults: readonly Diagnostic[];
}

/** Finds the targets of references within one project. */
export class TargetLookup {
  private readonly known = new Map<Directive, Result>();
  private readonly registries = new Map<string, Registry>();
  private readonly lists = new WeakMap<Value, Map<string, readonly Declaration[]>>();

  constructor(
    private readonly library: Library,
    private readonly projects: Projects,
    private readonly project: string | undefined,
  ) {}

  find(directive: Directive, current: Document, budget: Budget): Result {
    const result = this.known.get(directive) ?? this.search(directive, current, budget);
    if (result.status !== 'pending' && !budget.isSpent) this.known.set(directive, result);
    return result;
  }

  private search(directive: Directive, current: Document, budget: Budget): Result {
    const { reference } = directive;
    if (reference.type === 'malformed') return failure(directive, reference.message);
    if (reference.type === 'merge')
      return { status: 'found', value: directive.written, document: current, evidence: [] };
    if (reference.resource)
      return reference.type === 'id'
        ? this.findId(directive, reference.resource, current, budget)
        : this.findResource(directive, reference, reference.resource, budget);
    if (isRootReference(reference))
      return { status: 'found', value: withoutRootReferences(current.root), document: current, evidence: [] };
    if (reference.type === 'property') return pick(directive, reference, current, budget);
    const name = reference.type === 'global' ? this.project : locate(current.name, reference.file);
    if (name === undefined) return failure(directive, whyUnlocated(reference, current));
    const file = this.library.get(name);
    if (!file) return { status: 'pending', files: [name] };
    if ('reason' in file) {
      const { kind, policyFix, isFailure } = file;
      const usualLevel = isFailure ? 'warning' : undefined;
      const fault: Diagnostic = {
        kind,
        message: explainRefusal(name, file),
        origin: directive.origin,
        policyFix,
        usualLevel,
      };
      return { status: 'failed', faults: [fault], file: name };
    }
    if (file.faults.length > 0) return { status: 'failed', faults: file.faults, file: name };
    const [root] = file.documents;
    if (!root) return { ...failure(directive, `The file ${quote(name)} is empty.`), file: name };
    return pick(directive, reference, { name: file.name, root }, budget);
  }

  private findResource(directive: Directive, reference: Reference, name: ResourceName, budget: Budget): Result {
    if (this.project === undefined) return failure(directive, `\`resource::\`${NO_PROJECT}`);
    const registry = this.registry(this.project, name.kind, budget, false);
    if (registry.status === 'pending') return registry;
    const [found, twin] = autoloadedAs(registry, name.id);
    if (!found) return missing(directive, name, 'No autoloaded file declares', registry.autoloaded, registry.faults);
    const target = pick(directive, reference, found.document, budget);
    if (target.status !== 'found') return target;
    const evidence = [...target.evidence.slice(0, reference.path === '' ? 0 : -1), ...this.evidenceFor(found)];
    return { ...target, evidence, warning: declaredTwice(found, twin) ?? target.warning };
  }

  /** An id is searched in its own document, and then in the whole project. */
  private findId(directive: Directive, name: ResourceName, current: Document, budget: Budget): Result {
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

function failure(directive: Directive, message: string): Failure {
  return { status: 'failed', faults: [errorAt(directive.origin, message)] };
}

function whyUnlocated({ type, file, options }: Reference, current: Document): string {
  if (type === 'global') return `\`${options ? 'global::' : '$global'}\`${NO_PROJECT}`;
  if (isUrl(file) || isUrl(current.name)) return `${quote(file)} is not a valid URL.`;
  return `The file ${quote(file)} is outside the repository, and a reference may not leave it.`;
}

/** Paths run on the document as it is written. */
function pick(directive: Directive, reference: Reference, document: Document, budget: Budget): Target | Failure {
  try {
    const path = parsePath(reference.path);
    const isStarred = path.at(-1)?.text === '*';
    const result = evaluatePath(path, document.root, directive.origin, budget);
    const evidence = result.found ? [...result.evidence, result.value.origin, startOfFile(document.name)] : [];
    if (result.found) {
      const warning = isStarred
        ? 'A final `*` picks only the first key of a map. For all its values, write `@values`.'
        : undefined;
      return { status: 'found', value: result.value, document, evidence, item: itemAt(path, result.value), warning };
    }
    // Compozy's specification promises all items for this, though its GJSON library finds none.
    if (isStarred && result.step === path.at(-1) && result.reached.kind === 'list') {
      const warning =
        'A final `*` on a list is read as all its items, but GJSON itself finds nothing there. Leave it out.';
      return { status: 'found', value: result.reached, document, evidence: [result.reached.origin], warning };
    }
    return { status: 'failed', faults: [notFound(directive, reference, path, document, result)], file: document.name };
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
    return failure(directive, `The path ${quote(reference.path)} cannot be used: ${error.message}.`);
  }
}

function itemAt(path: Path, value: Value): Inclusion | undefined {
  if (value.kind !== 'map' || !/^\d+$/.test(path.at(-1)?.text ?? '')) return undefined;
  const [first] = value.entries.values();
  const id = childOf(value, 'id') ?? first?.value;
  return id?.kind === 'scalar' ? inclusionAt(id.origin, 'context', String(id.value), 'item') : undefined;
}

function notFound(directive: Directive, reference: Reference, path: Path, document: Document, miss: Miss): Diagnostic {
  const where = reference.type === 'property' ? '' : ` in ${quote(document.name)}`;
  const message = `The \`${directive.key}\` path ${quote(reference.path)} is not found${where}: ${explainMiss(reference.path, miss)}`;
  return {
    ...errorAt(directive.origin, message.endsWith('?') ? message : message + adviceFor(reference, path, miss)),
    subject: missingName(miss),
  };
}

function adviceFor({ type, path: text, options }: Reference, path: Path, { step, reached }: Miss): string {
  if (type === 'property' && !options && step === path[0] && /\.(?:ya?ml|json)(?:$|::)/i.test(text))
    return ` To name a file, write ${quote(`./${text}`)}.`;
  const searched = step.kind === 'query' && reached.kind === 'list' ? reached.items : [reached];
  const isBehindReference = searched.some((value) => childOf(value, REF) && !childOf(value, 'id'));
  return isBehindReference ? ' A path sees the document as written, without what its `$ref`s bring in.' : '';
}
