// Tells `init` which definitions are copies of another project's.
//
// That needs evidence: the file lies in a folder for third-party files, or it was generated from Go types and no Go
// file of this repository names its API group. Definitions that people write by hand, such as XRDs, have neither.
import { groupBy } from '../../model/collections.js';
import { directoryOf } from '../../model/paths.js';
import { listed, quote } from '../../model/wording.js';
import { readFiles, type Snapshot } from '../../snapshot/snapshot.js';
import type { Hint } from '../dialect.js';
import { entriesOf, valueAt } from './fields.js';
import type { Resource } from './resource.js';

const THIRD_PARTY = /(?:^|\/)(?:vendor|vendored|third[-_]?party)\//;
const GENERATED_FROM_GO = ['controller-gen.kubebuilder.io/version', 'api-approved.kubernetes.io'];
/** The files in which a Go package usually names its group. They are read first, which mostly spares the rest. */
const GROUP_FILE = /(?:^|\/)(?:doc|register|group\w*|\w*info)\.go$/;

function isGenerated({ document }: Resource): boolean {
  const annotations = entriesOf(valueAt(document, 'metadata', 'annotations'));
  return GENERATED_FROM_GO.some((name) => annotations.has(name));
}

async function groupsWithoutSource(groups: readonly string[], snapshot: Snapshot): Promise<Set<string>> {
  const left = new Set(groups);
  const sources = snapshot.filesUnder('').filter((path) => path.endsWith('.go') && !THIRD_PARTY.test(path));
  for (const paths of [sources.filter((path) => GROUP_FILE.test(path)), sources]) {
    for (const { text } of left.size > 0 ? await readFiles(snapshot, paths) : []) {
      for (const group of left)
        if (text.includes(`groupName=${group}`) || text.includes(`"${group}"`)) left.delete(group);
    }
  }
  return left;
}

export async function vendoredAmong(resources: readonly Resource[], snapshot: Snapshot): Promise<Hint[]> {
  const foreign = await groupsWithoutSource(
    resources.filter(isGenerated).map(({ group }) => group),
    snapshot,
  );
  const isVendored = ({ origin, group }: Resource): boolean => THIRD_PARTY.test(origin.file) || foreign.has(group);
  const hintFor = (path: string, copies: readonly Resource[]): Hint => {
    const groups = listed([...new Set(copies.map(({ group }) => quote(group)))], 3);
    const evidence = copies.every(({ group }) => foreign.has(group))
      ? `CRDs of ${groups}, generated from Go types that are not in this repository`
      : `CRDs of ${groups}, in a folder for third-party files`;
    return { kind: 'vendored', path, evidence };
  };
  return [...groupBy(resources, ({ origin }) => directoryOf(origin.file))].flatMap(([directory, inDirectory]) => {
    const byFile = [...groupBy(inDirectory, ({ origin }) => origin.file)].filter(([, all]) => all.every(isVendored));
    const others = snapshot.filesUnder(directory).filter((path) => !byFile.some(([file]) => file === path));
    const isWholeFolder = directory !== '' && others.every((path) => /(?:\.md|\/kustomization\.ya?ml)$/.test(path));
    return isWholeFolder ? hintFor(directory, inDirectory) : byFile.map(([file, copies]) => hintFor(file, copies));
  });
}
