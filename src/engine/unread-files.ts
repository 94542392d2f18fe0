import { faultChange } from '../compare/faults.js';
import { DIALECTS } from '../dialects/registry.js';
import type { Change } from '../model/finding.js';
import { startOfFile } from '../model/origin.js';
import type { SourceFile } from '../snapshot/snapshot.js';
import type { Tree } from '../snapshot/tree.js';
import { isJsonPath, isYamlPath } from '../syntax/data.js';
import type { Workspaces } from './workspaces.js';

function notice(file: string, message: string, policyFix?: string): Change {
  return faultChange([{ kind: 'not-evaluated', message, origin: startOfFile(file), policyFix }]);
}

function loadedAmong(tree: Tree, files: readonly string[]): SourceFile[] {
  return files.flatMap((file) => (tree.isLoaded(file) && tree.read(file)) || []);
}

/** Reports JSON and YAML files whose content is unavailable, as with Git LFS, because any of them could be a schema. */
export function withheldFiles(tree: Tree, unclaimed: readonly string[]): Change[] {
  return loadedAmong(tree, unclaimed).flatMap(({ path, problem }) =>
    problem?.withheld && (isJsonPath(path) || isYamlPath(path))
      ? [notice(path, `${problem.message} If it is a schema or a config, it was not checked.`)]
      : [],
  );
}

/** Also reports the changed files that look like a schema, but that no dialect has read. */
export async function unreadFiles(tree: Tree, view: Workspaces, unclaimed: readonly string[]): Promise<Change[]> {
  const dialects = DIALECTS.filter(({ id }) => !view.settings.disabled?.includes(id));
  const changes = withheldFiles(tree, unclaimed);
  for (const source of loadedAmong(tree, unclaimed).filter(({ problem }) => !problem?.withheld)) {
    const dialect = dialects.find((each) => each.resembles?.(source));
    // A file that a schema refers to is compared through that schema.
    if (!dialect || (await view.reach(dialect, [source.path])).length > 0) continue;
    const message = 'This file looks like a schema, but no dialect recognises it, so it was not compared.';
    changes.push(
      notice(source.path, message, `dialects: [{ files: [${JSON.stringify(source.path)}], dialect: ${dialect.id} }]`),
    );
  }
  return changes;
}
