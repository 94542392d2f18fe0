import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DIST } from '../support/cli.js';
import { temporaryDirectory, writeFiles } from '../support/repository.js';

test.each([
  ['yaml', '# 1\\u001b\nx: 1\n', ''],
  ['json', '{\n  "x": 1\n}\n', '# 1\\u001b\n'],
])('resolve as %s shows what a program prints', (format, stdout, stderr) => {
  const cwd = temporaryDirectory();
  writeFiles(cwd, { 'main.k': 'x = 1\nprint("#", x, end="\\x1b\\n")' });
  const command = [join(DIST, 'cli.js'), 'resolve', 'main.k', '--format', format];
  expect(spawnSync(process.execPath, command, { cwd, encoding: 'utf8' })).toMatchObject({ status: 0, stdout, stderr });
});
