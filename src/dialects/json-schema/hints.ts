// What the layout of a repository's schemas suggests to `init`.
import { groupBy } from '../../model/collections.js';
import { ancestorsOf, fileNameOf, joinPath } from '../../model/paths.js';
import { childOf, textOf } from '../../model/value.js';
import { counted, quote } from '../../model/wording.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { Hint } from '../dialect.js';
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

async function configSchemas(schemas: readonly string[], snapshot: Snapshot, library: Library): Promise<Hint[]> {
  const others = new Set(schemas);
  const data = snapshot.filesUnder('').filter((path) => isSearched(path) && !others.has(path) && !isTestPath(path));
  const bindings = await bindingsOf(await library.read(data), snapshot, library);
  const users = groupBy([...bindings.values()].flat(), ({ schema }) => schema);
  return schemas.flatMap((path): Hint[] => {
    const kind = 'config-schema';
    const chart = chartOf(path, VALUES_SCHEMA, snapshot);
    if (chart !== undefined) return [{ kind, path: chart, evidence: 'a Helm chart, whose users write its values' }];
    const count = new Set(users.get(path)?.map(({ origin }) => origin.file)).size;
    if (count > 0) return [{ kind, path, evidence: `a config schema, named by ${counted(count, 'data file')}` }];
    const name = fileNameOf(path);
    return CONFIG_NAME.test(name)
      ? [{ kind, path, evidence: `a config schema, going by the name ${quote(name)}` }]
      : [];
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
  return [
    ...(await vendoredCharts(paths, snapshot)),
    ...(await configSchemas(paths, snapshot, library)),
    ...(await remoteHosts(
      schemas.filter(({ source }) => !isTestPath(source.path)),
      library,
    )),
  ];
}
