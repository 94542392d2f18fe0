import type { Finding, Level } from '../../model/finding.js';
import type { Report } from '../../model/report.js';
import { counted } from '../../model/wording.js';
import { code, encodePath, link } from '../../report/gfm.js';
import type { Locate } from '../../report/markdown-finding.js';
import { shortCommit } from '../../report/phrases.js';
import { jobLabel, type Settings } from '../settings.js';

/** GitHub refuses a body over 65,536 characters. This is in bytes, and leaves room for what a later edit adds. */
export const BODY_BYTES = 60_000;

export const ICONS: Readonly<Record<Level, string>> = { error: '❌', warning: '⚠️', notice: 'ℹ️' };

/** A report, with what is needed to show it on GitHub. */
export interface Page {
  readonly report: Report;
  readonly locate: Locate;
  /** Tells this job from others. */
  readonly label?: string;
  readonly runUrl?: string;
}

export function pageFor(report: Report, settings: Settings): Page {
  const { serverUrl, repository, runUrl } = settings;
  const locate: Locate = (side, file, line) => {
    const commit = report[side];
    // A path that starts with `kcl:` is a file of an outside dependency.
    if (serverUrl === undefined || commit === null || file.startsWith('kcl:')) return undefined;
    return `${serverUrl}/${repository}/blob/${commit}/${encodePath(file)}${line === undefined ? '' : `#L${line}`}`;
  };
  return { report, locate, label: jobLabel(settings), runUrl };
}

export function productName({ label }: Page): string {
  return label === undefined ? 'Schema Warden' : `Schema Warden (${code(label)})`;
}

export function footer({ report: { command, base, head, filesChecked }, runUrl }: Page): string {
  const against =
    base === null ? '' : `${command === 'check' ? ' against' : ', with versions since'} ${shortCommit(base)}`;
  const checked = `Checked ${counted(filesChecked, 'file')} at ${shortCommit(head ?? '')}${against}`;
  return `<sub>${checked}${runUrl ? ` · ${link('Workflow run', runUrl)}` : ''}</sub>`;
}

/** Worst first. Within a level, what has a ready fix leads, so that no cap leaves it out; then what moves most values. */
export function byUrgency(findings: readonly Finding[]): Finding[] {
  const rank = ({ level, suggestion }: Finding): number =>
    Object.keys(ICONS).indexOf(level) * 2 + (suggestion === undefined ? 1 : 0);
  const moves = ({ rule, values = [] }: Finding): number => (rule === 'value-changed' ? values.length : 0);
  return findings.toSorted((a, b) => rank(a) - rank(b) || moves(b) - moves(a));
}

/** Hands out the bytes of one body, first come first served. */
export class Room {
  constructor(private bytes: number) {}

  /** The leading items that fit, rendered. */
  take<T>(items: readonly T[], most: number, render: (item: T) => string): string[] {
    const texts: string[] = [];
    for (const item of items.slice(0, most)) {
      const text = render(item);
      const size = Buffer.byteLength(text) + 8;
      if (size > this.bytes) break;
      this.bytes -= size;
      texts.push(text);
    }
    return texts;
  }
}
