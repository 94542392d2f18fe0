import type { Pattern } from '../../../model/schema.js';

const POSIX_CLASSES: ReadonlyMap<string, string> = new Map([
  ['alnum', '0-9A-Za-z'],
  ['alpha', 'A-Za-z'],
  ['ascii', '\\x00-\\x7F'],
  ['blank', '\\t '],
  ['cntrl', '\\x00-\\x1F\\x7F'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-\\/:-@\\[-`{-~'],
  ['space', '\\t-\\r '],
  ['upper', 'A-Z'],
  ['word', '\\w'],
  ['xdigit', '0-9A-Fa-f'],
]);

const TOKEN = /\\[pPx]\{[^}]*\}|\\[pP].|\\.|\[:[a-z]+:\]|\[\^?\]?|\(\?P<|\{\d+(?:,\d*)?\}|./gsu;

function translateEscape(token: string, inClass: boolean): string {
  const letter = token.slice(1, 2);
  if (/^\\x\{/.test(token)) return `\\u${token.slice(2)}`;
  if (/^\\[pP][^{]/.test(token)) return `\\${letter}{${token.slice(2)}}`;
  if (letter === 'A') return '(?<![^])';
  if (letter === 'z') return '(?![^])';
  const isNeeded = /[\dA-Za-z^$\\.*+?()[\]{}|/]/.test(letter) || (inClass && letter === '-');
  return isNeeded ? token : token.slice(1);
}

/** The ECMAScript form of a KCL regular expression; `undefined` if it is invalid or has no such form. */
export function translatePattern(written: string): Pattern | undefined {
  const [prefix = '', modes = ''] = /^\(\?([ims]+)\)/.exec(written) ?? [];
  const tokens = written.slice(prefix.length).match(TOKEN) ?? [];
  let source = '';
  let inClass = false;
  for (const [index, token] of tokens.entries()) {
    if (token.startsWith('\\')) source += translateEscape(token, inClass);
    else if (inClass && token.startsWith('[')) {
      const named = POSIX_CLASSES.get(token.slice(2, -2));
      // KCL reads any other `[` as a class inside the class.
      if (named === undefined) return undefined;
      source += named;
    } else if (token.startsWith('[')) {
      inClass = !token.startsWith('[:');
      source += inClass ? token.replace(']', '\\]') : token;
    } else if (inClass) {
      inClass = token !== ']';
      const isBesideSet =
        token === '-' && [tokens[index - 1], tokens[index + 1]].some((each) => /^\\[dswp]/i.test(each ?? ''));
      source += isBesideSet ? '\\-' : token;
    } else source += token === '(?P<' ? '(?<' : /^[\]{}]$/.test(token) ? `\\${token}` : token;
  }
  const flags = `${Array.from(new Set(modes)).sort().join('')}u`;
  if (!modes.includes('m')) source = source.replaceAll('(?<![^])', '^').replaceAll('(?![^])', '$');
  try {
    new RegExp(source, flags);
    return { source, flags };
  } catch {
    return undefined;
  }
}
