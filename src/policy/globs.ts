import picomatch from 'picomatch/posix.js';
import { isInside } from '../model/paths.js';
import { testRegex } from '../model/regex.js';
import type { PathTest } from './policy.js';

const OPTIONS = { dot: true, nonegate: true } as const;

/** A glob matches a path, or a folder above it. It also matches itself, so `[id].json` needs no escapes. */
export function globTest(written: string): PathTest {
  const glob = written.replace(/^(?:\.?\/)+/, '').replace(/\/$/, '');
  if (glob === '' || glob === '.' || glob === '**') return () => true;
  if (!/[*?[{\\]/.test(glob)) return (path) => isInside(path, glob);
  // Brackets of this kind are commoner in folder names than as groups.
  const pattern = glob.replace(/\\.|[()|]/g, (match) => (match.length === 1 ? `\\${match}` : match));
  const regexes = [pattern, `${pattern}/**`].map((each) => picomatch.makeRe(each, OPTIONS));
  // The watchdog costs too much for every path of a repository, and few wildcards cannot backtrack far.
  const canBeSlow = (glob.match(/\*+|[{+]/g)?.length ?? 0) > 4;
  return (path) =>
    isInside(path, glob) || regexes.some((regex) => (canBeSlow ? testRegex(regex, path) : regex.test(path)));
}

/** A glob that begins with `!` takes back what earlier ones matched. */
export function globsTest(globs: string | readonly string[]): PathTest {
  const tests = [globs].flat().map((glob) => ({
    wanted: !glob.startsWith('!'),
    matches: globTest(glob.replace(/^!/, '')),
  }));
  const otherwise = tests[0]?.wanted === false;
  return (path) => tests.findLast(({ matches }) => matches(path))?.wanted ?? otherwise;
}
