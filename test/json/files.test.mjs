import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { readTable, tableToBytes } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { VALUES } from '../support/arbitraries.mjs';
import { failureOf, forAll, nullable, tables } from '../support/run.mjs';
import { table } from '../support/tables.mjs';
import { awkwardText, bytesOf, jsonValue, read, streamOf } from './support.mjs';

const lines = (...values) => values.map((value) => `{"a":${value}}\n`).join('');
/** Lines that fill a sample. */
const filler = (line, bytes = 600_000) => `${line}${' '.repeat(1000 - line.length - 1)}\n`.repeat(bytes / 1000);

async function expectFailure(reading, code, ...mentions) {
  const error = await failureOf(reading);
  expect(error.code, error.message).toBe(code);
  for (const mention of mentions) expect(error.message).toContain(mention);
}

describe('inference', () => {
  test.each([
    [['9007199254740993', 'null'], 'bigint', [9007199254740993n, null]],
    [['1', '2.5', '0.30000000000000004', '5e-324', 'NaN'], 'double', [1, 2.5, 0.1 + 0.2, 5e-324, NaN]],
    [['9007199254740993', '0.5'], 'decimal(38,1)', ['9007199254740993.0', '0.5']],
    [['18446744073709551616'], 'decimal(38,0)', ['18446744073709551616']],
    [['0.12345678901234567890123'], 'decimal(38,23)', ['0.12345678901234567890123']],
    [['1e400', '1.50'], 'string', ['1e400', '1.50']],
    [['"00420"', '"2020-01-01"', '""'], 'string', ['00420', '2020-01-01', '']],
    [['1.50', '"x"', 'true', '{"b": [1e2]}'], 'string', ['1.50', 'x', 'true', '{"b": [1e2]}']],
    [['null'], 'string', [null]],
    [['[]', '[[1], null]'], 'array<array<bigint>>', [[], [[1n], null]]],
    [['{}'], 'map<string,string>', [[]]],
    [
      ['{"z":1}', '{"y":true}'],
      'struct<z:bigint,y:boolean>',
      [
        { z: 1n, y: null },
        { z: null, y: true },
      ],
    ],
  ])('%j is %s, also when the first values are far from the last', async (values, type, wanted) => {
    expect(await read(lines(...values))).toEqual({ schema: `a ${type}`, rows: wanted.map((value) => [value]) });
    const late = await read(lines(...values.slice(0, -1)) + filler('{"a":null}') + lines(values.at(-1)));
    expect([late.schema, late.rows.at(-1)]).toEqual([`a ${type}`, [wanted.at(-1)]]);
  });

  test('a late key widens a file, and stops a stream', async () => {
    const text = `${filler('{"a":{"b":1}}', 4_300_000)}{"a":{"c":2},"d":3}`;
    expect((await read(text)).rows.at(-1)).toEqual([{ b: null, c: 2n }, 3n]);
    await expectFailure(read(streamOf(text)), 'SCHEMA_CHANGED', 'Line 4301', '`a.c`', '--schema');
  });

  test('options', async () => {
    const text = '{"b":1.50,"a":{"z":"7","y":2}}';
    expect((await read(text, { sortFields: true })).schema).toBe('a struct<y:bigint,z:string>, b double');
    expect((await read(text, { allStrings: true })).rows).toEqual([['1.50', '{"z":"7","y":2}']]);
    expect((await read(text, { schema: 'a struct<z:int>, c date' })).rows).toEqual([[{ z: 7 }, null]]);
  });

  test('many distinct keys make a map within a record, and an error at its top', async () => {
    const keyed = (count) => Array.from({ length: count }, (_, index) => `{"k${index}":${index}}`);
    const { schema, rows } = await read(lines(...keyed(1001)));
    expect([schema, rows[1000]]).toEqual(['a map<string,bigint>', [[['k1000', 1000n]]]]);
    await expectFailure(read(keyed(10_001).join('\n')), 'LIMIT_EXCEEDED', '10000 distinct keys');
    expect((await read(keyed(10_001).join('\n'), { schema: 'k1 int' })).rows.slice(0, 2)).toEqual([[null], [1]]);
  });

  test('a repeated key keeps its last value, with a warning', async () => {
    let report;
    expect((await read('{"a":{"b":1,"b":2}}', { onReport: (given) => (report = given) })).rows).toEqual([[{ b: 2n }]]);
    expect(JSON.stringify(report.warnings)).toContain('`a.b`');
  });
});

describe('layouts', () => {
  test.each([
    ['[{"a":1},\n{"a":2}]'],
    ['{"a":1}\r\n\r\n{"a":2}\r\n'],
    ['{"a":1}\r{"a":2}'],
    ['{\n  "a": 1\n}\n{\n  "a": 2\n}'],
    ['[{"a":1}]\n[{"a":2}]', { format: 'json' }],
    ['{"x":["]",{"d":0}],"\\u0064":{"e":[0,[{"a":1},{"a":2}]]},"z":1}', { recordsPath: 'd.e[1]' }],
    ['{"d":{"a":1}}\n{"d":null}\n{"d":[{"a":2}]}', { recordsPath: '$.d' }],
  ])('%j', async (text, options) => {
    for (const format of ['json', 'jsonl'])
      expect(await read(text, { format, ...options })).toEqual({ schema: 'a bigint', rows: [[1n], [2n]] });
  });

  test('records that are not objects make one column', async () => {
    expect(await read('[1, null, 2]')).toEqual({ schema: 'value bigint', rows: [[1n], [null], [2n]] });
    expect(await read('[]')).toEqual({ schema: '', rows: [] });
  });

  test('a block may end at any byte of a record', () => {
    const BLOCK_BYTES = 2 ** 21;
    const forms = fc.constantFrom(['', '\n', '', 0], ['[', ',', ']', 1], ['', ' ', '', 1], ['{"d":[', ',', ']}', 0]);
    return forAll(
      fc.tuple(
        fc.array(jsonValue, { minLength: 4, maxLength: 8 }),
        forms,
        fc.nat(),
        fc.integer({ min: 65_000, max: 70_000 }),
      ),
      async ([values, [open, between, close, indent], cut, chunkSize]) => {
        const records = values.map((a) => JSON.stringify({ a }, null, indent)).join(between);
        const options = { format: 'json', recordsPath: open.length > 1 ? 'd' : undefined };
        const text = (padding) =>
          `${open}{}${between}${JSON.stringify({ a: null }, null, indent)}${between}${' '.repeat(padding)}${records}${close}`;
        const wanted = await read(text(0), options);
        expect(wanted.rows).toHaveLength(values.length + 2);
        expect(await read(streamOf(text(BLOCK_BYTES - 10 - (cut % records.length)), chunkSize), options)).toEqual(
          wanted,
        );
      },
      12,
    );
  });

  test('a document may arrive in chunks that end at any byte', async () => {
    const tail = ',"s":"\\\\\\"]","d\\"":[{"a":"\\\\"},{"a":"\\"]"}],"z":{}}';
    const text = `{"p":"${' '.repeat(70_000)}"${tail}`;
    for (let cut = 1; cut < tail.length; cut++)
      expect(
        (await read(streamOf(text, text.length - cut), { recordsPath: 'd"', schema: 'a string, b int' })).rows,
      ).toEqual([
        ['\\', null],
        ['"]', null],
      ]);
  });

  test('threads do not change the rows', async () => {
    const values = Array.from({ length: 9000 }, (_, index) => index);
    const text = `[${values.map((id) => `{"id":${id},"s":"${'x'.repeat(1000)}"}`)}]`;
    const result = await readTable(bytesOf(text), { format: 'json', threads: 2 });
    expect(Array.from(result.getChild('id'), Number)).toEqual(values);
  });

  test('the tables of vega-datasets load, with every number as JSON.parse has it', async () => {
    const folder = new URL('../../node_modules/vega-datasets/data/', import.meta.url);
    const names = readdirSync(folder).filter((name) => name.endsWith('.json') && !name.includes('200k'));
    expect(names.length).toBeGreaterThan(30);
    for (const name of names) {
      const bytes = readFileSync(new URL(name, folder));
      const records = [JSON.parse(bytes)].flat();
      const result = await readTable(bytes, { format: 'json' });
      expect(result.numRows, name).toBe(records.length);
      for (const field of result.schema.fields.filter(({ type }) => /^(Float|Int)/.test(type)))
        expect(Array.from(result.getChild(field.name), (value) => value && Number(value)).join(), name).toBe(
          records.map((record) => record[field.name]).join(),
        );
    }
  });
});

describe('bad input', () => {
  test.each([
    ['{"a":1}\n\n{"a":1,}\n', {}, 'Line 3', 'key in double quotes'],
    ['{"a":1}\r{"a":01}', {}, 'Line 2', 'number'],
    ['{"a":1}\n{"a":"x', {}, 'Line 2', 'cut short'],
    ['{"a":1}\n7\n', {}, 'Line 2', 'not an object'],
    ['{"a":1} x\n', {}, 'Line 1', 'should end'],
    ['{\n"d":\n[{"a":1},\n{"a":\'x\'}]}', { recordsPath: 'd' }, 'Line 4', 'value'],
    ['{"a":[{"b":1.5}]}', { schema: 'a array<struct<b:int>>' }, '`a[].b` should be int', '1.5'],
    [lines('['.repeat(1001) + ']'.repeat(1001)), {}, 'Line 1', '1000 deep'],
  ])('%.30j', (text, options, ...mentions) =>
    expectFailure(read(text, options), 'MALFORMED_RECORD_IN_PARSING', ...mentions),
  );

  test.each([
    ['', '\n', ''],
    ['[', ',\n', ']'],
  ])('malformed records can be set aside (%j)', async (open, between, close) => {
    const rejected = [];
    const text = open + ['{"a":1}', '{"a":x, "b":[1,2]}', '"s"', '{"a":2}'].join(between) + close;
    const { rows } = await read(text, { onMalformed: ({ line, text }) => rejected.push([line, text]) });
    expect([rows, rejected]).toEqual([
      [[1n], [2n]],
      [
        [2, '{"a":x, "b":[1,2]}'],
        [3, '"s"'],
      ],
    ]);
  });

  test('a document cut short anywhere is an error, even where records may be set aside', async () => {
    for (const [text, recordsPath] of [
      ['[{"a":"x"}, {"a":[12]}]'],
      ['{"a":{"b":[1]}}'],
      ['{"n":1,"d":[{"a":1}],"z":"x"}', 'd'],
    ]) {
      for (let size = 1; size < text.length; size++)
        await expectFailure(
          read(text.slice(0, size), { format: 'json', recordsPath, onMalformed() {} }),
          'CORRUPT_FILE',
          'Line 1',
        );
    }
  });

  test('a record past the limit is named by its line', async () => {
    async function* endless() {
      yield bytesOf('[{"a":"1"},\n{"a":"');
      for (const letters = new Uint8Array(2 ** 20).fill(0x78); ;) yield letters;
    }
    await expectFailure(read(endless()), 'LIMIT_EXCEEDED', 'line 2', '64 MiB');
  });

  test('a wrong path offers the nearest key', () =>
    expectFailure(read('{"items":[]}', { recordsPath: 'item' }), 'INVALID_OPTION', '`items`'));
});

describe('writing', () => {
  const types = [
    'boolean',
    'tinyint',
    'bigint',
    'float',
    'double',
    'binary',
    'date',
    'timestamp',
    ...Object.keys(VALUES).filter((type) => type.startsWith('decimal')),
  ];
  const ddl = `${types.map((type, index) => `c${index} ${type}`).join(', ')}, n array<struct<s:string>>, m map<int,string>`;
  const columns = [
    ...types.map((type) => VALUES[type]),
    fc.array(nullable(fc.record({ s: nullable(awkwardText) }, { noNullPrototype: true })), { maxLength: 3 }),
    fc.uniqueArray(fc.tuple(fc.integer(), nullable(awkwardText)), { selector: ([key]) => key, maxLength: 3 }),
  ];

  test.each(['json', 'jsonl'])('%s reads back as it was', (format) =>
    forAll(
      tables(ddl, ...columns.map(nullable)),
      async ({ input, rows }) => {
        const bytes = await tableToBytes(input, { format, timeZone: 'Asia/Kolkata' });
        const text = new TextDecoder().decode(bytes);
        expect(
          format === 'json'
            ? JSON.parse(text)
            : text
                .split('\n')
                .slice(0, -1)
                .map((line) => JSON.parse(line)),
        ).toHaveLength(rows.length);
        expect((await read(bytes, { format, schema: ddl })).rows).toEqual(rows);
      },
      6,
    ),
  );

  test('finite doubles and bigints need no schema to read back', () =>
    forAll(
      tables('d double, l bigint', fc.double({ noNaN: true, noDefaultInfinity: true }), VALUES.bigint),
      async ({ input, rows }) => {
        expect((await read(await tableToBytes(input, { format: 'jsonl' }))).rows).toEqual(rows);
      },
      15,
    ));

  test('nulls are kept, and decimals are plain', async () => {
    const input = table('m decimal(20,10), s string, t timestamp', [
      ['0.0000000100', null, '2020-01-02 03:04:05.000006'],
    ]);
    expect(new TextDecoder().decode(await tableToBytes(input, { format: 'json' }))).toBe(
      '[\n{"m":0.0000000100,"s":null,"t":"2020-01-02T03:04:05.000006Z"}\n]\n',
    );
  });
});
