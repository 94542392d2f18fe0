import type { Diagnostic } from '../../../model/diagnostic.js';
import { quote } from '../../../model/wording.js';
import type { Parse } from '../../../syntax/parsed.js';
import type { ImportStatement, KclFile } from '../syntax/ast.js';
import { rangeOf } from '../syntax/positions.js';
import type { Fault } from '../checker/faults.js';
import type { Host, Package } from './host.js';
import { pluginMessage } from './names.js';

interface Linked {
  /** Each after those that it imports, so the main package is last. */
  readonly packages: readonly Package[];
  readonly standardModules: ReadonlySet<string>;
  readonly diagnostics: readonly Diagnostic[];
}

interface Visit {
  readonly source: Package;
  readonly pending: { readonly file: KclFile; readonly statement: ImportStatement }[];
}

/** Follows every import from a package. It keeps its own stack, because a chain of imports may be long. */
export function link(host: Host, main: Package): Linked {
  const packages: Package[] = [];
  const standardModules = new Set<string>();
  const diagnostics: Fault[] = [];
  const isOpen = new Map<Package, boolean>();
  const stack: Visit[] = [];
  const open = (source: Package): void => {
    isOpen.set(source, true);
    diagnostics.push(...source.files.flatMap((file) => file.error ?? []));
    stack.push({
      source,
      pending: source.files.flatMap((file) => file.imports.map((statement) => ({ file, statement }))).reverse(),
    });
  };
  open(main);
  for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
    const next = visit.pending.pop();
    if (!next) {
      isOpen.set(visit.source, false);
      packages.push(visit.source);
      stack.pop();
      continue;
    }
    const { file, statement } = next;
    const name = statement.path.join('.');
    const report = (kind: Diagnostic['kind'], message: string): void => {
      diagnostics.push({
        kind,
        message,
        origin: rangeOf(file, statement),
        fault: kind === 'error' ? 'import' : undefined,
      });
    };
    const target = host.resolveImport(file, statement);
    if (target.kind === 'missing') report('error', target.message);
    else if (target.kind === 'unavailable') report('dependency-unavailable', target.message);
    else if (target.kind === 'standard') {
      standardModules.add(name);
      if (statement.path[0] === 'kcl_plugin') report('not-evaluated', pluginMessage(name));
    } else if (!isOpen.has(target.package)) open(target.package);
    else if (isOpen.get(target.package)) report('error', `Importing ${quote(name)} closes a cycle of imports.`);
  }
  return { packages, standardModules, diagnostics };
}

/** The YAML library is slow to load, so it is loaded only for programs that can call it. */
export async function loadYamlParser({ standardModules }: Linked): Promise<Parse | undefined> {
  return standardModules.has('yaml') ? (await import('../../../syntax/yaml.js')).parseYaml : undefined;
}
