import { createRequire } from 'node:module';
import * as arrow from 'apache-arrow';
import { transform } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { evaluate, failureOf, selecting } from '../support/run.mjs';
import { dataOf, rowsOf, schemaOf, table, tableOfData, typeOf } from '../support/tables.mjs';

const built = (type, values) => arrow.vectorFromArray(values, type).data[0];
const raw = (type, data, more) => arrow.makeData({ type, data, length: 3, ...more });
const item = new arrow.Field('item', new arrow.Int32(), true);
const long = 'more than twelve bytes';

/** Three rows of each Arrow type that is taken in, and their values as strings. */
const FORMS = {
  Uint8: [built(new arrow.Uint8(), [1, null, 255]), [null, '255']],
  Uint16: [built(new arrow.Uint16(), [1, null, 65_535]), [null, '65535']],
  Uint32: [built(new arrow.Uint32(), [1, null, 2 ** 32 - 1]), [null, '4294967295']],
  Uint64: [built(new arrow.Uint64(), [1n, null, 2n ** 64n - 1n]), [null, '18446744073709551615']],
  Float16: [built(new arrow.Float16(), [1, -Infinity, 0.25]), ['-Infinity', '0.25']],
  Decimal32: [raw(new arrow.Decimal(2, 9, 32), new Uint32Array([0, 150, -1])), ['1.50', '-0.01']],
  Decimal64: [raw(new arrow.Decimal(1, 18, 64), new Uint32Array([0, 0, 0, 1, -5, -1])), ['429496729.6', '-0.5']],
  LargeUtf8: [built(new arrow.LargeUtf8(), ['a', null, 'é']), [null, 'é']],
  LargeBinary: [built(new arrow.LargeBinary(), [Uint8Array.of(1), null, Uint8Array.of(65)]), [null, 'A']],
  Utf8View: [built(new arrow.Utf8View(), [long, 'short', `${long}!`]), ['short', `${long}!`]],
  FixedSizeBinary: [raw(new arrow.FixedSizeBinary(3), new TextEncoder().encode('abcdefghi')), ['def', 'ghi']],
  DateMillisecond: [
    raw(new arrow.DateMillisecond(), BigInt64Array.of(0n, -86_400_000n, 86_400_000n)),
    ['1969-12-31', '1970-01-02'],
  ],
  TimestampSecond: [
    raw(new arrow.TimestampSecond('Asia/Tokyo'), BigInt64Array.of(0n, -1n, 60n)),
    ['1969-12-31 23:59:59', '1970-01-01 00:01:00'],
  ],
  TimestampNanosecond: [
    raw(new arrow.TimestampNanosecond(), BigInt64Array.of(0n, -1n, 1999n)),
    ['1969-12-31 23:59:59.999999', '1970-01-01 00:00:00.000001'],
  ],
  Dictionary: [built(new arrow.Dictionary(new arrow.Utf8(), new arrow.Uint8()), ['a', null, 'b']), [null, 'b']],
  'Dictionary of numbers': [
    built(new arrow.Dictionary(new arrow.Float64(), new arrow.Int16()), [1, 2.5, 1]),
    ['2.5', '1.0'],
  ],
  LargeList: [
    arrow.makeData({
      type: new arrow.LargeList(item),
      length: 3,
      valueOffsets: BigInt64Array.of(0n, 1n, 1n, 3n),
      child: built(new arrow.Int32(), [1, 2, null]),
    }),
    ['[]', '[2, null]'],
  ],
  FixedSizeList: [
    built(new arrow.FixedSizeList(2, item), [
      [1, 2],
      [3, 4],
      [5, 6],
    ]),
    ['[3, 4]', '[5, 6]'],
  ],
  'List of a dictionary': [
    built(new arrow.List(new arrow.Field('item', new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), true)), [
      ['a'],
      null,
      ['b', 'a'],
    ]),
    [null, '[b, a]'],
  ],
  Null: [dataOf(new arrow.Null(), [null, null, null]), [null, null]],
};

describe.each(Object.entries(FORMS))('%s', (_, [data, texts]) => {
  const input = tableOfData({ n: dataOf(typeOf('int'), [0, 1, 2]), v: data });

  test('is computed on, also when sliced', async () => {
    expect(await evaluate(input.slice(1), 'string(v)')).toEqual(texts);
  });

  test('keeps its type through a filter, and survives IPC', async () => {
    const result = await transform(input, [{ type: 'FilterRecords', filterCondition: 'n > 0' }]);
    expect(result.schema.fields[1].type).toBe(data.type);
    expect(await evaluate(arrow.tableFromIPC(arrow.tableToIPC(result)), 'string(v)')).toEqual(texts);
  });

  test('goes to disk and back', async () => {
    const result = await transform(
      input.slice(1),
      [{ type: 'DropOldestDuplicates', cols: ['n'], orderByColumn: 'n' }],
      { spillAfterBytes: 0 },
    );
    expect(await evaluate(result, 'string(v)')).toEqual(texts);
  });
});

test('a type that Spark lacks passes through, and is refused in an expression', async () => {
  const input = tableOfData({
    n: dataOf(typeOf('int'), [0, 1, 2]),
    took: raw(new arrow.DurationMillisecond(), BigInt64Array.of(5n, 6n, 7n)),
  });
  expect(rowsOf(await transform(input, [{ type: 'FilterRecords', filterCondition: 'n <> 1' }]))).toEqual([
    [0, 5n],
    [2, 7n],
  ]);
  expect(await failureOf(evaluate(input, 'took + 1'))).toMatchObject({
    code: 'UNSUPPORTED_FEATURE',
    message: expect.stringContaining('`took`'),
  });
});

test('metadata stays, and an untouched column is not copied', async () => {
  const plain = table('a int, b string', [[1, 'x']]);
  const schema = new arrow.Schema(
    plain.schema.fields.map((field) => field.clone({ metadata: new Map([['unit', field.name]]) })),
    new Map([['source', 'feed']]),
  );
  const input = new arrow.Table(schema, new arrow.RecordBatch(schema, plain.batches[0].data));
  const result = await transform(input, [selecting('a + 1 AS a', 'b AS c')]);
  expect([
    result.schema.metadata.get('source'),
    ...result.schema.fields.map((field) => field.metadata.get('unit')),
  ]).toEqual(['feed', undefined, 'b']);
  expect(result.batches[0].data.children[1].values).toBe(input.batches[0].data.children[1].values);
});

test('a cast gives the standard Arrow type even where the Spark type stays', async () => {
  const input = tableOfData({ s: FORMS.LargeUtf8[0], at: FORMS.TimestampSecond[0] });
  expect(
    schemaOf(await transform(input, [{ type: 'CastColumns', columnDataTypeMapper: { s: 'string', at: 'timestamp' } }])),
  ).toBe('s string, at timestamp');
});

test('what lies under a null list or struct is never seen', async () => {
  const hide = (data) => data.clone(data.type, 0, 2, 1, [data.valueOffsets, undefined, Uint8Array.of(0b10)]);
  const input = tableOfData({
    a: hide(dataOf(typeOf('array<string>'), [['x'], ['1']])),
    p: hide(dataOf(typeOf('struct<s:string>'), [{ s: 'x' }, { s: '2' }])),
  });
  expect(rowsOf(await transform(input, [selecting('cast(a AS array<int>)', 'int(p.s)')], { ansi: true }))).toEqual([
    [null, null],
    [[1], 2],
  ]);
});

test('a table may come from another copy of apache-arrow', async () => {
  const other = createRequire(import.meta.url)('apache-arrow');
  expect(other.Table).not.toBe(arrow.Table);
  const input = other.tableFromArrays({ n: Int32Array.of(1, 2), s: ['a', 'b'] });
  expect(rowsOf(await transform(input, [{ type: 'FilterRecords', filterCondition: "upper(s) = 'B'" }]))).toEqual([
    [2, 'b'],
  ]);
});

test('an empty result can be sliced and written', async () => {
  const result = await transform(table('a int, s array<string>', [[1, []]]), [
    { type: 'FilterRecords', filterCondition: 'false' },
  ]);
  expect(schemaOf(arrow.tableFromIPC(arrow.tableToIPC(result.slice(0))))).toBe('a int, s array<string>');
});

test.each([
  [
    'offsets that go back',
    arrow.makeData({
      type: new arrow.Utf8(),
      length: 2,
      valueOffsets: Int32Array.of(0, 9, 2),
      data: new Uint8Array(9),
    }),
  ],
  [
    'offsets past the end',
    arrow.makeData({ type: new arrow.Utf8(), length: 1, valueOffsets: Int32Array.of(0, 90), data: new Uint8Array(9) }),
  ],
  [
    'an index outside its dictionary',
    raw(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), Int32Array.of(0, 1, 0), {
      dictionary: arrow.vectorFromArray(['a'], new arrow.Utf8()),
    }),
  ],
])('%s is a clear error', async (_, data) => {
  expect((await failureOf(evaluate(tableOfData({ v: data }), 'length(v)'))).code).toBe('INVALID_INPUT');
});
