// The custom resources of the repository as configs.
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Config } from '../../model/effective.js';
import { formatPosition, startOfFile } from '../../model/origin.js';
import type { Entry, Value } from '../../model/value.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import { loadParser } from '../../syntax/data.js';
import type { Catalog } from './catalog.js';
import { objectsIn, textAt } from './fields.js';
import { apiOf, isObjectOf, loadObjectCheck, type Checked } from './objects.js';

/** What Flux, `envsubst`, kustomize and template engines replace before an object is applied, and what SOPS encrypts. */
const PLACEHOLDER = /\$\{|\$\(|\{\{|^\$[A-Z_]+$|^\{[A-Z_]+\}$|^ENC\[/;
/** These make a file a template or a patch, wherever it lies. */
const NOT_WHOLE = /^[ -]*\$patch:|^ *(?:#@|\{%)|^sops:/m;

export interface Manifest {
  /** Every object of the file, and the verdict on those that a definition in the repository describes. */
  readonly objects: readonly { readonly written: Value; readonly checked?: Checked }[];
  readonly diagnostics: readonly Diagnostic[];
  /** The files of the definitions that it may use. */
  readonly dependencies: readonly string[];
}

/** The positions of the values that are yet to be filled in, and of all that holds them. */
function collectPlaceholders(value: Value, places: Set<string>): boolean {
  const inner =
    value.kind === 'list'
      ? value.items
      : value.kind === 'map'
        ? Array.from(value.entries.values(), (entry) => entry.value)
        : [];
  const isPlaceholder = value.kind === 'scalar' && typeof value.value === 'string' && PLACEHOLDER.test(value.value);
  if (isPlaceholder) places.add(formatPosition(value.origin));
  return inner.map((each) => collectPlaceholders(each, places)).includes(true) || isPlaceholder;
}

function faultsOf(written: Value, { diagnostics }: Checked): Diagnostic[] {
  const places = new Set<string>();
  if (diagnostics.length === 0 || !collectPlaceholders(written, places)) return [...diagnostics];
  // A rule may read a placeholder from anywhere in the object.
  return diagnostics.filter(({ origin, code }) => code !== 'CEL' && !places.has(formatPosition(origin)));
}

/** `undefined` for a template that is not yet YAML. */
export async function readManifest(source: SourceFile, catalog: Catalog): Promise<Manifest | undefined> {
  const [resources, parse] = await Promise.all([catalog.resourcesUsedBy(source), loadParser([source.path])]);
  const parsed = parse(source);
  if (parsed.diagnostics.length > 0 && /\{\{|\$\{/.test(source.text)) return undefined;
  const written = objectsIn(parsed.documents);
  const check = await loadObjectCheck(resources, (resource, { name }) =>
    written.some((object) => isObjectOf(resource, object) && apiOf(object).version === name),
  );
  const objects = written.map((object) => ({ written: object, checked: check(object) }));
  const faults = objects.flatMap((object) => (object.checked ? faultsOf(object.written, object.checked) : []));
  return {
    objects,
    // A fault in an object hides nothing from the comparison.
    diagnostics: [...parsed.diagnostics, ...faults.map((fault) => ({ ...fault, owner: source.path, unread: [] }))],
    dependencies: [...new Set(resources.map(({ origin }) => origin.file))],
  };
}

export async function isManifest(source: SourceFile, catalog: Catalog): Promise<boolean> {
  if ((await catalog.resourcesUsedBy(source)).length === 0 || NOT_WHOLE.test(source.text)) return false;
  return catalog.holdsWholeObjects(source);
}

/** Its value holds each object under its kind and name, so that objects are matched across commits by those. */
export function configOf(file: string, { objects, diagnostics, dependencies }: Manifest): Config {
  const entries = new Map<string, Entry>();
  for (const { written, checked } of objects) {
    const name = [
      textAt(written, 'kind'),
      textAt(written, 'metadata', 'namespace'),
      textAt(written, 'metadata', 'name'),
    ];
    if (checked) entries.set(name.filter(Boolean).join('/'), { keyOrigin: written.origin, value: checked.value });
  }
  const isBroken = diagnostics.some(({ kind }) => kind === 'error');
  const value: Value | undefined = isBroken ? undefined : { kind: 'map', entries, origin: startOfFile(file) };
  return { dialect: 'kubernetes', file, value, templateRanges: [], dependencies };
}
