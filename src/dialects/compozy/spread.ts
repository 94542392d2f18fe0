/** The start and everything that `next` leads to, asked for one whole level at a time. */
export async function spread(
  start: readonly string[],
  next: (level: string[]) => Promise<readonly string[]>,
): Promise<Set<string>> {
  const seen = new Set(start);
  for (let level = [...seen]; level.length > 0;) {
    level = [...new Set(await next(level))].filter((path) => !seen.has(path));
    for (const path of level) seen.add(path);
  }
  return seen;
}
