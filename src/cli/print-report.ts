import type { Command } from 'commander';
import type { Report } from '../model/report.js';
import { formatOption } from './options.js';
import { exitWith, wantsColour } from './terminal.js';

type Render = (report: Report) => string;

const RENDERERS = {
  async text(): Promise<Render> {
    const { renderText } = await import('../report/text.js');
    return (report) => renderText(report, { colour: wantsColour() });
  },
  json: async (): Promise<Render> => (await import('../report/json.js')).renderJson,
  markdown: async (): Promise<Render> => (await import('../report/markdown.js')).renderMarkdown,
  sarif: async (): Promise<Render> => (await import('../report/sarif.js')).renderSarif,
};

export interface ReportFlags {
  readonly format: keyof typeof RENDERERS;
}

export function withReportFlags(command: Command): Command {
  return command.addOption(formatOption(...Object.keys(RENDERERS)));
}

export async function printReport(work: Promise<Report>, { format }: ReportFlags): Promise<void> {
  const [report, render] = await Promise.all([work, RENDERERS[format]()]);
  process.stdout.write(render(report));
  exitWith(report.passed);
}
