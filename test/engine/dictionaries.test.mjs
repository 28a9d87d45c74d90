// Work on a dictionary's values must give what work on its rows does: values, warnings and errors.
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { forAll, nullable, selecting } from '../support/run.mjs';
import { rowsOf, table, tableOfData } from '../support/tables.mjs';

const WORDS = ['12', '0', ' 7', 'é b', null, 'never used'];

function dictionaryTable(indices) {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
  const { values, nullBitmap } = arrow.vectorFromArray(indices, new arrow.Int32()).data[0];
  const dictionary = arrow.vectorFromArray(WORDS, new arrow.Utf8());
  return tableOfData({ s: arrow.makeData({ type, data: values, length: indices.length, nullBitmap, dictionary }) });
}

async function outcome(input, steps, ansi) {
  let warnings;
  const onReport = (report) => (warnings = report.warnings);
  return transform(input, steps, { ansi, onReport }).then(
    (result) => ({ rows: rowsOf(result), warnings }),
    ({ code, message }) => ({ code, message }),
  );
}

test.each([
  "concat(upper(s), '-', md5(s))",
  "coalesce(s, 'none')",
  's IS NULL',
  'cast(s AS int)',
  "CASE WHEN s = '0' THEN -1 ELSE 12 div cast(s AS int) END",
  "named_struct('parts', split(s, ' '))",
  "transform(split(s, ' '), part -> concat(part, s))",
  'transform(array(1, 2), n -> n + 1)',
  'concat(s, monotonically_increasing_id())',
])('%s', (expression) => {
  const indices = fc
    .nat(4)
    .chain((most) => fc.array(nullable(fc.nat(most)), { minLength: 1, maxLength: 70, size: 'max' }));
  return forAll(
    fc.tuple(indices, fc.boolean(), fc.constantFrom('true', "s IS DISTINCT FROM 'é b'")),
    async ([picked, ansi, filterCondition]) => {
      const steps = [{ type: 'FilterRecords', filterCondition }, selecting(`${expression} AS v`)];
      const plain = table(
        's string',
        picked.map((index) => [WORDS[index] ?? null]),
      );
      const expected = await outcome(plain, steps, ansi);
      expect([undefined, 'CAST_INVALID_INPUT']).toContain(expected.code);
      expect(await outcome(dictionaryTable(picked), steps, ansi)).toEqual(expected);
    },
    25,
  );
});
