import { createHash } from 'node:crypto';
import type { Change, Finding, Observation } from '../model/finding.js';
import type { Assessed } from './assess.js';
import type { LineText } from './version-rules.js';
import { waiverFor } from './waivers.js';

/** A minified file is one line, which would otherwise be repeated in each of its findings. */
const LONGEST_EXCERPT = 2000;

const POSITION = /:\d+:\d+|\bline \d+/g;

const LEVEL_ORDER = ['error', 'warning', 'notice'];
const IMPACT_ORDER = ['breaking', null, 'risky', 'safe'];

function severityOf({ level, observation }: Assessed): number {
  const isBroken = observation.rule === 'resolution-error' || observation.rule === 'config-broken';
  const impact = isBroken && level === 'error' ? -1 : IMPACT_ORDER.indexOf(observation.impact);
  return LEVEL_ORDER.indexOf(level) * 10 + impact;
}

function byText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function byPlace(a: Observation, b: Observation): number {
  const [here, there] = [a.location, b.location];
  const order = byText(here.file, there.file) || here.line - there.line || here.column - there.column;
  return order || byText(a.rule, b.rule) || byText(a.message, b.message);
}

/** Holds no position, and no value that a further push may adjust. */
function identityOf({ observation, stableText }: Change): string {
  const { rule, location, subject, impact } = observation;
  const message = stableText ?? observation.message;
  // Which configs break, and where, changes with every rebase.
  const isNamedBySubject =
    rule === 'config-broken' || (subject !== undefined && (impact !== null || rule.startsWith('version-')));
  return JSON.stringify([rule, location.file, subject, isNamedBySubject ? '' : message.replace(POSITION, '')]);
}

/** The findings by place, with their fingerprints. Equal ones are numbered by place, so that levels do not matter. */
export function withFingerprints<Item extends Change>(items: readonly Item[]): { item: Item; fingerprint: string }[] {
  const occurrences = new Map<string, number>();
  return items
    .toSorted((a, b) => byPlace(a.observation, b.observation))
    .map((item) => {
      const identity = identityOf(item);
      const occurrence = occurrences.get(identity) ?? 0;
      occurrences.set(identity, occurrence + 1);
      return { item, fingerprint: createHash('sha256').update(`${identity}${occurrence}`).digest('hex').slice(0, 20) };
    });
}

/** Worst first, each with its fingerprint, its line, and the waiver that would excuse it. */
export function toFindings(assessed: readonly Assessed[], lineText: LineText, policyFile: string): Finding[] {
  return withFingerprints(assessed)
    .sort((a, b) => severityOf(a.item) - severityOf(b.item))
    .map(({ item: { observation, level, excuse, versionFiles, acceptBy }, fingerprint }) => {
      const { rule, effect, impact, ...details } = observation;
      const { side, file, line } = observation.location;
      const text = lineText(side, file, line);
      const excerpt = text !== undefined && text.length <= LONGEST_EXCERPT ? text : undefined;
      const waiver = level === 'error' && file !== policyFile ? waiverFor(observation) : undefined;
      return { rule, effect, impact, level, ...details, fingerprint, excerpt, excuse, versionFiles, acceptBy, waiver };
    });
}
