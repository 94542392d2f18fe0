import fc from 'fast-check';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { auditText, newsText } from '../../src/github/bodies/audit-issue.js';
import { BODY_BYTES, pageFor } from '../../src/github/bodies/page.js';
import { commentText, fixedText } from '../../src/github/bodies/review-comment.js';
import { summaryText } from '../../src/github/bodies/summary.js';
import { readMarker } from '../../src/github/markers.js';
import type { Settings } from '../../src/github/settings.js';
import type { Report } from '../../src/model/report.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { finding, report, reportFullOf } from '../report/sample.js';
import { runs } from '../support/property.js';

const SITE = 'https://github.example';
const LAYOUT = { bytes: BODY_BYTES, mostPerSection: 40 };

function bodiesOf(report: Report) {
  const { findings, policyFile: text } = report;
  const settings = { serverUrl: SITE, repository: 'acme/schemas', name: text } as Settings;
  const page = pageFor(report, settings);
  const comment = commentText({ findings, fixed: 1, place: { path: text, line: 1 } }, page);
  const news = { added: new Set(findings.slice(0, 1)), fixed: 1, isPartial: false };
  return [
    comment,
    fixedText(comment, page),
    summaryText(page, LAYOUT),
    auditText(page, LAYOUT, news),
    newsText(news, page),
  ];
}

/** The elements of the rendered page, without the code that repository text may rightly become. */
function structureOf(markdown: string) {
  const html = marked.parse(markdown, { gfm: true, breaks: true, async: false });
  const outsideCode = html
    .replace(/<code[^>]*>[^]*?<\/code>/g, '')
    .replaceAll(new RegExp(`<a href="${SITE}/[^"]*">`, 'g'), '<a>');
  return { tags: outsideCode.match(/<[^>]*>/g), text: outsideCode.replace(/<[^>]*>|&#?\w+;/g, ' ') };
}

const PIECES = [
  ...[
    '`',
    '``',
    '```',
    '~~~',
    '\n',
    '\n\n',
    '\r',
    '\t',
    '    ',
    '|',
    '\\',
    '*',
    '**',
    '_',
    '~~',
    '$',
    '# ',
    '- ',
    '1. ',
    '> ',
    '=',
  ],
  ...[
    '@team',
    '#12',
    'GH-12',
    'a_b',
    'https://example.com',
    'www.example.com',
    'a@example.com',
    ':tada:',
    '&#64;team',
    'x',
    ' ',
  ],
  ...['<img src=x>', '</details>', '<!--', '-->', '[a](b)', '![a](b)', '[', ']', '(', ')', '[^1]', '\ud800', '\u2028'],
];

test('no repository text adds markup, a link or a mention, or takes any away', () => {
  const pagesOf = (text: string) =>
    [...bodiesOf(reportFullOf(text)), renderMarkdown(reportFullOf(text))].map(structureOf);
  const harmless = pagesOf('x');
  const texts = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 7 }).map((pieces) => pieces.join(''));
  const property = fc.property(texts, (text) => {
    for (const [index, page] of pagesOf(text).entries()) {
      expect(page.tags).toEqual(harmless[index].tags);
      expect(page.text).not.toMatch(/@\w|#\d|GH-\d|:\/\/|:tada:/);
    }
  });
  fc.assert(property, runs(100));
});

test.each([
  ['short', 'x'],
  ['long', '<語&'.repeat(600)],
  ['dense', '語'.repeat(250)],
])('5,000 findings with %s text fit in a body', (_, text) => {
  const { findings, versions, waivers, ...rest } = reportFullOf(text);
  const repeated = <T>(items: readonly T[]) => Array.from({ length: 5000 }, (_, index) => items[index % items.length]);
  const bodies = bodiesOf({
    ...rest,
    findings: repeated(findings),
    versions: repeated(versions),
    waivers: repeated(waivers),
  });
  for (const body of bodies) expect(Buffer.byteLength(body)).toBeLessThan(BODY_BYTES);
  expect(bodies[2]).toMatch(/Errors \(2,000\)[^]*Waivers used/);
});

test('a broken config has its waiver, but no advice to use it', () => {
  const [change, broken] = [
    finding({ waiver: '- rule: x' }),
    finding({ rule: 'config-broken', impact: null, waiver: '- rule: x' }),
  ].map((each) => bodiesOf(report([each]))[0]);
  expect(change).toMatch(/or waive it[^]*- rule: x/);
  expect(change).not.toContain('does not fix the fault');
  expect(broken).toMatch(/- rule: x[^]*does not fix the fault/);
  expect(broken).not.toMatch(/waive it|label/);
});

test('a marker counts only at the start, and only in its own version', () => {
  const marker = '<!-- schema-warden:1 0123456789 open aaaaaaaaaa bbbbbbbbbb -->';
  expect(readMarker(`${marker}\r\n\r\nText`)).toEqual({
    scope: '0123456789',
    kind: 'open',
    ids: ['aaaaaaaaaa', 'bbbbbbbbbb'],
    text: 'Text',
  });
  expect(readMarker(`> ${marker}`)).toBeUndefined();
  expect(readMarker(marker.replace(':1', ':2'))).toBeUndefined();
});

test('advice fits the contract', () => {
  const acceptBy = 'announce it with `!` in the title';
  const fault = finding({ rule: 'version-bump-missing', impact: null, witness: undefined });
  const versions = [
    {
      file: 'api',
      base: '1.0.0',
      head: '1.1.0',
      required: 'major',
      ok: false,
      suggested: '2.0.0',
      contract: 'at-release',
    },
  ] as const;
  const [comment, , summary] = bodiesOf(report([finding({ acceptBy }), fault], { versions }));
  expect(comment).toContain(`If the change is intended, ${acceptBy}. You can also add the label`);
  expect(comment + summary).not.toMatch(/raise the version/i);
});

test('the summary says how many files were not checked, why, and what mends it', () => {
  const policyFix = 'remote-hosts: [registry.invalid]';
  const gap = (file: string) =>
    finding({
      rule: 'not-evaluated',
      level: 'notice',
      impact: null,
      message: 'It needs `k8s`.',
      affected: [{ file, name: '', path: '' }],
      policyFix,
    });
  const [, , summary, audit] = bodiesOf(report([gap('a.k'), gap('b.k')]));
  expect(summary).toContain('2 files could not be fully checked');
  expect(summary).not.toContain('No effective schema changes');
  for (const body of [summary, audit]) {
    expect(body).toContain('- 2 files (`a.k` and `b.k`): It needs `k8s`.');
    expect(body.split(policyFix)).toHaveLength(2);
  }
});

test('the proof of a rule about updates is two documents', () => {
  const witness = { file: 'a', name: 'Job', value: { size: 1 }, previous: { size: 2 }, validAt: 'base' } as const;
  expect(bodiesOf(report([finding({ witness })]))[0]).toMatch(
    /Stored:\s+```json\n\{ "size": 2 \}[^]*Updated to:\s+```json\n\{ "size": 1 \}/,
  );
});
