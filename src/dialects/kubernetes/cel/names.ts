// How a rule spells the name of a field that is no CEL identifier.

const RESERVED =
  /^(?:true|false|null|in|as|break|const|continue|else|for|function|if|import|let|loop|package|namespace|return|var|void|while)$/;
const ESCAPES = new Map(Object.entries({ __: '__underscores__', '.': '__dot__', '-': '__dash__', '/': '__slash__' }));
const UNESCAPES = new Map(Array.from(ESCAPES, ([plain, escaped]) => [escaped, plain]));

export function escapeName(name: string): string {
  return RESERVED.test(name) ? `__${name}__` : name.replace(/__|[./-]/g, (part) => ESCAPES.get(part) ?? part);
}

export function unescapeName(name: string): string {
  return name.replace(
    /__([a-z]+)__/g,
    (part, word: string) => UNESCAPES.get(part) ?? (RESERVED.test(word) ? word : part),
  );
}
