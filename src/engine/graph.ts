// The dependency graph. Dialects declare direct dependencies; this follows them.
import type { Dependency, Workspace } from '../dialects/dialect.js';
import { closure, closureByLevel, getOrAdd } from '../model/collections.js';

/** The changed paths, and everything that depends on one of them, directly or not. */
export async function dependentsOf(workspace: Workspace, changed: readonly string[]): Promise<string[]> {
  const dependents = new Map<string, Dependency[]>();
  const stopped = new Set<string>();
  const follow = (path: string): string[] => {
    const found = dependents.get(path) ?? [];
    dependents.delete(path);
    for (const { from, stops } of found) if (stops) stopped.add(from);
    return found.flatMap(({ from, stops }) => (stops ? [] : [from]));
  };
  const reached = await closureByLevel(changed, async (level) => {
    for (const dependency of await workspace.dependenciesOn(level))
      getOrAdd(dependents, dependency.to, () => []).push(dependency);
    // Going as far as the known dependencies lead lets the dialect read its files in few batches.
    return closure(level, follow);
  });
  return [...new Set([...reached, ...stopped])];
}

/** Splits files into groups with no dependency between any two. */
export function componentsOf(dependencies: Iterable<Dependency>, files: readonly string[]): string[][] {
  const neighbours = new Map<string, string[]>();
  for (const { from, to } of dependencies) {
    getOrAdd(neighbours, from, () => []).push(to);
    getOrAdd(neighbours, to, () => []).push(from);
  }
  const left = new Set(files);
  const components: string[][] = [];
  for (const file of left) {
    const connected = closure([file], (path) => neighbours.get(path) ?? []);
    components.push([...connected].filter((path) => left.delete(path)).sort());
  }
  return components;
}
