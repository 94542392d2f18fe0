#!/usr/bin/env node
// Starts the command's bundle from V8's code cache. Compiling it anew is a quarter of a small check,
// and Node keeps such a cache itself only from version 22.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { Script } from 'node:vm';

/** A hash of the bundle, which the build fills in. V8 itself checks only the source's length. */
declare const BUNDLE_HASH: string;

/** The cache is code, so it lives where only the user can write. Each command runs other parts, and has its own. */
function cacheFile(): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, XDG_CACHE_HOME } = process.env;
  const command = process.argv[2] ?? '';
  if (NODE_DISABLE_COMPILE_CACHE || !/^(?:check|audit|resolve|validate)$/.test(command)) return undefined;
  return join(
    XDG_CACHE_HOME || join(homedir(), '.cache'),
    'schema-warden',
    `${command}-${process.version}-${process.arch}`,
  );
}

/** The cache only saves time, so a read-only or missing home is no error. */
function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function save(file: string, script: Script): void {
  const draft = `${file}.${process.pid}`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(draft, Buffer.concat([Buffer.from(BUNDLE_HASH), script.createCachedData()]));
  renameSync(draft, file);
}

const require = createRequire(import.meta.url);

/** Node's own modules have a code cache too, which V8 refuses once its flags have changed. */
function setFlags(flags: string): void {
  for (const name of ['node:child_process', 'node:crypto']) require(name);
  (require('node:v8') as { setFlagsFromString(flags: string): void }).setFlagsFromString(flags);
}

// Runs are short and build much that stays alive: inlining costs more than it gains, and so does a young generation
// that grows slowly. The old one grows less than usual, for large audits. A later V8 may not know these flags.
if (parseInt(process.versions.v8) <= 13)
  setFlags('--no-turbo-inlining --semi-space-growth-factor=32 --heap-growing-percent=50');

const url = new URL('./command.cjs', import.meta.url);
const file = ifPossible(cacheFile);
const stored = file === undefined ? undefined : ifPossible(() => readFileSync(file));
const cachedData =
  stored?.toString('latin1', 0, BUNDLE_HASH.length) === BUNDLE_HASH ? stored.subarray(BUNDLE_HASH.length) : undefined;
// The bundle is ASCII, and read as Latin-1 it is neither decoded nor copied.
const script = new Script(readFileSync(url, 'latin1'), {
  filename: fileURLToPath(url),
  cachedData,
});
// At the exit, the cache also holds the functions that were compiled on first use.
if (file !== undefined && script.cachedDataRejected !== false)
  process.on('exit', () => ifPossible(() => save(file, script)));
(script.runInThisContext() as (require: NodeJS.Require, url: string) => void)(require, url.href);
