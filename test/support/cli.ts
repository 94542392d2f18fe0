import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import type { Report } from '../../src/model/report.js';
import { createRepository, type Files } from './repository.js';

/** The bundles under test: those that `build.ts` made, unless `SCHEMA_WARDEN_DIST` was set to another build. */
export const DIST = resolve(process.env.SCHEMA_WARDEN_DIST!);

export function runCli(directory: string, ...args: string[]) {
  const options = { cwd: directory, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 100_000 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(DIST, 'cli.js'), ...args], options);
  return { status, stdout, stderr };
}

/** Runs `check` or `audit` and parses its report. */
export function runForReport(directory: string, ...args: string[]) {
  const { status, stdout, stderr } = runCli(directory, ...args, '--format', 'json');
  if (!stdout.startsWith('{')) throw new Error(`No report (exit ${status}): ${stderr}`);
  return { status, ...(JSON.parse(stdout) as Report) };
}

/** Commits `base`, then the changes in `head`, and checks the second commit against the first. */
export function checkChange(base: Files, head: Files, ...args: string[]) {
  const { directory, commits } = createRepository(base, head);
  return runForReport(directory, 'check', '--base', commits[0], '--head', commits[1], ...args);
}

/** The findings that a reviewer would be interrupted for, as `rule file:line:column`. */
export function loudFindings({ findings }: Pick<Report, 'findings'>) {
  return findings
    .filter(({ level, impact }) => level !== 'notice' || impact === 'breaking' || impact === 'risky')
    .map(({ rule, location }) => `${rule} ${location.file}:${location.line}:${location.column}`);
}
