import type { Budget } from '../../model/budget.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { inclusionAt, startOfFile, type Inclusion, type Range } from '../../model/origin.js';
import { childOf, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { evaluatePath, type Miss } from './gjson/evaluate.js';
import { explainMiss, missingName } from './gjson/explain.js';
import { parsePath } from './gjson/parse.js';
import { PathError, type Path } from './gjson/path.js';
import { explainRefusal, type Library } from './library.js';
import { locate } from './locations.js';
import { isUrl, type Reference } from './reference.js';
import { isRootReference, REF, withoutRootReferences, type Site } from './sites.js';

export const NO_PROJECT =
  '`$global` needs a `compozy.yaml` in the directory of the file or above it, and there is none.';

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

/** The library must load a file first. */
export interface Pending {
  readonly status: 'pending';
  readonly file: string;
}

/** Finds the targets of references within one project. */
export class TargetLookup {
  private readonly known = new Map<Site, Target | Failure>();

  constructor(
    private readonly library: Library,
    private readonly project: string | undefined,
  ) {}

  find(site: Site, current: Document, budget: Budget): Target | Failure | Pending {
    const result = this.known.get(site) ?? this.search(site, current, budget);
    if (result.status !== 'pending' && !budget.isSpent) this.known.set(site, result);
    return result;
  }

  private search(site: Site, current: Document, budget: Budget): Target | Failure | Pending {
    const { reference } = site;
    if (reference.type === 'malformed') return failure(site, reference.message);
    if (isRootReference(reference))
      return { status: 'found', value: withoutRootReferences(current.root), document: current, evidence: [] };
    if (reference.type === 'property') return pick(site, reference, current, budget);
    const name = reference.type === 'global' ? this.project : locate(current.name, reference.file);
    if (name === undefined) return failure(site, whyUnlocated(reference, current));
    const file = this.library.get(name);
    if (!file) return { status: 'pending', file: name };
    if ('reason' in file) {
      const fault = { kind: file.kind, message: explainRefusal(name, file), origin: site.origin };
      return { status: 'failed', faults: [fault], file: name };
    }
    if (file.faults.length > 0) return { status: 'failed', faults: file.faults, file: name };
    const [root] = file.documents;
    if (!root) return { ...failure(site, `The file ${quote(name)} is empty.`), file: name };
    return pick(site, reference, { name: file.name, root }, budget);
  }
}

function failure(site: Site, message: string): Failure {
  return { status: 'failed', faults: [errorAt(site.origin, message)] };
}

function whyUnlocated({ type, file }: Reference, current: Document): string {
  if (type === 'global') return NO_PROJECT;
  if (isUrl(file) || isUrl(current.name)) return `${quote(file)} is not a valid URL.`;
  return `The file ${quote(file)} is outside the repository, and a reference may not leave it.`;
}

/** Paths run on the document as it is written. */
function pick(site: Site, reference: Reference, document: Document, budget: Budget): Target | Failure {
  try {
    const path = parsePath(reference.path);
    const isStarred = path.at(-1)?.text === '*';
    const result = evaluatePath(path, document.root, site.origin, budget);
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
    return { status: 'failed', faults: [notFound(site, reference, path, document, result)], file: document.name };
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
    return failure(site, `The path ${quote(reference.path)} cannot be used: ${error.message}.`);
  }
}

function itemAt(path: Path, value: Value): Inclusion | undefined {
  if (value.kind !== 'map' || !/^\d+$/.test(path.at(-1)?.text ?? '')) return undefined;
  const [first] = value.entries.values();
  const id = childOf(value, 'id') ?? first?.value;
  return id?.kind === 'scalar' ? inclusionAt(id.origin, 'context', String(id.value), 'item') : undefined;
}

function notFound(site: Site, reference: Reference, path: Path, document: Document, miss: Miss): Diagnostic {
  const where = reference.type === 'property' ? '' : ` in ${quote(document.name)}`;
  const message = `The \`$ref\` path ${quote(reference.path)} is not found${where}: ${explainMiss(reference.path, miss)}`;
  return {
    ...errorAt(site.origin, message.endsWith('?') ? message : message + adviceFor(reference, path, miss)),
    subject: missingName(miss),
  };
}

function adviceFor({ type, path: text }: Reference, path: Path, { step, reached }: Miss): string {
  if (type === 'property' && step === path[0] && /\.(?:ya?ml|json)(?:$|::)/i.test(text))
    return ` To name a file, write ${quote(`./${text}`)}.`;
  const searched = step.kind === 'query' && reached.kind === 'list' ? reached.items : [reached];
  const isBehindReference = searched.some((value) => childOf(value, REF) && !childOf(value, 'id'));
  return isBehindReference ? ' A path sees the document as written, without what its `$ref`s bring in.' : '';
}
