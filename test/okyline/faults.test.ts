import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assertNoSilentPass } from '../support/no-silent-pass.js';
import { json } from '../support/repository.js';
import { compare } from './workspace.js';

const SOUND = json({
  $okylineVersion: '1.7.0',
  $version: '1.0.0',
  $oky: {
    $ref: '&Stamped',
    'size|(0..9)': 1,
    'name|{1,9}': 'x',
    'code|~$Code~': 'A',
    'mode|($MODE)': 'on',
    'box|?': { 'depth|(1..7)': 1 },
    '$requiredIf size(1)': ['name'],
    "$appliedIf mode('on')": { 'watts|(1..60)': 1 },
    gone: true,
  },
  $defs: { Stamped: { 'by|{1,30}': 'Ada' } },
  $format: { Code: '^[A-Z]$' },
  $nomenclature: { MODE: 'on,off' },
});

type Edit = readonly [from: string, to: string];

const BREAKS: Record<string, Edit> = {
  range: ['(0..9)', '(0..5)'],
  removal: ['"gone"', '"//gone"'],
  addition: ['"gone"', '"new|@": 1,\n    "gone"'],
  nested: ['(1..7)', '(1..3)'],
  branch: ['(1..60)', '(1..40)'],
  template: ['{1,30}', '{1,20}'],
  nomenclature: ['on,off', 'on'],
  format: ['[A-Z]', '[A-F]'],
};

/** Each with the breaks that lie in the part that it keeps from being read. */
const FAULTS: Record<string, readonly [...Edit, ...hidden: string[]]> = {
  key: ['{1,9}', '{1,x}'],
  misfit: ['box|?', 'box|? {3}'],
  'key of an object': ['box|?', 'box|? nonsense'],
  example: ['"x"', 'null'],
  'unknown format': ['~$Code~', '~$Cod~', 'format'],
  pattern: ['"^[', '"(^[', 'format'],
  trigger: ['If size(1)', 'If sise(1)'],
  target: ['"name"\n', '"nmae"\n'],
  directive: ['$requiredIf', '$requireIf'],
  branch: ["mode('on')", 'mode(on)', 'branch'],
  'branch trigger': ['If mode(', 'If mood(', 'branch'],
  template: ['"&Stamped"', '"&Stampd"', 'template', 'removal', 'addition'],
  'root key': ['"$version"', '"notes": 1,\n  "$version"'],
  syntax: ['"$version":', '"$version"', ...Object.keys(BREAKS)],
};

function write(broken?: string, faulty?: string) {
  const edits = [broken && BREAKS[broken], faulty && FAULTS[faulty]];
  return edits.reduce((text, edit) => (edit ? text.replace(edit[0], () => edit[1]) : text), SOUND);
}

const isReadPast = (broken: string, faulty: string) => !FAULTS[faulty].slice(2).includes(broken);

describe('a fault in an Okyline schema', () => {
  it.each(Object.keys(FAULTS))(
    'in the %s hides only its own part, and an edit there gets a warning',
    async (faulty) => {
      for (const broken of Object.keys(BREAKS))
        for (const atHead of [faulty, undefined]) {
          const found = await compare(write(undefined, faulty), write(broken, atHead));
          const isReported = found.some(({ impact, rule }) =>
            impact === null ? rule === 'not-evaluated' && !isReadPast(broken, faulty) : impact === 'breaking',
          );
          expect(isReported, `${broken}, ${atHead ? 'kept' : 'repaired'}: ${JSON.stringify(found)}`).toBe(true);
        }
    },
    60_000,
  );

  it.each(Object.keys(FAULTS))('in the %s is no change when it comes or goes', async (faulty) => {
    const found = [
      ...(await compare(SOUND, write(undefined, faulty))),
      ...(await compare(write(undefined, faulty), SOUND)),
    ];
    expect(found.filter(({ impact }) => impact !== null)).toEqual([]);
  });

  it('never passes a break beside it in silence', () => {
    const samples = fc.tuple(fc.constantFrom(...Object.keys(BREAKS)), fc.constantFrom(...Object.keys(FAULTS)));
    assertNoSilentPass(
      samples,
      ([broken, faulty], { hasBreak, hasFault }) => ({
        'lamp.oky.json': write(hasBreak ? broken : undefined, hasFault ? faulty : undefined),
      }),
      { count: 12, isReadPast: (sample) => isReadPast(...sample) },
    );
  }, 300_000);
});
