import manifest from '../../package.json' with { type: 'json' };
import type { Finding, Level, Location } from '../model/finding.js';
import type { Report } from '../model/report.js';
import { RULE_IDS, RULES, type RuleId } from '../model/rules.js';
import { encodePath } from './gfm.js';
import { jsonDocument } from './json.js';
import { describeFinding, isAlert } from './phrases.js';
import { usualLevel } from './rules.js';

/** GitHub refuses a run with more. */
const MOST_RESULTS = 25_000;
const SARIF_LEVELS: Readonly<Record<Level, string>> = { error: 'error', warning: 'warning', notice: 'note' };

/** Accepted changes are left out, because code scanning ignores `suppressions` and opens an alert for every result. */
export function renderSarif(report: Report): string {
  const findings = report.findings.filter(isAlert);
  const omitted = findings.length - MOST_RESULTS;
  const notifications = omitted > 0 ? [{ message: { text: `The ${omitted} mildest findings are left out.` } }] : [];
  return jsonDocument({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Schema Warden', version: manifest.version, rules: RULE_IDS.map(descriptorOf) } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        columnKind: 'utf16CodeUnits',
        results: findings.slice(0, MOST_RESULTS).map(resultOf),
      },
    ],
  });
}

function descriptorOf(id: RuleId): object {
  const { summary, reason, advice } = RULES[id];
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${reason}` },
    help: { text: advice },
    defaultConfiguration: { level: SARIF_LEVELS[usualLevel(id)] },
  };
}

function resultOf(finding: Finding): object {
  const { rule, level, location, fingerprint, suggestion, impact, effect, code, witness } = finding;
  const artifactLocation = { uri: encodePath(location.file), uriBaseId: '%SRCROOT%' };
  const replacement = { deletedRegion: { startLine: location.line }, insertedContent: { text: suggestion } };
  return {
    ruleId: rule,
    ruleIndex: RULE_IDS.indexOf(rule),
    level: SARIF_LEVELS[level],
    message: { text: messageOf(finding) },
    locations: [{ physicalLocation: { artifactLocation, region: regionOf(location) } }],
    partialFingerprints: { 'schemaWarden/v1': fingerprint },
    fixes:
      suggestion === undefined ? undefined : [{ artifactChanges: [{ artifactLocation, replacements: [replacement] }] }],
    properties: { impact, effect, side: location.side, code, witness },
  };
}

function messageOf(finding: Finding): string {
  const text = describeFinding(finding);
  // SARIF reads `[text](address)` as a link even in plain text.
  return text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
}

function regionOf({ line, column, endLine, endColumn }: Location): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}
