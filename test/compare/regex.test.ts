import { expect, it } from 'vitest';
import { PatternTimeout, testRegex } from '../../src/model/regex.js';

it.each([
  [/^(a+)+$/, `${'a'.repeat(60)}!`],
  [/^(|a){200}b$/, 'aaaaaaaaaaaac'],
])('stops %s instead of backtracking without end', (regex, text) => {
  expect(() => testRegex(regex, text)).toThrow(PatternTimeout);
});

it('keeps apart the verdicts of patterns that differ only in their flags', () => {
  expect([/a/, /a/i, /a/].map((regex) => testRegex(regex, 'A'))).toEqual([false, true, false]);
});
