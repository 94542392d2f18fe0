import { Composer, Lexer, Parser, isScalar, type CST, type ParsedNode, type YAMLError } from 'yaml';
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import { counted } from '../model/wording.js';
import { LineIndex } from './line-index.js';
import { cachedParser, refuse, refuseNesting, type Parse, type Parsed, type Source } from './parsed.js';
import { readPlainYaml } from './plain-yaml.js';
import { AliasResolver } from './yaml-aliases.js';
import { ValueBuilder } from './yaml-values.js';

/** The library's own check for duplicate keys is quadratic, and its merge keys lose positions. */
const OPTIONS = { schema: 'core', uniqueKeys: false, merge: false, resolveKnownTags: false } as const;

const PLAIN_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^Tabs are not allowed/, 'this line is indented with a tab, and YAML allows only spaces'],
  [/^Nested mappings are not/, 'this value holds `: ` or runs into a key below it. Quote it, or check the indentation'],
  [/^Implicit keys need to be on/, 'a key runs over several lines. Check for a missing `:` or wrong indentation'],
  [/^Implicit map keys need/, 'expected `key: value` here. Check for a missing `:` or wrong indentation'],
  [/^All mapping items must/, 'this key is not indented like the others of its map'],
  [
    /^(?:All sequence items must|Sequence item without)/,
    'this line is not a `-` item in line with the rest of its list',
  ],
  [/^A block sequence may not/, 'a list item stands among the keys of a map. Check the indentation'],
  [/^Flow map.* end with/, 'a `{` is not closed with `}`, or its lines are not indented enough'],
  [/^Flow sequence.* end with/, 'a `[` is not closed with `]`, or its lines are not indented enough'],
  [/^Missing closing/, 'a quoted string is not closed'],
];

/** In a file that does not parse, these are the likely cause, wherever the parser stopped. */
const STRAY_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^<{7} /m, 'a merge conflict marker'],
  [/^```/m, 'a Markdown code fence'],
  [/^ *(?:-|[\w$-]+:)?\u00a0/m, 'a no-break space (U+00A0) on this line, where a plain space belongs'],
];

/** Reads every document of a YAML 1.2 stream. */
export const parseYaml: Parse = cachedParser((source) => {
  const documents = readPlainYaml(source);
  return documents ? { documents } : readWithLibrary(source);
});

/** Reads all of YAML, and throws a `DiagnosticError` at a fault. */
export function readWithLibrary(source: Source): Partial<Parsed> {
  const lines = new LineIndex(source);
  const aliases = new AliasResolver(lines);
  const builder = new ValueBuilder(source.text, lines, aliases.targets);
  const documents = [];
  const composer = new Composer(OPTIONS);
  for (const { contents, errors } of composer.compose(tokensOf(source, lines), true, source.text.length)) {
    if (errors.length > 0) refuseSyntax(errors, source, lines);
    if (contents === null || isEmpty(contents)) continue;
    aliases.addDocument(contents);
    documents.push(builder.build(contents));
  }
  return { documents, duplicateKeys: builder.duplicateKeys, yamlFeatures: aliases.features(source.text) };
}

/** Stops at a limit, before the library can overflow the stack or the heap, and at a stray token. */
function* tokensOf(source: Source, lines: LineIndex): Generator<CST.Token> {
  if (source.text.length > LIMITS.yamlBytes)
    refuse(lines.origin(0, 0), `This YAML file is larger than the limit of ${LIMITS.yamlBytes / 1024 / 1024} MiB.`);
  const parser = new Parser();
  const here = (): Origin => lines.origin(parser.offset - 1, parser.offset);
  let lexemes = 0;
  for (const lexeme of new Lexer().lex(source.text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === 'error') return;
      lexemes = 0;
    }
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > LIMITS.nesting + 2) refuseNesting(here());
    if (++lexemes > LIMITS.yamlTokens)
      refuse(here(), `This YAML document passes the limit of ${counted(LIMITS.yamlTokens, 'token')}.`);
  }
  yield* parser.end();
}

function isEmpty(node: ParsedNode): boolean {
  return isScalar(node) && node.value === null && node.source === '';
}

function refuseSyntax(errors: readonly YAMLError[], { text }: Source, lines: LineIndex): never {
  for (const [pattern, words] of STRAY_TEXT) {
    const stray = pattern.exec(text);
    if (stray) refuse(lines.origin(stray.index, stray.index + stray[0].length), `Invalid YAML: found ${words}.`);
  }
  // A tab causes errors on the lines around it too, so it is reported first.
  const { message, pos } =
    errors.find(({ code }) => code === 'TAB_AS_INDENT') ??
    errors.reduce((first, error) => (error.pos[0] < first.pos[0] ? error : first));
  const words = PLAIN_WORDS.find(([pattern]) => pattern.test(message))?.[1];
  const reason = words ?? message.charAt(0).toLowerCase() + message.slice(1, 200).replace(/[`\n]/g, ' ');
  const start = Math.max(0, Math.min(pos[0], text.trimEnd().length));
  refuse(lines.origin(start, start), `Invalid YAML: ${reason}.`);
}
