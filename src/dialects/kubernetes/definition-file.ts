import { getOrAdd } from '../../model/collections.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { startOfFile, type Origin } from '../../model/origin.js';
import type { Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath } from '../../syntax/data.js';
import type { Parse, Parsed } from '../../syntax/parsed.js';
import { objectsIn, textAt } from './fields.js';
import { looksLikeDefinition } from './recognition.js';
import { isDefinition, readResource, type Resource } from './resource.js';
import { decisiveAction, isChartTemplate, maskActions } from './templates.js';

/** The CRDs and XRDs of one file. */
export interface DefinitionFile {
  readonly resources: readonly Resource[];
  readonly diagnostics: readonly Diagnostic[];
  /** Some definition in it is missing from `resources`. */
  readonly isIncomplete: boolean;
}

function notEvaluated(origin: Origin): Diagnostic {
  const message =
    'This template holds a resource definition that depends on its actions, so it was not compared. Commit the rendered definition, or keep it in `crds/`.';
  return { kind: 'not-evaluated', message, origin, unread: 'file' };
}

function definitionsIn(documents: readonly Value[], { duplicateKeys }: Parsed): DefinitionFile {
  const diagnostics = duplicateKeys.map(({ key, origin }): Diagnostic => {
    const message = `The key ${quote(key)} is written twice, and only the later value counts.`;
    return { kind: 'suspicious', message, origin, subject: key };
  });
  const resources = documents.flatMap((document) => readResource(document, diagnostics) ?? []);
  return { resources, diagnostics, isIncomplete: resources.length < documents.length };
}

function readTemplate(source: SourceFile, parse: Parse): DefinitionFile | undefined {
  const masked = maskActions(source);
  const parsed = parse(masked);
  const unread = (origin: Origin): DefinitionFile | undefined =>
    looksLikeDefinition(source)
      ? { resources: [], diagnostics: [notEvaluated(origin)], isIncomplete: true }
      : undefined;
  // A repeated key is what both branches of an `if` leave behind.
  const obstacle = parsed.diagnostics[0] ?? parsed.duplicateKeys.find(({ path }) => path[0] !== 'metadata');
  if (obstacle) return unread(masked.printing[0] ?? obstacle.origin);
  const documents = objectsIn(parsed.documents).filter((document) =>
    /^(?:Custom|Composite)ResourceDefinition$/.test(textAt(document, 'kind') ?? ''),
  );
  if (documents.length === 0) return unread(startOfFile(source.path));
  const actions = documents.map((document) =>
    isDefinition(document) ? decisiveAction(document, masked) : (masked.printing[0] ?? document.origin),
  );
  const plain = definitionsIn(
    documents.filter((_, index) => !actions[index]),
    { ...parsed, duplicateKeys: [] },
  );
  const action = actions.find(Boolean);
  return action ? { ...plain, diagnostics: [...plain.diagnostics, notEvaluated(action)], isIncomplete: true } : plain;
}

function read(source: SourceFile, parse: Parse): DefinitionFile | undefined {
  if (isChartTemplate(source) && !source.problem) return readTemplate(source, parse);
  const parsed = parse(source);
  if (parsed.diagnostics.length === 0) {
    const documents = objectsIn(parsed.documents).filter(isDefinition);
    return documents.length > 0 ? definitionsIn(documents, parsed) : undefined;
  }
  const hasActions = !isJsonPath(source.path) && !source.problem && /^ *(?:[\w./-]+: +|- +)?\{\{/m.test(source.text);
  const template = hasActions ? readTemplate(source, parse) : undefined;
  if (template ?? !looksLikeDefinition(source)) return template;
  return { resources: [], diagnostics: parsed.diagnostics, isIncomplete: true };
}

const files = new WeakMap<SourceFile, { readonly file?: DefinitionFile }>();

/** `undefined` if the file defines no resource. A file that both commits share is read once. */
export function definitionFileOf(source: SourceFile, parse: Parse): DefinitionFile | undefined {
  return getOrAdd(files, source, () => ({ file: read(source, parse) })).file;
}

export function wasRead(source: SourceFile): boolean {
  return files.has(source);
}
