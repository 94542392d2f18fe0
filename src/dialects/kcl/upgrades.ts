// A published dependency changes through one line of `kcl.mod` or of its lock file. So wherever a value or a fault
// comes from such a dependency, this module names that line, and the search for a cause finds it if it is edited.
// A place in a file that no commit holds is replaced by the line, because a review cannot point there.
import { getOrAdd } from '../../model/collections.js';
import { ownerOf, type Diagnostic } from '../../model/diagnostic.js';
import type { Config, Definition, EffectiveModel } from '../../model/effective.js';
import { includedVia, inclusionAt, trailOf, type Origin, type Range } from '../../model/origin.js';
import { directoryOf, isInside, joinPath } from '../../model/paths.js';
import { mapValue, type Value } from '../../model/value.js';
import { quote } from '../../model/wording.js';
import { MANIFEST } from './project/file-kinds.js';
import type { Dependency, Manifest } from './project/manifest.js';
import type { Project } from './project/project.js';

/** The lines through which one module gets the files of its dependencies. */
class DependencyLines {
  private readonly chains = new Map<string, readonly Dependency[]>();
  private knownRanges: Definition['ranges'];

  constructor(
    private readonly project: Project,
    private readonly manifest: Manifest | undefined,
  ) {}

  /** The dependency that holds a file and those that led to it, as far as they are written in the repository. */
  of(file: string): readonly Dependency[] {
    const { project, manifest } = this;
    const directory = directoryOf(file);
    return getOrAdd(this.chains, directory, () => {
      const isOutside = project.isOutside(file);
      if (!isOutside && project.modules.owning(directory) === manifest) return [];
      // A library may get a dependency from its user.
      for (const user of [...(manifest ? [manifest] : []), ...(isOutside ? project.tables.completed() : [])]) {
        const chain = this.chainIn(user, file).filter(({ origin }) => !project.isOutside(origin.file));
        if (chain.length > 0) return chain;
      }
      return [];
    });
  }

  placed(origin: Origin): Origin {
    const { project } = this;
    const lines = new Set(
      trailOf(origin).flatMap(({ file }) => {
        const chain = this.of(file);
        return chain.some(({ source }) => source) || project.isOutside(file) ? chain : [];
      }),
    );
    const [first] = lines;
    if (!first) return origin;
    const via = origin.via?.filter(({ file }) => !project.isOutside(file));
    const isReplaced = project.isOutside(origin.file);
    const steps = Array.from(lines)
      .slice(Number(isReplaced))
      .flatMap((line) => (line.declared ? [line, line.declared] : line))
      .map(({ origin: line, key }) => inclusionAt(line, 'import', key, 'dependency'));
    return includedVia({ ...(isReplaced ? first.origin : origin), via: steps }, via ?? []);
  }

  /** The published dependencies, for differences between schemas that lie deep inside one. */
  ranges(): Definition['ranges'] {
    const { project, manifest } = this;
    return (this.knownRanges ??= Array.from(manifest ? project.tables.of(manifest) : []).flatMap(
      ([name, dependency]) => {
        const root = dependency.source && project.tables.rootOf(dependency);
        const [line] = root === undefined ? [] : this.of(joinPath(root, MANIFEST));
        if (root === undefined || !line) return [];
        let files: readonly string[] | undefined;
        return {
          name,
          text: root,
          origin: line.origin,
          get files() {
            return (files ??= project.snapshot.filesUnder(root));
          },
        };
      },
    ));
  }

  private chainIn(user: Manifest, file: string): Dependency[] {
    const { tables } = this.project;
    const holders = Array.from(tables.of(user).values()).flatMap((dependency) => {
      const root = tables.rootOf(dependency);
      const top = root === undefined ? undefined : (this.project.snapshot.folderOf(root)?.root ?? root);
      const isHolder = top !== undefined && isInside(file, top) && (top !== '' || !this.project.isOutside(file));
      return isHolder ? { dependency, depth: root !== undefined && isInside(file, root) ? root.length : -1 } : [];
    });
    const [nearest] = holders.sort((a, b) => b.depth - a.depth);
    return nearest ? tables.chainOf(nearest.dependency, user) : [];
  }
}

function placedValue(value: Value, lines: DependencyLines): Value {
  return mapValue(value, (part) => {
    const origin = lines.placed(part.origin);
    if (part.kind !== 'map') return origin === part.origin ? part : { ...part, origin };
    const entries = Array.from(
      part.entries,
      ([key, entry]) => [key, { ...entry, keyOrigin: lines.placed(entry.keyOrigin) }] as const,
    );
    return { ...part, origin, entries: new Map(entries) };
  });
}

function placedConfig(config: Config, lines: DependencyLines, project: Project): Config {
  const used = new Set(config.dependencies.flatMap((file) => lines.of(file)));
  const places: Range[] = Array.from(used).flatMap(({ origin, declared }) => [
    origin,
    ...(declared ? [declared.origin] : []),
  ]);
  if (places.length === 0) return config;
  const isPublished =
    Array.from(used).some(({ source }) => source) || config.dependencies.some((file) => project.isOutside(file));
  const files = [...places.map(({ file }) => file), ...config.dependencies.filter((file) => !project.isOutside(file))];
  return {
    ...config,
    value: config.value && isPublished ? placedValue(config.value, lines) : config.value,
    // A `kcl.mod` that lists entries is the config's own text, but an upgrade in it is no direct edit of a value.
    templateRanges: [...(config.templateRanges ?? []), ...places],
    dependencies: Array.from(new Set(files)),
  };
}

function placedDiagnostic(diagnostic: Diagnostic, lines: DependencyLines, project: Project): Diagnostic {
  const { origin, owner, suspects, message, kind, unread } = diagnostic;
  const isOutside = project.isOutside(origin.file);
  return {
    ...diagnostic,
    message:
      isOutside && kind === 'error'
        ? `In ${quote(`${origin.file}:${origin.line}:${origin.column}`)}: ${message}`
        : message,
    origin: isOutside ? lines.placed(origin) : origin,
    owner: owner !== undefined && project.isOutside(owner) ? undefined : owner,
    suspects: suspects?.map((suspect) => lines.placed(suspect)),
    unread: isOutside ? [] : unread,
  };
}

export function withDependencyLines(model: EffectiveModel, project: Project, files: readonly string[]): EffectiveModel {
  const { modules, tables } = project;
  const known = new Map<Manifest | undefined, DependencyLines>();
  const linesFor = (file: string): DependencyLines => {
    const manifest = project.isOutside(file) ? undefined : modules.owning(directoryOf(file));
    return getOrAdd(known, manifest, () => new DependencyLines(project, manifest));
  };
  const roots = new Set(files.map((file) => modules.rootOf(directoryOf(file))));
  // A fault in a dependency is told for the programs that it stops, and otherwise only once.
  const owned = new Set(
    model.diagnostics.filter((each) => !project.isOutside(ownerOf(each))).map(({ origin }) => origin),
  );
  const diagnostics = model.diagnostics
    .filter((each) => !project.isOutside(ownerOf(each)) || (each.kind !== 'suspicious' && !owned.has(each.origin)))
    .map((each) => placedDiagnostic(each, linesFor(ownerOf(each)), project));
  return {
    ...model,
    configs: model.configs.map((config) => placedConfig(config, linesFor(config.file), project)),
    definitions: model.definitions.map((definition) => {
      const { value, origin, incidental, schema, parameters } = definition;
      const lines = linesFor(origin.file);
      if (incidental) return definition;
      if (value) return { ...definition, value: placedValue(value, lines) };
      return (schema ?? parameters) && lines.ranges()?.length ? { ...definition, ranges: lines.ranges() } : definition;
    }),
    diagnostics: [...diagnostics, ...tables.warnings.filter(({ origin }) => roots.has(directoryOf(origin.file)))],
  };
}
