// GitHub Flavored Markdown in which repository text stays text: no markup, mention, link or hidden comment.
import { shorten } from '../model/wording.js';
import { visible } from './printable.js';

const BREAK = '\u200b';
const LONGEST_PROSE = 1500;
const LONGEST_CODE = 300;

/** GitHub links these even after a backslash, so they are split by a zero-width space. */
const LINKED = /@(?=\w)|#(?=\d)|gh-(?=\d)|:(?=\/\/|[\w+-]+:)|www(?=\.)/gi;

function escapeText(text: string): string {
  return text
    .replace(LINKED, `$&${BREAK}`)
    .replace(/[\\`*[\]~$#!]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replace(/[&<>]/g, (character) => `&${character === '&' ? 'amp' : character === '<' ? 'lt' : 'gt'};`);
}

/** Even inside code, where it has no effect on the page, nothing may read as a marker, or as a command in a CI log. */
function literal(text: string): string {
  return visible(text).replace(/<(?=!--)|##(?=(?:vso)?\[)/g, `$&${BREAK}`);
}

export function plain(text: string): string {
  return escapeText(visible(shorten(text, LONGEST_CODE)));
}

export function code(text: string): string {
  return `\`${literal(shorten(text, LONGEST_CODE)).replaceAll('`', "'") || ' '}\``;
}

/** A message: what stands in backticks becomes code, and the rest plain text. */
export function prose(message: string): string {
  return visible(shorten(message.replace(/\s*\n\s*/g, ' ').trim(), LONGEST_PROSE))
    .split(/(?<!`)`([^`]+)`(?!`)/)
    .map((part, index) => (index % 2 === 1 ? code(part) : escapeText(part)))
    .join('')
    .replace(/^[-+=]|(?<=^\d+)[.)]/, '\\$&');
}

export function codeBlock(language: string, lines: readonly string[]): string {
  return verbatimBlock(language, lines.map(literal).join('\n'));
}

/** For text that GitHub copies into a file, which must not be altered. */
export function verbatimBlock(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function link(label: string, url: string | undefined): string {
  return url === undefined ? label : `[${label}](${url})`;
}

/** A repository path as part of a URL. */
export function encodePath(path: string): string {
  const encode = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return path.replace(/[^\w./-]+/g, (run) => Array.from(new TextEncoder().encode(run), encode).join(''));
}

export function tableRow(cells: readonly string[]): string {
  // Parsers disagree on a backslash that stands before an escaped pipe.
  const escaped = cells.map((cell) => cell.replaceAll('\\|', `\\${BREAK}|`).replaceAll('|', '\\|'));
  return `| ${escaped.join(' | ')} |`;
}

export function table(header: readonly string[], rows: readonly string[]): string {
  return [tableRow(header), tableRow(header.map(() => '---')), ...rows].join('\n');
}

/** `summary` is HTML, so it must hold no repository text. */
export function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

export function listItem(body: string): string {
  return `- ${body.replace(/\n(?=.)/g, '\n  ')}`;
}

export function paragraphs(...blocks: readonly (string | false | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}
