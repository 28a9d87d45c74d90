import { fromRows, mergeInto, readTable, transformFile, writeTable } from 'flinthead';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bytesOf, folderWith } from '../support/files.mjs';
import { failureOf } from '../support/run.mjs';
import { rowsOf, schemaOf, table } from '../support/tables.mjs';

const prices = (...rows) => table('id int, price int', rows);
const logFile = (root, version, ending = 'json') =>
  join(root, '_delta_log', `${String(version).padStart(20, '0')}.${ending}`);
const commitOf = (root, version) => readFileSync(logFile(root, version), 'utf8').trim().split('\n').map(JSON.parse);
const actionsOf = (root, version, kind) => commitOf(root, version).flatMap((action) => action[kind] ?? []);
const contents = (root) => readdirSync(root, { recursive: true }).sort();
const rowsAt = async (path) => rowsOf(await readTable(path)).sort(([a], [b]) => a - b);
const append = (rows, root) => writeTable(rows, root, { mode: 'append' });

async function tableWith(rows, options) {
  const root = folderWith()('table');
  await writeTable(rows, root, { format: 'delta', ...options });
  return root;
}

/** Commits a second version, as another writer would. `edit` changes the schema's fields. */
function alter(root, { protocol, configuration = {}, edit }) {
  const [metadata] = actionsOf(root, 0, 'metaData');
  const schema = JSON.parse(metadata.schemaString);
  edit?.(schema.fields);
  const metaData = { ...metadata, configuration, schemaString: JSON.stringify(schema) };
  writeFileSync(
    logFile(root, 1),
    [{ metaData }, ...(protocol ? [{ protocol }] : [])].map((action) => JSON.stringify(action)).join('\n'),
  );
}

/** The failure of a change, which must have left the folder as it was. */
async function refusal(root, change) {
  const before = contents(root);
  const error = await failureOf(change());
  expect(contents(root)).toEqual(before);
  return error;
}

describe('reading and writing', () => {
  test('create, append and overwrite each make a version', async () => {
    const root = await tableWith(prices([1, 10]));
    expect((await refusal(root, () => writeTable(prices(), root))).code).toBe('DELTA_PATH_EXISTS');
    await append(table('PRICE string, id bigint', [['20', 2n]]), root);
    await transformFile(root, [{ type: 'FilterRecords', filterCondition: 'id = 2' }], root, {
      output: { mode: 'overwrite' },
    });
    await writeTable(table('name string', [['a']]), root, { mode: 'overwrite', overwriteSchema: true });
    const versions = await Promise.all([0, 1, 2, 3].map((version) => rowsAt(`${root}@v${version}`)));
    expect(versions).toEqual([
      [[1, 10]],
      [
        [1, 10],
        [2, 20],
      ],
      [[2, 20]],
      [['a']],
    ]);
    expect((await failureOf(readTable(`${root}@v4`))).code).toBe('DELTA_VERSION_NOT_FOUND');
    expect(actionsOf(root, 0, 'protocol')).toEqual([{ minReaderVersion: 1, minWriterVersion: 2 }]);
  });

  test("appended text is read in the table's types, and a table can be named by a step", async () => {
    const root = await tableWith(table('id int, code string', []));
    await transformFile(bytesOf('id,code\n1,1.10\n2,1.2\n'), [], root, { output: { mode: 'append' } });
    const joined = folderWith()('joined.arrow');
    await transformFile(prices([1, 5]), [{ type: 'Join', table: 'codes', on: ['id'] }], joined, {
      tables: { codes: root },
    });
    expect(await rowsAt(joined)).toEqual([[1, 5, '1.10']]);
  });

  test('rows that do not fit are refused', async () => {
    const root = await tableWith(prices([1, 10]));
    const messageOf = async (rows) => (await refusal(root, () => append(rows, root))).message;
    expect(await messageOf(table('id int, cost int', [[1, 1]]))).toMatch('no column `cost`');
    expect(await messageOf(table('id string', [['x']]))).toMatch(/`id`.*'x'/);
    const at = folderWith({ 'notes.txt': '' });
    const create = (rows, path) => failureOf(writeTable(rows, path, { format: 'delta' }));
    expect((await create(prices(), at())).message).toMatch('holds files');
    expect((await create(table('a void', [[null]]), at('new'))).message).toMatch('`a`, of the type void');
    expect(existsSync(at('new'))).toBe(false);
  });

  test('partition values of any type and spelling come back, and stay within the table', async () => {
    const texts = ['../..', 'a=b%20c: é😀', null, '__HIVE_DEFAULT_PARTITION__', 'é'.repeat(300)];
    const rows = texts.map((text, id) => [id, text, id % 2 ? '1969-12-31 23:59:59.999900' : null, '-0.50', id > 2]);
    const input = table('id int, s string, t timestamp, d decimal(5,2), b boolean', rows);
    const root = await tableWith(input, { partitionBy: ['S', 't', 'd', 'b'] });
    expect(await rowsAt(root)).toEqual(rowsOf(input));
    expect(schemaOf(await readTable(root))).toEqual(schemaOf(input));
    expect(readdirSync(join(root, '..'))).toEqual(['table']);
    expect((await refusal(root, () => append(table('s string', [['']]), root))).message).toMatch('empty string');
  });

  test('statistics are exact or rounded outwards, and a file with NaN has no bounds', async () => {
    const statisticsOf = async (ddl, rows) => actionsOf(await tableWith(table(ddl, rows)), 0, 'add')[0].stats;
    const rows = [
      [2n ** 63n - 1n, 'é', true, '1969-12-31 23:59:59.999500', { d: '-1.50' }, [1]],
      [-1n, 'a', true, '1970-01-01 00:00:00.000001', null, null],
    ];
    expect(
      await statisticsOf('n bigint, s string, b boolean, t timestamp, r struct<d:decimal(20,2)>, l array<int>', rows),
    ).toBe(
      '{"numRecords":2,"minValues":{"n":-1,"s":"a","b":true,"t":"1969-12-31T23:59:59.999Z","r":{"d":-1.50}},' +
        '"maxValues":{"n":9223372036854775807,"s":"é","b":true,"t":"1970-01-01T00:00:00.001Z","r":{"d":-1.50}},' +
        '"nullCount":{"n":0,"s":0,"b":0,"t":0,"r":{"d":1}}}',
    );
    expect(JSON.parse(await statisticsOf('s string', [['あ'.repeat(99)]]))).toMatchObject({
      minValues: { s: 'あ'.repeat(42) },
      maxValues: { s: `${'あ'.repeat(41)}ぃ` },
    });
    expect(
      await statisticsOf('n int, x double', [
        [1, 1],
        [2, NaN],
      ]),
    ).toBe('{"numRecords":2,"nullCount":{"n":0,"x":0}}');
  });

  test('a checkpoint stands for the commits before it, also in parts, unless one is missing', async () => {
    const root = await tableWith(prices([0, 0]));
    alter(root, { configuration: { 'delta.checkpointInterval': '3' } });
    await writeTable(prices([2, 2]), root, { mode: 'overwrite' });
    for (const id of [3, 4]) await append(prices([id, id]), root);
    const expected = [
      [2, 2],
      [3, 3],
      [4, 4],
    ];
    const whole = logFile(root, 3, 'checkpoint.parquet');
    const actions = await readTable(whole);
    const part = (number) => logFile(root, 3, `checkpoint.000000000${number}.0000000002.parquet`);
    await writeTable(actions.slice(0, 3), part(1));
    renameSync(whole, `${whole}.aside`);
    expect(await rowsAt(root)).toEqual(expected);
    for (const version of [0, 1, 2, 3]) rmSync(logFile(root, version));
    expect((await failureOf(readTable(root))).code).toBe('CORRUPT_FILE');
    await writeTable(actions.slice(3), part(2));
    expect(await rowsAt(root)).toEqual(expected);
    expect((await failureOf(readTable(`${root}@v1`))).code).toBe('DELTA_VERSION_NOT_FOUND');
  });

  test('appends at once all land, and an overwrite fails if it has missed a commit', async () => {
    const root = folderWith()('table');
    await Promise.all([1, 2, 3].map((id) => writeTable(prices([id, 0]), root, { format: 'delta', mode: 'append' })));
    async function* late() {
      yield* prices([9, 9]).batches;
      await append(prices([4, 0]), root);
    }
    expect((await failureOf(writeTable(late(), root, { mode: 'overwrite' }))).code).toBe('DELTA_CONCURRENT_WRITE');
    expect((await rowsAt(root)).map(([id]) => id)).toEqual([1, 2, 3, 4]);
  });
});

describe("a table's rules", () => {
  const legacy = { minReaderVersion: 2, minWriterVersion: 6 };
  const features = (...names) => ({
    minReaderVersion: 3,
    minWriterVersion: 7,
    readerFeatures: names,
    writerFeatures: names,
  });
  const marking = (key) => (fields) => (fields[0].metadata[key] = '1');

  test.each([
    ['deletionVectors', false, { protocol: features('deletionVectors') }],
    ['fromTheFuture', false, { protocol: features('fromTheFuture') }],
    ['reader version 4', false, { protocol: { minReaderVersion: 4, minWriterVersion: 7 } }],
    ['columnMapping', false, { protocol: legacy, configuration: { 'delta.columnMapping.mode': 'name' } }],
    ['writer version 8', true, { protocol: { minReaderVersion: 1, minWriterVersion: 8 } }],
    ['rowTracking', true, { protocol: { minReaderVersion: 1, minWriterVersion: 7, writerFeatures: ['rowTracking'] } }],
    ['checkConstraints', true, { protocol: legacy, configuration: { 'delta.constraints.c': 'id > 0' } }],
    ['changeDataFeed', true, { protocol: legacy, configuration: { 'delta.enableChangeDataFeed': 'true' } }],
    ['invariants', true, { edit: marking('delta.invariants') }],
    ['generatedColumns', true, { protocol: legacy, edit: marking('delta.generationExpression') }],
    ['identityColumns', true, { protocol: legacy, edit: marking('delta.identity.start') }],
  ])('%s is refused by name', async (name, isReadable, change) => {
    const root = await tableWith(prices([1, 10]));
    alter(root, change);
    for (const write of [() => append(prices([2, 2]), root), () => mergeInto(prices([2, 2]), root, { on: ['id'] })])
      expect(await refusal(root, write)).toMatchObject({
        code: 'UNSUPPORTED_FEATURE',
        message: expect.stringContaining(name),
      });
    if (isReadable) expect(await rowsAt(root)).toEqual([[1, 10]]);
    else expect((await failureOf(readTable(root))).message).toMatch(name);
  });

  test('append-only takes inserts and nothing else', async () => {
    const root = await tableWith(prices([1, 10]));
    alter(root, { configuration: { 'delta.appendOnly': 'true' } });
    for (const write of [
      () => writeTable(prices(), root, { mode: 'overwrite' }),
      () => mergeInto(prices([1, 2]), root, { on: ['id'] }),
    ])
      expect((await refusal(root, write)).code).toBe('DELTA_CANNOT_MODIFY_APPEND_ONLY');
    expect(await mergeInto(prices([2, 20]), root, { on: ['id'] })).toMatchObject({ inserted: 1, version: 2 });
  });

  test('NOT NULL holds at any depth', async () => {
    const rows = (...values) => table('id int, s struct<a:array<int>>', [values]);
    const root = await tableWith(rows(1, { a: [1] }));
    alter(root, {
      edit([id, { type }]) {
        id.nullable = type.fields[0].nullable = type.fields[0].type.containsNull = false;
      },
    });
    for (const [path, bad] of Object.entries({
      id: rows(null, null),
      's.a': rows(2, { a: null }),
      's.a.element': rows(2, { a: [null] }),
    }))
      expect((await refusal(root, () => mergeInto(bad, root, { on: ['id'], nullSafe: true }))).message).toMatch(
        `\`${path}\` is NOT NULL`,
      );
    await append(rows(2, null), root);
    expect(await rowsAt(root)).toHaveLength(2);
  });
});

describe('merging', () => {
  test('only the files with matched keys are written again', async () => {
    const root = await tableWith(prices([1, 10], [2, 20], [2, 21]));
    await append(prices([3, 30], [null, 0]), root);
    const report = await mergeInto(bytesOf('price,ID\n25,2\n40,4\n50,\n'), root, { on: ['id'] });
    expect(report).toMatchObject({
      inserted: 1,
      updated: 1,
      discarded: 1,
      version: 2,
      warnings: [{ place: root, count: 1 }],
    });
    expect(actionsOf(root, 2, 'remove').map(({ path }) => path)).toEqual([actionsOf(root, 0, 'add')[0].path]);
    expect(await rowsAt(root)).toEqual([
      [null, 0],
      [1, 10],
      [2, 25],
      [2, 25],
      [3, 30],
      [4, 40],
    ]);
    expect(await mergeInto(prices([null, 1]), root, { on: ['id'] })).toMatchObject({
      updated: 0,
      discarded: 1,
      version: 2,
    });
    expect(await mergeInto(prices([null, 1]), root, { on: ['id'], nullSafe: true })).toMatchObject({
      updated: 1,
      version: 3,
    });
  });

  test('a row moves between partitions, and new columns are added on request', async () => {
    const root = await tableWith(prices([1, 10], [2, 20]), { partitionBy: ['price'] });
    const wider = table('id int, price int, note string', [[1, 20, 'new']]);
    expect((await refusal(root, () => mergeInto(wider, root, { on: ['id'] }))).code).toBe('SCHEMA_MISMATCH');
    await mergeInto(wider, root, { on: ['id'], addNewColumns: true });
    expect(await rowsAt(root)).toEqual([
      [1, 20, 'new'],
      [2, 20, null],
    ]);
  });

  test.each(['table', 'file.csv', 'file.parquet'])(
    '%s is made only on request, and takes no key twice',
    async (name) => {
      const at = folderWith();
      const merge = (rows, options) => mergeInto(rows, at(name), { on: ['id'], ...options });
      expect((await refusal(at(), () => merge(prices([1, 10])))).code).toBe('PATH_NOT_FOUND');
      expect(await merge(prices([1, 10], [2, 20]), { create: true })).toMatchObject({ inserted: 2, updated: 0 });
      expect((await refusal(at(), () => merge(prices([3, 1], [3, 2])))).message).toBe(
        `${at(name)}: Two input rows have the key 3. Keep one first, with DropOldestDuplicates for example.`,
      );
      const steps = [{ type: 'FilterRecords', filterCondition: 'price > 0' }];
      expect(await merge(prices([2, 25], [3, 30], [4, 0], [null, 1]), { steps })).toMatchObject({
        inserted: 1,
        updated: 1,
        discarded: 1,
      });
      expect(await rowsAt(at(name))).toEqual([
        [1, 10],
        [2, 25],
        [3, 30],
      ]);
    },
  );

  test("a text file's column is widened for the input", async () => {
    const at = folderWith({ 'all.csv': 'id,zip\n1,420\n' });
    await mergeInto(bytesOf('id,zip\n2,00420\n'), at('all.csv'), { on: ['id'] });
    expect(readFileSync(at('all.csv'), 'utf8')).toBe('id,zip\n1,420\n2,00420\n');
  });

  test('merges at once lose no row, and insert a key once', async () => {
    const root = folderWith()('table');
    const reports = await Promise.all(
      [1, 2, 3, 4].map((id) => mergeInto(prices([0, 0], [id, id]), root, { on: ['id'], create: true })),
    );
    expect(reports.map(({ version, inserted }) => [version, inserted]).sort()).toEqual([
      [0, 2],
      [1, 1],
      [2, 1],
      [3, 1],
    ]);
    expect(await rowsAt(root)).toEqual([0, 1, 2, 3, 4].map((id) => [id, id]));
    expect(contents(root).filter((name) => name.endsWith('.parquet'))).toHaveLength(4);
  });
});

test.each([
  ['bigint', [-(2n ** 63n), -1n, 0n, 2n ** 63n - 1n]],
  ['decimal(20,8)', ['-5.00000000', '0.00000001', '0.00000002', '7.00000000']],
  ['string', ['', 'a', '\ufeffa', '\ufeff\ufffd']],
])('a merge finds the files of a %s key at both ends of its range', async (type, keys) => {
  const rows = (version, ...some) =>
    fromRows(
      some.map((key) => ({ 'a`b': key, version })),
      `\`a\`\`b\` ${type}, version int`,
    );
  const root = await tableWith(rows(0, keys[0]));
  for (const key of keys.slice(1)) await append(rows(0, key), root);
  for (const some of [[keys[1], keys[2]], [keys[0]], [keys[3], null], [null]]) {
    const updated = some.filter((key) => key !== null).length;
    expect(await mergeInto(rows(1, ...some), root, { on: ['a`b'] })).toMatchObject({ inserted: 0, updated });
  }
  expect(rowsOf(await readTable(root)).map(([, version]) => version)).toEqual([1, 1, 1, 1]);
});
