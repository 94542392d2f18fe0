// JUnit XML, with a test case for each finding. Only an error is a failure, so the result agrees with the exit code.
import type { Finding } from '../model/finding.js';
import { formatPosition } from '../model/origin.js';
import type { Report } from '../model/report.js';
import { adviceFor } from './advice.js';
import { atLevel, describeExcuse, describeFinding, verdictOf } from './phrases.js';
import { printable } from './printable.js';
import { isUnchecked } from './unchecked.js';

/** XML 1.0 has no way to write a lone surrogate, U+FFFE or U+FFFF. */
function escapeXml(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Readonly<Record<string, string | number>>, content: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`);
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

function isSkipped(finding: Finding): boolean {
  return finding.level !== 'error' && isUnchecked(finding);
}

function testCaseOf(finding: Finding, report: Report): string {
  const { rule, level, message, location, subject, fingerprint } = finding;
  const details = [
    `${formatPosition(location)}: ${level}: ${describeFinding(finding)}`,
    level === 'notice' ? describeExcuse(finding) : adviceFor(finding, report),
  ];
  const text = details.flatMap((line) => (line === undefined ? [] : [escapeXml(line)])).join('\n');
  const result =
    level === 'error'
      ? element('failure', { type: rule, message }, text)
      : isSkipped(finding)
        ? element('skipped', { message }, text)
        : element('system-out', {}, text);
  // Readers merge test cases of the same name, and follow them from run to run by it.
  const name = `${rule}${subject ? ` ${subject}` : ''} (${fingerprint.slice(0, 8)})`;
  return element('testcase', { classname: location.file, name }, result);
}

export function renderJunit(report: Report): string {
  const { findings, command } = report;
  const name = `schema-warden ${command}`;
  // Some readers take a report without tests for a failure.
  const cases =
    findings.length > 0
      ? findings.map((finding) => testCaseOf(finding, report))
      : [
          element(
            'testcase',
            { classname: 'schema-warden', name: command },
            element('system-out', {}, verdictOf(report)),
          ),
        ];
  const totals = { name, tests: cases.length, failures: atLevel(findings, 'error').length, errors: 0 };
  const skipped = findings.filter(isSkipped).length;
  const suite = element('testsuite', { ...totals, skipped }, `\n${cases.map((text) => `    ${text}\n`).join('')}  `);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', totals, `\n  ${suite}\n`)}\n`;
}
