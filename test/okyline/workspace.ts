import { compareModels } from '../../src/blame/changes.js';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { okyline } from '../../src/dialects/okyline/index.js';
import type { Diagnostic } from '../../src/model/diagnostic.js';
import { renderDocuments } from '../../src/report/document.js';
import { parseJson } from '../../src/syntax/json.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { json } from '../support/repository.js';
import { memoryEdits } from '../values/memory-edits.js';
import { workspaceFor } from '../support/workspace.js';

export const FILE = 'a.oky.json';

/** A schema in `FILE`, with the files that it imports from. */
export class Importing {
  constructor(
    readonly schema: unknown,
    readonly others: Record<string, unknown>,
  ) {}
}

/** A string is taken as JSON text, so that a number can keep its spelling. */
const textOf = (source: unknown) => (typeof source === 'string' ? source : json(source));

export function filesOf(source: unknown) {
  const files = source instanceof Importing ? { ...source.others, [FILE]: source.schema } : { [FILE]: source };
  return Object.fromEntries(Object.entries(files).map(([path, each]) => [path, textOf(each)]));
}

export const open = (schema: unknown) => workspaceFor(okyline, memorySnapshot(filesOf(schema)), DEFAULT_SETTINGS);

export const load = (schema: unknown, purpose: 'check' | 'audit' = 'check') => open(schema).load([FILE], purpose);

export const brief = ({ origin, message }: Diagnostic) => `${origin.line}:${origin.column} ${message}`;

export async function resolveText(schema: unknown) {
  const { documents, diagnostics } = await open(schema).resolve([FILE]);
  if (documents.length === 0) throw new Error(diagnostics.map(brief).join('\n'));
  return renderDocuments(documents, { format: 'json', origins: false });
}

/** Gives the faults of a document. */
export async function validatorOf(schema: unknown, name?: string) {
  const { validate, diagnostics } = await open(schema).validator!(FILE, name);
  if (!validate) throw new Error(diagnostics.map(brief).join('\n'));
  return (data: unknown) => validate(parseJson({ path: 'data.json', text: textOf(data) }).documents[0]);
}

export async function compare(base: unknown, head: unknown) {
  const edits = memoryEdits(filesOf(base), filesOf(head));
  const changes = await compareModels({ base: await load(base), head: await load(head) }, edits);
  return changes.map(({ observation }) => observation);
}
