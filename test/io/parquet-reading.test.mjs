import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { fromRows, readBatches, readTable, tableToBytes, toRows, transform, transformFile } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.mjs';
import { ENCODED_ROWS, encodedBytes, encodedPath, ENCODINGS } from '../support/parquet.mjs';
import { failureOf, forAll } from '../support/run.mjs';

const filtering = (filterCondition) => [{ type: 'FilterRecords', filterCondition }];

async function rowsAfter(input, steps) {
  const rows = [];
  for await (const batch of readBatches(input, steps, { format: 'parquet' }))
    if (batch.numRows) rows.push(...toRows(new arrow.Table(batch)));
  return rows;
}

const skippedBy = async (input, condition) =>
  (await transformFile(input, filtering(condition), folderWith()('out.arrow'))).skipped;

test.each(ENCODINGS)('%s pages give their rows, from a path and from bytes', async (encoding) => {
  expect(toRows(await readTable(encodedPath(encoding)))).toEqual(ENCODED_ROWS);
  expect(toRows(await readTable(encodedBytes(encoding)))).toEqual(ENCODED_ROWS);
});

describe('skipping', () => {
  const comparator = fc.constantFrom('=', '<', '<=', '>', '>=', '!=', '<=>');
  const comparing = (name, literal) => fc.tuple(comparator, literal).map((parts) => `${name} ${parts.join(' ')}`);
  const term = fc.oneof(
    comparing('id', fc.integer({ min: -2, max: 401 })),
    comparing('square', fc.constantFrom(-1000, -375, 0.5, 38_601, '1e3', 'null')),
    comparing('real', fc.constantFrom(0, '-0D', 24.75, 60, "double('nan')")),
    comparing('text', fc.constantFrom("'é7'", "'é70'", "'z'", "''")),
    comparing('money', fc.constantFrom(-25, -0.25, 0, 24.751)),
    fc.constantFrom('flag', 'square is null', 'list is not null', 'id in (3, 50, 398)', 'id % 50 = 48'),
  );
  const condition = fc.oneof(
    term,
    term.map((one) => `not (${one})`),
    fc.tuple(term, fc.constantFrom('and', 'or'), term).map((parts) => parts.join(' ')),
  );

  test.each([...ENCODINGS, 'our own'])('loses no row of %s pages', async (encoding) => {
    const whole = await readTable(encodedPath('plain'));
    const file = ENCODINGS.includes(encoding)
      ? encodedBytes(encoding)
      : await tableToBytes(whole, { format: 'parquet' });
    await forAll(
      condition,
      async (text) =>
        void expect(await rowsAfter(file, filtering(text))).toEqual(toRows(await transform(whole, filtering(text)))),
      60,
    );
  });

  test('goes by statistics, page indexes and Bloom filters, and is reported', async () => {
    expect(await skippedBy(encodedPath('split'), 'id < 10')).toEqual({ rows: 100, rowGroups: 1, pages: 0 });
    expect(await skippedBy(encodedPath('plain'), 'id < 10')).toEqual({ rows: 175, rowGroups: 1, pages: 21 });
    expect(await skippedBy(encodedPath('plain'), 'id = 11')).toMatchObject({ rowGroups: 1 });
    expect(await skippedBy(encodedPath('dictionary'), 'id = 11')).toMatchObject({ rows: 200, rowGroups: 2 });
    expect(await skippedBy(encodedPath('plain'), 'id >= 0')).toBeUndefined();
  });

  test('works on the page indexes that we write', async () => {
    const ids = arrow.makeTable({ id: Int32Array.from({ length: 100_000 }, (_, row) => row) });
    const bytes = await tableToBytes(ids, { format: 'parquet' });
    expect(await skippedBy(bytes, 'id between 40000 and 59999')).toEqual({ rows: 80_000, rowGroups: 0, pages: 4 });
  });
});

describe('the bounds that we write hold every value', () => {
  const TYPES = {
    int: fc.integer(),
    bigint: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    double: fc.double(),
    'decimal(38,0)': fc.bigInt(-(10n ** 37n), 10n ** 37n).map(String),
    string: fc
      .tuple(fc.constantFrom('', 'same prefix, and long'), fc.string({ unit: 'binary' }))
      .map((s) => s.join('')),
  };
  test.each(Object.keys(TYPES))('%s', (type) =>
    forAll(
      fc.tuple(fc.array(TYPES[type], { minLength: 1, maxLength: 40, size: 'max' }), fc.constantFrom(1, 3)),
      async ([values, copies]) => {
        const rows = values.flatMap((v) => Array(copies).fill({ v }));
        const input = fromRows(rows, `v ${type}`);
        const bytes = await tableToBytes(input, { format: 'parquet' });
        expect(toRows(await readTable(bytes))).toEqual(toRows(input));
        const aggregations = ['min', 'max'].map((end) => `hex(string(${end}(v))) as ${end}`);
        for (const end of Object.values(toRows(await transform(input, [{ type: 'GroupBy', aggregations }]))[0]))
          expect(await rowsAfter(bytes, filtering(`v = cast(string(X'${end}') as ${type})`))).not.toEqual([]);
      },
      15,
    ),
  );
});

describe('damage', () => {
  test('within a page fails its checksum, and the error has the place', async () => {
    const bytes = encodedBytes('plain');
    bytes[100] ^= 1;
    const { code, message } = await failureOf(readTable(bytes));
    expect(code).toBe('CORRUPT_FILE');
    expect(message).toMatch(/column `id` of row group 1, at byte 4\b.*checksum/s);
  });

  const MARK = 'of an earlier call';
  const runs = Number(process.env.FUZZ_RUNS ?? 150);

  test.each(ENCODINGS)(
    "to %s pages gives rows or a clear error, and never another call's bytes",
    async (encoding) => {
      const good = encodedBytes(encoding);
      const earlier = fromRows([{ text: MARK.repeat(20_000) }]);
      const change = fc.tuple(fc.nat(good.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 128, 255)));
      const codes = new Set();
      await forAll(
        fc.noBias(
          fc.tuple(fc.array(change, { minLength: 1, maxLength: 3 }), fc.constantFrom([], filtering('id = 52'))),
        ),
        async ([changes, steps]) => {
          await transform(earlier, filtering('length(text) = 0'));
          const bytes = changes.reduce((damaged, [index, byte]) => damaged.with(index, byte), good);
          try {
            for await (const batch of readBatches(bytes, steps, { format: 'parquet' }))
              if (batch.numRows)
                expect(Buffer.from(arrow.tableToIPC(new arrow.Table(batch))).includes(MARK)).toBe(false);
          } catch (error) {
            // Damage can rename the filter's column or change its type.
            if (!error.place?.startsWith('step 1'))
              expect(error.code, error.stack).toMatch(/^(CORRUPT_FILE|UNSUPPORTED_FEATURE)$/);
            codes.add(error.code);
          }
        },
        runs,
      );
      expect(codes).toContain('CORRUPT_FILE');
    },
    400 * runs,
  );
});
