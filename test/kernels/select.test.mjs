import fc from 'fast-check';
import { transform } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { order, VALUES } from '../support/arbitraries.mjs';
import { evaluate, forAll, selecting, tables } from '../support/run.mjs';
import { rowsOf } from '../support/tables.mjs';

describe.each(Object.entries(VALUES))('%s', (type, value) => {
  const inputs = tables(`a ${type}, b ${type}, flag boolean`, value, value, VALUES.boolean);

  test('a filter keeps the rows that are true', () =>
    forAll(
      inputs,
      async ({ input, rows }) => {
        expect(rowsOf(await transform(input, [{ type: 'FilterRecords', filterCondition: 'flag' }]))).toEqual(
          rows.filter(([, , flag]) => flag),
        );
      },
      15,
    ));

  test('branches and comparisons agree with plain code', () =>
    forAll(
      inputs,
      async ({ input, rows }) => {
        const result = await transform(input, [
          selecting('if(flag, a, b) AS chosen', 'coalesce(a, b) AS first', 'a = b', 'a < b', 'a >= b', 'a <=> b'),
        ]);
        const expected = rows.map(([a, b, flag]) => {
          const relation = order(a, b, type);
          const known = (answer) => (a === null || b === null ? null : answer);
          return [
            flag ? a : b,
            a ?? b,
            known(relation === 0),
            known(relation < 0),
            known(relation >= 0),
            relation === 0,
          ];
        });
        expect(rowsOf(result)).toEqual(expected);
      },
      15,
    ));
});

test('text against a constant of any length', () => {
  const text = fc.nat(20).map((length) => 'x'.repeat(length));
  return forAll(fc.tuple(tables('s string', text), text), async ([{ input, rows }, wanted]) => {
    expect(await evaluate(input, `s = '${wanted}'`)).toEqual(rows.map(([s]) => s === wanted));
  });
});

test('IN finds the members of a list of any length', () =>
  forAll(
    fc.tuple(
      tables('n int', fc.option(fc.nat(30))),
      fc.array(fc.option(fc.nat(30), { freq: 30 }), { minLength: 1, maxLength: 20, size: 'max' }),
    ),
    async ([{ input, rows }, items]) => {
      const expected = rows.map(([n]) =>
        n !== null && items.includes(n) ? true : n === null || items.includes(null) ? null : false,
      );
      expect(await evaluate(input, `n IN (${items.map(String).join()})`)).toEqual(expected);
    },
  ));

test('AND and OR have three values', () =>
  forAll(tables('a boolean, b boolean', VALUES.boolean, VALUES.boolean), async ({ input, rows }) => {
    const junction = (terms, decisive) =>
      terms.includes(decisive) ? decisive : terms.includes(null) ? null : !decisive;
    expect(rowsOf(await transform(input, [selecting('a AND b', 'a OR b')]))).toEqual(
      rows.map((row) => [junction(row, false), junction(row, true)]),
    );
  }));
