import { compareModels } from '../../src/blame/changes.js';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { compileEmbedded } from '../../src/dialects/json-schema/embedded.js';
import { jsonSchema } from '../../src/dialects/json-schema/index.js';
import type { Diagnostic } from '../../src/model/diagnostic.js';
import { stringifyJson } from '../../src/model/json.js';
import { formatPosition } from '../../src/model/origin.js';
import { parseJson } from '../../src/syntax/json.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { memoryEdits } from '../values/memory-edits.js';
import { workspaceFor } from '../support/workspace.js';

/** Contents are text, or data to be written as JSON. */
export type Contents = Record<string, unknown>;

const textOf = (content: unknown) => (typeof content === 'string' ? content : stringifyJson(content, 2));

const textsOf = (files: Contents) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [path, textOf(content)]));

export function open(files: Contents, settings = DEFAULT_SETTINGS) {
  return workspaceFor(jsonSchema, memorySnapshot(textsOf(files)), settings);
}

export function load(files: Contents, purpose: 'check' | 'audit' = 'check') {
  return open(files).load(Object.keys(files), purpose);
}

export function parse(content: unknown, path = 'data.json') {
  return parseJson({ path, text: textOf(content) }).documents[0];
}

export function compile(schema: unknown) {
  return compileEmbedded(parse(schema, 'a.schema.json'));
}

export function brief(diagnostics: readonly Diagnostic[]) {
  return diagnostics.map(({ kind, origin, message }) => `${kind} ${formatPosition(origin)} ${message}`);
}

export async function compareFiles(base: Contents, head: Contents) {
  const models = { base: await load(base), head: await load(head) };
  const changes = await compareModels(models, memoryEdits(textsOf(base), textsOf(head)));
  return changes.map(({ observation }) => observation);
}

export function compare(base: unknown, head: unknown) {
  return compareFiles({ 'a.schema.json': base }, { 'a.schema.json': head });
}
