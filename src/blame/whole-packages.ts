// Sums up the definitions that go, or come, with a whole file or folder. One edit causes them all.
import { displayName, distinctAltered } from '../compare/pairing.js';
import { getOrAdd, groupBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Definition } from '../model/effective.js';
import type { Change } from '../model/finding.js';
import { otherSide, type Side } from '../model/origin.js';
import { directoryOf } from '../model/paths.js';
import { counted, listed, quote } from '../model/wording.js';

/** A definition that only one commit has, and its own finding. */
export interface OneSided {
  readonly definition: Definition;
  readonly change: Change;
  /** For a removed one: the new definition of the same name. */
  readonly movedTo?: Definition;
}

type Group = readonly [OneSided, ...OneSided[]];

const FEWEST_REMOVED = 2;
const FEWEST_ADDED = 5;
const MOST_NAMES = 10;

/** Groups by the outermost folder, written with a final slash, or else the file, that only this side has. */
function groupByPath(all: readonly OneSided[], side: Side, edits: Edits): { path?: string; group: Group }[] {
  const other = otherSide(side);
  const folders = new Map<string, boolean>();
  const isOneSided = (folder: string): boolean =>
    folder !== '' && getOrAdd(folders, folder, () => edits.hasFolder?.(other, folder) === false);
  const pathOf = ({ definition: { origin } }: OneSided): string | undefined => {
    const change = edits.changeOf(side, origin.file);
    if (!change || change[other] === origin.file) return undefined;
    let path = origin.file;
    for (let folder = directoryOf(path); isOneSided(folder); folder = directoryOf(folder)) path = `${folder}/`;
    return path;
  };
  // Each unit has its own version, which can excuse its own removals.
  const unitOf = ({ definition: { dialect, versionFile, origin }, change }: OneSided): string =>
    `${dialect} ${change.observation.impact} ${versionFile === origin.file ? undefined : versionFile}`;
  return [...groupBy(all, pathOf)].flatMap(([path, inPath]) =>
    Array.from(groupBy(inPath, unitOf).values(), (group) => {
      const { versionFile = '' } = group[0].definition;
      const unit = `${directoryOf(versionFile)}/`;
      const isUnit = path !== undefined && unit.startsWith(path) && group.every(isUnder(unit));
      return { path: isUnit ? unit : path, group };
    }),
  );
}

const isUnder =
  (folder: string) =>
  ({ definition }: OneSided): boolean =>
    definition.origin.file.startsWith(folder);

/** Where `path` is at the head, as far as one of its definitions shows. */
function destinationOf(path: string, { definition: { origin }, movedTo }: OneSided, edits: Edits): string | undefined {
  const file = edits.changeOf('base', origin.file)?.head ?? movedTo?.origin.file;
  if (file === undefined || !path.endsWith('/')) return file;
  const rest = origin.file.slice(path.length - 1);
  return `${(file.endsWith(rest) ? file.slice(0, -rest.length) : directoryOf(file)) || '.'}/`;
}

function namesOf(group: Group): string {
  return listed([...new Set(group.map(({ definition }) => quote(displayName(definition))))], MOST_NAMES);
}

function titleOf(path: string): string {
  return `The ${path.endsWith('/') ? 'folder' : 'file'} ${quote(path)}`;
}

function removalMessage(path: string, group: Group, edits: Edits): string {
  if (group[0].change.observation.impact !== 'breaking')
    return `${titleOf(path)} was removed, with its copies of ${namesOf(group)}. Other copies remain.`;
  const moved = group.flatMap((each) => destinationOf(path, each, edits) ?? []);
  const likeliest = [...groupBy(moved, (destination) => destination).values()].sort((a, b) => b.length - a.length);
  const destinations = listed(
    likeliest.map(([destination]) => quote(destination)),
    3,
  );
  const definitions = `${counted(group.length, 'definition')} (${namesOf(group)})`;
  if (moved.length * 2 > group.length)
    return `${titleOf(path)} was moved to ${destinations}. Whatever refers to its ${definitions} in the old place stops resolving.`;
  const some = moved.length > 0 ? ` ${moved.length} of them may have moved to ${destinations}.` : '';
  return `${titleOf(path)} was removed, with its ${definitions}. Whatever refers to them stops resolving.${some}`;
}

function summary(path: string, group: Group, message: string, folded: readonly OneSided[] = []): Change {
  const changes = group.map(({ change }) => change);
  const { observation } = changes.reduce((first, each) =>
    each.observation.location.file < first.observation.location.file ? each : first,
  );
  const affected = changes.flatMap((change) => change.observation.affected);
  return {
    observation: { ...observation, message, subject: path, affected },
    altered: distinctAltered(changes.flatMap(({ altered }) => altered)),
    parts: [...changes, ...folded.map(({ change }) => change)],
  };
}

/** One change for each file or folder that is moved, deleted or new, and the others as they are. */
export function sumUpPackages(removed: readonly OneSided[], added: readonly OneSided[], edits: Edits): Change[] {
  const left = new Map(added.map((each) => [each.definition, each]));
  const separately = (group: Group): Change[] => group.map(({ change }) => change);
  const removals = groupByPath(removed, 'base', edits).flatMap(({ path, group }) => {
    if (path === undefined || group.length < FEWEST_REMOVED) return separately(group);
    // What arrives in another unit stays a finding, because it asks that unit for a bump.
    const folded = group.flatMap(({ definition, movedTo }) => {
      const arrival = movedTo && movedTo.versionFile === definition.versionFile ? left.get(movedTo) : undefined;
      return arrival && left.delete(arrival.definition) ? [arrival] : [];
    });
    return summary(path, group, removalMessage(path, group, edits), folded);
  });
  const additions = groupByPath([...left.values()], 'head', edits).flatMap(({ path, group }) => {
    if (path === undefined || group.length < FEWEST_ADDED) return separately(group);
    const message = `${titleOf(path)} is new, with ${counted(group.length, 'definition')} (${namesOf(group)}).`;
    return summary(path, group, message);
  });
  return [...removals, ...additions];
}
