import { describe, expect, it } from 'vitest';
import { parseRange, parseVersion, selectVersion } from '../../src/dialects/okyline/registry/ranges.js';
import { checkChange, runCli, runForReport } from '../support/cli.js';
import { createRepository, json, type Files } from '../support/repository.js';
import { compare, Importing, load, resolveText, validatorOf } from './workspace.js';

const LIBRARY = json({
  $okylineVersion: '1.7.0',
  $id: 'yard.parts',
  $version: '1.2.0',
  $oky: {},
  $defs: {
    Dock: { 'bay|@ (1..9)': 4, 'zone|($ZONE)': 'N', 'tag|~$Tag~': 'T1', 'load|(%Light)': 1, note: 'x' },
    Stamp: { 'by|@ {1,20}': 'Ada', 'side|($ZONE)': 'N', '$requiredIf side($ZONE)': ['by'] },
    Spare: { 'size|(0..3)': 1 },
    Hidden: { x: 1 },
    $private: ['Hidden'],
  },
  $nomenclature: { ZONE: 'N,S,E' },
  $format: { Tag: '^T[0-9]$' },
  $compute: { Light: 'it < %Most', Most: '10', $public: ['Light'] },
});

/** It gives the library's names other meanings, which must not reach what it imports. */
const importer = (range = '^1.2.0', rest: object = {}) => ({
  $okylineVersion: '1.7.0',
  $version: '3.0.0',
  $deps: { 'yard.parts': range },
  $oky: {
    $ref: '&Signed',
    dock: '&Berth',
    'area|($AREA)': 'N',
    'label|~$Label~': 'T1',
    'kg|(%Fits)': 1,
    'own|($ZONE)': 'W',
  },
  $defs: { $import: { Berth: '&yard.parts.Dock', Signed: '&yard.parts.Stamp' } },
  $nomenclature: { ZONE: 'W', $import: { AREA: '&yard.parts.ZONE' } },
  $format: { Tag: '^X$', $import: { Label: '&yard.parts.Tag' } },
  $compute: { Most: '0', $import: { Fits: '&yard.parts.Light' } },
  ...rest,
});
const withLibrary = (schema: unknown, library = LIBRARY) => new Importing(schema, { 'parts.oky.json': library });
const released = (version: string, from = '', to = '') => LIBRARY.replace('1.2.0', version).replace(from, to);

describe('an Okyline range', () => {
  it.each([
    ['1.3.0', '1.3.0 1.3.1', '1.3.0', '1.3.0'],
    ['~1.3.0', '1.2.9 1.3.1 1.3.10 1.3.11-rc 1.4.0', '1.3.10', '1.3.10'],
    ['^0.3.0', '0.3.0 0.9.0+b1 1.0.0', '0.9.0', '0.9.0'],
    ['~1.3.0', '1.3.4-rc.2 1.3.4-rc.10', undefined, '1.3.4-rc.10'],
    ['~1.3.0', '1.3.0-rc.1', undefined, undefined],
    ['~1.3.0-rc.0', '1.3.0-beta 1.3.0-rc.1', '1.3.0-rc.1', '1.3.0-rc.1'],
  ])('%s selects from %s', (range, available, ...selected) => {
    const versions = available.split(' ').map((text) => parseVersion(text)!);
    const selectFor = (own: string) => selectVersion(parseRange(range)!, versions, parseVersion(own))?.version;
    expect(['1.0.0', '1.0.0-dev'].map(selectFor)).toEqual(selected);
  });
});

describe('Okyline imports', () => {
  it('keep the scope of their file, also once resolved', async () => {
    const schema = withLibrary(importer());
    const resolved = await resolveText(schema);
    expect(resolved).not.toMatch(/\$import|\$deps/);
    expect(await compare(schema, resolved)).toEqual([]);
    const good = {
      by: 'Bo',
      side: 'S',
      dock: { bay: 1, zone: 'E', tag: 'T2', load: 9 },
      area: 'S',
      label: 'T3',
      kg: 9,
      own: 'W',
    };
    const bad = {
      by: 'Bo',
      side: 'W',
      dock: { bay: 1, zone: 'W', tag: 'X', load: 10 },
      area: 'W',
      label: 'X',
      kg: 10,
      own: 'N',
    };
    for (const validate of [await validatorOf(schema), await validatorOf(resolved)])
      expect([validate(good).length, validate(bad).length]).toEqual([0, 8]);
  });

  it('take the local scope with `$override`', async () => {
    const validate = await validatorOf(
      withLibrary(importer('^1.2.0', { $oky: { $ref: '&Signed', 'side|$override ($ZONE)': 'W' } })),
    );
    expect(['W', 'N'].map((side) => validate({ by: 'Bo', side }).length)).toEqual([0, 1]);
  });

  it('keep the `$decimalScale` and `$additionalProperties` of their file', async () => {
    const library = (rest: object) =>
      json({
        $id: 'tax',
        $version: '1.0.0',
        $oky: {},
        $defs: { Sum: { 'a|(%Tiny)': 0.5 } },
        $compute: { Tiny: 'it == 0' },
        ...rest,
      });
    const schema = {
      $version: '1.0.0',
      $decimalScale: 2,
      $deps: { tax: '1.0.0' },
      $oky: { s: '&Sum' },
      $defs: { $import: { Sum: '&tax.Sum' } },
    };
    const faults = async (rest: object, s: object) =>
      (await validatorOf(withLibrary(schema, library(rest))))({ s }).length;
    expect([await faults({}, { a: 0.001 }), await faults({ $decimalScale: 4 }, { a: 0.001 })]).toEqual([0, 1]);
    expect([await faults({}, { z: 1 }), await faults({ $additionalProperties: true }, { z: 1 })]).toEqual([1, 0]);
  });

  const only = ($defs: object, rest: object = {}) => ({
    $version: '1.0.0',
    $deps: { 'yard.parts': '^1.0.0' },
    $oky: {},
    $defs,
    ...rest,
  });
  const dock = { $import: { A: '&yard.parts.Dock' } };

  it.each<[object, string]>([
    [only({ $import: { A: '&yard.parts.Hidden' } }), 'has no public definition `Hidden`.'],
    [only({ $import: { A: '&yard.parts.ZONE' } }), 'has no public definition `ZONE`.'],
    [only({}, { $compute: { $import: { A: '&yard.parts.Most' } } }), 'has no public compute `Most`.'],
    [only({ $import: { A: '&Dock' } }), 'An import is the `$id`'],
    [only({ $import: { '->A': '&yard.parts.Dock' } }), 'no valid name for an import'],
    [only({ ...dock, A: 1 }), 'both declared and imported'],
    [only({}, dock), '`$import` belongs inside'],
    [only(dock, { $deps: undefined }), 'is not in `$deps`'],
    [only(dock, { $version: undefined }), 'needs a `$version`'],
    [only(dock, { $deps: { 'yard.parts': '>=1' } }), 'must have the form'],
    [only(dock, { $deps: { 'yard.parts': '^2.0.0' } }), 'The repository has `1.2.0`.'],
    [only({ $import: { A: '&yard.part.Dock' } }, { $deps: { 'yard.part': '1.2.0' } }), 'Did you mean `yard.parts`?'],
    [only({}, { $oky: { a: '&yard.parts.Dock' } }), 'Import it under `$import`'],
    [only({ A: 1, $public: ['A'], $private: ['A'] }), 'not both'],
    [only({ A: 1, $private: [] }), 'must not be empty'],
    [only({ A: 1, $public: ['B'] }), 'which `$defs` lacks'],
    [only({ $import: { A: '&me.B' }, B: 1 }, { $id: 'me', $deps: { me: '1.0.0' } }), 'in a cycle'],
  ])('refuse %j', async (schema, words) => {
    const { diagnostics } = await load(withLibrary(schema));
    expect(diagnostics).toMatchObject([{ kind: 'error', message: expect.stringContaining(words) }]);
  });

  it('tolerate a dependency that nothing is imported from', async () => {
    expect((await load(only({}, { $deps: { absent: '1.0.0' } }))).diagnostics).toEqual([]);
  });

  it('work in `validate`, `resolve` and `audit`', () => {
    const files = {
      'lib/parts.json': LIBRARY,
      'app.json': json(importer()),
      'data.json': json({ by: 'Bo', dock: { bay: 0 } }),
    };
    const { directory } = createRepository(files);
    const { status, stdout, stderr } = runCli(directory, 'validate', 'app.json', 'data.json');
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('`dock.bay` is `0`')]);
    expect(runCli(directory, 'resolve', 'app.json').stdout).toContain('bay|@ (1..9)');
    const unused = runForReport(directory, 'audit').findings.map(
      ({ location, subject }) => `${location.file} ${subject}`,
    );
    expect(unused.sort()).toEqual(['app.json Most', 'app.json Tag', 'lib/parts.json Hidden']);
  }, 100_000);
});

describe('a change to a shared Okyline schema', { timeout: 100_000 }, () => {
  const base = { 'parts.json': LIBRARY, 'app.json': json(importer()) };

  /** The errors and warnings: each with its file, its line's key, and the files that it reaches. */
  function check(before: Files, after: Files) {
    const { status, findings } = checkChange(before, after);
    const loud = findings
      .filter(({ level }) => level !== 'notice')
      .map(({ rule, location, excerpt, affected }) => {
        const reached = [...new Set(affected.map(({ file }) => file))].sort().join();
        return `${rule} ${location.file} ${/"([^"|]*)/.exec(excerpt ?? '')?.[1]}${rule.startsWith('version') ? '' : ` ${reached}`}`;
      });
    return { status, loud: loud.filter((line) => !line.startsWith('version')).sort(), findings };
  }

  it.each([
    ['(1..9)', '(1..5)', 'constraint-tightened parts.json bay'],
    ['{1,20}', '{1,10}', 'constraint-tightened parts.json by'],
    ['N,S,E', 'N,S', 'enum-value-removed parts.json ZONE'],
    ['T[0-9]', 'T[1-9]', 'constraint-tightened parts.json Tag'],
    ['"10"', '"2"', 'constraint-tightened parts.json Most'],
  ])('from %s to %s reaches the importer whose range takes it, and no other', (from, to, finding) => {
    const pinned = { 'old.json': json(importer('~1.2.0')) };
    const { status, loud } = check({ ...base, ...pinned }, { 'parts.json': released('1.3.0', from, to) });
    expect(status).toBe(1);
    expect(loud).toContain(`${finding} app.json,parts.json`);
    expect(loud.join()).not.toContain('old.json');
  });

  it('spares an importer whose version leaves the repository', () => {
    const { status, loud, findings } = check(base, {
      'parts.json': released('2.0.0', '"by|@', '"author|@').replace('"by"', '"author"'),
    });
    expect([status, loud]).toEqual([0, []]);
    const about = findings.filter(({ affected }) => affected.some(({ file }) => file === 'app.json'));
    expect(about.map(({ rule }) => rule)).toEqual(['dependency-unavailable']);
  });

  it('still compares what such an importer declares itself', () => {
    const before = { ...base, 'parts.json': released('2.0.0') };
    const { loud } = check(before, { 'app.json': base['app.json'].replace('own|', 'own|@ ') });
    expect(loud).toEqual(['attribute-made-required app.json own app.json']);
    expect(check(before, { 'app.json': json(importer('^2.0.0')) }).loud).toContainEqual(
      expect.stringMatching(/^not-evaluated app.json yard.parts/),
    );
  });

  it('reaches an importer from a new file beside the old one', () => {
    const { loud } = check(base, { 'next.json': released('1.3.0', '(1..9)', '(1..5)') });
    expect(loud).toEqual(['constraint-tightened next.json bay app.json']);
    expect(check(base, { 'next.json': released('2.0.0', '(1..9)', '(1..5)') }).loud).toEqual([]);
  });

  it.each([
    ['(1..9)', '(1..5)', 'constraint-tightened'],
    ['{1,20}', '{1,10}', 'constraint-tightened'],
    ['N,S,E', 'N,S', 'enum-value-removed'],
    ['"10"', '"2"', 'constraint-tightened'],
    ['"note"', '"//note"', 'attribute-removed'],
  ])('from %s to %s is reported on a range that is widened across it', (from, to, rule) => {
    const next = released('2.0.0', from, to);
    const widened = { 'app.json': json(importer('^2.0.0')) };
    for (const { status, loud } of [
      check({ ...base, 'next.json': next }, widened),
      check(base, { 'parts.json': next, ...widened }),
    ]) {
      expect(status).toBe(1);
      expect(loud).toContain(`${rule} app.json yard.parts app.json`);
      expect(loud.filter((line) => !line.includes('app.json yard.parts'))).toEqual([]);
    }
  });

  it('reaches through a re-export', () => {
    const relay = json({
      $id: 'relay',
      $version: '1.0.0',
      $deps: { 'yard.parts': '^1.0.0' },
      $oky: {},
      $defs: { $import: { Quay: '&yard.parts.Dock' } },
    });
    const app = json({
      $version: '1.0.0',
      $deps: { relay: '1.0.0' },
      $oky: { q: '&Q' },
      $defs: { $import: { Q: '&relay.Quay' } },
    });
    const { loud } = check(
      { ...base, 'relay.json': relay, 'app.json': app },
      { 'parts.json': released('1.2.1', '(1..9)', '(1..5)') },
    );
    expect(loud).toEqual(['constraint-tightened parts.json bay app.json,parts.json,relay.json']);
  });

  it('counts for what is public, even if nothing imports it', () => {
    const edited = (from: string, to: string) => check(base, { 'parts.json': LIBRARY.replace(from, to) }).loud;
    expect(edited('(0..3)', '(0..2)')).toEqual(['constraint-tightened parts.json size parts.json']);
    expect(edited('"x": 1', '"x|@": 1')).toEqual([]);
    expect(edited('"Hidden"\n', '"Hidden", "Spare"\n')).toEqual(['definition-removed parts.json Hidden parts.json']);
    expect(edited('"Hidden"\n', '"Hidden", "Dock"\n')).toEqual([
      'config-broken parts.json Hidden app.json',
      'definition-removed parts.json Hidden parts.json',
    ]);
  });

  it('follows an explicit `$state`', () => {
    const stated = (state: string) => LIBRARY.replace('"$id"', `"$state": "${state}",\n  "$id"`);
    const edit = (state: string, from: string, to: string, version = '1.2.0') =>
      check(
        { ...base, 'parts.json': stated(state) },
        { 'parts.json': stated(state).replace(from, to).replace('1.2.0', version) },
      ).status;
    const addition = ['"size|', '"more": 1, "size|'] as const;
    expect([edit('FINAL', ...addition), edit('FINAL', ...addition, '1.3.0')]).toEqual([1, 0]);
    expect([edit('DRAFT', '(0..3)', '(0..2)'), edit('DRAFT', '(1..9)', '(1..5)')]).toEqual([0, 1]);
  });
});
