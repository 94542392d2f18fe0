import type { Diagnostic } from '../../model/diagnostic.js';
import type { Definition } from '../../model/effective.js';
import { startOfFile } from '../../model/origin.js';
import { childOf, textOf } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { NamedSchema, SchemaDocument } from './document.js';
import { assertionOf } from './drafts.js';
import type { SchemaFile } from './files.js';
import type { Resolver, SchemaNode } from './resolver.js';
import type { Translator } from './translator.js';
import { loadersFor } from './validation/loaders.js';

/** A schema that has a name in its file. */
interface Export {
  readonly name: string;
  readonly node: SchemaNode;
  readonly isPublic: boolean;
  /** A root that only holds public definitions. When the file is added or removed, only they are reported. */
  readonly isContainer?: boolean;
}

function hasOnlyDefinitions({ root, top }: SchemaDocument): boolean {
  return root.kind === 'map' && ![...root.entries.keys()].some((keyword) => assertionOf(keyword, top.draft));
}

/** The root of each document, then its top-level definitions. The first root has the empty name. */
export function exportsOf(documents: readonly SchemaDocument[], resolver: Resolver): Export[] {
  return documents.flatMap((document, index) => {
    const title = textOf(childOf(document.root, '$id')) ?? textOf(childOf(document.root, 'title'));
    const rootName = index === 0 ? '' : (title ?? `document ${index + 1}`);
    const isPublic = hasOnlyDefinitions(document);
    const toExport = ({ name, value, resource }: NamedSchema): Export => ({
      name: rootName ? `${rootName}/${name}` : name,
      node: resolver.entry(value, resource),
      isPublic,
    });
    const named = [...document.named.values()].filter(({ parent }) => parent === document.root);
    const isContainer = isPublic && named.length > 0;
    return [{ name: rootName, node: resolver.rootOf(document), isPublic: true, isContainer }, ...named.map(toExport)];
  });
}

export function definitionOf(
  { name, node, isPublic, isContainer }: Export,
  translator: Translator,
  versionFile?: string,
): Definition {
  const schema = translator.translate(node);
  const { file } = node.resource.document;
  return {
    dialect: 'json-schema',
    scope: file,
    name,
    noun: 'schema',
    origin: name === '' ? startOfFile(file) : schema.origin,
    versionFile,
    canDeprecate: true,
    // A definition that stops being public is still there, so it is not removed.
    incidental: !isPublic,
    included: isContainer,
    schema,
    loadJudge: loadersFor(translator.resolver, node).loadJudge,
  };
}

export function duplicateKeysOf({ parsed }: SchemaFile): Diagnostic[] {
  return parsed.duplicateKeys.map(({ key, origin }) => ({
    kind: 'suspicious',
    message: `The key ${quote(key)} is written twice, and only the later value counts.`,
    origin,
    subject: key,
  }));
}
