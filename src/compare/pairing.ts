import { groupBy } from '../model/collections.js';
import type { Edits } from '../model/edits.js';
import type { Config, Definition, EffectiveModel } from '../model/effective.js';
import type { Stake } from '../model/finding.js';
import type { BothSides } from '../model/origin.js';
import { directoryOf, fileNameOf } from '../model/paths.js';

export interface Pairing {
  readonly pairs: readonly BothSides<Definition>[];
  /** The definitions that only that side has. */
  readonly only: BothSides<readonly Definition[]>;
}

export function displayName({ name, origin }: Definition): string {
  return name || fileNameOf(origin.file);
}

export function stakeOf({ origin, versionFile }: Definition): Stake {
  return { file: origin.file, versionFile };
}

/** Where a base path is at the head, if it is there at all. */
export function headPathOf(edits: Edits, path: string): string {
  return edits.changeOf('base', path)?.head ?? path;
}

const keyOf = ({ dialect, name }: Definition, scope: string): string => `${dialect}\0${scope}\0${name}`;

/** How others refer to a definition, whichever folder its module is in. */
function addressOf({ schema, scope, versionFile }: Definition): string | undefined {
  return versionFile === undefined
    ? schema?.nominal?.identity
    : scope.slice(directoryOf(versionFile).length).replace(/^\//, '');
}

/** Directories that moved along with their whole module. A file that moves to another package is a removal. */
function movedDirectories(
  models: BothSides<EffectiveModel>,
  atHead: ReadonlyMap<string, readonly Definition[]>,
  edits: Edits,
): Map<string, string> {
  const moves = new Map<string, string>();
  const headScopes = new Set(models.head.definitions.map(({ scope }) => scope));
  for (const definition of models.base.definitions) {
    const { scope, origin } = definition;
    if (scope !== directoryOf(origin.file) || headScopes.has(scope)) continue;
    const moved = atHead.get(keyOf(definition, directoryOf(headPathOf(edits, origin.file))))?.[0];
    if (moved && addressOf(moved) !== undefined && addressOf(moved) === addressOf(definition))
      moves.set(scope, moved.scope);
  }
  return moves;
}

export function pairDefinitions(models: BothSides<EffectiveModel>, edits: Edits): Pairing {
  const atHead = groupBy(models.head.definitions, (definition) => keyOf(definition, definition.scope));
  const moves = movedDirectories(models, atHead, edits);
  const pairs: BothSides<Definition>[] = [];
  const removed: Definition[] = [];
  const added = new Set(models.head.definitions);
  const namesakesOf = (base: Definition): Definition[] =>
    atHead
      .get(keyOf(base, moves.get(base.scope) ?? headPathOf(edits, base.scope)))
      ?.filter((head) => added.has(head)) ?? [];
  // Where a scope declares a name twice, each declaration first pairs with the one in its own file.
  const inPlace = new Map(
    models.base.definitions.map((base) => {
      const head = namesakesOf(base).find(({ origin }) => origin.file === headPathOf(edits, base.origin.file));
      if (head) added.delete(head);
      return [base, head];
    }),
  );
  for (const base of models.base.definitions) {
    const head = inPlace.get(base) ?? namesakesOf(base)[0];
    if (head) added.delete(head);
    if (base.incidental || head?.incidental) continue;
    if (head) pairs.push({ base, head });
    else removed.push(base);
  }
  const arrivals = groupBy(
    [...added].filter(({ movable }) => movable),
    (definition) => keyOf(definition, ''),
  );
  const gone = removed.filter((base) => {
    const successors = (base.movable && arrivals.get(keyOf(base, ''))) || [];
    for (const head of successors) {
      pairs.push({ base, head });
      added.delete(head);
    }
    return successors.length === 0;
  });
  const counts = ({ incidental, included }: Definition): boolean => !incidental && !included;
  return { pairs, only: { base: gone.filter(counts), head: [...added].filter(counts) } };
}

export function pairConfigs(models: BothSides<EffectiveModel>, edits: Edits): BothSides<Config>[] {
  const atHead = new Map(models.head.configs.map((config) => [`${config.dialect}\0${config.file}`, config]));
  return models.base.configs.flatMap((base) => {
    const head = atHead.get(`${base.dialect}\0${headPathOf(edits, base.file)}`);
    return head ? [{ base, head }] : [];
  });
}
