// Data that names a schema is not always a whole, valid document of it. These tests tell the other kinds apart.
import { directoryOf, fileNameOf, joinPath } from '../../model/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

const TEST_FOLDER = /(?:^|\/)_{0,2}(?:tests?|specs?|e2e|test[-_]?(?:data|cases?)|(?:test[-_]?)?fixtures?)_{0,2}\//i;
const EXAMPLE_FOLDER = /(?:^|\/)_{0,2}(?:examples?|samples?)_{0,2}\//i;
const INVALID = /(?<![a-z])(?:invalid|malformed|negative[-_]tests?)|[a-z]Invalid/;
const FAILING = /(?<![a-z])(?:bad|broken|negative|wrong|fail(?:s|ing|ures?)?|errors?|missing|incorrect)(?![a-z])/i;
const LAYER = /(?<![a-z])(?:overlays?|overrides?|patch(?:es)?|partials?|fragments?|snippets?)(?![a-z])|\.local\./i;
const BASE_NAMES = ['base', 'default', 'defaults', 'common'];

/** A value that a template engine or a shell fills in. */
export const PLACEHOLDER = /\{\{|\{%|<%|\$\{|\$\(|^\$[A-Z_]+$|^@\w+@$|^__\w+__$|^ENC\[/;

export function isTestPath(path: string): boolean {
  return TEST_FOLDER.test(path);
}

export function isMeantToFail(path: string): boolean {
  return INVALID.test(path) || ((isTestPath(path) || EXAMPLE_FOLDER.test(path)) && FAILING.test(path));
}

/** Whether the text has a directive or a placeholder outside quotes, so that it is no document until it is rendered. */
export function isTemplate({ path, text }: { readonly path: string; readonly text: string }): boolean {
  if (/[._-](?:template|tmpl|tpl)\.\w+$/i.test(path)) return true;
  return /^[ \t]*(?:- +|["']?[\w.$/-]+["']?: +)*(?:\{\{|\{%|<%|#@)/m.test(
    text.replace(/: *[|>][-+]?\n([ \t]+).*(?:\n(?:\1.*)?)*/g, ': x\n'),
  );
}

/** Whether the file is laid over another, going by its name, or by a base file such as `app.yaml` for `app.prod.yaml`. */
export function isOverlay(path: string, snapshot: Snapshot): boolean {
  if (LAYER.test(path)) return true;
  const [folder, name] = [directoryOf(path), fileNameOf(path)];
  const [stem = '', ...rest] = name.split('.');
  const extension = rest.at(-1) ?? '';
  if (BASE_NAMES.includes(stem) || BASE_NAMES.includes(fileNameOf(folder))) return false;
  const bases = [
    ...[stem, ...BASE_NAMES].map((base) => joinPath(folder, `${base}.${extension}`)),
    joinPath(directoryOf(folder), `base/${name}`),
  ];
  return bases.some((base) => base !== path && snapshot.has(base));
}
