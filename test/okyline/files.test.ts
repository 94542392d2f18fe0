import { describe, expect, it } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/dialects/dialect.js';
import { okyline } from '../../src/dialects/okyline/index.js';
import { checkChange, loudFindings, runCli } from '../support/cli.js';
import { memorySnapshot } from '../support/memory-snapshot.js';
import { createRepository, json, lines, writeFiles } from '../support/repository.js';
import { LOAN } from './library.js';
import { workspaceFor } from '../support/workspace.js';

describe('Okyline files', { timeout: 100_000 }, () => {
  it('are recognised by `$oky` at the root, by name or by the policy', async () => {
    const files = {
      'a.JSON': '{"$oky": {}}',
      'assigned.txt': '{}',
      'broken.json': '{"$oky": {',
      'named.oky.json': '{}',
      'nested.json': '{"sample": {"$oky": {}}}',
      'notes.md': '{"$oky": {}}',
      'y.yaml': '$oky: {}',
    };
    const assignedDialect = (path: string) => (path === 'assigned.txt' ? ('okyline' as const) : undefined);
    const workspace = workspaceFor(okyline, memorySnapshot(files), { ...DEFAULT_SETTINGS, assignedDialect });
    expect((await workspace.partition()).flat()).toEqual([
      'a.JSON',
      'assigned.txt',
      'broken.json',
      'named.oky.json',
      'y.yaml',
    ]);
  });

  it('need the version that covers a break', () => {
    const narrowed = LOAN.replace(',LOST', '');
    const unbumped = checkChange({ 'loan.json': LOAN }, { 'loan.json': narrowed });
    expect(
      loudFindings(unbumped)
        .map((finding) => finding.split(' ')[0])
        .sort(),
    ).toEqual(['enum-value-removed', 'version-bump-missing']);
    const bumped = checkChange({ 'loan.json': LOAN }, { 'loan.json': narrowed.replace('2.3.0', '3.0.0') });
    expect([unbumped.status, bumped.status]).toEqual([1, 0]);
  });

  it('are an error when they break past recognition', () => {
    const report = checkChange({ 'loan.json': LOAN }, { 'loan.json': '{"$version": "2.' });
    expect(loudFindings(report)).toEqual(['resolution-error loan.json:1:14']);
  });

  it('resolve to YAML that validates data', () => {
    const schema = json({ $oky: { $ref: '&Item' }, $defs: { Item: { 'price|@ (>0)': '2.00', 'code|$str': '1.0' } } });
    const { directory } = createRepository({ 'item.json': schema, 'data.yaml': lines('code: "1.5"', 'price: 0') });
    writeFiles(directory, { 'flat.yaml': runCli(directory, 'resolve', 'item.json', '--format', 'yaml').stdout });
    const { status, stdout, stderr } = runCli(directory, 'validate', 'flat.yaml', 'data.yaml');
    expect(status).toBe(1);
    expect(stdout + stderr).toMatch(/^data\.yaml:2:8.*`price` is `0`, which breaks `\(>0\)`/);
  });
});
