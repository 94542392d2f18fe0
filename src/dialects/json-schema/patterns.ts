import type { Pattern } from '../../model/schema.js';

function compiles({ source, flags }: Pattern): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}

/**
 * Reads a `pattern` with Unicode rules, as Ajv does, or else without them, which allows escapes such as `\_`.
 * Go's and Python's `(?i)` and `(?P<name>` are common in Helm charts. Nothing if it is no regular expression.
 */
export function readPattern(written: string): Pattern | undefined {
  const [prefix = '', inline = ''] = /^\(\?([ims]{1,3})\)/.exec(written) ?? [];
  const source = written.slice(prefix.length).replace(/(?<!\\)\(\?P</g, '(?<');
  return [`${inline}u`, inline].map((flags) => ({ source, flags })).find(compiles);
}
