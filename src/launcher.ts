#!/usr/bin/env node
// Sets up V8 before the command's code is compiled.
import 'node:child_process';
import 'node:crypto';
import module from 'node:module';
import { setFlagsFromString } from 'node:v8';

// Runs are short and build much that stays alive: inlining costs more than it gains, and so does a young generation
// that grows slowly. The old one grows less than usual, for large audits. A later V8 may not know these flags.
// Node's own modules are imported first, because V8 refuses their code cache once its flags have changed.
const v8 = parseInt(process.versions.v8);
// V8 11 also optimises so early that a short run ends before the work pays off.
if (v8 === 11) setFlagsFromString('--interrupt-budget=1000000');
if (v8 <= 13) setFlagsFromString('--no-turbo-inlining --semi-space-growth-factor=32 --heap-growing-percent=50');

// Node has this from version 22.8.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

void import('./cli.js');
