import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Bundles the source as it is now, for the tests that run the command, the Action or the library. */
export default function build(project) {
  if (process.env.SCHEMA_WARDEN_DIST) return undefined;
  const directory = mkdtempSync(join(tmpdir(), 'warden-dist-'));
  const bundle = () => {
    execFileSync(process.execPath, [join(import.meta.dirname, '../../scripts/bundle.js'), directory]);
  };
  bundle();
  project.onTestsRerun(bundle);
  process.env.SCHEMA_WARDEN_DIST = directory;
  return () => rmSync(directory, { recursive: true, force: true });
}
