import { directoryOf, resolvePath } from '../../model/paths.js';
import { childOf, textOf, type Value } from '../../model/value.js';
import { itemsOf } from '../../syntax/values.js';
import { isUrl } from './reference.js';

/**
 * The repository path or URL that `file` means in the document `from`. `undefined` if it leaves the repository
 * or is no URL. In a fetched document every file is a URL, so it cannot name one of the repository.
 */
export function locate(from: string, file: string): string | undefined {
  if (!isUrl(file) && !isUrl(from)) return resolvePath(directoryOf(from), file);
  const base = isUrl(from) ? from : undefined;
  return URL.canParse(file, base) ? new URL(file, base).href.replace(/#.*/, '') : undefined;
}

/** The `workflows[].source` values of a project file. */
export function workflowSources(project: Value): { readonly file: string; readonly value: Value }[] {
  return itemsOf(childOf(project, 'workflows')).flatMap((workflow) => {
    const value = childOf(workflow, 'source');
    const file = textOf(value);
    return value && file !== undefined && !file.includes('{{') ? [{ file, value }] : [];
  });
}
