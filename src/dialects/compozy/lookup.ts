import type { Budget } from '../../model/budget.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { inclusionAt, startOfFile, type Inclusion } from '../../model/origin.js';
import { childOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { isRootReference, REF, withoutRootReferences, type Directive } from './directives.js';
import { evaluatePath, type Miss } from './gjson/evaluate.js';
import { explainMiss, missingName } from './gjson/explain.js';
import { parsePath } from './gjson/parse.js';
import { PathError, type Path } from './gjson/path.js';
import { explainRefusal, type Library } from './library.js';
import { locate } from './locations.js';
import type { Projects } from './project.js';
import { isUrl, type Reference } from './reference.js';
import { NameLookup } from './registry.js';
import { failure, NO_PROJECT, type Document, type Failure, type LookupResult, type Target } from './target.js';

/** Finds the targets of references within one project. */
export class TargetLookup {
  private readonly known = new Map<Directive, LookupResult>();
  private readonly names: NameLookup;

  constructor(
    private readonly library: Library,
    projects: Projects,
    private readonly project: string | undefined,
  ) {
    this.names = new NameLookup(library, projects, project, this.find.bind(this));
  }

  find(directive: Directive, current: Document, budget: Budget): LookupResult {
    const result = this.known.get(directive) ?? this.search(directive, current, budget);
    if (result.status !== 'pending' && !budget.isSpent) this.known.set(directive, result);
    return result;
  }

  private search(directive: Directive, current: Document, budget: Budget): LookupResult {
    const { reference } = directive;
    if (reference.type === 'malformed') return failure(directive, reference.message);
    if (reference.type === 'merge')
      return { status: 'found', value: directive.written, document: current, evidence: [] };
    if (reference.resource)
      return reference.type === 'id'
        ? this.names.findId(directive, reference.resource, current, budget)
        : pickInResource(directive, reference, this.names.findResource(directive, reference.resource, budget), budget);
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
}

function pickInResource(
  directive: Directive,
  reference: Reference,
  resource: LookupResult,
  budget: Budget,
): LookupResult {
  if (resource.status !== 'found' || reference.path === '') return resource;
  const target = pick(directive, reference, resource.document, budget);
  if (target.status !== 'found') return target;
  // The last piece of evidence is the file, which the resource names again after its id.
  const evidence = [...target.evidence.slice(0, -1), ...resource.evidence];
  return { ...target, evidence, warning: resource.warning ?? target.warning };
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
