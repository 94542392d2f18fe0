import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readVersionFile } from '../../src/policy/version-files.js';
import { covers, nextVersion, parseVersion } from '../../src/policy/version.js';
import { runs } from '../support/property.js';

function version(text: string) {
  const parsed = parseVersion(text);
  if (!parsed) throw new Error(`${text} is not a version`);
  return parsed;
}

test.each([
  ['1.2.3', '2.0.0', 'major'],
  ['1.2.3', '1.3.0', 'minor'],
  ['1.2.3', '1.2.4', 'none'],
  ['1.2.3', '2.0.0-rc.1', 'major'],
  ['1.2.3', '1.2.3+build.2', 'none'],
  ['0.2.0', '0.3.0', 'major'],
  ['0.2.0', '0.2.1', 'minor'],
  ['0.9.9', '1.0.0', 'major'],
  ['0.0.1', '0.0.2', 'major'],
  ['0.0.1', '0.1.0', 'major'],
  ['0.0.0', '0.0.1', 'major'],
  ['2.0.0-rc.9', '2.0.0-rc.10', 'major'],
  ['2.0.0-rc.1', '2.0.0', 'major'],
  ['2.0.0-rc.1', '2.0.0-rc.1', 'none'],
  ['v1.8.5', '2.0.0', 'major'],
  ['1.9', '1.10', 'minor'],
  ['1.35', '1.35.0', 'none'],
  ['1', '2', 'major'],
  ['2024.01.5', '2024.02.0', 'minor'],
])('%s to %s covers at most %s', (from, to, most) => {
  const covered = (['major', 'minor', 'none'] as const).find((bump) => covers(version(from), version(to), bump));
  expect(covered).toBe(most);
});

test.each(['', 'latest', '1.2.3.4', '1.x', '^1.2.3', '1.2.3-', '2024-01-15', '1..2', `1.${'9'.repeat(30)}`])(
  '%j is not a version',
  (text) => expect(parseVersion(text)).toBeUndefined(),
);

test.each([
  ['1.2.3', '2.0.0', '1.3.0'],
  ['v1.8.5', 'v2.0.0', 'v1.9.0'],
  ['1.35', '2.0', '1.36'],
  ['3', '4', '3.1'],
  ['0.3.1', '0.4.0', '0.3.2'],
  ['0.3', '0.4', '0.3.1'],
  ['0.0.7', '0.0.8', '0.0.8'],
  ['1.2.3+build', '2.0.0', '1.3.0'],
  ['2.0.0-rc.1', '2.0.0-rc.2', '2.0.0-rc.2'],
  ['2.0.0-beta', '2.0.0-beta.1', '2.0.0-beta.1'],
])('after %s come %s and %s', (from, major, minor) => {
  expect([nextVersion(version(from), 'major'), nextVersion(version(from), 'minor')]).toEqual([major, minor]);
});

test('a suggested version always covers the bump', () => {
  const spelling = fc.stringMatching(/^v?[0-2](\.[019]{1,2}){1,2}(-(rc|[0-9]|a9|b1|-)(\.(x|[0-9]{1,2})){0,2})?$/);
  const property = fc.property(spelling, fc.constantFrom('major', 'minor' as const), (text, bump) =>
    covers(version(text), version(nextVersion(version(text), bump)), bump),
  );
  fc.assert(property, runs(500));
});

test.each([
  ['package.json', '{\n  "version": "1.2.3"\n}', undefined, '1.2.3', 2],
  ['api.yaml', 'info:\n  version: 1.10\n', 'info.version', '1.10', 2],
  ['Cargo.toml', '[dependencies]\na = { version = "1.2.3" }\n[package]\nversion = "1.2.3"\n', undefined, '1.2.3', 4],
  ['pyproject.toml', "project.version = '0.4'\n", undefined, '0.4', 1],
  ['VERSION', '# The schemas.\nv2.1.0\n', undefined, 'v2.1.0', 2],
])('the version in %s is found', async (path, text, key, found, line) => {
  expect(await readVersionFile({ path, text }, key)).toMatchObject({ text: found, origin: { file: path, line } });
});

test.each([
  ['package.json', '{}', 'suspicious', 1],
  ['package.json', '{\n"version": }', 'error', 2],
  ['Cargo.toml', '[package]\nversion = \n', 'error', 2],
  ['VERSION', '\n', 'suspicious', 1],
])('%s with %j gives a diagnostic', async (path, text, kind, line) => {
  expect(await readVersionFile({ path, text })).toMatchObject({ kind, origin: { file: path, line } });
});
