import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { didYouMean } from '../../model/near-miss.js';
import { directoryOf, fileNameOf } from '../../model/paths.js';
import type { Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { loadParser } from '../../syntax/data.js';
import type { Parse, Source } from '../../syntax/parsed.js';
import type { DialectSettings } from '../dialect.js';
import { markPlainIds } from './directives.js';
import { isUrl } from './reference.js';
import { fetcherFor, type Refusal } from '../../remote/documents.js';

export interface ParsedFile {
  /** Its repository path, or the URL that answered. */
  readonly name: string;
  readonly documents: readonly Value[];
  /** Compozy does not read a file that has any. */
  readonly faults: readonly Diagnostic[];
}

/** The files and fetched documents that have been read so far. */
export class Library {
  private readonly files = new Map<string, ParsedFile | Refusal>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly settings: DialectSettings,
  ) {}

  /** `undefined` until it has been loaded. */
  get(name: string): ParsedFile | Refusal | undefined {
    return this.files.get(name);
  }

  parsed(name: string): ParsedFile | undefined {
    const file = this.files.get(name);
    return file && 'documents' in file ? file : undefined;
  }

  async load(names: Iterable<string>): Promise<void> {
    const wanted = [...new Set(names)].filter((name) => !this.files.has(name));
    if (wanted.length === 0) return;
    await this.snapshot.load(wanted.filter((name) => !isUrl(name)));
    const fetcher = fetcherFor(this.settings);
    const answers = await Promise.all(
      wanted.map(async (name) => [name, isUrl(name) ? await fetcher.fetch(name) : this.read(name)] as const),
    );
    const parse = await loadParser(answers.flatMap(([, answer]) => ('text' in answer ? [answer.path] : [])));
    for (const [name, answer] of answers) this.files.set(name, 'text' in answer ? parseFile(answer, parse) : answer);
  }

  private read(path: string): Source | Refusal {
    const source = this.snapshot.read(path);
    if (source) return source;
    const submodule = this.snapshot.submoduleOf(path);
    if (submodule !== undefined)
      return { kind: 'dependency-unavailable', reason: `it is in the submodule ${quote(submodule)}` };
    if (this.snapshot.hasDirectory(path)) return { kind: 'error', reason: 'it is a directory' };
    const hint = didYouMean(fileNameOf(path), this.snapshot.filesIn(directoryOf(path)).map(fileNameOf));
    return { kind: 'error', reason: 'the file does not exist', hint };
  }
}

export function explainRefusal(name: string, { reason, hint = '' }: Refusal): string {
  return `Cannot read ${quote(name || '/')}: ${reason}.${hint}`;
}

function parseFile(source: Source, parse: Parse): ParsedFile {
  const { documents, diagnostics, duplicateKeys } = parse(source);
  documents.forEach(markPlainIds);
  const duplicates = duplicateKeys.map(({ key, origin }) =>
    errorAt(origin, `The key ${quote(key)} appears twice in one map.`),
  );
  return { name: source.path, documents, faults: [...diagnostics, ...duplicates] };
}
