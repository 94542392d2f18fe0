import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FILE_MODE, Listing } from '../../src/snapshot/listing.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { runs } from '../support/property.js';

// Characters on both sides of `/` in the order, and those that the records use.
const name = fc.constantFrom('a', 'a.k', 'a-b', 'a0', 'b', ' ', 'a\tb', 'é', '😀', '\uFF21', '120000 blob a', '\n');
const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
const paths = fc.uniqueArray(path, { maxLength: 30 });
const entry = (at: string) => ({ path: at, mode: FILE_MODE, id: 'abc' });

test('a listing answers as a plain list of paths does, before and after changes', () => {
  const property = fc.property(paths, paths, path, name, (first, toggled, probe, fileName) => {
    const inGitOrder = first.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    const listing = Listing.fromTree(inGitOrder.map((at) => `${FILE_MODE} blob abc\t${at}\0`).join('')).with(
      new Map(toggled.map((at) => [at, first.includes(at) ? undefined : entry(at)])),
    );
    const files = [...first, ...toggled].filter((at) => first.includes(at) !== toggled.includes(at));
    const plain = memorySnapshot(Object.fromEntries(files.map((at) => [at, ''])));
    for (const at of [probe, ...first, ...toggled])
      expect(listing.file(at)).toEqual(plain.has(at) ? entry(at) : undefined);
    for (const directory of ['', probe, fileName]) {
      expect(listing.filesIn(directory)).toEqual(plain.filesIn(directory));
      expect(listing.filesUnder(directory)).toEqual(plain.filesUnder(directory).filter((at) => at !== directory));
    }
    expect(listing.hasDirectory(fileName)).toBe(plain.hasDirectory(fileName));
    expect(listing.filesNamed(fileName)).toEqual(plain.filesNamed(fileName));
    expect(listing.links()).toEqual([]);
  });
  fc.assert(property, runs(300));
});
