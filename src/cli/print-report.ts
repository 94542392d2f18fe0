import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../model/diagnostic.js';
import type { Report } from '../model/report.js';
import { quote } from '../model/wording.js';
import { formatOption } from './options.js';
import { exitWith, wantsColour } from './terminal.js';

type Render = (report: Report, options: { readonly colour: boolean }) => string;

const RENDERERS = {
  text: async (): Promise<Render> => (await import('../report/text.js')).renderText,
  json: async (): Promise<Render> => (await import('../report/json.js')).renderJson,
  markdown: async (): Promise<Render> => (await import('../report/markdown.js')).renderMarkdown,
  sarif: async (): Promise<Render> => (await import('../report/sarif.js')).renderSarif,
  gitlab: async (): Promise<Render> => (await import('../report/gitlab.js')).renderGitlab,
  junit: async (): Promise<Render> => (await import('../report/junit.js')).renderJunit,
};

export interface ReportFlags {
  readonly format: keyof typeof RENDERERS;
  readonly output?: string;
}

export function withReportFlags(command: Command): Command {
  return command
    .addOption(formatOption(...Object.keys(RENDERERS)))
    .option('--output <file>', 'write the report to this file, and print it as text');
}

function writeReport(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  } catch (cause) {
    throw new UsageError(`The report cannot be written to ${quote(file)}: ${(cause as Error).message}`, { cause });
  }
}

export async function printReport(work: Promise<Report>, { format, output }: ReportFlags): Promise<void> {
  const [report, render] = await Promise.all([work, RENDERERS[format]()]);
  // The log of a CI job must still say why it failed.
  const print = output === undefined ? render : await RENDERERS.text();
  process.stdout.write(print(report, { colour: wantsColour() }));
  if (output !== undefined) writeReport(output, render(report, { colour: false }));
  exitWith(report.passed);
}
