// What every format says about a unit's version.
import type { Finding } from '../model/finding.js';
import type { Report, VersionRow } from '../model/report.js';
import { counted, quote } from '../model/wording.js';

interface Standing {
  readonly level: 'good' | 'warning' | 'error';
  readonly text: string;
}

export function describeBump({ base, head }: VersionRow): string {
  const [before, after] = [base, head].map((version) => (version === null ? 'none' : quote(version)));
  return base === head ? `${after} (unchanged)` : `${before} → ${after}`;
}

/** The finding that says what is wrong with this version. */
export function faultOf({ file, ok }: VersionRow, { findings }: Report): Finding | undefined {
  return ok ? undefined : findings.find(({ rule, location }) => rule.startsWith('version-') && location.file === file);
}

export function standingOf(row: VersionRow, report: Report): Standing {
  const { ok, required, suggested, accepted } = row;
  const waived = accepted ? `the major bump is waived for ${counted(accepted, 'breaking change')}` : undefined;
  const withWaived = (text: string): string => (waived ? `${text}; ${waived}` : text);
  if (ok) {
    const need = describeSufficient(row);
    return { level: 'good', text: need === undefined ? (waived ?? 'no bump needed') : withWaived(need) };
  }
  const bump = required === 'none' ? 'another version' : `a ${required} bump`;
  if (faultOf(row, report)?.excuse?.by === 'waiver') return { level: 'good', text: `the need for ${bump} is waived` };
  const text = withWaived(`needs ${bump}${suggested === undefined ? '' : `: ${quote(suggested)}`}`);
  return { level: required === 'minor' ? 'warning' : 'error', text };
}

/** `undefined` if nothing asks for a bump, now or at the next release. */
function describeSufficient({ contract, required, head, next, lastRelease }: VersionRow): string | undefined {
  if (contract === 'internal') return 'internal, so any version will do';
  if (lastRelease === null) return 'not released yet';
  if (contract === 'at-release' && next !== head) {
    if (next !== undefined)
      return `the next release is ${quote(next)}${required === 'none' ? '' : `, a ${required} bump`}`;
    if (required !== 'none') return `the next release needs a ${required} bump`;
  }
  return required === 'none' ? undefined : `covers a ${required} change`;
}
