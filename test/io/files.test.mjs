import {
  chmodSync,
  createReadStream,
  createWriteStream,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { gunzipSync } from 'node:zlib';
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { readBatches, readTable, tableToBytes, transformFile, writeTable } from 'flinthead';
import { describe, expect, test } from 'vitest';
import { bytesOf, folderWith, inChunks, textOf } from '../support/files.mjs';
import { failureOf, forAll, nullable, tables } from '../support/run.mjs';
import { rowsOf, table, typeText } from '../support/tables.mjs';

const columnsOf = ({ schema }) => schema.fields.map(({ name, type }) => `${name} ${typeText(type)}`).join(', ');
const SMALL = 'a,b\n1,x\n2,y\n';
const SMALL_ROWS = [
  [1, 'x'],
  [2, 'y'],
];

test('an input may be a path, bytes, a Blob or a stream', async () => {
  const path = folderWith({ data: SMALL })('data');
  const blob = new Blob([SMALL]);
  for (const input of [
    path,
    bytesOf(SMALL),
    bytesOf(SMALL).buffer,
    blob,
    blob.stream(),
    createReadStream(path),
    createReadStream(path, 'utf8'),
  ])
    expect(rowsOf(await readTable(input))).toEqual(SMALL_ROWS);
});

test('an output may be a path or a stream', async () => {
  const at = folderWith();
  const chunks = [];
  await writeTable(readBatches(bytesOf(SMALL)), at('a.csv.gz'));
  await transformFile(at('a.csv.gz'), [], createWriteStream(at('b')), { output: { format: 'csv' } });
  await writeTable(await readTable(at('b')), new WritableStream({ write: (chunk) => void chunks.push(chunk) }), {
    format: 'csv',
  });
  expect([gunzipSync(readFileSync(at('a.csv.gz'))), readFileSync(at('b')), Buffer.concat(chunks)].map(textOf)).toEqual([
    SMALL,
    SMALL,
    SMALL,
  ]);
});

test('batches without rows keep their columns', async () => {
  const at = folderWith();
  await writeTable(readBatches(bytesOf(SMALL), [{ type: 'FilterRecords', filterCondition: 'a > 9' }]), at('none.csv'));
  expect(readFileSync(at('none.csv'), 'utf8')).toBe('a,b\n');
});

test.each([
  [() => readTable(bytesOf(SMALL), { delimeter: ';' }), 'INVALID_OPTION', /Did you mean `delimiter`/],
  [() => readTable(bytesOf(SMALL), { delimiter: '||' }), 'INVALID_OPTION', /one ASCII character/],
  [() => readTable(7), 'INVALID_INPUT', /a path, bytes/],
  [() => readTable('no/such.csv'), 'PATH_NOT_FOUND', /no\/such.csv/],
  [() => writeTable(table('a int', []), 'out.xyz'), 'INVALID_OPTION', /which format/],
  [() => tableToBytes(table('a int', []), { format: 'csv', compression: 'lz4' }), 'INVALID_OPTION', /none, gzip/],
])('wrong use %# is explained', async (act, code, message) => {
  expect(await failureOf(act())).toMatchObject({ code, message: expect.stringMatching(message) });
});

describe('a value that comes late', () => {
  const ROWS = 40_000;
  const late = bytesOf(`id,code,note,pad,\nbad\n${`1,2,,${'x'.repeat(220)},\n`.repeat(ROWS)}3000000000,007,5,x,y\n`);
  const LAST = [3000000000n, '007', 5, 'x', 'y'];

  test('widens its column, and rejects nothing twice', async () => {
    const bad = [];
    const result = await readTable(late, { threads: 2, onMalformed: ({ line }) => bad.push(line) });
    expect(columnsOf(result)).toBe('id bigint, code string, note int, pad string, _c4 string');
    expect([result.numRows, rowsOf(result.slice(ROWS)), bad]).toEqual([ROWS + 1, [LAST], [2]]);
  });

  test('is known before the first batch is given', async () => {
    for await (const batch of readBatches(late, [], { onMalformed: () => {} }))
      return expect(columnsOf(batch)).toMatch(/^id bigint/);
    expect.unreachable();
  });

  test('stops a stream, with the line and the options to use', async () => {
    expect(await failureOf(readTable(inChunks(late, [65_536]), { onMalformed: () => {} }))).toMatchObject({
      code: 'SCHEMA_CHANGED',
      message: expect.stringMatching(/Line 40003: .*--schema.*--all-strings/),
    });
  });
});

test('a stream is read no faster than its batches are taken, and is let go', async () => {
  const chunk = bytesOf(`1,${'x'.repeat(1021)}\n`.repeat(1024));
  let [given, isClosed] = [0, false];
  async function* endless() {
    try {
      for (yield 'a,b\n'; ; given++) yield chunk;
    } finally {
      isClosed = true;
    }
  }
  for await (const batch of readBatches(endless(), [], { threads: 1 })) if (batch.numRows) break;
  await expect.poll(() => isClosed).toBe(true);
  expect(given).toBeLessThan(16);
});

describe('several files', () => {
  test('are united by name, with types that suit them all', async () => {
    const at = folderWith({
      '2.csv': 'id,zip,price,late\n1,420,3,\n',
      '10.tsv': 'ZIP\tid\tprice\tlate\textra\n00420\t3000000000\t1.5\t7\tx\n',
      'README.md': '# notes',
      _SUCCESS: '',
    });
    await writeTable(table('id smallint, late int', [[5, 6]]), at('11.arrow'));
    const result = await readTable(at());
    expect(columnsOf(result)).toBe('id bigint, zip string, price double, late int, extra string');
    expect(rowsOf(result)).toEqual([
      [1n, '420', 3, null, null],
      [3000000000n, '00420', 1.5, 7, 'x'],
      [5n, null, null, 6, null],
    ]);
  });

  test('keep the columns that are in the names of their folders', async () => {
    const at = folderWith({
      'year=2024/city=a%2Fb/p.csv': 'n\n1\n',
      'year=__HIVE_DEFAULT_PARTITION__/city=7/p.csv': 'n\n2\n',
    });
    expect(rowsOf(await readTable(at())).sort()).toEqual([
      [1, 2024, 'a/b'],
      [2, null, '7'],
    ]);
  });

  test('unite their structs, and refuse to round a number', async () => {
    const file = (ddl, value) => tableToBytes(table(ddl, [[value]]), { format: 'arrow' });
    const doubles = await file('s struct<b:string,a:double>', { b: 'x', a: 0.5 });
    expect(rowsOf(await readTable([await file('s struct<a:bigint>', { a: 1n }), doubles]))).toEqual([
      [{ a: 1, b: null }],
      [{ a: 0.5, b: 'x' }],
    ]);
    const { message } = await failureOf(readTable([await file('s struct<a:bigint>', { a: 2n ** 53n + 1n }), doubles]));
    expect(message).toContain('9007199254740993');
  });
});

describe('an output file', () => {
  test('may be an input, and keeps its link and its permissions', async () => {
    const at = folderWith({ 'all.csv': 'id,zip\n1,420\n2,421\n', 'new.csv': 'id,zip\n2,00422\n' });
    chmodSync(at('all.csv'), 0o600);
    symlinkSync(at('all.csv'), at('link.csv'));
    const merge = { type: 'MergeIntoTarget', target: 'all', joinCols: ['id'] };
    await transformFile(at('new.csv'), [merge], at('link.csv'), { tables: { all: at('all.csv') } });
    expect([readFileSync(at('all.csv'), 'utf8'), statSync(at('all.csv')).mode & 0o777]).toEqual([
      'id,zip\n1,420\n2,00422\n',
      0o600,
    ]);
  });

  test('is left as it was by a failure or an abort', async () => {
    const at = folderWith({ 'out.csv': 'old' });
    expect((await failureOf(transformFile(bytesOf(`${SMALL}3\n`), [], at('out.csv')))).code).toBe(
      'MALFORMED_RECORD_IN_PARSING',
    );
    const controller = new AbortController();
    const onProgress = ({ rowsOut }) => rowsOut && controller.abort('enough');
    expect(
      await failureOf(transformFile(bytesOf(SMALL), [], at('out.csv'), { signal: controller.signal, onProgress })),
    ).toBe('enough');
    expect([readdirSync(at()), readFileSync(at('out.csv'), 'utf8')]).toEqual([['out.csv'], 'old']);
  });
});

test('an abort ends the wait for a stream that has stalled', async () => {
  expect((await failureOf(readTable(new ReadableStream(), { signal: AbortSignal.timeout(20) }))).name).toBe(
    'TimeoutError',
  );
});

describe('Arrow', () => {
  const DDL = 's string, b boolean, xs array<int>, p struct<n:int,t:string>';
  const text = nullable(fc.string({ unit: fc.constantFrom('aaaaaaaa', 'é') }));
  const columns = [
    text,
    fc.boolean(),
    fc.array(nullable(fc.integer())),
    fc.record({ n: fc.nat(), t: text }, { noNullPrototype: true }),
  ];

  test('loses nothing, in either form and any compression, wherever a stream is cut', () =>
    forAll(
      fc.tuple(
        tables(DDL, ...columns.map(nullable)),
        fc.constantFrom('arrow', 'arrows'),
        fc.constantFrom('none', 'lz4', 'zstd'),
        fc.integer({ min: 30, max: 999 }),
      ),
      async ([{ input, rows }, format, compression, size]) => {
        const bytes = await tableToBytes(input, { format, compression });
        for (const source of [bytes, inChunks(bytes, [size])]) {
          const result = await readTable(source);
          expect([columnsOf(result), rowsOf(result)]).toEqual([DDL, rows]);
        }
      },
    ));

  test.each(['lz4', 'zstd'])('%s shrinks a file, and gives it back', async (compression) => {
    const rows = Array.from({ length: 1000 }, (_, row) => [BigInt(row), 'same']);
    const bytes = await tableToBytes(table('n bigint, s string', rows), { format: 'arrow', compression });
    expect(bytes.length).toBeLessThan(12_000);
    expect(rowsOf(await readTable(bytes))).toEqual(rows);
  });

  test.each(['arrow', 'arrows'])('%s takes batches whose dictionaries differ', async (format) => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const [first, second] = [
      ['a', 'b'],
      ['c', 'a'],
    ].map((values) => new arrow.Table({ s: arrow.vectorFromArray(values, type) }));
    const result = await readTable(await tableToBytes(first.concat(second), { format }));
    expect([...result.getChild('s')]).toEqual(['a', 'b', 'c', 'a']);
  });

  test.each(['arrow', 'arrows'])('%s that is cut short is an error', async (format) => {
    const bytes = await tableToBytes(table('a int, b string', SMALL_ROWS), { format });
    for (let size = 8; size < bytes.length; size += 7) {
      // A stream's end marker is optional, so one that stops between two messages is whole.
      const outcome = await readTable(bytes.slice(0, size)).then(
        () => size % 8 === 0 && format === 'arrows',
        ({ code }) => code === 'CORRUPT_FILE',
      );
      expect(outcome, `${size} of ${bytes.length} bytes`).toBe(true);
    }
  });

  test('the file of vega-datasets loads', async () => {
    const path = 'node_modules/vega-datasets/data/flights-200k.arrow';
    const [ours, theirs] = [await readTable(path), arrow.tableFromIPC(readFileSync(path))];
    expect([ours.numRows, ours.at(-1).toJSON()]).toEqual([theirs.numRows, theirs.at(-1).toJSON()]);
  });
});
