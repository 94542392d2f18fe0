import { directoryOf, resolvePath } from '../../model/paths.js';
import { childOf, textOf } from '../../model/value.js';
import { readFiles, type Snapshot } from '../../snapshot/snapshot.js';
import { loadParser } from '../../syntax/data.js';
import { itemsOf } from '../../syntax/values.js';
import { textAt } from './fields.js';

const NAMES = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];
const PATCH_LISTS = ['patches', 'patchesStrategicMerge', 'patchesJson6902'];

/** The files that some kustomization applies as a patch. They hold only part of an object. */
export async function patchFilesOf(snapshot: Snapshot): Promise<Set<string>> {
  const paths = NAMES.flatMap((name) => snapshot.filesNamed(name));
  const sources = (await readFiles(snapshot, paths)).filter(({ text }) => text.includes('patches'));
  const parse = await loadParser(sources.map(({ path }) => path));
  const patches = sources.flatMap((source) => {
    const [kustomization] = parse(source).documents;
    const items = PATCH_LISTS.flatMap((key) => itemsOf(childOf(kustomization, key)));
    const references = items.flatMap((item) => textOf(item) ?? textAt(item, 'path') ?? []);
    return references.flatMap((reference) => resolvePath(directoryOf(source.path), reference) ?? []);
  });
  return new Set(patches);
}
