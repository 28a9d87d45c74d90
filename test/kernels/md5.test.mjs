import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { transform } from 'flinthead';
import { expect, test } from 'vitest';
import { evaluate, forAll, nullable, tables } from '../support/run.mjs';
import { rowsOf, table } from '../support/tables.mjs';

const md5 = (text) => createHash('md5').update(text).digest('hex');

test('every length across three blocks', async () => {
  const texts = Array.from({ length: 200 }, (_, length) => 'abcdefg'.repeat(30).slice(0, length));
  expect(
    await evaluate(
      table(
        's string',
        texts.map((text) => [text]),
      ),
      'md5(s)',
    ),
  ).toEqual(texts.map(md5));
});

test('keys of joined values, with lanes that finish at different times', () =>
  forAll(
    tables(
      'n int, s string',
      nullable(fc.integer()),
      nullable(fc.string({ unit: 'binary', maxLength: 90, size: 'max' })),
    ),
    async ({ input, rows }) => {
      const keys = async (options) =>
        rowsOf(
          await transform(input, [{ type: 'GenerateMd5Column', colName: 'key', colList: ['n', 's'], ...options }]),
        ).map((row) => row[2]);
      expect(await keys({})).toEqual(rows.map((row) => md5(row.join(''))));
      expect(await keys({ separator: '|', nullValue: '~' })).toEqual(
        rows.map((row) => md5(row.map((value) => value ?? '~').join('|'))),
      );
    },
  ));
