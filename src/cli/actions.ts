import type { Diagnostic } from '../model/diagnostic.js';
import type { Report } from '../model/report.js';
import { counted } from '../model/wording.js';
import { printable } from '../report/printable.js';
import type { AuditOptions, CheckOptions, ResolveOptions, ValidateOptions } from '../engine/options.js';
import { problemOf } from '../engine/problem.js';

// Each command loads its own code, so that none pays for another's.

export type ExitCode = 0 | 1 | 2;

type Flags<Options, Format> = Options & { readonly format: Format };
type ReportFormat = 'text' | 'json' | 'markdown' | 'sarif';

function wantsColour(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? process.stdout.isTTY && TERM !== 'dumb' : !/^(?:0|false)$/.test(FORCE_COLOR);
}

async function rendererOf(format: ReportFormat): Promise<(report: Report) => string> {
  if (format === 'json') return (await import('../report/json.js')).renderJson;
  if (format === 'markdown') return (await import('../report/markdown.js')).renderMarkdown;
  if (format === 'sarif') return (await import('../report/sarif.js')).renderSarif;
  const { renderText } = await import('../report/text.js');
  return (report) => renderText(report, { colour: wantsColour() });
}

async function printReport(work: Promise<Report>, format: ReportFormat): Promise<ExitCode> {
  const [report, render] = await Promise.all([work, rendererOf(format)]);
  process.stdout.write(render(report));
  return report.passed ? 0 : 1;
}

async function printDiagnostics(stream: NodeJS.WriteStream, diagnostics: readonly Diagnostic[]): Promise<void> {
  const { renderDiagnostic } = await import('../report/diagnostics.js');
  const errorsFirst = diagnostics.toSorted((a, b) => Number(b.kind === 'error') - Number(a.kind === 'error'));
  stream.write([...new Set(errorsFirst.map((diagnostic) => `${renderDiagnostic(diagnostic)}\n`))].join(''));
}

export async function runCheck(flags: Flags<CheckOptions & { label?: string[] }, ReportFormat>): Promise<ExitCode> {
  const { check } = await import('../engine/check.js');
  return printReport(check({ ...flags, labels: flags.label }), flags.format);
}

export async function runAudit(folders: string[], flags: Flags<AuditOptions, ReportFormat>): Promise<ExitCode> {
  const { audit } = await import('../engine/audit.js');
  const status = (text: string): void => {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb') process.stderr.write(`\r\x1b[K${text}`);
  };
  const onProgress = (done: number, all: number): void =>
    status(`Auditing ${counted(all, 'file')}: ${Math.floor((100 * done) / all)}%`);
  return printReport(
    audit({ ...flags, folders, onProgress }).finally(() => status('')),
    flags.format,
  );
}

type ResolveFlags = Omit<ResolveOptions, 'files'> & { origins?: boolean; define?: Record<string, string> };

export async function runResolve(files: string[], flags: Flags<ResolveFlags, 'yaml' | 'json'>): Promise<ExitCode> {
  const { resolve } = await import('../engine/resolve.js');
  const { resolved, documents, diagnostics, printed } = await resolve({ ...flags, files, defines: flags.define });
  if (printed) {
    // As `kcl run` does, except that JSON must stay parseable.
    (flags.format === 'json' ? process.stderr : process.stdout).write(printed.split('\n').map(printable).join('\n'));
  }
  await printDiagnostics(process.stderr, diagnostics);
  if (!resolved) return 1;
  const { renderDocuments } = await import('../report/document.js');
  process.stdout.write(renderDocuments(documents, { format: flags.format, origins: flags.origins ?? false }));
  return 0;
}

type ValidateFlags = Omit<ValidateOptions, 'schema' | 'data'>;

export async function runValidate(
  schema: string,
  data: string[],
  flags: Flags<ValidateFlags, 'text' | 'json'>,
): Promise<ExitCode> {
  const { validate } = await import('../engine/validate.js');
  const { valid, diagnostics } = await validate({ ...flags, schema, data });
  if (flags.format === 'json') {
    const { jsonDocument } = await import('../report/json.js');
    process.stdout.write(jsonDocument({ valid, problems: diagnostics.map(problemOf) }));
  } else {
    await printDiagnostics(process.stdout, diagnostics);
    const subject = data.length === 1 ? `${printable(data.join())} is` : `${counted(data.length, 'file')} are`;
    if (valid) process.stdout.write(`${subject} valid.\n`);
  }
  return valid ? 0 : 1;
}

export async function runRules(
  id: string | undefined,
  flags: { format: 'text' | 'json' | 'markdown' },
): Promise<ExitCode> {
  process.stdout.write((await import('../report/rules.js')).renderRules(flags.format, id));
  return 0;
}
