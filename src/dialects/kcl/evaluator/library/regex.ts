import { guardRegex } from '../../../../model/regex.js';
import { quote } from '../../../../model/wording.js';
import { KCL_LIMITS } from '../../limits.js';
import { translatePattern } from '../../syntax/patterns.js';
import { spend, spendTime } from '../runtime/budget.js';
import { fail, skipEvaluation } from '../runtime/failure.js';
import { joinTexts } from '../values/text.js';
import { bool, listOf, str, strings, type Val } from '../values/values.js';
import type { Call, Native, Natives } from './native.js';

const MOST_CACHED = 1000;
const compiled = new Map<string, RegExp | undefined>();

const search: Native = ['string pattern', (call) => bool(matchesOf(call, 1).length > 0, call.at)];

export const REGEX: Natives = {
  compile: ['pattern', (call) => bool(compile(call.text('pattern')) !== undefined, call.at)],
  findall: ['string pattern', findAll],
  match: search,
  replace: ['string pattern replace count', replace],
  search,
  split: ['string pattern maxsplit', split],
};

function compile(written: string): RegExp | undefined {
  if (!compiled.has(written)) {
    spend(100 + written.length);
    if (compiled.size >= MOST_CACHED) compiled.clear();
    const pattern = translatePattern(written);
    compiled.set(written, pattern && new RegExp(pattern.source, `${pattern.flags}g`));
  }
  return compiled.get(written);
}

/** The first `most` matches, or all if it is not positive. */
function matchesOf(call: Call, most: number): RegExpExecArray[] {
  const text = call.text('string');
  const written = call.text('pattern');
  const regex =
    compile(written) ??
    skipEvaluation(`It needs the pattern ${quote(written)}, which is invalid or uses syntax that is not known here.`);
  const matches: RegExpExecArray[] = [];
  const collect = (): void => {
    for (const match of text.matchAll(regex))
      if (matches.push(match) === most || matches.length > KCL_LIMITS.patternMatches) return;
  };
  spendTime(() => guardRegex(regex, text, collect));
  if (matches.length > KCL_LIMITS.patternMatches)
    fail('limit', `The pattern matches more often than the limit of ${KCL_LIMITS.patternMatches} times.`);
  spend(matches.length * 4);
  return matches;
}

function findAll(call: Call): Val {
  const { at } = call;
  const groupsOf = (match: RegExpExecArray): Val =>
    strings(
      match.slice(1).map((group: string | undefined) => group ?? ''),
      at,
    );
  return listOf(matchesOf(call, 0), (match) => (match.length < 3 ? str(match[0], at) : groupsOf(match)), at);
}

/** The text around the matches, with what `between` gives for each. */
function cut(
  text: string,
  matches: readonly RegExpExecArray[],
  between: (match: RegExpExecArray) => string[],
): string[] {
  let from = 0;
  const pieces = matches.flatMap((match) => {
    const before = text.slice(from, match.index);
    from = match.index + match[0].length;
    return [before, ...between(match)];
  });
  return [...pieces, text.slice(from)];
}

function replace(call: Call): Val {
  const parts = call.text('replace').split(/(\$\$|\$\{\w+\}|\$\w+)/);
  const expand = (match: RegExpExecArray): string[] => {
    spend(parts.length);
    return parts.map((part, index) => {
      if (index % 2 === 0 || part === '$$') return index % 2 === 0 ? part : '$';
      const name = part.replace(/[${}]/g, '');
      return (/^\d+$/.test(name) ? match[Number(name)] : match.groups?.[name]) ?? '';
    });
  };
  return str(joinTexts(cut(call.text('string'), matchesOf(call, call.count('count', 0)), expand), ''), call.at);
}

function split(call: Call): Val {
  const most = call.count('maxsplit', 0);
  const pieces = cut(call.text('string'), matchesOf(call, most), () => []);
  // KCL drops what follows the last cut that it is allowed.
  return strings(most > 0 ? pieces.slice(0, most) : pieces, call.at);
}
