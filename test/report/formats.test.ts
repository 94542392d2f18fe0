import { createRequire } from 'node:module';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { waiverFor } from '../../src/policy/waivers.js';
import { renderDiagnostic } from '../../src/report/diagnostics.js';
import { renderGitlab } from '../../src/report/gitlab.js';
import { renderJunit } from '../../src/report/junit.js';
import { renderJson } from '../../src/report/json.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { renderSarif } from '../../src/report/sarif.js';
import { frameSource } from '../../src/report/source-frame.js';
import { renderText } from '../../src/report/text.js';
import { lines } from '../support/repository.js';
import { finding, report, reportFullOf } from './sample.js';

const COMMANDS = '::error::x\n ::stop-commands::x\r##[error]x \x1b[2J\x9b\u202e';

describe('text', () => {
  test('shows the source line, the change, the reach and the proof', () => {
    expect(renderText(report([finding()]), { colour: false })).toBe(
      lines(
        'error[constraint-tightened]: `Job.retries` may now be at most `5`.',
        '  --> job.k:12:9',
        '   |',
        '12 |         retries <= 5',
        '   |         ^^^^^^^^^^^^',
        '   = change: - retries <= 10',
        '             + retries <= 5',
        '   = breaks: existing configs',
        '   = reaches: `Job` and `CronJob` in 2 files',
        '   = proof: this `Job` document was valid and is now rejected',
        '            { "retries": 6 }',
        '   = help: First update the configs that it would reject.',
        '',
        'Failed: 1 error (2 files checked).',
      ),
    );
  });

  test('gathers the waivers of changes in one block that can be pasted', () => {
    const subjects = ['Job.retries', 'a, b: {c}\n  #d', 'Job.retries'];
    const findings = [...subjects.map((subject) => finding({ subject })), finding({ rule: 'resolution-error' })];
    const text = renderText(report(findings.map((each) => ({ ...each, waiver: waiverFor(each) }))), { colour: false });
    expect(parse(/^waivers:[^]*?\n\n/m.exec(text)![0]).waivers).toMatchObject(
      subjects.slice(0, 2).map((subject) => ({ rule: 'constraint-tightened', file: 'job.k', subject })),
    );
  });

  test('groups what was not checked by cause, and the last line owns up to it', () => {
    const gap = (file: string, message: string, policyFix?: string) =>
      finding({
        rule: 'not-evaluated',
        level: 'notice',
        impact: null,
        message,
        affected: [{ file, name: '', path: '' }],
        policyFix,
      });
    const gaps = [
      gap('a.k', 'It calls `x`.'),
      gap('b.k', 'It calls `y`.'),
      gap('c.k', 'It needs `k8s`.', 'remote-hosts: [h]'),
    ];
    expect(renderText(report(gaps), { colour: false })).toContain(
      lines(
        'not checked: 2 files (`a.k` and `b.k`). For example: It calls `x`.',
        'not checked: 1 file (`c.k`): It needs `k8s`.',
        '  To mend it, add to .github/schema-warden.yml: remote-hosts: [h]',
        '',
        'Passed: 3 notices (2 files checked; 3 files not fully checked).',
      ),
    );
  });

  test('points to init only when a run without a policy fails', () => {
    const points = (findings: ReturnType<typeof finding>[], hasPolicy: boolean) =>
      renderText(report(findings, { hasPolicy }), { colour: false }).includes('schema-warden init');
    expect([points([finding()], false), points([finding()], true), points([], false)]).toEqual([true, false, false]);
  });

  test('shows an update as two documents', () => {
    const witness = { file: 'a', name: 'Job', value: 1, previous: null, validAt: 'base' } as const;
    expect(renderText(report([finding({ witness })]), { colour: false })).toMatch(/stored:\s+null\s+updated to:\s+1/);
  });

  test.each([
    [{}, 'no bump needed'],
    [{ accepted: 2 }, 'the major bump is waived for 2 breaking changes'],
    [{ contract: 'at-release', required: 'major', next: '2.0.0' }, 'the next release is `2.0.0`, a major bump'],
    [{ contract: 'at-release', required: 'major', next: '1.0.0' }, 'covers a major change'],
    [{ contract: 'at-release', lastRelease: null }, 'not released yet'],
    [{ contract: 'internal' }, 'internal, so any version will do'],
  ] as const)('says of a version with %j: %s', (fields, text) => {
    const versions = [
      { file: 'kcl.mod', base: '1.0.0', head: '1.0.0', required: 'none', ok: true, ...fields },
    ] as const;
    expect(renderText(report([], { versions }), { colour: false })).toContain(`(unchanged), ${text}\n`);
  });

  test('colour adds nothing but colour', () => {
    const [coloured, plain] = [true, false].map((colour) => renderText(report([finding()]), { colour }));
    expect(coloured).toContain('\x1b[1;31merror[');
    expect(coloured.replace(/\p{Cc}\[[\d;]+m/gu, '')).toBe(plain);
  });

  test.each([
    ['a tab', '\tx: int', 2, '    x: int', '    ^'],
    ['wide characters', '名前: x', 5, '名前: x', '      ^'],
    ['a combining accent', 'e\u0301: x', 5, 'e\u0301: x', '   ^'],
    ['a control character', '\x07 x', 3, '\\u0007 x', '       ^'],
    [
      'a minified line',
      `${'a'.repeat(500)}x${'b'.repeat(500)}`,
      501,
      `…${'a'.repeat(40)}x${'b'.repeat(99)}…`,
      `${' '.repeat(41)}^`,
    ],
    ['a column past the end', 'x:', 9, 'x:', '  ^'],
  ])('the caret stays in place after %s', (_, excerpt, column, source, carets) => {
    expect(frameSource(excerpt, { file: 'a', line: 1, column, side: 'head' })).toEqual({ source, carets });
  });
});

test.each([
  ['text', renderText(reportFullOf(COMMANDS), { colour: false })],
  ['JSON', renderJson(reportFullOf(COMMANDS))],
  ['SARIF', renderSarif(reportFullOf(COMMANDS))],
  ['GitLab', renderGitlab(reportFullOf(COMMANDS))],
  ['JUnit', renderJunit(reportFullOf(COMMANDS))],
  ['Markdown', renderMarkdown(reportFullOf(COMMANDS))],
])('%s holds no control character or workflow command from the repository', (_, output) => {
  expect(output).toContain('stop-commands');
  expect(output).not.toMatch(/[^\P{Cc}\n]|\u202e|##\[|^\s*::/mu);
});

test('JSON loses nothing, not even the digits of a large integer', () => {
  expect(JSON.parse(renderJson(reportFullOf(COMMANDS)))).toEqual(reportFullOf(COMMANDS));
  const witness = { file: 'a', name: '', value: 2n ** 64n, validAt: 'base' } as const;
  expect(renderJson(report([finding({ witness })]))).toContain('"value": 18446744073709551616');
});

test('Markdown is a changelog, in which a covered break is still a break', () => {
  const findings = [
    finding({ rule: 'attribute-added', impact: 'safe', level: 'notice', message: '`Job.queue` is new.', affected: [] }),
    finding({ level: 'notice', excuse: { by: 'waiver', reason: 'Never released.' } }),
  ];
  const versions = [{ file: 'kcl.mod', base: '1.2.0', head: '2.0.0', required: 'major', ok: true }] as const;
  const markdown = renderMarkdown(report(findings, { versions }));
  expect(markdown.match(/^#.*/gm)).toEqual([
    '# Schema changes',
    '## Breaking changes',
    '## Safe changes',
    '## Versions',
  ]);
  expect(markdown).toMatch(/Breaking changes\n\n- `Job.retries`.*job.k:12.*Never released/);
  expect(markdown).toContain('| `kcl.mod` | `1.2.0` → `2.0.0` |');
});

describe('SARIF', () => {
  const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const resultsOf = (...findings: ReturnType<typeof finding>[]) =>
    JSON.parse(renderSarif(report(findings))).runs[0].results;

  test.each([report([]), report([finding()]), reportFullOf('é [a](b) \\ %')])(
    'is valid against its schema',
    (sample) => {
      validate(JSON.parse(renderSarif(sample)));
      expect(validate.errors).toBeNull();
    },
  );

  test('a fingerprint outlasts a move of its line', () => {
    const [first, moved] = resultsOf(
      finding(),
      finding({ location: { file: 'a b.k', line: 40, column: 1, side: 'head' } }),
    );
    expect(moved.partialFingerprints).toEqual(first.partialFingerprints);
    expect(moved.locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'a%20b.k' },
      region: { startLine: 40 },
    });
  });

  test('leaves out safe and accepted changes, which would become alerts', () => {
    const accepted = (['version', 'waiver', 'label', 'announcement', 'unreleased', 'internal'] as const).map((by) =>
      finding({ level: 'notice', excuse: { by, reason: 'x' } }),
    );
    const results = resultsOf(...accepted, finding({ level: 'notice', impact: 'safe' }), finding({ level: 'warning' }));
    expect(results).toMatchObject([{ level: 'warning' }]);
  });

  test('has no more results than GitHub accepts, and says so', () => {
    const { results, invocations } = JSON.parse(renderSarif(report(Array(25_002).fill(finding())))).runs[0];
    expect(results).toHaveLength(25_000);
    expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('2 mildest');
  });
});

test('a diagnostic begins with its position, and shows the inclusions that led there', () => {
  const at = (file: string, line: number) => ({ file, line, column: 3, endLine: line, endColumn: 9 });
  const origin = { ...at('base.yaml', 4), via: [{ ...at('item.yaml', 9), label: '$extends hoe' }] };
  expect(renderDiagnostic({ kind: 'error', code: 'E501', message: 'No `tool\x1b`.', origin })).toBe(
    'base.yaml:4:3: error E501: No `tool\\u001b`.\n  via $extends hoe at item.yaml:9:3',
  );
});
