import { groupBy, uniqueBy } from '../model/collections.js';
import { headPathOf, type Edits } from '../model/edits.js';
import type { Config, Definition, EffectiveModel } from '../model/effective.js';
import type { AlteredDefinition } from '../model/finding.js';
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

/** A definition that a change reaches at one path, such as `spec.size`. An empty path is the whole definition. */
export interface Reached extends Partial<BothSides<Definition>> {
  readonly path?: string;
}

function asAltered({ base, head, path = '' }: Reached): AlteredDefinition[] {
  const [earlier, later] = [base ?? head, head ?? base];
  if (!earlier || !later) return [];
  const { origin, versionFile, acceptBy } = later;
  const baseFile = earlier.origin.file === origin.file ? undefined : earlier.origin.file;
  const protects = earlier.protects?.(path);
  return [{ file: origin.file, baseFile, versionFile, state: earlier.state, protects, acceptBy }];
}

/** Without repeats. Definitions that the policy cannot tell apart count as one. */
export function distinctAltered(altered: readonly AlteredDefinition[]): AlteredDefinition[] {
  return uniqueBy(altered, ({ file, baseFile, versionFile, state, protects, acceptBy }) =>
    [file, baseFile, versionFile, state, protects, acceptBy].join('\0'),
  );
}

export function alteredBy(reached: readonly Reached[]): AlteredDefinition[] {
  return distinctAltered(reached.flatMap(asAltered));
}

const keyOf = ({ dialect, name }: Definition, scope: string): string => `${dialect}\0${scope}\0${name}`;

/** The name by which other code refers to a definition. It stays the same when the whole module moves. */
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

/** Matches definitions across commits by dialect, scope and name, following renamed files and moved modules. */
export function pairDefinitions(models: BothSides<EffectiveModel>, edits: Edits): Pairing {
  const atHead = groupBy(models.head.definitions, (definition) => keyOf(definition, definition.scope));
  const moves = movedDirectories(models, atHead, edits);
  const namesakesOf = (base: Definition): readonly Definition[] =>
    atHead.get(keyOf(base, moves.get(base.scope) ?? headPathOf(edits, base.scope))) ?? [];
  const sharesFile = (base: Definition, head: Definition): boolean =>
    head.origin.file === headPathOf(edits, base.origin.file);

  const pairs: BothSides<Definition>[] = [];
  const left = { base: new Set(models.base.definitions), head: new Set(models.head.definitions) };
  const pairEach = (partnersOf: (base: Definition) => readonly Definition[]): void => {
    for (const base of left.base) {
      for (const head of partnersOf(base)) {
        left.base.delete(base);
        left.head.delete(head);
        if (!base.incidental && !head.incidental) pairs.push({ base, head });
      }
    }
  };
  // Where a scope declares a name twice, each declaration first pairs with the one in its own file.
  const unpairedOf = (base: Definition): Definition[] => namesakesOf(base).filter((head) => left.head.has(head));
  pairEach((base) => [unpairedOf(base).find((head) => sharesFile(base, head)) ?? []].flat());
  pairEach((base) => unpairedOf(base).slice(0, 1));
  const movable = [...left.head].filter((head) => head.movable);
  const newMovables = groupBy(movable, (head) => keyOf(head, ''));
  pairEach((base) => (base.movable && newMovables.get(keyOf(base, ''))) || []);

  const counts = ({ incidental, included }: Definition): boolean => !incidental && !included;
  const wasDuplicate = (base: Definition): boolean => namesakesOf(base).some((head) => sharesFile(base, head));
  const removed = [...left.base].filter((base) => counts(base) && !wasDuplicate(base));
  return { pairs, only: { base: removed, head: [...left.head].filter(counts) } };
}

const asFarAsRead = (config: Config): Config =>
  config.partialValue ? { ...config, value: config.partialValue } : config;

export function pairConfigs(models: BothSides<EffectiveModel>, edits: Edits): BothSides<Config>[] {
  const atHead = new Map(models.head.configs.map((config) => [`${config.dialect}\0${config.file}`, config]));
  return models.base.configs.flatMap((base) => {
    const head = atHead.get(`${base.dialect}\0${headPathOf(edits, base.file)}`);
    return head ? [{ base: asFarAsRead(base), head: asFarAsRead(head) }] : [];
  });
}
