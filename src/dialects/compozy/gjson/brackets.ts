/** The index just past the string or the bracketed group that opens at `start`; `undefined` if it never closes. */
export function endOfGroup(text: string, start: number): number | undefined {
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (!inString && '([{'.includes(character)) depth++;
    else if (!inString && ')]}'.includes(character)) depth--;
    if (depth === 0 && !inString) return at + 1;
  }
  return undefined;
}

/** The index of the first of `characters` outside escapes, strings and brackets, or else the length of the text. */
export function findOutside(text: string, characters: string, start = 0): number {
  for (let at = start; at < text.length;) {
    const character = text.charAt(at);
    if (characters.includes(character)) return at;
    if ('"([{'.includes(character)) at = endOfGroup(text, at) ?? text.length;
    else at += character === '\\' ? 2 : 1;
  }
  return text.length;
}
