import { faultChange } from '../compare/faults.js';
import { DIALECTS } from '../dialects/registry.js';
import type { Change } from '../model/finding.js';
import { startOfFile } from '../model/origin.js';
import type { Policy } from '../policy/policy.js';
import type { SourceFile } from '../snapshot/snapshot.js';
import type { Tree } from '../snapshot/tree.js';
import { isJsonPath, isYamlPath } from '../syntax/data.js';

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
export function unreadFiles(tree: Tree, unclaimed: readonly string[], policy: Policy): Change[] {
  const dialects = DIALECTS.filter(({ id }) => !policy.disabledDialects.includes(id));
  const lookalikes = loadedAmong(tree, unclaimed).flatMap((source) => {
    const dialect = source.problem?.withheld ? undefined : dialects.find((each) => each.resembles?.(source));
    if (!dialect) return [];
    const message = 'This file looks like a schema, but no dialect recognises it, so it was not compared.';
    return [
      notice(source.path, message, `dialects: [{ files: [${JSON.stringify(source.path)}], dialect: ${dialect.id} }]`),
    ];
  });
  return [...withheldFiles(tree, unclaimed), ...lookalikes];
}
