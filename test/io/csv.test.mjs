import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readTable, tableToBytes } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { bytesOf, inChunks, textOf } from '../support/files.mjs';
import { failureOf, forAll, nullable, tables } from '../support/run.mjs';
import { dateText, decimalText, rowsOf, table, timestampText, typeText } from '../support/tables.mjs';

/** A file's columns as DDL, its rows and its warnings. */
async function read(contents, options) {
  let warnings;
  const onReport = (report) => (warnings = report.warnings.map(({ message }) => message));
  const result = await readTable(typeof contents === 'string' ? bytesOf(contents) : contents, { ...options, onReport });
  const columns = result.schema.fields.map(({ name, type }) => `${name} ${typeText(type)}`).join(', ');
  return { columns, rows: rowsOf(result), warnings };
}

describe('inference', () => {
  test.each([
    ['1|-2147483648', 'int', [1, -2147483648]],
    ['2147483648|9007199254740993', 'bigint', [2147483648n, 9007199254740993n]],
    ['9223372036854775808', 'decimal(38,0)', ['9223372036854775808']],
    ['1.50|-2.25', 'decimal(18,2)', ['1.50', '-2.25']],
    ['1.5|2|.25|1e5|1e-07|NaN|-Infinity', 'double', [1.5, 2, 0.25, 1e5, 1e-7, NaN, -Infinity]],
    ['0.30000000000000004|1.7976931348623157E308', 'double', [0.30000000000000004, Number.MAX_VALUE]],
    ['0.1234567890123456789|1', 'decimal(38,19)', ['0.1234567890123456789', '1.0000000000000000000']],
    ['0.5|9007199254740993', 'decimal(18,1)', ['0.5', '9007199254740993.0']],
    ['true|FALSE|True', 'boolean', [true, false, true]],
    ['2024-02-29', 'date', ['2024-02-29']],
    [
      '2024-01-02 03:04|2024-01-02T03:04:05.000006',
      'timestamp_ntz',
      ['2024-01-02 03:04:00', '2024-01-02 03:04:05.000006'],
    ],
    ['2024-01-02T03:04:05Z|2024-01-02 03:04:05+01:00', 'timestamp', ['2024-01-02 03:04:05', '2024-01-02 02:04:05']],
  ])('%s is %s', async (values, type, expected) => {
    const { columns, rows } = await read(`v\n${values.replaceAll('|', '\n')}\n`);
    expect([columns, rows.flat()]).toEqual([`v ${type}`, expected]);
  });

  test.each([
    ...['00420|1', '+45|46', '1e5|2e3', '1e5|7', '-0|1', '5.|1', 'NA|1', 'null|1', 'NaN', '-', '0x1F', '1_000', ' 1|2'],
    ...[
      '1.5e999|1.5',
      '1.5e-325',
      '1.2345e-322',
      `1${'0'.repeat(37)}1`,
      '1.234567890123456789e5',
      'true|1',
      '03/04/2024',
      '2023-02-29',
      '2024-01-02 24:00:00',
    ],
    ...['2024-01-02|2024-01-02 03:04:05', '2024-01-02 03:04:05.1234567', '2024-01-02 03:04:05|2024-01-02 03:04:05Z'],
  ])('%s stays text', async (values) => {
    expect((await read(`v\n${values.replaceAll('|', '\n')}\n`)).rows.flat()).toEqual(values.split('|'));
  });

  test('every double is read back as a double', () =>
    forAll(fc.array(fc.double(), { maxLength: 40 }), async (values) => {
      const rows = [0.5, ...values].map((value) => [value]);
      const result = await read(await tableToBytes(table('v double', rows), { format: 'csv' }));
      expect([result.columns, result.rows]).toEqual(['v double', rows]);
    }));

  test('a number that loses its last zero is reported', async () => {
    const { rows, warnings } = await read('v\n1.10\n1.2\n');
    expect([rows.flat(), warnings]).toEqual([[1.1, 1.2], [expect.stringContaining('zeros at the end')]]);
  });

  test('the value that keeps numbers as text is named', async () => {
    expect((await read('v\n1\n2\nn/a\n')).warnings).toEqual([expect.stringContaining('because of "n/a"')]);
  });

  test.each(['(1.5)', '1.5-', '15%'])('a column of numbers written like %s is named', async (value) => {
    const { rows, warnings } = await read(`v\n${value}\n`);
    expect([rows, warnings]).toEqual([[[value]], [expect.stringContaining('looks like numbers')]]);
  });

  test("a column's type does not depend on which value comes first", () => {
    const numberLike = fc.string({ unit: fc.constantFrom(...'0001259.-'), minLength: 1, maxLength: 18 });
    const plain = fc.constantFrom('7', '-12', '1.5', '2.50', '999999999');
    return forAll(
      fc.tuple(
        plain,
        fc.oneof(
          numberLike,
          fc.integer().map(String),
          fc.nat().map((n) => (n / 100).toFixed(2)),
        ),
      ),
      async ([a, b]) => {
        const [forth, back] = [await read(`v\n${a}\n${b}\n`), await read(`v\n${b}\n${a}\n`)];
        expect([forth.columns, forth.rows]).toEqual([back.columns, back.rows.reverse()]);
      },
      150,
    );
  });

  test('a mark that may stand for thousands leaves text, until an option says what it is', async () => {
    const text = 'a;b\n1,234;1.234\n';
    expect(await read(text)).toMatchObject({
      rows: [['1,234', '1.234']],
      warnings: [expect.stringContaining('--decimal')],
    });
    expect((await read(text, { decimal: ',' })).rows).toEqual([[1.234, '1.234']]);
    expect((await read('a,b\n"1,5",x\n')).rows).toEqual([['1,5', 'x']]);
  });
});

describe('files as people save them', () => {
  const CLEAN = 'name,age,height\nZoë €,31,1.75\n"Li, ""Bo""",,1.5\n';
  const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');
  test.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': utf16,
      'UTF-16 without a mark': utf16.subarray(2),
      'big-endian UTF-16': Buffer.from(utf16).swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      gzip: gzipSync(CLEAN),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      'blank lines': `\n${CLEAN.replaceAll('\n', '\n  \n')}\n`,
      'bare delimiters at the end': `${CLEAN},,\n,,\n`,
      'a delimiter after every record': CLEAN.replaceAll('\n', ',\n'),
      'a delimiter after every row': CLEAN.replace(/5\n/g, '5,\n'),
      'a delimiter after the header': CLEAN.replace('\n', ',\n'),
      'decimal commas': 'name;age;height\nZoë €;31;1,75\n"Li, ""Bo""";;1,5\n',
      'a sep= line': 'sep=:\nname:age:height\nZoë €:31:1.75\nLi, "Bo"::1.5\n',
      tabs: 'name\tage\theight\nZoë €\t31\t1.75\nLi, "Bo"\t\t1.5\n',
      'spaces after delimiters': 'name, age, height\nZoë €, 31, 1.75\n"Li, ""Bo""", ,"1.5"\n',
      'quotes everywhere': '"name","age","height"\n"Zoë €","31","1.75"\n"Li, ""Bo""","","1.5"\n',
      "Spark's backslashes": CLEAN.replace('""Bo""', '\\"Bo\\"'),
      'a padded header': CLEAN.replace('name,age', ' name , age'),
      'a title': `Staff, 2024\n\n${CLEAN}`,
      'a padded title': `Staff,,\n,,\n${CLEAN}`,
      comments: `# exported today\n# by HR\n${CLEAN}`,
    }),
  )('%s', async (_, contents) => {
    expect(await read(contents)).toMatchObject({
      columns: 'name string, age int, height double',
      rows: [
        ['Zoë €', 31, 1.75],
        ['Li, "Bo"', null, 1.5],
      ],
    });
  });

  test.each([
    [',a,a,a_2,__proto__\n1,2,3,4,5\n', {}, '_c0 int, a int, a_3 int, a_2 int, __proto__ int', [[1, 2, 3, 4, 5]]],
    ['a,b\n5" pipe,"Ace" Bailey\n', {}, 'a string, b string', [['5" pipe', '"Ace" Bailey']]],
    [
      'a,b\n,\n"", x \n',
      {},
      'a string, b string',
      [
        [null, null],
        ['', ' x '],
      ],
    ],
    ['a\n1\n\n2\n\n', {}, 'a int', [[1], [null], [2]]],
    ['a,b\n"C:\\",x\n', {}, 'a string, b string', [['C:\\', 'x']]],
    ['a,b\n', {}, 'a string, b string', []],
    ['', {}, '', []],
    [
      '1,x\n2,y\n',
      { header: false },
      '_c0 int, _c1 string',
      [
        [1, 'x'],
        [2, 'y'],
      ],
    ],
    [
      'x,y\na,b\n1,NA\n2,"NA"\n',
      { skipLines: 1, nullValue: 'NA' },
      'a int, b string',
      [
        [1, null],
        [2, 'NA'],
      ],
    ],
    [
      'a,b\n1\n2,3\n',
      { padRows: true, allStrings: true },
      'a string, b string',
      [
        ['1', null],
        ['2', '3'],
      ],
    ],
    ['a,b\n"1,2\n', { quote: '' }, 'a string, b int', [['"1', 2]]],
    ['a,B,c\n007,1,x\n', { schema: 'b string, a int' }, 'b string, a int', [['1', 7]]],
    ['1,2\n', { schema: 'a double, b string', header: false }, 'a double, b string', [[1, '2']]],
    [Buffer.from('a\n\xc4\xe0\n', 'latin1'), { encoding: 'windows-1251' }, 'a string', [['Да']]],
  ])('%j with %j', async (contents, options, columns, rows) => {
    expect(await read(contents, options)).toMatchObject({ columns, rows });
  });
});

describe('bad files', () => {
  const BAD = 'a,b\n"x\ny",1\nshort\n"open,2\nz,3\nq,4,5\nw,four\nv,6\n';

  test('the first malformed record stops the run, with its line and cause', async () => {
    expect(await failureOf(read(BAD))).toMatchObject({
      code: 'MALFORMED_RECORD_IN_PARSING',
      message: expect.stringMatching(/Line 4: There is 1 field where 2 should be.*"short"/),
    });
  });

  test('malformed records can be set aside, and an open quote costs only its own line', async () => {
    const bad = [];
    const { rows } = await read(BAD, { schema: 'a string, b int', onMalformed: (record) => bad.push(record) });
    expect(rows).toEqual([
      ['x\ny', 1],
      ['z', 3],
      ['v', 6],
    ]);
    expect(bad.map(({ line, text }) => [line, text])).toEqual([
      [4, 'short'],
      [5, '"open,2'],
      [7, 'q,4,5'],
      [8, 'w,four'],
    ]);
    expect(bad[3].reason).toBe("'four' in the column `b` is not a valid int.");
  });

  test.each([
    ['gzip that is cut short', gzipSync('a,b\n1,2\n').subarray(0, 20), 'CORRUPT_FILE', /gzip/],
    ['a stray byte in UTF-8', Buffer.concat([bytesOf('a\né\n'), Buffer.of(0xe9, 10)]), 'INVALID_ENCODING', /Line 3/],
    ['another code page', Buffer.from('a\n\xc1\xe5\xe3\xe8\n', 'latin1'), 'INVALID_ENCODING', /Line 2.*--encoding/],
    ['a workbook', 'PK\x03\x04rest', 'UNSUPPORTED_FEATURE', /Excel/],
    ['an open quote in the header', '"a,b\n1,2\n', 'MALFORMED_RECORD_IN_PARSING', /header/],
    ['too many columns', 'a,'.repeat(100_000), 'LIMIT_EXCEEDED', /100000 columns/],
  ])('%s', async (_, contents, code, message) => {
    expect(await failureOf(read(contents))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('a record may not pass 64 MiB', async () => {
    const filler = new Uint8Array(2 ** 20).fill(0x78);
    async function* endless() {
      for (yield 'a,b\n1,2\n3,"'; ;) yield filler;
    }
    expect(await failureOf(read(endless()))).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('line 3'),
    });
  });
});

const awkward = fc.string({ unit: fc.constantFrom(...'ab ,;"\\\n\r\té😀1#'), maxLength: 40 });

describe('writing and reading', () => {
  const DDL = 's string, l bigint, d double, m decimal(38,9), b boolean, day date, ts timestamp, local timestamp_ntz';
  const instant = fc.bigInt(-(6n * 10n ** 16n), 25n * 10n ** 16n).map(timestampText);
  const values = [
    awkward,
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.double(),
    fc.bigInt(1n - 10n ** 38n, 10n ** 38n - 1n).map((units) => decimalText(units, 9)),
    fc.boolean(),
    fc.integer({ min: -800_000, max: 3_000_000 }).map(dateText),
    instant,
    instant,
  ];

  test('loses nothing', () =>
    forAll(
      fc.tuple(tables(DDL, ...values.map(nullable)), fc.constantFrom('csv', 'tsv'), fc.constantFrom('UTC', '-03:30')),
      async ([{ input, rows }, format, timeZone]) => {
        const bytes = await tableToBytes(input, { format, timeZone });
        expect((await read(bytes, { format, schema: DDL })).rows).toEqual(rows);
      },
    ));

  test('gives the same wherever a stream is cut', () =>
    forAll(
      fc.tuple(
        tables('s string, t string', nullable(awkward), awkward),
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
        fc.nat(2),
      ),
      async ([{ input, rows }, sizes, form]) => {
        const plain = await tableToBytes(input, { format: 'csv' });
        const bytes = [plain, gzipSync(plain), Buffer.from(`\ufeff${textOf(plain)}`, 'utf16le')][form];
        expect((await read(inChunks(bytes, sizes), { allStrings: true })).rows).toEqual(rows);
      },
    ));

  test('gives the same wherever a block ends, on any number of threads', async () => {
    const tail = '"é""\r\n,",x"y\r\n "a" ,"b"c\r"bad,\n1,2\n';
    const rows = [
      ['é"\r\n,', 'x"y'],
      ['a', '"b"c'],
      ['1', '2'],
    ];
    for (let cut = 0; cut <= bytesOf(tail).length; cut++) {
      const lines = [];
      const filler = `${'f'.repeat(2 ** 14 - 3)},f\n`.repeat(128).slice(cut);
      const options = { allStrings: true, threads: 1 + (cut % 2), onMalformed: ({ line }) => lines.push(line) };
      const result = await readTable(bytesOf(`a,b\n${filler}${tail}`), options);
      expect([rowsOf(result.slice(128)), lines]).toEqual([rows, [133]]);
    }
  });

  test('for spreadsheets keeps formulas as text, and numbers as numbers', async () => {
    const input = table('`=h` string, n int, ts timestamp', [
      ['=1+1', -5, '2024-01-02 03:04:05'],
      ['@x', null, null],
      ['é', 1, null],
    ]);
    expect(textOf(await tableToBytes(input, { format: 'csv', excel: true, timeZone: '+01:00' }))).toBe(
      `\ufeff"'=h",n,ts\r\n"'=1+1",-5,2024-01-02 04:04:05\r\n"'@x",,\r\né,1,\r\n`,
    );
  });

  test('refuses a nested column by name', async () => {
    const { code, message } = await failureOf(tableToBytes(table('xs array<int>', [[[1]]]), { format: 'csv' }));
    expect([code, message]).toEqual(['UNSUPPORTED_FEATURE', expect.stringMatching(/`xs`.*to_json/)]);
  });
});

const VEGA = 'node_modules/vega-datasets/data';

test.each(readdirSync(VEGA).filter((name) => /\.[ct]sv$/.test(name)))('%s of vega-datasets loads', async (name) => {
  const [header, ...lines] = readFileSync(`${VEGA}/${name}`, 'utf8').trimEnd().split(/\r?\n/);
  const { schema, numRows } = await readTable(`${VEGA}/${name}`);
  expect([schema.names, numRows]).toEqual([header.replaceAll('"', '').split(/[,\t]/), lines.length]);
});
