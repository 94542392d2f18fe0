// The schemas here state what readers of each format need, and allow nothing that they do not know.
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { renderGitlab } from '../../src/report/gitlab.js';
import { renderJunit } from '../../src/report/junit.js';
import { finding, report, reportFullOf } from './sample.js';

const SAMPLES = [report([]), report([finding()]), reportFullOf('<a b="&c;">]]> \0\x1b\ud800\uffff 😀\n')];

const closed = (properties: object) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const [TEXT, LINE] = [
  { type: 'string', minLength: 1 },
  { type: 'integer', minimum: 1 },
];
const CODE_QUALITY = {
  type: 'array',
  items: closed({
    type: { const: 'issue' },
    check_name: TEXT,
    description: TEXT,
    categories: { type: 'array', items: TEXT },
    severity: { enum: ['info', 'minor', 'major', 'critical', 'blocker'] },
    fingerprint: TEXT,
    location: closed({ path: TEXT, lines: closed({ begin: LINE, end: LINE }) }),
  }),
};

const required = (type: string, ...names: string[]) =>
  names.map((name) => `<attribute name="${name}" type="${type}" use="required"/>`).join('');
const withText = (name: string, ...attributes: string[]) =>
  `<element name="${name}"><complexType mixed="true">${required('string', ...attributes)}</complexType></element>`;
const TOTALS = required('string', 'name') + required('nonNegativeInteger', 'tests', 'failures', 'errors');
const JUNIT = `<schema xmlns="http://www.w3.org/2001/XMLSchema">
  <element name="testsuites"><complexType><sequence>
    <element name="testsuite"><complexType><sequence>
      <element name="testcase" maxOccurs="unbounded"><complexType>
        <choice>${withText('failure', 'type', 'message')}${withText('skipped', 'message')}${withText('system-out')}</choice>
        ${required('string', 'classname', 'name')}
      </complexType></element>
    </sequence>${TOTALS}${required('nonNegativeInteger', 'skipped')}</complexType></element>
  </sequence>${TOTALS}</complexType></element>
</schema>`;

const MIXED = report([
  finding(),
  finding({ level: 'warning', fingerprint: 'f2' }),
  finding({ level: 'notice', excuse: { by: 'label', reason: 'approved' }, fingerprint: 'f3' }),
  finding({ level: 'notice', rule: 'not-evaluated', impact: null, fingerprint: 'f4' }),
]);

test.each(SAMPLES)('a code quality report is valid against its schema', (sample) => {
  const ajv = new Ajv();
  ajv.validate(CODE_QUALITY, JSON.parse(renderGitlab(sample)));
  expect(ajv.errors).toBeNull();
});

test.each(SAMPLES)('a JUnit report is valid against its schema', async (sample) => {
  expect(await validateXML({ xml: renderJunit(sample), schema: JUNIT })).toMatchObject({ valid: true, errors: [] });
});

test('a code quality report has what is left to fix, on its line', () => {
  expect(JSON.parse(renderGitlab(MIXED))).toMatchObject([
    { severity: 'critical', fingerprint: 'f1', location: { path: 'job.k', lines: { begin: 12 } } },
    { severity: 'minor' },
    { severity: 'info', check_name: 'not-evaluated' },
  ]);
});

test('in JUnit only an error fails, and what was not checked is skipped', () => {
  const xml = renderJunit(MIXED);
  expect(xml).toContain('tests="4" failures="1" errors="0" skipped="1"');
  expect(xml.match(/(?<=<testcase [^>]*><)[\w-]+/g)).toEqual(['failure', 'system-out', 'system-out', 'skipped']);
  expect(new Set(xml.match(/<testcase [^>]*>/g)).size).toBe(4);
});
