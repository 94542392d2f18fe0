import { getOrAdd } from '../../model/collections.js';
import { errorAt, type Diagnostic } from '../../model/diagnostic.js';
import { startOfFile, type Origin, type Range } from '../../model/origin.js';
import { childOf, type Entry, type MapValue, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import type { SourceFile } from '../../snapshot/snapshot.js';
import type { Parsed } from '../../syntax/parsed.js';
import { parseYaml } from '../../syntax/yaml.js';
import { DirectiveReader, nonScalarPart, type Directives } from './directives.js';
import { IDENTIFIER, IDENTIFIER_RULE, nameOf, SectionReader, type Name } from './sections.js';

interface NameLists {
  readonly definitions: readonly Name[];
  readonly variables: readonly Name[];
}

export interface Import extends NameLists {
  readonly from: Name;
}

/** A member of `definitions`. */
export interface Template {
  readonly name: string;
  readonly origin: Origin;
  readonly body: MapValue;
  readonly parameters: readonly Name[];
}

/** One file on its own: everything that does not depend on other files. */
export interface Module {
  readonly file: string;
  /** False when it does not parse, so that nothing is known of its names. */
  readonly isReadable: boolean;
  readonly imports: readonly Import[];
  /** Missing when it has no `exports`. */
  readonly exports: NameLists | undefined;
  readonly variables: ReadonlyMap<string, Entry>;
  readonly templates: ReadonlyMap<string, Template>;
  /** The entity families. */
  readonly body: MapValue;
  /** The `variables` and `definitions` sections. */
  readonly templateRanges: readonly Range[];
  /** The mappings in those sections that have a `$loop` or `$repeat`, and so are not expanded. */
  readonly unsupportedRanges: readonly Range[];
  readonly directives: ReadonlyMap<MapValue, Directives>;
  readonly dynamic: ReadonlySet<Value>;
  readonly diagnostics: readonly Diagnostic[];
}

const HEADER = ['spec', 'imports', 'exports', 'variables', 'definitions'];
const FEATURES = { anchor: 'anchors', alias: 'aliases', 'merge-key': 'merge keys' } as const;
/** The call sites of a loop bind lists of mappings, with or without `$extends`. */
const LOOP_SIDE_EFFECTS: readonly (string | undefined)[] = ['E540', 'E543'];

const modules = new WeakMap<SourceFile, Module>();

export function moduleOf(source: SourceFile): Module {
  return getOrAdd(modules, source, () => readModule(source.path, parseYaml(source)));
}

function readModule(file: string, parsed: Parsed): Module {
  const faults = yamlFaults(parsed);
  const reader = new SectionReader(faults);
  const directives = new DirectiveReader(faults);
  const root = reader.onlyDocument(parsed.documents);
  const families = [...(root?.entries ?? [])].filter(([key]) => !HEADER.includes(key));
  const body: MapValue = { kind: 'map', entries: new Map(families), origin: root?.origin ?? startOfFile(file) };
  directives.read(body);
  const inBody = directives.directives.size;
  return {
    file,
    isReadable: parsed.diagnostics.length === 0,
    imports: readImports(childOf(root, 'imports'), reader),
    exports: readNameLists(childOf(root, 'exports'), 'exports', reader),
    variables: readVariables(childOf(root, 'variables'), reader, directives),
    templates: readTemplates(childOf(root, 'definitions'), reader, directives),
    body,
    templateRanges: root ? templateRangesOf(root) : [],
    unsupportedRanges: [...directives.directives]
      .slice(inBody)
      .flatMap(([map, { unsupported }]) => (unsupported ? { ...map.origin, endLine: lastLineOf(map) } : [])),
    directives: directives.directives,
    dynamic: directives.dynamic,
    diagnostics: directives.usesUnsupported ? faults.filter(({ code }) => !LOOP_SIDE_EFFECTS.includes(code)) : faults,
  };
}

function lastLineOf(value: Value): number {
  const last = value.kind === 'map' ? [...value.entries.values()].at(-1)?.value : undefined;
  const inner = value.kind === 'list' ? value.items.at(-1) : last;
  return Math.max(value.origin.endLine, inner ? lastLineOf(inner) : 0);
}

function yamlFaults({ diagnostics, yamlFeatures, duplicateKeys }: Parsed): Diagnostic[] {
  return [
    ...diagnostics,
    ...yamlFeatures.map(({ feature, origin }) =>
      errorAt(origin, `YAML ${FEATURES[feature]} are not supported. Use \`$extends\` instead.`, 'E506'),
    ),
    ...duplicateKeys.map(({ key, origin, path }) =>
      path.length === 1 && path[0] === 'definitions'
        ? errorAt(origin, `The definition ${quote(key)} is declared twice.`, 'E509')
        : errorAt(origin, `The key ${quote(key)} is given twice.`),
    ),
  ];
}

function readNameLists(value: Value | undefined, section: string, reader: SectionReader): NameLists | undefined {
  const map = reader.map(value, section, ['definitions', 'variables']);
  return (
    map && {
      definitions: reader.names(childOf(map, 'definitions'), `${section}.definitions`),
      variables: reader.names(childOf(map, 'variables'), `${section}.variables`),
    }
  );
}

function readImports(value: Value | undefined, reader: SectionReader): Import[] {
  return reader.items(value, 'imports').flatMap((item) => {
    const from = nameOf(childOf(item, 'from'));
    if (!from) {
      reader.faults.push(errorAt(item.origin, 'An import must be a mapping whose `from` names a package or a file.'));
      return [];
    }
    const use = childOf(reader.map(item, 'imports', ['from', 'use']), 'use');
    return { from, definitions: [], variables: [], ...readNameLists(use, 'use', reader) };
  });
}

function readVariables(
  section: Value | undefined,
  reader: SectionReader,
  directives: DirectiveReader,
): ReadonlyMap<string, Entry> {
  const variables = reader.entries(section, 'variables');
  for (const [name, { keyOrigin, value }] of variables) {
    if (!IDENTIFIER.test(name))
      reader.faults.push(errorAt(keyOrigin, `${quote(name)} cannot name a variable. ${IDENTIFIER_RULE}`));
    const part = nonScalarPart(value);
    if (!part) directives.read(value);
    else reader.faults.push(errorAt(part.origin, `The variable ${quote(name)} must be a scalar or a list of scalars.`));
  }
  return variables;
}

function readTemplates(
  section: Value | undefined,
  reader: SectionReader,
  directives: DirectiveReader,
): Map<string, Template> {
  const templates = new Map<string, Template>();
  for (const [name, { keyOrigin: origin, value }] of reader.entries(section, 'definitions')) {
    if (!IDENTIFIER.test(name))
      reader.faults.push(errorAt(origin, `${quote(name)} cannot name a definition. ${IDENTIFIER_RULE}`, 'E510'));
    if (value.kind !== 'map') reader.faults.push(errorAt(origin, `The definition ${quote(name)} must be a mapping.`));
    const body: MapValue = value.kind === 'map' ? value : { kind: 'map', entries: new Map(), origin };
    directives.read(body, true);
    templates.set(name, { name, origin, body, parameters: directives.parametersOf(body) });
  }
  return templates;
}

function templateRangesOf(root: MapValue): Range[] {
  const sections = [...root.entries];
  return sections.flatMap(([key, { keyOrigin }], index) => {
    if (key !== 'variables' && key !== 'definitions') return [];
    const next = sections[index + 1]?.[1].keyOrigin;
    return { ...keyOrigin, endLine: next?.line ?? Number.MAX_SAFE_INTEGER, endColumn: next?.column ?? 1 };
  });
}
