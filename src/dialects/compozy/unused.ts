import type { Diagnostic } from '../../model/diagnostic.js';
import { childOf, textOf } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { isProjectFile } from './candidates.js';
import type { ParsedFile } from './library.js';
import { locate } from './locations.js';
import { directivesIn } from './directives.js';

const BY_ID = /^providers\.#\(id==?"([^"\\]*)"\)(?:$|[.|])/;
const OTHER_KEY = /^(?!providers\b)[\w-]+(?:$|[.|])/;

/**
 * The `providers` of a project file that none of the repository's Compozy files refers to. A reference into
 * a project file that may pick a provider other than by its `id` could use any of them, so then none is reported.
 */
export function unusedProviders(files: readonly ParsedFile[]): Diagnostic[] {
  const paths = files.flatMap(({ name, documents }) =>
    documents
      .flatMap((root) => directivesIn(root))
      .flatMap(({ reference }) => {
        if (reference.type === 'malformed') return [''];
        if (reference.resource || reference.type === 'merge') return [];
        const source = reference.type === 'file' ? (locate(name, reference.file) ?? '') : name;
        return reference.type === 'global' || isProjectFile(source) ? [reference.path] : [];
      }),
  );
  const used = new Set(paths.filter((path) => !OTHER_KEY.test(path)).map((path) => BY_ID.exec(path)?.[1]));
  if (used.size === 0 || used.has(undefined) || files.some(({ faults }) => faults.length > 0)) return [];
  return files
    .filter(({ name }) => isProjectFile(name))
    .flatMap(({ documents: [root] }) => {
      const providers = childOf(root, 'providers');
      return providers?.kind === 'list' ? providers.items.map((item) => childOf(item, 'id')) : [];
    })
    .flatMap((id): Diagnostic[] => {
      const name = textOf(id);
      if (!id || name === undefined || used.has(name)) return [];
      return [
        { kind: 'unused-definition', message: `No \`$ref\` uses the provider ${quote(name)}.`, origin: id.origin },
      ];
    });
}
