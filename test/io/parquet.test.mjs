import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { readBatches, readTable, tableToBytes } from 'flinthead';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { VALUES } from '../support/arbitraries.mjs';
import { failureOf, forAll, nullable, selecting, tables } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';

const fixture = (name) => `test/fixtures/parquet/${name}.parquet`;
const written = (rows, options) => tableToBytes(rows, { format: 'parquet', ...options });
const roundTrip = async (rows, options) => readTable(await written(rows, options));

async function selected(input, ...expressions) {
  const batches = [];
  for await (const batch of readBatches(input, [selecting(...expressions)])) batches.push(batch);
  return rowsOf({ batches });
}

const COLUMNS = {
  ...VALUES,
  'decimal(9,2)': nullable(fc.constantFrom('-9999999.99', '0.01')),
  'decimal(18,0)': nullable(fc.constantFrom('-999999999999999999', '7')),
  'array<struct<x:int,y:string>>': nullable(fc.array(VALUES['struct<x:int,y:string>'], { maxLength: 3 })),
  'struct<list:array<string>>': nullable(fc.record({ list: VALUES['array<string>'] }, { noNullPrototype: true })),
  void: fc.constant(null),
};
const DDL = Object.keys(COLUMNS).map((type, index) => `c${index} ${type}`);

test('writing and reading loses nothing', () =>
  forAll(
    tables(DDL.join(), ...Object.values(COLUMNS)),
    async ({ input }) => {
      const output = await roundTrip(input);
      expect(schemaOf(output)).toEqual(schemaOf(input));
      expect(rowsOf(output)).toEqual(rowsOf(input));
    },
    25,
  ));

test.each(['none', 'snappy', 'lz4', 'gzip', 'zstd'])('%s keeps runs and noise of any length', (compression) => {
  const run = fc.tuple(fc.string({ maxLength: 90, size: 'max' }), fc.constantFrom(1, 2, 5, 70, 3000));
  const text = fc.array(run, { maxLength: 4 }).map((runs) => runs.map(([part, count]) => part.repeat(count)).join(''));
  return forAll(
    fc.array(fc.tuple(text), { maxLength: 4 }),
    async (rows) => void expect(rowsOf(await roundTrip(table('s string', rows), { compression }))).toEqual(rows),
    12,
  );
});

test('the bytes depend neither on batches nor on threads', async () => {
  const ids = Int32Array.from({ length: 300_000 }, (_, row) => row);
  const whole = arrow.makeTable({ id: ids, few: ids.map((id) => id % 1000) });
  const bytes = await written(whole, { threads: 1 });
  const cut = whole.slice(0, 7).concat(whole.slice(7, 200_001), whole.slice(200_001));
  expect(Buffer.compare(await written(cut, { threads: 2 }), bytes)).toBe(0);
  expect(await selected(bytes, 'count(1)', 'count_if(id % 1000 = few)', 'sum(id)')).toEqual([
    [300_000n, 300_000n, 44_999_850_000n],
  ]);
});

test("Arrow's other forms are written, and keep their type where Parquet has it", async () => {
  const vectors = {
    dictionary: arrow.vectorFromArray(['a', null, 'a']),
    large: arrow.vectorFromArray(['x', 'y', null], new arrow.LargeUtf8()),
    half: arrow.vectorFromArray([0.5, null, -2], new arrow.Float16()),
    pair: arrow.vectorFromArray(
      [[1, 2], null, [3, 4]],
      new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Int8(), true)),
    ),
    byte: arrow.makeVector(Uint8Array.of(0, 200, 255)),
    huge: arrow.makeVector(BigUint64Array.of(0n, 1n, 2n ** 64n - 1n)),
    nanos: arrow.makeVector({
      type: new arrow.TimestampNanosecond('Europe/Paris'),
      data: BigInt64Array.of(-1n, 0n, 1n),
    }),
    time: arrow.makeVector({ type: new arrow.TimeMicrosecond(), data: BigInt64Array.of(0n, 1n, 2n) }),
    span: arrow.makeVector({ type: new arrow.DurationSecond(), data: BigInt64Array.of(-5n, 1n, 2n) }),
  };
  const output = await roundTrip(new arrow.Table(vectors));
  for (const [name, vector] of Object.entries(vectors))
    expect(String(output.getChild(name)), name).toBe(String(vector));
  for (const name of ['byte', 'huge', 'nanos', 'time', 'span']) {
    expect(String(output.getChild(name).type)).toBe(String(vectors[name].type));
    expect([...output.getChild(name).data[0].values.slice(0, 3)]).toEqual([...vectors[name].data[0].values]);
  }
});

test('what Parquet cannot hold is refused by name', async () => {
  const empty = new arrow.Table({ e: arrow.makeVector(arrow.makeData({ type: new arrow.Struct([]), length: 1 })) });
  expect((await failureOf(written(empty))).message).toMatch(/`e`, a struct without fields/);
  expect((await failureOf(written(table('s struct<a:int,a:int>', [])))).code).toBe('COLUMN_ALREADY_EXISTS');
});

test.each(['spark-modern', 'legacy-modern'])(
  '%s has exact INT96 timestamps, decimals and nested values',
  async (name) => {
    expect(
      await selected(
        fixture(name),
        'typeof(ts)',
        ...['ts', 'day', 'amount', 'events', 'tags'].map((column) => `string(${column})`),
      ),
    ).toEqual([
      [
        'timestamp',
        '1969-12-31 23:59:59.999999',
        '9999-12-31',
        '-123456789012345678901234567890.12345678',
        '[{9999-12-31 23:59:59.999999}, null]',
        '{k -> [1, null]}',
      ],
    ]);
  },
);

test('ancient days are exact, or refused if they are of the legacy calendar', async () => {
  expect(await selected(fixture('spark-ancient'), 'string(ts)', 'string(day)')).toEqual([
    ['0001-01-01 00:00:00', '1000-01-01'],
  ]);
  for (const column of ['ts', 'day'])
    expect((await failureOf(selected(fixture('legacy-ancient'), column))).message).toMatch(
      `\`${column}\` holds a date before 1582`,
    );
  expect(await selected(fixture('legacy-ancient'), 'id')).toEqual([[1]]);
});

test('columns are picked from every row group, whatever their names', async () => {
  const rows = Array.from({ length: 10 }, (_, n) => [BigInt(n), BigInt(-n), 'xy'[n % 2]]);
  expect(await selected(fixture('groups'), '`a.b`', 'a.b as b', "concat(kind, '')")).toEqual(rows);
  expect(await selected(fixture('groups'), 'count(1)')).toEqual([[10n]]);
});

test("only the needed columns of vega-datasets' flights are read", async () => {
  const path = 'node_modules/vega-datasets/data/flights-3m.parquet';
  let progress;
  let rows = 0;
  for await (const batch of readBatches(path, [selecting('distance')], {
    threads: 1,
    onProgress: (latest) => (progress = latest),
  }))
    rows += batch.numRows;
  expect(rows).toBe(3_000_000);
  expect(progress.bytesRead).toBeLessThan(progress.totalBytes / 2);
});

test('a file that is cut short or damaged is a clear error, and the next read works', async () => {
  const good = new Uint8Array(readFileSync(fixture('spark-modern')));
  const read = (bytes) => readTable(bytes, { format: 'parquet' });
  for (const size of [0, 4, 11, 100, good.length - 1])
    expect((await failureOf(read(good.subarray(0, size)))).code).toBe('CORRUPT_FILE');
  const codes = new Set();
  await forAll(
    fc.noBias(fc.tuple(fc.nat(good.length - 1), fc.nat(255))),
    ([place, byte]) =>
      read(good.with(place, byte)).then(
        () => undefined,
        (error) => void codes.add(error.code),
      ),
    150,
  );
  codes.delete('UNSUPPORTED_FEATURE');
  expect([...codes]).toEqual(['CORRUPT_FILE']);
  expect((await read(good)).numRows).toBe(1);
});
