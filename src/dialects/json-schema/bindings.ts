// Data that names its schema, in a `$schema` key or in a comment for editors.
import { childOf, textOf, type Value } from '../../model/value.js';
import type { Origin } from '../../model/origin.js';
import type { Snapshot, SourceFile } from '../../snapshot/snapshot.js';
import { isJsonPath, isYamlPath } from '../../syntax/data.js';
import { spanning } from '../../syntax/values.js';
import { isAbsolute, pathOfAddress } from './addresses.js';
import { resolveUri, splitReference, type Resource } from './document.js';
import { draftAt } from './drafts.js';
import type { Library } from './library.js';

const COMMENT = /^[ \t]*#[ \t]*(?:yaml-language-server[ \t]*:[^\n]*?\$schema=|\$schema:[ \t]*)(\S+)/gm;
const YAML_KEY = /^["']?\$schema["']?[ \t]*:[ \t]*["']?([^\s"']+)/gm;
const JSON_KEY = /"\$schema"\s*:\s*"([^"\n]+)"/g;

/** One mention of a schema in the text of a data file. */
export interface Mention {
  readonly written: string;
  readonly isComment: boolean;
  readonly origin: Origin;
}

export interface Binding extends Mention {
  /** The file that it names. It may be missing. */
  readonly schema: string;
  /** Set if it names the schema by `$id`. */
  readonly resource?: Resource;
}

/** Reads the text alone, so that data whose schema is elsewhere is never parsed. */
export function mentionsIn({ path: file, text }: SourceFile): Mention[] {
  if (!text.includes('$schema')) return [];
  const patterns = isJsonPath(file) ? [JSON_KEY] : isYamlPath(file) ? [COMMENT, YAML_KEY] : [];
  return patterns.flatMap((pattern) => {
    let [line, counted] = [1, 0];
    return Array.from(text.matchAll(pattern)).flatMap(({ 1: address = '', index }): Mention[] => {
      line += text.slice(counted, index).split('\n').length - 1;
      counted = index;
      const written = address.replaceAll('\\/', '/');
      const origin = { file, line, column: 1, endLine: line, endColumn: 1 };
      return draftAt(written) === undefined ? [{ written, isComment: pattern === COMMENT, origin }] : [];
    });
  });
}

/** For each file that has any, its mentions of a path or an `$id` of the repository. */
export async function bindingsOf(
  sources: readonly SourceFile[],
  snapshot: Snapshot,
  { files }: Library,
): Promise<Map<SourceFile, Binding[]>> {
  const uriOf = (address: string): string => resolveUri(address, 'repository:///') ?? address;
  const mentions = sources.map((source) => [source, mentionsIn(source)] as const);
  const addresses = mentions.flatMap(([, all]) => all.map(({ written }) => splitReference(written).address));
  await files.searchFor([...new Set(addresses)].filter(isAbsolute).map(uriOf));
  const bindings = new Map<SourceFile, Binding[]>();
  for (const [source, all] of mentions) {
    const bound = all.flatMap((mention): Binding[] => {
      const { address } = splitReference(mention.written);
      const resource = isAbsolute(address) ? files.ownerOf(uriOf(address), source.path) : undefined;
      const schema = resource?.document.file ?? (address && pathOfAddress(address, source.path, snapshot));
      return schema && schema !== source.path ? [{ ...mention, schema, resource }] : [];
    });
    if (bound.length > 0) bindings.set(source, bound);
  }
  return bindings;
}

/** A comment holds for the document that it is in or stands before, and comes before that document's `$schema`. */
export function bindingFor(
  index: number,
  documents: readonly Value[],
  bindings: readonly Binding[],
): Binding | undefined {
  const endOf = (document?: Value): number => (document ? spanning(document.origin, document).endLine : 0);
  const [after, until] = [
    endOf(documents[index - 1]),
    index === documents.length - 1 ? Infinity : endOf(documents[index]),
  ];
  const key = textOf(childOf(documents[index], '$schema'));
  return (
    bindings.find(({ isComment, origin: { line } }) => isComment && line > after && line <= until) ??
    bindings.find(({ isComment, written }) => !isComment && written === key)
  );
}
