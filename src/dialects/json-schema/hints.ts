// What the layout of a repository's schemas suggests to `init`.
import { groupBy } from '../../model/collections.js';
import { ancestorsOf, fileNameOf, joinPath } from '../../model/paths.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import { counted, quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { itemsOf } from '../../syntax/values.js';
import type { Hint } from '../dialect.js';
import { pathOfAddress } from './addresses.js';
import { bindingsOf } from './bindings.js';
import { CHART, chartOf, parentOf, subchartsOf, VALUES_SCHEMA } from './charts.js';
import { bundledAt, hostOf } from './downloads.js';
import type { SchemaFile } from './files.js';
import type { Library } from './library.js';
import { isSearched } from './names.js';
import { isTestPath } from './roles.js';

/** The word must end the name: `config-changed.schema.json` describes an event. */
const CONFIG_NAME =
  /(?:config(?:uration)?|(?:^|[._-])(?:settings|values|conf|cfg))(?:[._-]v?\d[\d.]*)?(?:[._-]schema)?\.\w+$|^\.\w+rc\b/i;

/** Keywords that only help somebody who types the document in an editor. */
const EDITOR_KEYWORD =
  /^(?:markdown(?:Description|EnumDescriptions)|allowComments|allowTrailingCommas|defaultSnippets|x-intellij-.+|x-taplo(?:-.+)?)$/;
/** Their keys are names that the author chose. */
const SCHEMA_MAPS = new Set([
  'properties',
  'patternProperties',
  'definitions',
  '$defs',
  'dependentSchemas',
  'dependencies',
]);
const DATA_KEYWORDS = new Set(['default', 'examples', 'example', 'const', 'enum']);
/** As in "a manifest file" or "Plugin metadata (plugin.json)". */
const CONFIG_FILE =
  /\b(?:config(?:uration)?|settings|manifest|metadata(?= \()) (?:files?\b|\([\w.-]+\.(?:json|ya?ml|toml)\))/i;
/** "Sent when a config file changes" describes an event. */
const ABOUT_SOMETHING_ELSE =
  /\b(?:events?|messages?|notifications?|requests?|responses?|payloads?|when(?:ever)?|after)\b/i;

function editorKeywordIn(root: Value): string | undefined {
  const pending = [root];
  for (const value of pending) {
    if (value.kind === 'list') for (const item of value.items) pending.push(item);
    if (value.kind !== 'map') continue;
    for (const [key, { value: child }] of value.entries) {
      if (EDITOR_KEYWORD.test(key)) return key;
      if (SCHEMA_MAPS.has(key) && child.kind === 'map') child.entries.forEach((entry) => pending.push(entry.value));
      else if (!DATA_KEYWORDS.has(key)) pending.push(child);
    }
  }
  return undefined;
}

/** What in a schema's own text shows that people write its documents. */
function signOfConfig({ parsed }: SchemaFile): string | undefined {
  for (const root of parsed.documents) {
    const keyword = editorKeywordIn(root);
    if (keyword !== undefined) return `the editor keyword ${quote(keyword)}`;
    for (const key of ['title', 'description']) {
      const [sentence = ''] = (textOf(childOf(root, key)) ?? '').split(/\.\s/);
      if (CONFIG_FILE.test(sentence) && !ABOUT_SOMETHING_ELSE.test(sentence)) return `its ${key}`;
    }
  }
  return undefined;
}

/** A schema whose root refers to the whole of a config schema describes the same documents. */
function extensionsOf(configs: readonly Hint[], schemas: readonly SchemaFile[], snapshot: Snapshot): Hint[] {
  const known = new Set(configs.flatMap((hint) => ('path' in hint ? hint.path : [])));
  return schemas.flatMap(({ source: { path }, parsed }): Hint[] => {
    const base = parsed.documents
      .flatMap((root) => [root, ...itemsOf(childOf(root, 'allOf'))])
      .flatMap((part) => textOf(childOf(part, '$ref')) ?? [])
      .flatMap((reference) => pathOfAddress(reference.replace(/#$/, ''), path, snapshot) ?? [])
      .find((each) => known.has(each));
    return base === undefined || known.has(path)
      ? []
      : [{ kind: 'config-schema', path, evidence: `a config schema, because it builds on ${quote(base)}` }];
  });
}

async function vendoredCharts(schemas: readonly string[], snapshot: Snapshot): Promise<Hint[]> {
  const folders = new Set(schemas.flatMap(ancestorsOf).filter((folder) => snapshot.has(joinPath(folder, CHART))));
  const hints: Hint[] = [];
  for (const path of folders) {
    const parent = parentOf(path, snapshot);
    if (parent === undefined) continue;
    const entry = (await subchartsOf(parent, snapshot)).find(({ folder }) => folder === path)?.entry;
    const isWrittenHere = entry && /^(?:file:|$)/.test(textOf(childOf(entry, 'repository')) ?? '');
    if (!isWrittenHere)
      hints.push({ kind: 'vendored', path, evidence: "a subchart, copied under a chart's `charts/`" });
  }
  return hints;
}

async function configSchemas(schemas: readonly SchemaFile[], snapshot: Snapshot, library: Library): Promise<Hint[]> {
  const others = new Set(schemas.map(({ source }) => source.path));
  const data = snapshot.filesUnder('').filter((path) => isSearched(path) && !others.has(path) && !isTestPath(path));
  const bindings = await bindingsOf(await library.read(data), snapshot, library);
  const users = groupBy([...bindings.values()].flat(), ({ schema }) => schema);
  return schemas.flatMap((file): Hint[] => {
    const { path } = file.source;
    const kind = 'config-schema';
    const chart = chartOf(path, VALUES_SCHEMA, snapshot);
    if (chart !== undefined) return [{ kind, path: chart, evidence: 'a Helm chart, whose users write its values' }];
    const count = new Set(users.get(path)?.map(({ origin }) => origin.file)).size;
    if (count > 0) return [{ kind, path, evidence: `a config schema, named by ${counted(count, 'data file')}` }];
    const name = fileNameOf(path);
    const sign = CONFIG_NAME.test(name) ? `the name ${quote(name)}` : signOfConfig(file);
    return sign === undefined ? [] : [{ kind, path, evidence: `a config schema, going by ${sign}` }];
  });
}

async function remoteHosts(schemas: readonly SchemaFile[], library: Library): Promise<Hint[]> {
  await library.link(schemas);
  const hosts = new Map<string, Hint>();
  for (const path of library.closureOf(schemas.map(({ source }) => source.path))) {
    for (const uri of library.outsideAddressesOf(path)) {
      const host = hostOf(uri);
      if (host && !hosts.has(host) && !(await bundledAt(uri)))
        hosts.set(host, { kind: 'remote-host', host, evidence: `${quote(path)} refers to a schema there` });
    }
  }
  return [...hosts.values()];
}

export async function hintsFor(schemas: readonly SchemaFile[], snapshot: Snapshot, library: Library): Promise<Hint[]> {
  const paths = schemas.map(({ source }) => source.path);
  const configs = await configSchemas(schemas, snapshot, library);
  return [
    ...(await vendoredCharts(paths, snapshot)),
    ...configs,
    ...extensionsOf(configs, schemas, snapshot),
    ...(await remoteHosts(
      schemas.filter(({ source }) => !isTestPath(source.path)),
      library,
    )),
  ];
}
