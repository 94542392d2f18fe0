/** A way to a field: from the current object, from one of its ancestors, or from the document's root. */
export interface Path {
  /** How many objects up it starts; `0` is the current one. */
  readonly from: number | 'root';
  readonly names: readonly string[];
}

const SEGMENT = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;
const PREFIXES = ['this', 'parent', 'root'];

export function isIdentifier(text: string): boolean {
  return SEGMENT.test(text);
}

export function pathTo(name: string): Path {
  return { from: 0, names: [name] };
}

/** Takes the scope prefix off the segments. `undefined` if they combine prefixes. */
export function pathOf(segments: readonly string[]): Path | undefined {
  const [first] = segments;
  if (first === 'this') return { from: 0, names: segments.slice(1) };
  let parents = 0;
  while (segments[parents] === 'parent') parents++;
  const path: Path =
    first === 'root' ? { from: 'root', names: segments.slice(1) } : { from: parents, names: segments.slice(parents) };
  return PREFIXES.includes(path.names[0] ?? '') ? undefined : path;
}

/** `undefined` if the text is malformed. */
export function parsePath(text: string): Path | undefined {
  const segments = text.split('.').map((segment) => segment.trim());
  return segments.every(isIdentifier) ? pathOf(segments) : undefined;
}

export function pathText({ from, names }: Path): string {
  const prefix = from === 'root' ? ['root'] : Array<string>(from).fill('parent');
  return [...prefix, ...names].join('.') || 'this';
}
