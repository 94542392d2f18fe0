import type { Change, Excuse, Observation } from '../model/finding.js';
import type { UsedWaiver } from '../model/report.js';
import { quote } from '../model/wording.js';
import { notAChange } from './assess.js';
import type { Waiver } from './policy.js';

function applies(waiver: Waiver, { observation, altered }: Change): boolean {
  if (waiver.rule !== observation.rule) return false;
  if (waiver.subject !== undefined && waiver.subject !== observation.subject) return false;
  const reached = altered.length > 0 ? altered : observation.affected;
  return (
    waiver.matches(observation.location.file) ||
    (reached.length > 0 && reached.every(({ file }) => waiver.matches(file)))
  );
}

function expiryOf({ rule, file, expires, origin }: Waiver): Change {
  const message = `The waiver of ${quote(rule)} in ${quote(file)} expired on ${expires}.`;
  const { line, column, endLine, endColumn } = origin;
  const location = { file: origin.file, line, column, side: 'head', endLine, endColumn } as const;
  return { observation: notAChange('waiver-expired', message, location), altered: [] };
}

/** Applies waivers, and keeps count of those that were used or would have been. */
export class WaiverBook {
  private readonly uses = new Map<Waiver, number>();
  private readonly missed = new Set<Waiver>();
  private readonly today = new Date().toISOString().slice(0, 10);

  constructor(private readonly waivers: readonly Waiver[]) {}

  /** A finding that sums up others is excused by a waiver of its own, or by waivers of all of them. */
  excuse(change: Change): Excuse | undefined {
    const files = new Set(change.altered.map(({ file }) => file));
    const parts = (change.parts ?? []).filter(
      ({ observation, altered }) =>
        observation.rule === change.observation.rule && altered.some(({ file }) => files.has(file)),
    );
    // A waiver for the file that the whole stands in does not cover its other files.
    const own = this.find(change, parts.length > 0);
    const found = own || parts.length === 0 ? [own] : parts.map((part) => this.find(part));
    if (!found.every((waiver) => waiver !== undefined)) return undefined;
    for (const waiver of new Set(found)) this.uses.set(waiver, (this.uses.get(waiver) ?? 0) + 1);
    return { by: 'waiver', reason: [...new Set(found.map(({ reason }) => reason))].slice(0, 3).join(' ') };
  }

  used(): UsedWaiver[] {
    return Array.from(this.uses, ([{ rule, file, reason, expires }, uses]) => ({ rule, file, reason, expires, uses }));
  }

  /** A check names only those that would have helped, so that an old waiver does not nag every pull request. */
  expired(which: 'all' | 'missed'): Change[] {
    return (which === 'all' ? this.waivers.filter((waiver) => this.isExpired(waiver)) : [...this.missed]).map(expiryOf);
  }

  private find(change: Change, needsSubject = false): Waiver | undefined {
    const fitting = this.waivers.filter(
      (waiver) => applies(waiver, change) && (!needsSubject || waiver.subject !== undefined),
    );
    const waiver = fitting.find((candidate) => !this.isExpired(candidate));
    if (!waiver) for (const expired of fitting) this.missed.add(expired);
    return waiver;
  }

  private isExpired({ expires }: Waiver): boolean {
    return expires !== undefined && expires < this.today;
  }
}

export function yamlText(text: string): string {
  if (/^[A-Za-z_][\w./-]*$/.test(text) && !/^(?:true|false|null)$/i.test(text)) return text;
  // Escapes survive any way of showing the text; invisible characters and `##[` do not.
  return JSON.stringify(text).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|#(?=#)/gu, (character) =>
    Array.from(character.split(''), (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`).join(''),
  );
}

/** The item for the policy's `waivers` list that excuses this finding and as little else as it can. */
export function waiverFor({ rule, location, subject }: Observation): string {
  return [
    `- rule: ${rule}`,
    `  file: ${yamlText(location.file)}`,
    ...(subject?.trim() ? [`  subject: ${yamlText(subject)}`] : []),
    '  reason: Say why this is acceptable.',
  ].join('\n');
}
