import { writeSync } from 'node:fs';
import { CHILD_VARIABLE } from '../engine/memory.js';
import type { Diagnostic } from '../model/diagnostic.js';

export function wantsColour(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? process.stdout.isTTY && TERM !== 'dumb' : !/^(?:0|false)$/.test(FORCE_COLOR);
}

/** Replaces the line of progress on a terminal. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.env.TERM === 'dumb') return;
  const descriptor = process.env[CHILD_VARIABLE];
  if (descriptor) writeSync(Number(descriptor), `\r\x1b[K${text}`);
  else if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export function exitWith(passed: boolean): void {
  process.exitCode ??= passed ? 0 : 1;
}

export async function printDiagnostics(stream: NodeJS.WriteStream, diagnostics: readonly Diagnostic[]): Promise<void> {
  const { renderDiagnostic } = await import('../report/diagnostics.js');
  const errorsFirst = diagnostics.toSorted((a, b) => Number(b.kind === 'error') - Number(a.kind === 'error'));
  stream.write([...new Set(errorsFirst.map((diagnostic) => `${renderDiagnostic(diagnostic)}\n`))].join(''));
}
