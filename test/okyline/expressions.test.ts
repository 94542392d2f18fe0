import { describe, expect, it } from 'vitest';
import { compare, validatorOf } from './workspace.js';

const DATA = {
  x: 4,
  size: 9,
  first: 'own',
  rates: { eur: 2, usd: 3 },
  lines: [{ id: 'a', price: 0.1, count: 3 }, { id: 'b', price: 0.2, count: null }, null],
};

async function faultsOf(expression: string) {
  const validate = await validatorOf({
    $additionalProperties: true,
    $oky: { 'x|(%Test)': 1 },
    $nomenclature: { UNITS: 'kg:1000,g:1', CODES: '4,5' },
    $compute: { Test: expression, Cost: 'price * count', 'Scaled(x, by)': 'x * by + this.x', Rates: 'rates' },
  });
  return validate(DATA).map(({ message }) => message);
}

describe('Okyline expressions', () => {
  it.each([
    '0.1 + 0.2 === 0.3 && 1.1 * 1.1 === 1.21 && 10 / 3 === 3.333333 && 0.0000004 == 0',
    '9007199254740993 + 1 == 9007199254740994 && 9007199254740993 != 9007199254740992',
    '2 + 3 * 4 == 14 && 10 - 2 - 3 == 5 && -x * -2 == 8 && 2 * missing ?? 5 == 10',
    "(x > 9 ? 'a' : x > 3 ? 'b' : 'c') == 'b' && (missing ? false : true)",
    'isNull(1 + missing) && isNull(1 / 0) && isNull(1 < missing) && isNull(missing.a.b) && !missing && !(1 && true)',
    "'a' + missing + 1 == 'a1' && '1' != 1 && 'a' < 'b' && (true || 'a' * 2)",
    "toStr(8 / 2) == '4.0' && toStr(4 * 2) == '8' && toInt('2.5') == 3 && isNull(toNum('x'))",
    "round(2.5) == 3 && round(2.5, 0, 'HALF_EVEN') == 2 && round(1250, -2) == 1300 && floor(-1.21, 1) == -1.3 && ceil(1.2) == 2",
    'abs(-2) == 2 && mod(-7, 3) == -1 && sqrt(2) == 1.414214 && pow(4, 0.5) == 2 && log10(100) == 2 && isNull(log(0))',
    "length('é😀') == 2 && substring('a😀c', 1, 1) == '😀' && indexOf('😀b', 'b') == 1 && removeRange('abc', -1, 2) == 'c'",
    "replace('a.a', '.', '$&') == 'a$&a' && replaceLast('aXa', 'a', '') == 'aX' && substringAfter('a', ':') == ''",
    "padStart('5', 3, '0') == '005' && join(split('a-b', '-'), '+') == 'a+b' && count(chars('abc')) == 3 && capitalize('éa') == 'Éa'",
    "plusMonths('2023-01-31', 1) == '2023-02-28' && minusYears('2024-02-29', 1) == date('28/02/23', 'dd/MM/yy')",
    "weekOfYear('2021-01-03') == 53 && dayOfYear('2024-12-31') == 366 && dayOfWeek('2023-01-01') == 7 && !isLeapYear('1900-01-01')",
    "formatDate('2024-03-05T10:00:00Z', 'EEE d MMMM yyyy') == 'Tue 5 March 2024' && today() > '2020-01-01' && isNull(year(missing))",
    'sum(lines, price) == 0.3 && sum(lines, %Cost) == 0.3 && average(rates) == 2.5 && max(lines, price) == 0.2 && sum(missing) == 0',
    "count(lines) == 2 && countAll(lines) == 3 && sumIf(lines, id == 'b', price) == 0.2 && notExists(lines, price > 1)",
    "findLast(lines, price > 0).id == 'b' && isNull(at(lines, -1)) && firstOf(filter(lines, isFirst)).id == 'a'",
    'map([5, 7], it + index + (prev ?? 0) + last) == [12, 20] && it == 4 && exists(lines, parent.x == root.x && origin.x == 4)',
    "isNull(first) && this.first == 'own' && size == 9 && isNull(parent.x) && %Scaled(2, 3) == 10 && %Rates.eur == 2",
    "in('g', '$UNITS') && in(x, '$CODES') && in(['a'], map(lines, id)) && in(x, 3, 4) && !in(missing, [null])",
    "lookup('kg', '$UNITS') == '1000' && lookup('usd', rates) == 3 && isNull(lookup('constructor', rates))",
  ])('holds %s', async (expression) => expect(await faultsOf(expression)).toEqual([]));

  it.each([
    ['x > 4', 'is false'],
    ['missing > 4', 'gives `null` instead of a boolean'],
    ["x * 'a' > 1", 'expected a number, but got `"a"`'],
    ["year('2023-02-29') > 1", 'expected a date'],
    ["round(x, 0, 'NEAR') > 1", 'no rounding mode'],
    ["length(repeat(1e9, 'a')) > 1", 'which is the limit'],
  ])('fails %s', async (expression, words) =>
    expect(await faultsOf(expression)).toEqual([expect.stringContaining(words)]),
  );

  it('tells an item from the others in its list', async () => {
    const validate = await validatorOf({
      $oky: { rows: [{ 'id|(%Alone)': 1 }] },
      $compute: { Alone: 'notExists(parent.rows, !isOrigin && id == origin.id)' },
    });
    expect(validate({ rows: [{ id: 1 }, { id: 2 }, { id: 1 }] }).map(({ origin }) => origin.line)).toEqual([4, 10]);
  });

  const using = ($compute: object) => ({
    $oky: { a: 1, 'b|(%Test)': 1 },
    $nomenclature: { SET: 'p,q' },
    $compute,
  });

  it.each([
    [{ Test: 'a > 1.50 && b == 2 && a != b' }, { Test: '(2==this.b) && (b != a && 1.5 < a)' }],
    [{ Test: 'b == a * 2' }, { Test: 'b == %Twice', Twice: '2 * a' }],
    [
      { Test: '%F(a)', 'F(n)': 'n > b' },
      { Test: '%G(a)', 'G(m)': 'm > b' },
    ],
    [{ Test: "in(toStr(a), '$SET')" }, { Test: 'in(toStr(a), ["q", "p"])' }],
  ])('takes %j and %j as the same', async (base, head) => expect(await compare(using(base), using(head))).toEqual([]));

  it('does not take operands as exchangeable where they are not', async () => {
    const findings = await compare(using({ Test: 'a - b > 0' }), using({ Test: 'b - a > 0' }));
    expect(findings.map(({ rule }) => rule)).toEqual(['constraint-tightened']);
  });
});
