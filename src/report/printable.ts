/** Control characters, line separators and the marks that reorder text. */
const INVISIBLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line in which every character shows. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (character) => (character === '\t' ? '    ' : unicodeEscape(character)));
}

/** One line of repository text that neither a terminal nor a CI runner takes as a command. */
export function printable(text: string): string {
  return visible(text)
    .replace(/##(?=(?:vso)?\[)/g, '## ')
    .replace(/^(\s*):(?=:)/, '$1: ');
}

/** The same for JSON text, by escapes that leave its meaning as it is. */
export function printableJson(json: string): string {
  return json
    .replace(INVISIBLE, (character) => (character === '\n' ? character : unicodeEscape(character)))
    .replace(/#(?=#(?:vso)?\[)/g, unicodeEscape);
}
